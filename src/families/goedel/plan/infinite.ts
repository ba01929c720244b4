import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { IntervalSettings } from "../engines/intervals/engine.js";
import type { GoedelProblem } from "../problem.js";
import { loneVariablesOf } from "../engines/one-variable/fragment.js";

/** Up to this many subformulas and terms, the first rounds of `intervals` are likely to settle something. */
const SMALL_PROBLEM = 200;
/** Past this many, it has no hope. */
const LARGE_PROBLEM = 3000;
const QUICK_ROUNDS = 2;

export function hasOneVariable(problem: GoedelProblem): boolean {
  return typeof loneVariablesOf(problem) !== "string";
}

/**
 * Adds the engines that find infinite countermodels to the lanes of a first-order race. `one-variable` is sure to end,
 * so it gets half a lane. `intervals` gets a fair share for its first rounds, and next to nothing for the others.
 */
export function withInfiniteModels(problem: GoedelProblem, lanes: Lanes): Lanes {
  const joined = (lane: number, entrants: Entrant<IntervalSettings>[]): Lanes => {
    const total = lanes[lane].reduce((sum, { weight, losesAfter }) => sum + (losesAfter ? 0 : weight), 0);
    return lanes.with(lane, [...lanes[lane], ...entrants.map((each) => ({ ...each, weight: each.weight * total }))]);
  };
  if (hasOneVariable(problem)) return joined(0, [{ engine: "one-variable", weight: 1 }]);
  const { count } = problem.formulas;
  if (!(featuresOf(problem) & Feature.Quantifier) || count > LARGE_PROBLEM) return lanes;
  const patient = { engine: "intervals", weight: 1 / 50 };
  if (count > SMALL_PROBLEM) return joined(lanes.length - 1, [patient]);
  const quick = { engine: "intervals", settings: { endRound: QUICK_ROUNDS }, weight: 1 / 4 };
  return joined(lanes.length - 1, [quick, { ...patient, settings: { firstRound: QUICK_ROUNDS } }]);
}
