import { Form } from "../../../clauses/terms.js";
import { ROOT_CELL, same, SYMBOL_MASK } from "./cells.js";

/** What the calculus knows about the symbols, as plain data. */
export interface Signature {
  readonly forms: Uint8Array;
  readonly sorts: Uint8Array;
  readonly arities: Int32Array;
  /** The position of a truth constant or a level among them all, or −1. */
  readonly ranks: Int32Array;
  /** For a truth constant c, the symbol of 1 − c, when the clauses have mirrors. */
  readonly complements: Int32Array;
  readonly precedence: Int32Array;
  /** An atom of a higher tier is greater than any of a lower one, whatever their arguments. */
  readonly tiers: Int32Array;
  readonly inGoal: Uint8Array;
  /** Without `delta` and its like, fuzzy equals are alike in every subformula, and not just in atoms. */
  readonly plain: boolean;
  readonly rooted: boolean;
  readonly identityAtRoot: boolean;
  readonly hasMirrors: boolean;
}

export function formOf(signature: Signature, cell: number): Form | undefined {
  return cell < 0 ? undefined : signature.forms[cell & SYMBOL_MASK];
}

export function rankOf(signature: Signature, cell: number): number {
  return cell < 0 ? -1 : signature.ranks[cell & SYMBOL_MASK];
}

/** A truth constant is no threshold, so no variable stands for it. */
export function isConstant(signature: Signature, cell: number): boolean {
  return cell >= 0 && signature.forms[cell & SYMBOL_MASK] === Form.Constant;
}

export function isLower(signature: Signature, cell: number): boolean {
  return cell >= 0 && signature.forms[cell & SYMBOL_MASK] === Form.Lower;
}

/** Whether fuzzy equals may differ below this symbol: only identical individuals replace each other there. */
export function isOpaque(signature: Signature, cell: number): boolean {
  return cell >= 0 && signature.forms[cell & SYMBOL_MASK] >= (signature.plain ? Form.Breach : Form.Subformula);
}

/** Whether s ≤ t can be seen from the two thresholds or constants themselves. */
export function atMost(signature: Signature, left: Int32Array, s: number, right: Int32Array, t: number): boolean {
  if (right[t] === ROOT_CELL && signature.rooted) return true;
  const rank = rankOf(signature, left[s]);
  if (rank >= 0) return rank <= rankOf(signature, right[t]);
  for (; !same(left, s, right, t); s++) if (!isLower(signature, left[s])) return false;
  return true;
}
