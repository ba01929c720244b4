import { premiseLabel, type Problem } from "../../src/formula/problem.js";

export function labelsOf(problem: Problem) {
  return problem.premises.map((_, position) => premiseLabel(problem, position));
}
