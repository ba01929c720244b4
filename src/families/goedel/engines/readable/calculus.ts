import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";

/**
 * A branch claims that at least one of its items is right, so a countermodel must falsify them all. An item is a signed
 * formula, or a part of a component of a hypersequent. The calculus gives it its number.
 */
export type BranchItem = number;

/** An invertible rule. It replaces an item by the items of each branch. */
export interface DecompositionRule {
  name: string;
  branches: BranchItem[][];
}

/** `low ≤ high`, or `low < high`, between atoms, ⊥ and ⊤. */
export type AtomBound = [low: Formula, high: Formula, isStrict: boolean];

/** The rules that a `Tableau` applies. */
export interface DecompositionCalculus {
  /** The rule for an item, or the bounds that it puts on a countermodel if no rule is left. */
  analyse(item: BranchItem): DecompositionRule | AtomBound[];
  /**
   * The item that makes an axiom together with this one, as `F A` does with `T A`. It is the item itself if that is an
   * axiom alone, and −1 if there is none.
   */
  axiomPartnerOf(item: BranchItem): BranchItem;
  show(items: BranchItem[]): string;
}

export function isAtomic(formulas: Formulas, node: Formula): boolean {
  return node === FALSE || node === TRUE || formulas.kind(node) === Kind.Atom;
}

/** The symbol of a connective in the name of a rule. It throws for those that the calculi lack. */
export function symbolOf(kind: Kind): string {
  switch (kind) {
    case Kind.And:
      return "∧";
    case Kind.Or:
      return "∨";
    case Kind.Implies:
      return "→";
    default:
      throw unexpectedKind(kind);
  }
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
    return { name: `${symbolOf(leftKind)}→`, isMinimum: leftKind === Kind.Or, parts };
  }
  if (rightKind === Kind.And || rightKind === Kind.Or) {
    const parts = formulas.args(right).map((part) => formulas.implies(left, part));
    return { name: `→${symbolOf(rightKind)}`, isMinimum: rightKind === Kind.And, parts };
  }
  if (rightKind !== Kind.Implies) return undefined;
  return { name: "→(→)", isMinimum: false, parts: [right, formulas.implies(left, formulas.arg(right, 1))] };
}
