import { after, MAX_CLAUSE_CELLS, ROOT_CELL, same, second, SYMBOL_BITS, SYMBOL_MASK } from "./cells.js";
import { atMost, isConstant, isLower, rankOf, type ClauseSignature } from "./signature.js";

/**
 * One-way unification: binds the variables of a pattern to positions in a target. Thresholds can also be matched up to
 * their order, since an atom that holds at a threshold holds at all lower ones.
 */
export class Matcher {
  pattern: Int32Array = new Int32Array(0);
  target: Int32Array = this.pattern;
  /** For each variable of the pattern: a position in the target, or −1. */
  readonly bindings = new Int32Array(MAX_CLAUSE_CELLS).fill(-1);
  /** The number of bindings, for `undo`. */
  bound = 0;
  private readonly trail = new Int32Array(MAX_CLAUSE_CELLS);

  constructor(private readonly signature: ClauseSignature) {}

  start(pattern: Int32Array, target: Int32Array): void {
    this.undo(0);
    this.pattern = pattern;
    this.target = target;
  }

  undo(mark: number): void {
    while (this.bound > mark) this.bindings[this.trail[--this.bound]] = -1;
  }

  /** Leaves the bindings as they were if it fails. */
  match(p: number, t: number): boolean {
    const { pattern, target, bindings } = this;
    const mark = this.bound;
    const end = after(pattern, p);
    for (; p < end; p++) {
      const cell = pattern[p];
      const other = target[t];
      if (cell >= 0) {
        // The size is in the high bits, so the first test also turns away variables and smaller terms.
        if (other < cell || (cell ^ other) & SYMBOL_MASK) break;
        t++;
        continue;
      }
      const binding = bindings[~cell];
      if (binding < 0) {
        bindings[~cell] = t;
        this.trail[this.bound++] = ~cell;
      } else if (!same(target, binding, target, t)) break;
      t += other < 0 ? 1 : other >> SYMBOL_BITS;
    }
    if (p === end) return true;
    this.undo(mark);
    return false;
  }

  /** Matches an equation with the target's sides exchanged. May leave bindings behind if it fails. */
  matchCrosswise(p: number, t: number): boolean {
    return this.match(p + 1, second(this.target, t)) && this.match(second(this.pattern, p), t + 1);
  }

  /** Makes the pattern's threshold at least the target's. */
  matchAbove(p: number, t: number): boolean {
    const { signature, pattern, target } = this;
    const cell = pattern[p];
    if (cell < 0) {
      const binding = this.bindings[~cell];
      return binding < 0 ? this.match(p, t) : atMost(signature, target, t, target, binding);
    }
    if (cell >> SYMBOL_BITS === 1) return atMost(signature, target, t, pattern, p);
    for (; !this.match(p, t); t++) if (!isLower(signature, target[t])) return false;
    return true;
  }

  /** Makes the pattern's threshold at most the target's. */
  matchBelow(p: number, t: number): boolean {
    const { signature, pattern, target } = this;
    for (; !this.match(p, t); p++) {
      const cell = pattern[p];
      if (cell < 0) return atMost(signature, target, this.bindings[~cell], target, t);
      if (target[t] === ROOT_CELL && signature.rooted) return true;
      if (!isLower(signature, cell)) return cell >> SYMBOL_BITS === 1 && atMost(signature, pattern, p, target, t);
    }
    return true;
  }

  /** Makes the order literal at `p` imply `low < high`. May leave bindings behind if it fails. */
  matchLess(p: number, low: number, high: number): boolean {
    const { signature, pattern, target } = this;
    const q = second(pattern, p);
    const fitsLow = isConstant(signature, target[low])
      ? rankOf(signature, target[low]) <= rankOf(signature, pattern[p + 1])
      : this.match(p + 1, low);
    if (!fitsLow) return false;
    return isConstant(signature, target[high]) ? atMost(signature, pattern, q, target, high) : this.match(q, high);
  }
}
