import { IntList, withRoom } from "../../base/arrays.js";
import type { Point } from "./graph.js";

/**
 * A row has `width` words for the points at or above its own, then `strictHalf` for those strictly above: as many again,
 * or none. The matrix is stored by columns, so word w of row r is at `w * rows + r`.
 */
export interface MatrixShape {
  /** A multiple of four. */
  rows: number;
  width: number;
  strictHalf: number;
}

/** A bit matrix that stays transitively closed, and can go back. */
export interface ClosureMatrix {
  readonly bits: Int32Array;
  /** Laid out like `bits`: those to report. */
  readonly watched: Int32Array;
  /** The watched bits that the last edge set, each as 32 times its word's index, plus its position there. */
  readonly hits: Int32Array;
  /** Adds an edge, in a matrix of which only the first `rows` are in use. Returns the number of hits. */
  insert(source: Point, target: Point, strict: number, rows: number): number;
  /** What `restore` takes to come back to this state. It is 0 at first. */
  mark(): number;
  restore(mark: number): void;
}

/**
 * The matrix in TypeScript, which costs next to nothing to set up. matrix-kernel.as does the same with SIMD, and
 * reports the same hits in the same order.
 */
export class PlainMatrix implements ClosureMatrix {
  readonly bits: Int32Array;
  readonly watched: Int32Array;
  hits = new Int32Array(16);
  private hitCount = 0;
  /** Pairs of an index into `bits` and its old contents. */
  private readonly undo = new IntList();
  private readonly gathered: Int32Array;

  constructor(private readonly shape: MatrixShape) {
    const size = shape.rows * (shape.width + shape.strictHalf);
    const words = new Int32Array(2 * size + shape.rows + 1);
    this.bits = words.subarray(0, size);
    this.watched = words.subarray(size, 2 * size);
    this.gathered = words.subarray(2 * size);
  }

  insert(source: Point, target: Point, strict: number, usedRows: number): number {
    const { bits, gathered } = this;
    const { rows, width, strictHalf } = this.shape;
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
      this.spread(count, column, bits[column + target] & ~bits[column + source]);
    }
    if (strictHalf === 0) return this.hitCount;
    const half = strictHalf * rows;
    let strictCount = 0;
    for (let i = 0; i < count; i++) {
      const row = (gathered[strictCount] = gathered[i]);
      strictCount += (strict | (bits[half + sources + row] >>> source)) & 1;
    }
    for (let column = 0; column < width * rows; column += rows) {
      this.spread(strictCount, half + column, bits[column + target] & ~bits[half + column + source]);
    }
    return this.hitCount;
  }

  mark(): number {
    return this.undo.length;
  }

  restore(mark: number): void {
    const { bits, undo } = this;
    const { items } = undo;
    for (let at = undo.length - 2; at >= mark; at -= 2) bits[items[at]] = items[at + 1];
    undo.length = mark;
  }

  /** Sets bits in one column of the first `count` gathered rows. */
  private spread(count: number, column: number, gained: number): void {
    if (gained === 0) return;
    const { bits, watched, undo, gathered } = this;
    if (undo.length + 2 * count > undo.items.length) undo.items = withRoom(undo.items, undo.length + 2 * count + 1024);
    const { items } = undo;
    let { length } = undo;
    for (let i = 0; i < count; i++) {
      const index = column + gathered[i];
      const old = bits[index];
      items[length++] = index;
      items[length++] = old;
      bits[index] = old | gained;
      for (let hits = gained & ~old & watched[index]; hits !== 0; hits &= hits - 1) {
        if (this.hitCount === this.hits.length) this.hits = withRoom(this.hits, this.hitCount + 1);
        this.hits[this.hitCount++] = 32 * index + 31 - Math.clz32(hits & -hits);
      }
    }
    undo.length = length;
  }
}
