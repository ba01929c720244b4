import { ThresholdUnification } from "../strategy/settings.js";
import {
  after,
  highOf,
  lowOf,
  ROOT_CELL,
  same,
  second,
  sideOf,
  Sym,
  symbolAt,
  type PackedClause,
} from "../terms/cells.js";
import type { ClauseBuffer } from "../terms/clause-buffer.js";
import { isConstant, rankOf, type ClauseSignature } from "../terms/signature.js";
import { Unifier } from "../terms/unifier.js";

const ROOT_TERM = Int32Array.of(ROOT_CELL);

/**
 * The inference rules, without their ordering conditions. Each comes in two halves: `unifyFor…` finds the unifier, and
 * the method after it builds the conclusion. x and y are the premises, and i and j the positions of their literals.
 */
export class InferenceRules {
  readonly unifier = new Unifier();

  constructor(
    private readonly signature: ClauseSignature,
    private readonly thresholds: ThresholdUnification,
  ) {}

  unifyForChaining(x: PackedClause, i: number, y: PackedClause, j: number): boolean {
    const { unifier } = this;
    unifier.start(x.cells, y.cells);
    if (!unifier.unify(2 * highOf(x.cells, i), 2 * lowOf(y.cells, j) + 1)) return false;
    if (symbolAt(x.cells, i) === Sym.Holds) this.unifyThresholds(x, second(x.cells, i), y, second(y.cells, j));
    return true;
  }

  /**
   * Factorized chaining, with σ the unifier of m and m':
   *
   *     C ∨ s₁ < m ∨ … ∨ sₖ < m      D ∨ m' < t₁ ∨ … ∨ m' < tₙ
   *     ──────────────────────────────────────────────────────
   *                  (C ∨ D ∨ ⋁ sᵢ < tⱼ)σ
   */
  chain(x: PackedClause, i: number, y: PackedClause, j: number, out: ClauseBuffer): void {
    const xs = x.cells;
    const ys = y.cells;
    const high = highOf(xs, i);
    const low = lowOf(ys, j);
    out.clear();
    for (let l = 0; l < y.length; l = after(ys, l)) if (!same(ys, lowOf(ys, l), ys, low)) out.addLiteral(2 * l + 1);
    for (let k = 0; k < x.length; k = after(xs, k)) {
      if (!same(xs, highOf(xs, k), xs, high)) out.addLiteral(2 * k);
      else {
        for (let l = 0; l < y.length; l = after(ys, l)) {
          if (same(ys, lowOf(ys, l), ys, low)) out.addLess(2 * lowOf(xs, k), 2 * highOf(ys, l) + 1);
        }
      }
    }
  }

  /**
   * Unifies for `link`. With `middle` 0, the link starts evidently no lower than the chain ends. Literals outside the
   * chain are merged where they unify, so that a guard on every link counts once.
   */
  unifyForLink(x: PackedClause, i: number, middle: number, y: PackedClause, first: number, last: number): boolean {
    const { unifier } = this;
    unifier.start(x.cells, y.cells);
    if (middle > 0 && !unifier.unify(2 * middle, 2 * lowOf(y.cells, first) + 1)) return false;
    if (first !== last && !unifier.unify(2 * lowOf(x.cells, i), 2 * lowOf(y.cells, last) + 1)) return false;
    for (let l = 0; l < y.length; l = after(y.cells, l)) {
      if (l === first || l === last || symbolAt(y.cells, l) === Sym.Less) continue;
      for (let k = 0; k < x.length && (k === i || !unifier.unify(2 * k, 2 * l + 1));) k = after(x.cells, k);
    }
    return true;
  }

  /**
   * Lengthens a chain that starts at the threshold s by one link. The new `s < t` comes first in the conclusion.
   *
   *     C ∨ s < m      D ∨ m' < t          C ∨ s < m      D ∨ m' < s' ∨ s' < t
   *     ─────────────────────────          ───────────────────────────────────
   *         (s < t ∨ C ∨ D)σ                        (s < t ∨ C ∨ D)σ
   */
  link(x: PackedClause, i: number, y: PackedClause, first: number, last: number, out: ClauseBuffer): void {
    const [s, t] = [2 * lowOf(x.cells, i), 2 * highOf(y.cells, last) + 1];
    const holds = symbolAt(y.cells, last) === Sym.Holds;
    out.clear();
    const literal = out.begin();
    out.add(holds ? t : s);
    out.add(holds ? s : t);
    out.close(literal, holds ? Sym.Holds : Sym.Less);
    for (let k = 0; k < x.length; k = after(x.cells, k)) if (k !== i) out.addLiteral(2 * k);
    for (let l = 0; l < y.length && !out.overflowed; l = after(y.cells, l)) {
      if (l === first || l === last) continue;
      const added = out.length;
      out.addLiteral(2 * l + 1);
      for (let k = after(out.cells, 0); k < Math.min(added, out.length) && !out.overflowed; k = after(out.cells, k))
        if (same(out.cells, k, out.cells, added)) out.length = added;
    }
  }

