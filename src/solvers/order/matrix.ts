import { withRoom } from "../../base/arrays.js";
import type { Int } from "../compiled/int.js";
import type { Point } from "./graph.js";

/**
 * A bit matrix that stays transitively closed, and can go back. A row has `width` words for the points at or above its
 * own, then `strictHalf` for those strictly above: as many again, or none. The matrix is stored by columns, so word w of
 * row r is at `w * rows + r`. A bit is known by 32 times its word's index, plus its position there.
 *
 * In WebAssembly, matrix.as does the work of `insert` and `restore` for a group of four rows at a time, with the same
 * results.
 */
export class ClosureMatrix {
  /** A multiple of four. */
  readonly rows: Int;
  readonly width: Int;
  readonly strictHalf: Int;
  readonly bits: Int32Array;
  /** The bits that the last edge set, among those that it was to report. */
  hits = new Int32Array(16);
  /** How often a word has changed in a group of four rows, since the caller last reset this. */
  changes: Int = 0;
  /** What `restore` takes to come back to the present state. */
  mark: Int = 0;
  private hitCount: Int = 0;
  /** Up to `mark`: pairs of an index into `bits` and its old contents. */
  private undo = new Int32Array(16);
  private gathered: Int32Array;

  constructor(points: Int, hasStrictHalf: boolean) {
    this.rows = (points + 3) & ~3;
    this.width = (points + 31) >> 5;
    this.strictHalf = hasStrictHalf ? this.width : 0;
    this.bits = new Int32Array(this.rows * (this.width + this.strictHalf));
    this.gathered = new Int32Array(this.rows + 1);
  }

  /** @inline */
  indexOf(source: Point, target: Point, strict: Int): Int {
    return (strict * this.strictHalf + (target >> 5)) * this.rows + source;
  }

  /** @inline */
  has(source: Point, target: Point, strict: Int): boolean {
    return (this.bits[this.indexOf(source, target, strict)] & (1 << target)) !== 0;
  }

  /**
   * Adds an edge, in a matrix of which only the first `usedRows` are in use. `reported` is laid out like `bits`. Returns
   * the number of hits, for which the caller must have made room.
   * @twin
   */
  insert(source: Point, target: Point, strict: Int, usedRows: Int, reported: Int32Array): Int {
    const { bits, gathered, rows, width, strictHalf } = this;
    const sources = (source >> 5) * rows;
    const targets = (strictHalf + (target >> 5)) * rows;
    // The rows at or below the source that can gain something, gathered without a branch to mispredict.
    let count = 0;
    for (let row = 0; row < usedRows; row++) {
      gathered[count] = row;
      count += (bits[sources + row] >>> source) & ~(bits[targets + row] >>> target) & 1;
    }
    this.hitCount = 0;
    // Each of them has the source's bits already, so only words where the target has more are worth a pass.
    for (let column = 0; column < bits.length; column += rows) {
      this.spread(count, column, bits[column + target] & ~bits[column + source], reported);
    }
    if (strictHalf === 0) return this.hitCount;
    const half = strictHalf * rows;
    let strictCount = 0;
    for (let i = 0; i < count; i++) {
      const row = (gathered[strictCount] = gathered[i]);
      strictCount += (strict | (bits[half + sources + row] >>> source)) & 1;
    }
    for (let column = 0; column < width * rows; column += rows) {
      this.spread(strictCount, half + column, bits[column + target] & ~bits[half + column + source], reported);
    }
    return this.hitCount;
  }

  /** @twin */
  restore(mark: Int): void {
    const { bits, undo } = this;
    for (let at = this.mark - 2; at >= mark; at -= 2) bits[undo[at]] = undo[at + 1];
    this.mark = mark;
  }

  /** Sets bits in one column of the first `count` gathered rows. @script */
  private spread(count: Int, column: Int, gained: Int, reported: Int32Array): void {
    if (gained === 0) return;
    if (this.mark + 2 * count > this.undo.length) this.undo = withRoom(this.undo, this.mark + 2 * count + 1024);
    const { bits, undo, gathered } = this;
    let { mark } = this;
    for (let i = 0, group = -1; i < count; i++) {
      const index = column + gathered[i];
      const added = gained & ~bits[index];
      if (added === 0) continue;
      undo[mark++] = index;
      undo[mark++] = bits[index];
      bits[index] |= added;
      if (group !== index >> 2) this.changes++;
      group = index >> 2;
      for (let hits = added & reported[index]; hits !== 0; hits &= hits - 1)
        this.hits[this.hitCount++] = 32 * index + 31 - Math.clz32(hits & -hits);
    }
    this.mark = mark;
  }
}
