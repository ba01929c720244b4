import { Kind } from "../../logic/formulas.js";
import { Feature, featuresOf, occurring, type Problem } from "../../logic/problem.js";
import { atomsOf } from "../../logic/propositional-model.js";
import { HALF, ONE, ZERO, between, compare, complement, rational, type Rational } from "../../logic/rational.js";
import { worldBound } from "../../logic/world-bound.js";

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

/** Ever finer scales. They grow by half each time, so that all the earlier ones together cost about twice the last. */
export function* scalesFor(problem: Problem): Generator<LayerScale> {
  const features = featuresOf(problem);
  const logicLayers = problem.logic.values - 1;
  if (!(features & (Feature.Constant | Feature.Inv))) {
    for (const [layers, isLast] of growing(1, Math.min(logicLayers, worldBound(problem))))
      yield evenScale(layers, isLast);
  } else if (logicLayers !== Infinity) {
    yield evenScale(logicLayers, true);
  } else {
    // No gap between constants needs more values than there are atoms.
    const fixed = fixedValues(problem, (features & Feature.Inv) !== 0);
    for (const [perGap, isLast] of growing(0, atomsOf(problem).length)) {
      const inGap = (at: number): Rational[] =>
        Array.from({ length: perGap + 1 }, (_, step) => between(fixed[at], fixed[at + 1], step + 1, perGap + 1));
      const values = (): Rational[] => [ZERO, ...fixed.slice(1).flatMap((_, at) => inGap(at))];
      yield { layers: (fixed.length - 1) * (perGap + 1), values, isLast, isEven: false };
    }
  }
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

function fixedValues(problem: Problem, mirrored: boolean): Rational[] {
  const values = [ZERO, ONE];
  occurring(problem).forEach((occurs, node) => {
    if (occurs && problem.formulas.kind(node) === Kind.Constant) values.push(problem.formulas.value(node));
  });
  const sorted = (mirrored ? values.concat(values.map(complement), HALF) : values).sort(compare);
  return sorted.filter((value, at) => at === 0 || compare(sorted[at - 1], value) < 0);
}
