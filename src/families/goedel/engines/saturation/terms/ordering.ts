import { after, isEquation, MAX_CLAUSE_CELLS, same, sideOf, sizeOf, Sym, SYMBOL_MASK } from "./cells.js";
import type { ClauseSignature } from "./signature.js";

/** How one term compares with another in all instances. `Greater` and `Less` also serve as bits. */
export const enum TermComparison {
  Incomparable,
  Greater,
  Less,
  Equal,
}

/**
 * The Knuth-Bendix ordering in which every symbol weighs 1, so that the weight of a flat term is in its first cell.
 * Terms compare by size, then by the precedence of their heads, then by their first different arguments.
 */
export class KnuthBendixOrdering {
  private readonly balance = new Int32Array(2 * MAX_CLAUSE_CELLS);

  constructor(private readonly signature: ClauseSignature) {}

  compare(left: Int32Array, s: number, right: Int32Array, t: number): TermComparison {
    if (same(left, s, right, t)) return TermComparison.Equal;
    let allowed: number = TermComparison.Greater | TermComparison.Less;
    for (;;) {
      const a = left[s];
      const b = right[t];
      allowed &= this.allowedByVariables(left, s, right, t);
      if (allowed === 0) return TermComparison.Incomparable;
      if (sizeOf(a) !== sizeOf(b))
        return allowed & (sizeOf(a) > sizeOf(b) ? TermComparison.Greater : TermComparison.Less);
      if (a < 0 || b < 0) return TermComparison.Incomparable;
      if (a !== b) {
        const { precedence } = this.signature;
        return (
          allowed &
          (precedence[a & SYMBOL_MASK] > precedence[b & SYMBOL_MASK] ? TermComparison.Greater : TermComparison.Less)
        );
      }
      for (s++, t++; same(left, s, right, t); t = after(right, t)) s = after(left, s);
    }
  }

  /**
   * Whether literal `l` is greater than literal `m` in every instance. Thresholds play no part. Order literals are the
   * least, then come equations, as multisets of their sides; a failing atom is above the same atom holding.
   */
  exceeds(cells: Int32Array, l: number, m: number): boolean {
    const sign = cells[l] & SYMBOL_MASK;
    const otherSign = cells[m] & SYMBOL_MASK;
    if (sign === Sym.Less || otherSign === Sym.Less) return sign !== Sym.Less;
    const { tiers } = this.signature;
    const rise = tiers[cells[l + 1] & SYMBOL_MASK] - tiers[cells[m + 1] & SYMBOL_MASK];
    if (rise !== 0) return rise > 0;
    if (!isEquation(cells, l)) {
      const order = this.compare(cells, l + 1, cells, m + 1);
      return order === TermComparison.Greater || (order === TermComparison.Equal && sign > otherSign);
    }
    const s = sideOf(cells, l, 0);
    const t = sideOf(cells, l, 1);
    const u = sideOf(cells, m, 0);
    const v = sideOf(cells, m, 1);
    const su = this.compare(cells, s, cells, u);
    const sv = this.compare(cells, s, cells, v);
    const tu = this.compare(cells, t, cells, u);
    const tv = this.compare(cells, t, cells, v);
    const isOverU = su === TermComparison.Greater || tu === TermComparison.Greater;
    const isOverV = sv === TermComparison.Greater || tv === TermComparison.Greater;
    if (isOverU && isOverV) return true;
    if (sign < otherSign) return false;
    if (sign > otherSign) {
      return (
        (isOverU || su === TermComparison.Equal || tu === TermComparison.Equal) &&
        (isOverV || sv === TermComparison.Equal || tv === TermComparison.Equal)
      );
    }
    return (
      (su === TermComparison.Equal && tv === TermComparison.Greater) ||
      (sv === TermComparison.Equal && tu === TermComparison.Greater) ||
      (tu === TermComparison.Equal && sv === TermComparison.Greater) ||
      (tv === TermComparison.Equal && su === TermComparison.Greater)
    );
  }

  /** A term can be the greater one only if it has each variable at least as often. */
  private allowedByVariables(left: Int32Array, s: number, right: Int32Array, t: number): number {
    const { balance } = this;
    const sEnd = after(left, s);
    const tEnd = after(right, t);
    let allowed: number = TermComparison.Greater | TermComparison.Less;
    for (let at = s; at < sEnd; at++) if (left[at] < 0) balance[~left[at]]++;
    for (let at = t; at < tEnd; at++)
      if (right[at] < 0 && --balance[~right[at]] < 0) allowed &= ~TermComparison.Greater;
    for (let at = s; at < sEnd; at++) {
      if (left[at] >= 0) continue;
      if (balance[~left[at]] > 0) allowed &= ~TermComparison.Less;
      balance[~left[at]] = 0;
    }
    for (let at = t; at < tEnd; at++) if (right[at] < 0) balance[~right[at]] = 0;
    return allowed;
  }
}
