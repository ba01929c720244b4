import { Budget } from "../../../base/budget.js";
import { Stopped } from "../../../base/errors.js";
import { awaited, type Task } from "../../../base/task.js";
import type { Context, Refuted } from "../../../kernel/engine.js";
import type { GoedelProblem } from "../problem.js";

/** Some tenths of a second: enough for the small models that nearly all finitely refutable problems have. */
const WORK = 4_000_000;

class Allowance extends Budget {
  private left = WORK;

  constructor(private readonly whole: Budget) {
    super(whole.limits);
  }

  override due(work = 1): boolean {
    if ((this.left -= work) < 0) throw new Stopped("ResourceOut");
    return this.whole.due(work);
  }

  override reserve(bytes: number): void {
    this.whole.reserve(bytes);
  }
}

/**
 * A saturation ends a race with a verdict that can be neither read nor checked. A short search for a finite model first
 * often gives one that can.
 */
export function* readableModel(problem: GoedelProblem, context: Context): Task<Refuted | undefined> {
  const { engine } = yield* awaited(import("../engines/finite/engine.js"));
  if (engine.refusal(problem)) return undefined;
  try {
    const outcome = yield* engine.search(problem, { ...context, budget: new Allowance(context.budget), stats: {} });
    return outcome.verdict === "model" ? outcome : undefined;
  } catch (error) {
    if (error instanceof Stopped && error.status !== "User") return undefined;
    throw error;
  }
}
