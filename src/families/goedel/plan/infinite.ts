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
 * so it gets half a lane, and needs no help on a small problem. `intervals` gets a fair share for its first rounds on a
 * small problem, and otherwise next to nothing.
 */
export function withInfiniteModels(problem: GoedelProblem, lanes: Lanes): Lanes {
  const isDecidable = hasOneVariable(problem);
  const entered = isDecidable ? joined(lanes, 0, [{ engine: "one-variable", weight: 1 }]) : lanes;
  const { count } = problem.formulas;
  if (!(featuresOf(problem) & Feature.Quantifier) || count > LARGE_PROBLEM) return entered;
  const last = lanes.length - 1;
  const patient = { engine: "intervals", weight: 1 / 50 };
  if (count > SMALL_PROBLEM) return joined(entered, last, [patient]);
  if (isDecidable) return entered;
  const quick = { engine: "intervals", settings: { endRound: QUICK_ROUNDS }, weight: 1 / 4 };
  return joined(entered, last, [quick, { ...patient, settings: { firstRound: QUICK_ROUNDS } }]);
}

/** The entrants' weights are multiples of what the lane has so far. */
function joined(lanes: Lanes, lane: number, entrants: Entrant<IntervalSettings>[]): Lanes {
  const total = lanes[lane].reduce((sum, { weight, losesAfter }) => sum + (losesAfter ? 0 : weight), 0);
  return lanes.with(lane, [...lanes[lane], ...entrants.map((each) => ({ ...each, weight: each.weight * total }))]);
}
