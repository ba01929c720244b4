import { Kind, TRUE } from "../../../formula/formulas.js";
import { occurring } from "../../../formula/problem.js";
import { EQUALS } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";

/** What decides which rules a checker may use. */
export interface Fragment {
  /** No `delta`, comparison, `inv`, modality, or truth constant other than 0 and 1. */
  plain: boolean;
  /** No quantifier, equation or modality, so that the atoms are independent. */
  propositional: boolean;
  /** Propositional, and without `inv` and constants other than 0 and 1: only the order of the values matters. */
  ordinal: boolean;
  modal: boolean;
  /** With `inv` or a truth constant other than 0 and 1, more than the order of the values matters. */
  namesValues: boolean;
}

const INTUITIONISTIC = [Kind.Atom, Kind.Function, Kind.And, Kind.Or, Kind.Implies];
const ORDINAL = [...INTUITIONISTIC, Kind.Delta, Kind.Less, Kind.AtMost];

/** Each fragment lists what it admits, so that a new connective is in none. */
export function fragmentOf(problem: GoedelProblem): Fragment {
  const { formulas } = problem;
  const kinds = new Set<Kind>();
  let hasEquation = false;
  const marks = occurring(problem);
  for (let node = TRUE + 1; node < marks.length; node++) {
    if (!marks[node]) continue;
    kinds.add(formulas.kind(node));
    hasEquation ||= formulas.kind(node) === Kind.Atom && formulas.label(node) === EQUALS;
  }
  const hasOnly = (...admitted: Kind[]): boolean => [...kinds].every((kind) => admitted.includes(kind));
  return {
    plain: hasOnly(...INTUITIONISTIC, Kind.Forall, Kind.Exists, Kind.Variable),
    propositional: !hasEquation && hasOnly(...ORDINAL, Kind.Constant, Kind.Inv),
    ordinal: !hasEquation && hasOnly(...ORDINAL),
    modal: kinds.has(Kind.Box) || kinds.has(Kind.Dia),
    namesValues: kinds.has(Kind.Constant) || kinds.has(Kind.Inv),
  };
}
