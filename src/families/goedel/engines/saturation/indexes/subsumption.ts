import type { ActiveClause } from "../terms/active-clause.js";
import { after, MAX_CLAUSE_CELLS, second, Sym, SYMBOL_MASK, type PackedClause } from "../terms/cells.js";
import type { Matcher } from "../terms/matcher.js";

export const UNRELATED = -2;
export const SUBSUMED = -1;

/** Subsumption is NP-complete. A test that takes longer than this fails, which only keeps a redundant clause. */
const MAX_ATTEMPTS = 400;
const MAX_LITERALS = 500;

/**
 * Subsumption and subsumption resolution, where Cσ is a part of D:
 *
 *     C subsumes D.
 *     From C ∨ L and D ∨ L', where Lσ contradicts L', infer D in place of the second.
 *
 * Both know the order of thresholds: `s < A` also subsumes `t < A` where t ≤ s is evident.
 */
export class Subsumption {
  /** The literal pairs tried so far: a measure of work. */
  attempts = 0;
  private readonly isTaken = new Uint8Array(MAX_CLAUSE_CELLS);
  private literals: number[] = [];
  private length = 0;
  private lastAttempt = 0;
  /** The position of the target's literal that is contradicted, or `SUBSUMED` while there is none. */
  private opposed = SUBSUMED;

  constructor(private readonly matcher: Matcher) {}

  /**
   * Maps the literals of `general` one to one onto literals of `target` that they imply, except that one may contradict
   * its image. Returns `UNRELATED`, `SUBSUMED`, or the position of that image, which `target` can do without. The
   * matcher then holds the substitution.
   */
  relate(general: ActiveClause, target: PackedClause): number {
    if (general.literals.length > MAX_LITERALS) return UNRELATED;
    this.matcher.start(general.cells, target.cells);
    this.literals = general.literals;
    this.length = target.length;
    this.lastAttempt = this.attempts + MAX_ATTEMPTS + general.literals.length * target.length;
    this.opposed = SUBSUMED;
    return this.eachFitsAlone() && this.place(0, this.literals.length) ? this.opposed : UNRELATED;
  }

  /**
   * A quick test that each literal has some image. Backtracking would discover a literal without one over and over,
   * once for each placement of those before it.
   */
  private eachFitsAlone(): boolean {
    const { length } = this.literals;
    for (let index = 0; index < length && length > 3; index++) {
      if (!this.place(index, index + 1)) return false;
      this.matcher.undo(0);
      this.opposed = SUBSUMED;
    }
    return true;
  }

  /** Finds images for the literals from `index` up to `end`, by backtracking. */
  private place(index: number, end: number): boolean {
    if (index === end) return true;
    const { matcher, isTaken, length } = this;
    const { pattern, target } = matcher;
    const p = this.literals[index];
    const sign = pattern[p] & SYMBOL_MASK;
    const atom = pattern[p + 1];
    const mark = matcher.bound;
    const mayOppose = this.opposed === SUBSUMED;
    for (let t = 0; t < length; t = after(target, t)) {
      const targetSign = target[t] & SYMBOL_MASK;
      if (sign === Sym.Less ? targetSign !== Sym.Less : targetSign === Sym.Less) continue;
      if (sign !== Sym.Less && ((atom ^ target[t + 1]) & SYMBOL_MASK || (sign !== targetSign && !mayOppose))) continue;
      if (isTaken[t]) continue;
      if (++this.attempts > this.lastAttempt) return false;
      const directions = sign === Sym.Less ? (mayOppose ? 2 : 1) : (atom & SYMBOL_MASK) === Sym.Equal ? 2 : 1;
      for (let crosswise = 0; crosswise < directions; crosswise++) {
        if (this.fits(p, t, crosswise === 1)) {
          if (sign === Sym.Less ? crosswise === 1 : sign !== targetSign) this.opposed = t;
          isTaken[t] = 1;
          const isPlaced = this.place(index + 1, end);
          isTaken[t] = 0;
          if (isPlaced) return true;
          if (mayOppose) this.opposed = SUBSUMED;
        }
        matcher.undo(mark);
      }
    }
    return false;
  }

  private fits(p: number, t: number, crosswise: boolean): boolean {
    const { matcher } = this;
    const { pattern, target } = matcher;
    const sign = pattern[p] & SYMBOL_MASK;
    const last = second(target, t);
    if (sign === Sym.Less) return crosswise ? matcher.matchLess(p, last, t + 1) : matcher.matchLess(p, t + 1, last);
    if (!(crosswise ? matcher.matchCrosswise(p + 1, t + 1) : matcher.match(p + 1, t + 1))) return false;
    const threshold = second(pattern, p);
    return sign === Sym.Holds ? matcher.matchAbove(threshold, last) : matcher.matchBelow(threshold, last);
  }
}
