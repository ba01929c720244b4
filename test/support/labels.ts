import { premiseLabel, type Problem } from "../../src/logic/problem.js";

export function labelsOf(problem: Problem) {
  return problem.premises.map((_, position) => premiseLabel(problem, position));
}
