import type { Budget } from "../../../../base/budget.js";
import { sorted } from "../../../../base/sorting.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import {
  HALF,
  ONE,
  ZERO,
  between,
  compare,
  complement,
  rational,
  type Rational,
} from "../../../../formula/rational.js";
import type { GoedelProblem } from "../../problem.js";
import { nodesWhere } from "../../semantics/model-building.js";
import { atomsOf } from "../../semantics/propositional-model.js";
import { worldBound } from "../../semantics/world-bound.js";

/** A finite set of truth values in which to look for a countermodel. */
export interface LayerScale {
  layers: number;
  /** Rising from 0 to 1. */
  values(): Rational[];
  /** If there is no countermodel on this scale, there is none. */
  isLast: boolean;
  /** The values are evenly spaced, so that a refutation can be written as one in a finite logic. */
  isEven: boolean;
}

/**
 * The scales to try, in order: 1, 2, 3, 4, 6, 9, … layers. They grow by half each time, so that all the earlier ones
 * together cost about twice the last. With constants or `inv` in gd, that many values go between each two constants.
 */
export function* scalesFor(problem: GoedelProblem, budget: Budget): Task<LayerScale[]> {
  const features = featuresOf(problem);
  const scales: LayerScale[] = [];
  const logicLayers = problem.logic.values - 1;
  if (!(features & (Feature.Constant | Feature.Inv))) {
    for (const [layers, isLast] of growing(1, Math.min(logicLayers, worldBound(problem))))
      scales.push(evenScale(layers, isLast));
  } else if (logicLayers !== Infinity) {
    scales.push(evenScale(logicLayers, true));
  } else {
    // No gap between constants needs more values than there are atoms.
    const fixed = yield* fixedValues(problem, (features & Feature.Inv) !== 0, budget);
    for (const [perGap, isLast] of growing(0, atomsOf(problem).length)) {
      const inGap = (at: number): Rational[] =>
        Array.from({ length: perGap + 1 }, (_, step) => between(fixed[at], fixed[at + 1], step + 1, perGap + 1));
      const values = (): Rational[] => [ZERO, ...fixed.slice(1).flatMap((_, at) => inGap(at))];
      scales.push({ layers: (fixed.length - 1) * (perGap + 1), values, isLast, isEven: false });
    }
  }
  return scales;
}

function* growing(first: number, last: number): Generator<[number, boolean]> {
  for (let size = first; size < last; size += Math.max(1, size >> 1)) yield [size, false];
  yield [last, true];
}

function evenScale(layers: number, isLast: boolean): LayerScale {
  return {
    layers,
    isLast,
    isEven: true,
    values: () => Array.from({ length: layers + 1 }, (_, level) => rational(level, layers)),
  };
}

/**
 * The values that every scale must have, rising: 0, 1 and the constants, and with `inv` also their complements and ½.
 */
function* fixedValues(problem: GoedelProblem, mirrored: boolean, budget: Budget): Task<Rational[]> {
  const constants = yield* nodesWhere(problem, (kind) => kind === Kind.Constant, budget);
  const values = [ZERO, ONE].concat(constants.map((constant) => problem.formulas.value(constant)));
  const rising = yield* sorted(mirrored ? values.concat(values.map(complement), HALF) : values, compare, budget);
  return rising.filter((value, at) => at === 0 || compare(rising[at - 1], value) < 0);
}
