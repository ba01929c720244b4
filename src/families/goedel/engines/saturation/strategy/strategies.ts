import { Feature } from "../../../../../formula/connectives.js";
import { Kind } from "../../../../../formula/formulas.js";
import { isTruthValue } from "../../../../../formula/logic.js";
import { featuresOf, occurring } from "../../../../../formula/problem.js";
import { DEFAULT_SLACK } from "../../../clauses/clausify.js";
import { MAX_LEVELLED_VALUES, type ClauseReading } from "../../../clauses/translation.js";
import { finiteLogic } from "../../../logics.js";
import type { GoedelProblem } from "../../../problem.js";
import type { Strategy } from "../loop/strategy-run.js";
import { LiteralSelection, ThresholdUnification, type CalculusOptions, type SaturationSettings } from "./settings.js";

/** A strategy, given by how it differs from the defaults of `strategyOf`. */
export type StrategyOptions = Partial<Omit<Strategy, "reading" | "calculus"> & Omit<CalculusOptions, "complete">>;

/** A precedence under which the rarest predicates are chained away first, which tends to unfold definitions. */
export const UNFOLDING = { by: "rarity", names: "lowest", tiered: true } as const;

/** The most truth values that a search for a model by saturation tries, where the logic has more. */
const MAX_MODEL_VALUES = 21;
/** With fewer premises, a relevance filter is not worth a strategy. */
const MIN_FILTERED_PREMISES = 12;
/** With this many, the filtered strategies go first. */
const MANY_PREMISES = 300;

export function strategyOf(options: StrategyOptions, reading: ClauseReading, complete = false): Strategy {
  const {
    selection = LiteralSelection.Specific,
    thresholds = ThresholdUnification.ExceptAtRoot,
    filtersFully = false,
    usesSetOfSupport = false,
    defersGuards = false,
    selectsBound = false,
    weighsDistance = false,
  } = options;
  const {
    ratio = [1, 2, 4],
    precedence = { by: "rarity", names: "mixed" },
    filter,
    slack = DEFAULT_SLACK,
    share = 1,
  } = options;
  return {
    reading,
    calculus: {
      selection,
      thresholds,
      complete: complete && selection !== LiteralSelection.Backward && !usesSetOfSupport && !defersGuards,
      filtersFully,
      usesSetOfSupport,
      defersGuards,
      selectsBound,
    },
    weighsDistance,
    ratio,
    precedence,
    filter,
    slack,
    share,
  };
}

/** Strategies whose refutations are proofs. In a finite logic the first of them is complete, if equality allows. */
export function provingStrategies(problem: GoedelProblem, optionSets: StrategyOptions[]): Strategy[] {
  const { values } = problem.logic;
  const crisp = problem.equality === "crisp" || values === 2;
  const canFilter =
    problem.premises.length >= MIN_FILTERED_PREMISES && (problem.goal !== undefined || problem.focus.length > 0);
  const usable = optionSets.filter(({ filter }) => canFilter || !filter);
  if (values === 2) return usable.map((options, i) => strategyOf(options, { values, crisp }, i === 0));
  // Without equations, being complete costs nothing but the shortcuts on thresholds.
  const hasEquality = (featuresOf(problem) & Feature.Equality) !== 0;
  const dense = usable.map((options) => strategyOf(options, { values: Infinity, crisp }, !hasEquality));
  if (values > MAX_LEVELLED_VALUES) return dense;
  const levelled = usable.slice(0, 3).map((options, i) => strategyOf(options, { values, crisp }, i === 0));
  return [levelled[0], dense[0], ...levelled.slice(1), ...dense.slice(1, 3)];
}

/** Complete strategies with crisp equality, most over a few truth values. If one saturates, a model exists. */
export function modelStrategies(problem: GoedelProblem, optionSets: StrategyOptions[]): Strategy[] {
  const { formulas, logic } = problem;
  const marks = featuresOf(problem) & Feature.Constant ? occurring(problem) : [];
  const constants = [...marks.keys()].filter((node) => marks[node] && formulas.kind(node) === Kind.Constant);
  const sizes: number[] = [];
  for (let values = 2; values <= Math.min(MAX_MODEL_VALUES, logic.values) && sizes.length < 2; values++) {
    // Without `inv` and constants, any chain of that many values will do; with them it must be evenly spaced.
    const isRigid = (featuresOf(problem) & (Feature.Constant | Feature.Inv)) !== 0;
    const isPart = !isRigid || logic.values === Infinity || (logic.values - 1) % (values - 1) === 0;
    if (isPart && constants.every((node) => isTruthValue(finiteLogic(values), formulas.value(node))))
      sizes.push(values);
  }
  // With equality no proving strategy over dense thresholds is complete, so one more stands in for them here.
  if (logic.values === Infinity && featuresOf(problem) & Feature.Equality) sizes.push(Infinity);
  return sizes.flatMap((values) =>
    optionSets.map((options) =>
      strategyOf({ ...options, thresholds: ThresholdUnification.Never }, { values, crisp: true }, true),
    ),
  );
}

/** The strategies that an engine runs, in the order in which they join in. */
export function scheduleOf(
  problem: GoedelProblem,
  settings: SaturationSettings | undefined,
  proving: StrategyOptions[],
  modelling: StrategyOptions[],
): Strategy[] {
  const proofs = settings?.seeks === "model" ? [] : provingStrategies(problem, proving);
  const models = settings?.seeks === "proof" ? [] : modelStrategies(problem, modelling);
  const schedule = [...proofs.slice(0, 2), ...models, ...proofs.slice(2)];
  const isFirst = ({ filter }: Strategy): number =>
    Number(filter !== undefined && problem.premises.length >= MANY_PREMISES);
  return schedule.sort((a, b) => isFirst(b) - isFirst(a));
}
