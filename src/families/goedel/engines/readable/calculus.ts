import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";

/** One disjunct of a branch: a signed formula, or a component of a hypersequent. A countermodel falsifies it. */
export type Item = number;

/** An invertible rule. It replaces an item by the items of each branch. */
export interface Rule {
  name: string;
  branches: Item[][];
}

/** `low ≤ high`, or `low < high`, between atoms, ⊥ and ⊤. */
export type Bound = [low: Formula, high: Formula, isStrict: boolean];

export interface Calculus {
  /** The rule for an item, or the bounds that it puts on a countermodel if no rule is left. */
  analyse(item: Item): Rule | Bound[];
  /** An item that makes an axiom together with this one, which may be the item itself; or −1. */
  partnerOf(item: Item): Item;
  show(items: Item[]): string;
}

export function isAtomic(formulas: Formulas, node: Formula): boolean {
  return node === FALSE || node === TRUE || formulas.kind(node) === Kind.Atom;
}

export function signOf(kind: Kind): string {
  return kind === Kind.And ? "∧" : kind === Kind.Or ? "∨" : "→";
}

/** An implication that is the minimum or maximum of simpler ones. */
export interface Distribution {
  /** Its shape, such as `∨→`. */
  name: string;
  isMinimum: boolean;
  parts: Formula[];
}

/**
 *   (A∨B)→C = (A→C) ∧ (B→C)      A→(B∧C) = (A→B) ∧ (A→C)
 *   (A∧B)→C = (A→C) ∨ (B→C)      A→(B∨C) = (A→B) ∨ (A→C)      A→(B→C) = (A→C) ∨ (B→C)
 *
 * Undefined if both sides are atomic, or for `(A→B)→p`.
 */
export function distribute(formulas: Formulas, implication: Formula): Distribution | undefined {
  const [left, right] = formulas.args(implication);
  const [leftKind, rightKind] = [formulas.kind(left), formulas.kind(right)];
  if (leftKind === Kind.And || leftKind === Kind.Or) {
    const parts = formulas.args(left).map((part) => formulas.implies(part, right));
    return { name: `${signOf(leftKind)}→`, isMinimum: leftKind === Kind.Or, parts };
  }
  if (rightKind === Kind.And || rightKind === Kind.Or) {
    const parts = formulas.args(right).map((part) => formulas.implies(left, part));
    return { name: `→${signOf(rightKind)}`, isMinimum: rightKind === Kind.And, parts };
  }
  if (rightKind !== Kind.Implies) return undefined;
  return { name: "→(→)", isMinimum: false, parts: [right, formulas.implies(left, formulas.arg(right, 1))] };
}
