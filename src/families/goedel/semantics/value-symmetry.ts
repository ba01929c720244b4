import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { peeled } from "./deduction.js";

/** What the pattern of equal atoms settles about a formula. */
const enum Settled {
  Nothing,
  WhetherOne,
  /** And the value is 0 or 1. */
  Value,
}

/**
 * Whether the `peeled` problem asks only which atoms are equal. Then every permutation of the truth values takes
 * countermodels to countermodels. Checked certificates rely on it, so a later release may accept more but never less.
 */
export function hasValueSymmetry(problem: GoedelProblem): boolean {
  if (featuresOf(problem) & (Feature.NotGround | Feature.Constant | Feature.Inv)) return false;
  const { formulas } = problem;
  const settled = new Uint8Array(formulas.count).fill(Settled.Value, FALSE, TRUE + 1);
  for (let node = TRUE + 1; node < settled.length; node++) settled[node] = settledOf(formulas, node, settled);
  const { antecedents, conclusion } = peeled(problem);
  return [problem.premises, antecedents, [conclusion]].every((roots) =>
    roots.every((root) => settled[root] !== Settled.Nothing),
  );
}

/** For `a <-> b`, `a == b` and `a < b | b < a` on two atoms: their first comparison. Otherwise −1. */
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

function settledOf(formulas: Formulas, node: Formula, settled: Uint8Array): Settled {
  const comparison = comparisonOfPair(formulas, node);
  if (comparison >= 0) return formulas.kind(comparison) === Kind.Implies ? Settled.WhetherOne : Settled.Value;
  switch (formulas.kind(node)) {
    case Kind.And:
    case Kind.Or: {
      let least: Settled = Settled.Value;
      for (let i = 0; i < formulas.arity(node); i++) least = Math.min(least, settled[formulas.arg(node, i)]);
      return least;
    }
    case Kind.Delta:
      return settled[formulas.arg(node, 0)] === Settled.Nothing ? Settled.Nothing : Settled.Value;
    case Kind.Implies:
      return settled[formulas.arg(node, 0)] === Settled.Value ? settled[formulas.arg(node, 1)] : Settled.Nothing;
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
      return Settled.Nothing;
  }
}
