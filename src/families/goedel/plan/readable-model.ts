import { Budget, now } from "../../../base/budget.js";
import { Stopped } from "../../../base/errors.js";
import { awaited, type Task } from "../../../base/task.js";
import type { Answer } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import type { GoedelProblem } from "../problem.js";

/** Some tenths of a second: enough for the small models that nearly all finitely refutable problems have. */
const WORK = 4_000_000;

/** A fixed amount of a request's work, and at most half of its remaining time, so that an answer can still be given. */
class ShortBudget extends Budget {
  private left = WORK;

  constructor(private readonly whole: Budget) {
    super({ ...whole.limits, deadline: (now() + whole.limits.deadline) / 2 });
  }

  override due(work = 1, canYield = true): boolean {
    if ((this.left -= work) < 0) throw new Stopped("ResourceOut");
    super.due(work, false);
    return this.whole.due(work, canYield);
  }

  override reserve(bytes: number): void {
    this.whole.reserve(bytes);
  }
}

/**
 * A saturated set of clauses shows that a countermodel exists, but gives none to read or check. This trades such an
 * answer for a finite countermodel, if a short search finds one. If that search hits a limit, the answer stands.
 */
export function* withReadableModel(problem: GoedelProblem, answer: Answer, run: Run): Task<Answer> {
  if (answer.outcome.verdict !== "saturated") return answer;
  try {
    const { engine } = yield* awaited(import("../engines/finite/engine.js"));
    if (engine.refusal(problem)) return answer;
    const { seed, wants } = run;
    const stats = {};
    const budget = new ShortBudget(run.budget);
    // The search counts as racing because it must leave memory for the answer that is already there.
    const outcome = yield* engine.search(problem, { budget, seed, wants, stats, isRacing: true });
    if (outcome.verdict !== "model") return answer;
    for (const name of Object.keys(run.stats)) Reflect.deleteProperty(run.stats, name);
    Object.assign(run.stats, stats);
    return { engine: "finite", outcome };
  } catch (error) {
    if (error instanceof Stopped && error.status !== "User") return answer;
    throw error;
  }
}
