import { premiseLabel, type Problem } from "../formula/problem.js";
import type { PremisePlace, Result } from "./result.js";

/** The fields of a result that name the premises at these positions. */
export function listedPremises(
  problem: Problem,
  positions: readonly number[],
): Pick<Result, "premises" | "premisePlaces"> {
  return {
    premises: [...new Set(positions.map((position) => premiseLabel(problem, position)))],
    premisePlaces: positions.map((position) => placeOf(problem, position)),
  };
}

function placeOf(problem: Problem, index: number): PremisePlace {
  const [position, label, column] = [
    index + 1,
    premiseLabel(problem, index),
    problem.premiseColumns && (problem.premiseColumns[index] ?? 1),
  ];
  if (typeof label === "string") return { position, name: label };
  return column === undefined ? { position, line: label } : { position, line: label, column };
}
