import { Feature } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { isTruthValue } from "../../../../formula/logic.js";
import { featuresOf, occurring } from "../../../../formula/problem.js";
import {
  HALF,
  ONE,
  ZERO,
  between,
  compare,
  complement,
  rational,
  showRational,
  type Rational,
} from "../../../../formula/rational.js";
import { levelOf } from "../../logics.js";
import type { GoedelProblem } from "../../problem.js";

/**
 * The chains to search over, shortest first. A chain is an ascending list of truth values that the problem's
 * connectives do not lead out of. The first holds 0, 1 and the problem's constants, and later ones put 1, 2, 4, …
 * values into each gap: `0 1`, then `0 1/2 1`, then `0 1/3 2/3 1`. Only the order of values and their place among the
 * constants matters, so every finite model has a copy over one of these chains.
 */
export function* chainsOf(problem: GoedelProblem): Generator<Rational[], void> {
  const { formulas, logic } = problem;
  const features = featuresOf(problem);
  const hasInv = (features & Feature.Inv) !== 0;
  const constants = [ZERO, ONE];
  let atoms = 0;
  occurring(problem).forEach((mark, node) => {
    if (mark && formulas.kind(node) === Kind.Constant) constants.push(formulas.value(node));
    if (mark && formulas.kind(node) === Kind.Atom) atoms++;
  });
  const closure = (values: Rational[]): Rational[] =>
    ascending(hasInv ? values.concat(values.map(complement)) : values);

  let chain = closure(constants);
  yield chain;
  // With `inv`, the lower half is filled and the upper half mirrors it.
  const gapEnds = hasInv ? [...chain.filter((value) => compare(value, HALF) < 0), HALF] : chain;
  // Without quantifiers, a model has at most one value for each atom.
  const enough = features & Feature.Quantifier ? Infinity : atoms;
  for (let points = 0; ; points = Math.max(1, 2 * points)) {
    const filling = gapEnds.slice(1).flatMap((high, gap) => pointsBetween(problem, gapEnds[gap], high, points));
    const larger = closure(gapEnds.filter((value) => isTruthValue(logic, value)).concat(filling));
    if (larger.length > chain.length) yield (chain = larger);
    if (chain.length === logic.values || points >= enough) return;
  }
}

function ascending(values: Rational[]): Rational[] {
  return [...new Map(values.map((value) => [showRational(value), value])).values()].sort(compare);
}

/** `count` truth values strictly between two bounds, or all that the logic has there. */
function pointsBetween({ logic }: GoedelProblem, low: Rational, high: Rational, count: number): Rational[] {
  if (logic.values === Infinity) return Array.from({ length: count }, (_, i) => between(low, high, i + 1, count + 1));
  const first = levelOf(logic, low) + 1;
  const room = levelOf(logic, high) + (isTruthValue(logic, high) ? 0 : 1) - first;
  return Array.from({ length: Math.min(count, room) }, (_, i) => rational(first + i, logic.values - 1));
}