  /** A Skolem threshold `below(w, …)` lies below w. So from `C ∨ s < below(w, …)` infer `C ∨ s < w`. */
  descend(x: PackedClause, i: number, out: ClauseBuffer): void {
    const { cells } = x;
    const high = highOf(cells, i);
    this.unifier.start(cells, cells);
    out.clear();
    for (let k = 0; k < x.length; k = after(cells, k)) {
      if (same(cells, highOf(cells, k), cells, high)) out.addLess(2 * lowOf(cells, k), 2 * (high + 1));
      else out.addLiteral(2 * k);
    }
  }

  /** Whether the equation at `i` is an identity: it holds to degree 1, so its sides are the same individual. */
  isIdentity(cells: Int32Array, i: number): boolean {
    return this.signature.identityAtRoot && cells[second(cells, i)] === ROOT_CELL;
  }

  unifyForSuperposition(
    x: PackedClause,
    i: number,
    side: number,
    y: PackedClause,
    j: number,
    position: number,
  ): boolean {
    const { unifier } = this;
    unifier.start(x.cells, y.cells);
    if (!unifier.unify(2 * sideOf(x.cells, i, side), 2 * position + 1)) return false;
    if (!this.isIdentity(x.cells, i)) this.unifyThresholds(x, second(x.cells, i), y, second(y.cells, j));
    return true;
  }

  /**
   * Superposition into a literal L at the threshold w, with σ the unifier of l and l':
   *
   *     C ∨ u < (l = r)      D ∨ L[l']
   *     ──────────────────────────────
   *       (C ∨ D ∨ L[r] ∨ u < w)σ
   *
   * An identity needs no `u < w`, and replaces l' throughout the clause. Where `u < w` is evident, that conclusion says
   * nothing. But an atom that holds at w holds at u too, so `w < A[l']` then gives `u < A[r]`.
   */
  superpose(
    x: PackedClause,
    i: number,
    side: number,
    y: PackedClause,
    j: number,
    position: number,
    out: ClauseBuffer,
  ): void {
    const isIdentity = this.isIdentity(x.cells, i);
    const right = 2 * sideOf(x.cells, i, 1 - side);
    const lowers = this.lowersTarget(x, i, y, j);
    out.clear();
    for (let l = 0; l < y.length; l = after(y.cells, l)) {
      if (lowers && l === j) {
        const literal = out.begin();
        out.addReplacing(l + 1, position, right, false);
        out.add(2 * second(x.cells, i));
        out.close(literal, Sym.Holds);
      } else if (isIdentity || l === j) out.addReplacing(l, position, right, isIdentity);
      else out.addLiteral(2 * l + 1);
    }
    for (let k = 0; k < x.length; k = after(x.cells, k)) if (k !== i) out.addLiteral(2 * k);
    if (!isIdentity && !lowers) out.addLess(2 * second(x.cells, i), 2 * second(y.cells, j) + 1);
  }

  /** Whether superposition goes into an atom that holds at a threshold evidently above that of the equation. */
  lowersTarget(x: PackedClause, i: number, y: PackedClause, j: number): boolean {
    const { signature } = this;
    const [u, w] = [x.cells[second(x.cells, i)], y.cells[second(y.cells, j)]];
    if (u === w || u < 0 || symbolAt(y.cells, j) !== Sym.Holds || this.isIdentity(x.cells, i)) return false;
    return w === ROOT_CELL && signature.rooted
      ? true
      : rankOf(signature, u) >= 0 && rankOf(signature, u) < rankOf(signature, w);
  }

  /** Unifies two terms of one clause. */
  unifyWithin(x: PackedClause, s: number, t: number): boolean {
    this.unifier.start(x.cells, x.cells);
    return this.unifier.unify(2 * s, 2 * t);
  }

  unifyForFactoring(x: PackedClause, i: number, j: number): boolean {
    if (!this.unifyWithin(x, i + 1, j + 1)) return false;
    if (this.thresholds !== ThresholdUnification.Never)
      this.unifier.unify(2 * second(x.cells, i), 2 * second(x.cells, j));
    return true;
  }

