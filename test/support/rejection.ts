import { Budget } from "../../src/base/budget.js";
import { runNow, type Task } from "../../src/base/task.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { Rejection } from "../../src/kernel/certificate/rejection.js";

/** Asks a checker why it rejects some lines: undefined if it accepts them. Any other failure is its own fault. */
export function rejectionBy(checkRefutation: (problem: GoedelProblem, lines: string, budget: Budget) => Task<void>) {
  return (problem: GoedelProblem, lines: string): string | undefined => {
    try {
      runNow(checkRefutation(problem, lines, new Budget()));
      return undefined;
    } catch (error) {
      if (error instanceof Rejection) return error.message;
      throw error;
    }
  };
}
