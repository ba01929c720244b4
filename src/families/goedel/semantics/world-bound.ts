import { invariant } from "../../../base/invariant.js";
import { Feature, Polarity, polarityOfArgument, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "./deduction.js";

/**
 * The `Polarity` of each subformula in a search for a countermodel, or 0 where a node does not occur. The formulas that
 * must hold are positive, the one that must fail is negative, and an antecedent has the opposite sign of its
 * implication. In `p -> q |- r`, q is positive, and p and r are negative.
 */
export function polaritiesOf(problem: GoedelProblem, holding: Iterable<Formula>, failing: Formula): Uint8Array {
  const { formulas } = problem;
  const polarities = new Uint8Array(formulas.count);
  for (const formula of holding) polarities[formula] |= Polarity.Positive;
  polarities[failing] |= Polarity.Negative;
  for (let node = polarities.length - 1; node >= 0; node--) {
    const polarity = polarities[node];
    const kind = formulas.kind(node);
    if (polarity === 0 || kind === Kind.Atom) continue;
    for (let i = formulas.arity(node) - 1; i >= 0; i--)
      polarities[formulas.arg(node, i)] |= polarityOfArgument(kind, i, polarity);
  }
  return polarities;
}

/**
 * A number of worlds that is enough: if the `withAntecedentsAssumed` problem has a countermodel, it has one with at most this many.
 * A countermodel with w worlds is one with w + 1 truth values. The problem must be propositional, without truth
 * constants and `inv`. Stored certificates rely on the bound, so a later release may lower it but never raise it.
 *
 * Read a countermodel as a chain of worlds, and take the last world where the conclusion fails as the root. Beyond the
 * root, only these worlds are needed, which gives three bounds:
 *
 * - For each negative implication, the last world where it fails.
 * - Fewer still, since a disjunction that holds needs only one of its parts, and so does a conjunction that fails.
 * - One for each atom of both polarities, since worlds that agree on all those atoms can be merged.
 *
 * For `p | ~p` the bound is 2: the root, and the world where `~p` fails. With `delta` or comparisons, every atom may
 * need a world of its own.
 */
export function worldBound(problem: GoedelProblem): number {
  const { formulas } = problem;
  if (globalThis.CHECKS_INVARIANTS)
    invariant(
      !(featuresOf(problem) & (Feature.Constant | Feature.Inv)),
      "worlds are bounded only without constants and inv",
    );
  const { conclusion } = withAntecedentsAssumed(problem);
  const premises = assumptionsOf(problem);
  const polarities = polaritiesOf(problem, premises, conclusion);
  const count = (kind: Kind, signs = 0): number => {
    let sum = 0;
    for (let node = 0; node < polarities.length; node++)
      if (polarities[node] !== 0 && (polarities[node] & signs) === signs && formulas.kind(node) === kind) sum++;
    return sum;
  };
  if (featuresOf(problem) & Feature.NotPlain) return 1 + count(Kind.Atom);
  if (conclusion === FALSE) return 1;

  // How many worlds beyond the root a formula needs in order to hold, to fail, and to fail at the root alone.
  const [toHold, toFail, toFailLast] = [0, 1, 2].map(() => new Int32Array(polarities.length));
  // Shared subformulas can make the sums grow exponentially.
  const capped = (worlds: number): number => Math.min(worlds, polarities.length);
  for (let node = 0; node < polarities.length; node++) {
    const kind = formulas.kind(node);
    if (polarities[node] === 0) continue;
    // This runs before V8 has compiled it, when taking arrays apart is slow.
    let hold = 0;
    let fail = 0;
    let last = 0;
    switch (kind) {
      case Kind.Constant:
      case Kind.Atom:
        continue;
      case Kind.Implies: {
        const antecedent = formulas.arg(node, 0);
        const consequent = formulas.arg(node, 1);
        hold = toFail[antecedent] + toHold[consequent];
        fail = 1 + toHold[antecedent] + toFail[consequent];
        last = toHold[antecedent] + toFailLast[consequent];
        break;
      }
      case Kind.And:
        for (let i = formulas.arity(node) - 1; i >= 0; i--) {
          const part = formulas.arg(node, i);
          hold += toHold[part];
          fail = Math.max(fail, toFail[part]);
          last = Math.max(last, toFailLast[part]);
        }
        break;
      case Kind.Or: {
        // All parts fail, and one of them at the root alone.
        let leastSaving = Infinity;
        for (let i = formulas.arity(node) - 1; i >= 0; i--) {
          const part = formulas.arg(node, i);
          hold = Math.max(hold, toHold[part]);
          fail += toFail[part];
          leastSaving = Math.min(leastSaving, toFail[part] - toFailLast[part]);
        }
        last = fail - leastSaving;
        break;
      }
      default:
        throw unexpectedKind(kind);
    }
    toHold[node] = capped(hold);
    toFail[node] = capped(fail);
    toFailLast[node] = capped(last);
  }
  const needed = premises.reduce((sum, premise) => sum + toHold[premise], toFailLast[conclusion]);
  return 1 + Math.min(needed, count(Kind.Implies, Polarity.Negative), count(Kind.Atom, Polarity.Both));
}