  /** Factoring: from `C ∨ s < A ∨ t < A'` infer `(C ∨ s < A ∨ t < s)σ`, with σ unifying A and A'; and its dual. */
  factor(x: PackedClause, i: number, j: number, out: ClauseBuffer): void {
    out.clear();
    for (let k = 0; k < x.length; k = after(x.cells, k)) if (k !== j) out.addLiteral(2 * k);
    const [s, t] = [2 * second(x.cells, i), 2 * second(x.cells, j)];
    if (symbolAt(x.cells, i) === Sym.Holds) out.addLess(t, s);
    else out.addLess(s, t);
  }

  /** Sets a threshold variable to the root. */
  bindToRoot(x: PackedClause, variable: number): void {
    this.unifier.start(x.cells, ROOT_TERM);
    this.unifier.bind(2 * variable, 1);
  }

  /**
   * Builds the instance of a clause under the unifier. Pruning then drops `t < t` and a failing `t = t`, which makes
   * this irreflexivity resolution or equality resolution.
   */
  instantiate(x: PackedClause, out: ClauseBuffer): void {
    out.clear();
    for (let k = 0; k < x.length; k = after(x.cells, k)) out.addLiteral(2 * k);
  }

  /**
   * Equality factoring, with σ the unifier of s and s', and t and t' at the given positions:
   *
   *           C ∨ u < (s = t) ∨ w < (s' = t')
   *     ─────────────────────────────────────────────────
   *     (C ∨ (t = t') < u ∨ u < (s = t') ∨ w < (s' = t'))σ
   */
  factorEquations(x: PackedClause, i: number, side: number, otherRight: number, out: ClauseBuffer): void {
    const { cells } = x;
    out.clear();
    for (let k = 0; k < x.length; k = after(cells, k)) if (k !== i) out.addLiteral(2 * k);
    for (const sign of [Sym.Fails, Sym.Holds]) {
      const literal = out.begin();
      const equation = out.open();
      out.add(2 * sideOf(cells, i, sign === Sym.Holds ? side : 1 - side));
      out.add(2 * otherRight);
      out.close(equation, Sym.Equal);
      out.add(2 * second(cells, i));
      out.close(literal, sign);
    }
  }

  /**
   * Variable elimination, by density: from `C ∨ ⋁ sᵢ < W ∨ ⋁ W < tⱼ` infer `C ∨ ⋁ sᵢ < tⱼ`. Returns false for a
   * tautology: no threshold lies between a truth constant and itself.
   */
  eliminate(x: PackedClause, variable: number, out: ClauseBuffer): boolean {
    const { signature } = this;
    const { cells } = x;
    const isOrder = (literal: number): boolean => symbolAt(cells, literal) === Sym.Less;
    this.unifier.start(cells, cells);
    out.clear();
    for (let k = 0; k < x.length; k = after(cells, k)) {
      if (isOrder(k) && cells[second(cells, k)] === ~variable) {
        for (let l = 0; l < x.length; l = after(cells, l)) {
          if (!isOrder(l) || cells[l + 1] !== ~variable) continue;
          const low = cells[k + 1];
          if (isConstant(signature, low) && rankOf(signature, low) === rankOf(signature, cells[l + 2])) return false;
          out.addLess(2 * (k + 1), 2 * (l + 2));
        }
      } else if (!isOrder(k) || cells[k + 1] !== ~variable) out.addLiteral(2 * k);
    }
    return true;
  }

  /** Unifies the thresholds s of x and t of y, if the strategy takes that shortcut and they unify. */
  private unifyThresholds(x: PackedClause, s: number, y: PackedClause, t: number): void {
    const { thresholds } = this;
    if (thresholds === ThresholdUnification.Never || (x.cells[s] === ROOT_CELL && y.cells[t] === ROOT_CELL)) return;
    if (thresholds !== ThresholdUnification.Always && x.cells[s] === ROOT_CELL && this.signature.rooted) return;
    if (thresholds === ThresholdUnification.IfShielded && (isUnshielded(x, x.cells[s]) || isUnshielded(y, y.cells[t])))
      return;
    this.unifier.unify(2 * s, 2 * t + 1);
  }
}

/** Whether the cell is a variable that occurs only as a whole side of literals. */
function isUnshielded({ cells, length }: PackedClause, cell: number): boolean {
  if (cell >= 0) return false;
  let inside = 0;
  for (let at = 0; at < length; at++) if (cells[at] === cell) inside++;
  for (let k = 0; k < length; k = after(cells, k)) {
    if (cells[k + 1] === cell) inside--;
    if (cells[second(cells, k)] === cell) inside--;
  }
  return inside === 0;
}
