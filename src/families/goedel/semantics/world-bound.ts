import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, peeled } from "./deduction.js";

export const enum Side {
  /** Where the formula must hold: in a premise, or under an odd number of antecedents in the goal. */
  Left = 1,
  Right = 2,
  Both = 3,
}

/** By formula: the sides on which it occurs, if `left` must hold and `right` must fail. */
export function sidesOf(problem: GoedelProblem, left: Iterable<Formula>, right: Formula): Uint8Array {
  const { formulas } = problem;
  const sides = new Uint8Array(formulas.count);
  for (const formula of left) sides[formula] |= Side.Left;
  sides[right] |= Side.Right;
  for (let node = sides.length - 1; node >= 0; node--) {
    const side = sides[node];
    const kind = formulas.kind(node);
    if (side === 0 || kind <= Kind.Atom) continue;
    const flipsFirst = kind === Kind.Implies || kind === Kind.Inv || kind === Kind.Less || kind === Kind.AtMost;
    sides[formulas.arg(node, 0)] |= flipsFirst && side !== Side.Both ? side ^ Side.Both : side;
    for (let i = formulas.arity(node) - 1; i > 0; i--) sides[formulas.arg(node, i)] |= side;
  }
  return sides;
}

/**
 * For a propositional problem without constants and `inv`: if its `peeled` form has a countermodel, it has one with at
 * most this many worlds. Checked certificates rely on it, so a later release may lower it but never raise it.
 *
 * Take the last world where the conclusion fails as the root, and keep beside it only the last world where each of the
 * implications fails that the countermodel needs to fail. A disjunction that holds needs only its greatest part, and a
 * conjunction that fails only its least. Worlds that differ in no atom of both sides can be merged as well.
 */
export function worldBound(problem: GoedelProblem): number {
  const { formulas } = problem;
  const { conclusion } = peeled(problem);
  const premises = assumptionsOf(problem);
  const sides = sidesOf(problem, premises, conclusion);
  const count = (kind: Kind, wanted: Side): number =>
    sides.reduce(
      (sum, side, node) => sum + +(side !== 0 && (side & wanted) === wanted && formulas.kind(node) === kind),
      0,
    );
  if (featuresOf(problem) & Feature.NotPlain) return 1 + count(Kind.Atom, 0 as Side);
  if (conclusion === FALSE) return 1;

  // The worlds that a formula needs to hold, to fail, and to fail at the root while it holds at the next world.
  const [toHold, toFail, toFailLast] = [0, 1, 2].map(() => new Int32Array(sides.length));
  const capped = (worlds: number): number => Math.min(worlds, sides.length);
  for (let node = 0; node < sides.length; node++) {
    const kind = formulas.kind(node);
    if (sides[node] === 0 || kind <= Kind.Atom) continue;
    if (kind === Kind.Implies) {
      const [antecedent, consequent] = [formulas.arg(node, 0), formulas.arg(node, 1)];
      toHold[node] = capped(toFail[antecedent] + toHold[consequent]);
      toFail[node] = capped(1 + toHold[antecedent] + toFail[consequent]);
      toFailLast[node] = capped(toHold[antecedent] + toFailLast[consequent]);
      continue;
    }
    let [hold, fail, last] = [0, 0, kind === Kind.And ? 0 : -Infinity];
    for (const part of formulas.args(node)) {
      hold = kind === Kind.And ? hold + toHold[part] : Math.max(hold, toHold[part]);
      fail = kind === Kind.And ? Math.max(fail, toFail[part]) : fail + toFail[part];
      last = Math.max(last, kind === Kind.And ? toFailLast[part] : toFailLast[part] - toFail[part]);
    }
    [toHold[node], toFail[node], toFailLast[node]] = [
      capped(hold),
      capped(fail),
      capped(kind === Kind.And ? last : fail + last),
    ];
  }
  const needed = premises.reduce((sum, premise) => sum + toHold[premise], toFailLast[conclusion]);
  return 1 + Math.min(needed, count(Kind.Implies, Side.Right), count(Kind.Atom, Side.Both));
}
