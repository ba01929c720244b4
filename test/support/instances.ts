import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { runNow } from "../../src/base/task.js";
import { checkRefutation } from "../../src/families/goedel/check/instances.js";
import type { GoedelProblem, GoedelEngine } from "../../src/families/goedel/problem.js";
import { problemData, problemFrom } from "../../src/formula/problem.js";
import { Rejection } from "../../src/kernel/certificate/rejection.js";
import type { Outcome, Wants } from "../../src/kernel/engine.js";
import { runEngine } from "./run-engine.js";

/** An engine's outcome within an amount of work, which unlike time is the same on every run. */
export async function within(
  work: number,
  engine: GoedelEngine,
  problem: GoedelProblem,
  wants: Wants = {},
): Promise<Outcome> {
  const budget = new (class extends Budget {
    override due(done = 1): boolean {
      if ((work -= done) < 0) throw new Stopped("ResourceOut");
      return false;
    }
  })();
  try {
    return await runEngine(engine, problem, { budget, wants });
  } catch (error) {
    if (error instanceof Stopped) return { verdict: "gaveUp", reason: "out of work" };
    throw error;
  }
}

/** Why the checker rejects a refutation by instances, or undefined if it accepts it. */
export function rejectionOf(problem: GoedelProblem, lines: string): string | undefined {
  try {
    runNow(checkRefutation(problemFrom(problemData(problem)), lines, new Budget()));
    return undefined;
  } catch (error) {
    if (error instanceof Rejection) return error.message;
    throw error;
  }
}
