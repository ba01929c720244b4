import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { withAntecedentsAssumed } from "./deduction.js";

/** How much of a formula's value is known if one knows only which atoms are equal. */
const enum KnownFromEqualities {
  Nothing,
  /** Whether the value is 1, as for `p <-> q`. */
  WhetherOne,
  /** The value itself, which is 0 or 1, as for `p == q`. */
  Value,
}

/**
 * Whether the `withAntecedentsAssumed` problem asks only which atoms are equal, as `(p <-> q) | (q <-> r) | (p <-> r)` does. Then every
 * permutation of the truth values takes countermodels to countermodels. Stored certificates rely on it, so a later
 * release may accept more problems but never fewer.
 */
export function hasValueSymmetry(problem: GoedelProblem): boolean {
  if (featuresOf(problem) & (Feature.NotGround | Feature.Constant | Feature.Inv)) return false;
  const { formulas } = problem;
  const settled = new Uint8Array(formulas.count).fill(KnownFromEqualities.Value, FALSE, TRUE + 1);
  for (let node = TRUE + 1; node < settled.length; node++) settled[node] = settledOf(formulas, node, settled);
  const { antecedents, conclusion } = withAntecedentsAssumed(problem);
  return [problem.premises, antecedents, [conclusion]].every((roots) =>
    roots.every((root) => settled[root] !== KnownFromEqualities.Nothing),
  );
}

/**
 * If the node is `a <-> b`, `a == b` or `a < b | b < a` for two atoms, its first half, such as `a -> b`. Otherwise −1.
 */
export function comparisonOfPair(formulas: Formulas, node: Formula): Formula {
  const kind = formulas.kind(node);
  if ((kind !== Kind.And && kind !== Kind.Or) || formulas.arity(node) !== 2) return -1;
  const first = formulas.arg(node, 0);
  const second = formulas.arg(node, 1);
  const inner = formulas.kind(first);
  const fits = kind === Kind.Or ? inner === Kind.Less : inner === Kind.Implies || inner === Kind.AtMost;
  if (!fits || formulas.kind(second) !== inner) return -1;
  const a = formulas.arg(first, 0);
  const b = formulas.arg(first, 1);
  const isMirrored = formulas.arg(second, 0) === b && formulas.arg(second, 1) === a;
  return isMirrored && formulas.kind(a) === Kind.Atom && formulas.kind(b) === Kind.Atom ? first : -1;
}

function settledOf(formulas: Formulas, node: Formula, settled: Uint8Array): KnownFromEqualities {
  const comparison = comparisonOfPair(formulas, node);
  if (comparison >= 0)
    return formulas.kind(comparison) === Kind.Implies ? KnownFromEqualities.WhetherOne : KnownFromEqualities.Value;
  switch (formulas.kind(node)) {
    case Kind.And:
    case Kind.Or: {
      let least: KnownFromEqualities = KnownFromEqualities.Value;
      for (let i = 0; i < formulas.arity(node); i++) least = Math.min(least, settled[formulas.arg(node, i)]);
      return least;
    }
    case Kind.Delta:
      return settled[formulas.arg(node, 0)] === KnownFromEqualities.Nothing
        ? KnownFromEqualities.Nothing
        : KnownFromEqualities.Value;
    case Kind.Implies:
      return settled[formulas.arg(node, 0)] === KnownFromEqualities.Value
        ? settled[formulas.arg(node, 1)]
        : KnownFromEqualities.Nothing;
    case Kind.Constant:
    case Kind.Atom:
    case Kind.Inv:
    case Kind.Less:
    case Kind.AtMost:
    case Kind.Forall:
    case Kind.Exists:
    case Kind.Box:
    case Kind.Dia:
    case Kind.Variable:
    case Kind.Function:
    case Kind.Declared:
      return KnownFromEqualities.Nothing;
  }
}
