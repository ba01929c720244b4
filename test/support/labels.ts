import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { premiseLabel } from "../../src/formula/problem.js";

export function labelsOf(problem: GoedelProblem) {
  return problem.premises.map((_, position) => premiseLabel(problem, position));
}
