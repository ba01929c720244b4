import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";

/** The options under which the problem was read, for the comment on an export's first line. */
export function logicOptions(problem: GoedelProblem): string {
  const equality = featuresOf(problem) & Feature.Equality ? ` --equality ${problem.equality}` : "";
  return `--logic ${problem.logic.name}${equality}`;
}

/** How to read a solver's answer. */
export function answerLegend({ goal }: GoedelProblem): string {
  return goal === undefined
    ? "unsat means Unsatisfiable, and sat Satisfiable."
    : "unsat means Theorem, and sat CounterSatisfiable.";
}
