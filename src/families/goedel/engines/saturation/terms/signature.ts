import { OperatorForm } from "../../../clauses/terms.js";
import { ROOT_CELL, same, SYMBOL_MASK } from "./cells.js";

/**
 * What the calculus knows about the symbols. Each array is indexed by symbol. It is plain data, since it crosses
 * threads.
 */
export interface ClauseSignature {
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
  /** What a symbol weighs when clauses are ranked by their nearness to the goal. */
  readonly goalWeights: Uint8Array;
  /** These three are the translation's flags of the same names. */
  readonly plain: boolean;
  readonly rooted: boolean;
  readonly identityAtRoot: boolean;
  readonly hasMirrors: boolean;
}

export function formOf(signature: ClauseSignature, cell: number): OperatorForm | undefined {
  return cell < 0 ? undefined : signature.forms[cell & SYMBOL_MASK];
}

export function rankOf(signature: ClauseSignature, cell: number): number {
  return cell < 0 ? -1 : signature.ranks[cell & SYMBOL_MASK];
}

/** A truth constant is no threshold, so no variable stands for it. */
export function isConstant(signature: ClauseSignature, cell: number): boolean {
  return cell >= 0 && signature.forms[cell & SYMBOL_MASK] === OperatorForm.Constant;
}

/** Whether the cell heads a term `below(w, …)`: a Skolem threshold that lies strictly below w. */
export function isLower(signature: ClauseSignature, cell: number): boolean {
  return cell >= 0 && signature.forms[cell & SYMBOL_MASK] === OperatorForm.Lower;
}

/**
 * Whether only identical individuals may replace each other below this symbol. Fuzzy equals may have different
 * witnesses, so Skolem functions are opaque. With `delta` and its like, so are the names of subformulas.
 */
export function isOpaque(signature: ClauseSignature, cell: number): boolean {
  return (
    cell >= 0 &&
    signature.forms[cell & SYMBOL_MASK] >= (signature.plain ? OperatorForm.Breach : OperatorForm.Subformula)
  );
}

/** Whether s ≤ t can be seen from the two thresholds or constants alone, as in `0.3 ≤ 0.5` and `below(w) ≤ w`. */
export function atMost(signature: ClauseSignature, left: Int32Array, s: number, right: Int32Array, t: number): boolean {
  if (right[t] === ROOT_CELL && signature.rooted) return true;
  const rank = rankOf(signature, left[s]);
  if (rank >= 0) return rank <= rankOf(signature, right[t]);
  for (; !same(left, s, right, t); s++) if (!isLower(signature, left[s])) return false;
  return true;
}
