import { awaited, type Task } from "../base/task.js";
import { premiseLabel, type Problem } from "../formula/problem.js";
import type { Proved } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Options } from "./options.js";
import type { PremisePlace, Result } from "./result.js";
import { usedPremises } from "./used-premises.js";

/** Lists the premises of a proof in the result. A limit that is reached while they shrink leaves a list that suffices. */
export function* addPremises(problem: Problem, proved: Proved, options: Options, result: Result, run: Run): Task<void> {
  const list = (positions: number[]): void => {
    result.premises = [...new Set(positions.map((position) => premiseLabel(problem, position)))];
    result.premisePlaces = positions.map((position) => placeOf(problem, position));
  };
  const used = usedPremises(problem, proved);
  list(used);
  if (options.premises !== "minimal") return;
  const { minimalPremises } = yield* awaited(import("./minimal-premises.js"));
  const { premises, minimal } = yield* minimalPremises(problem, used, run);
  list(premises);
  result.premisesMinimal = minimal;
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
