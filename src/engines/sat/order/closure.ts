import { IntList, withRoom } from "../../../base/arrays.js";
import type { Literal } from "../arena.js";
import { BY_THEORY, type Core } from "../core.js";
import { BOTTOM, NO_EDGE, TOP, type OrderGraph, type Point } from "./graph.js";

/**
 * The transitive closure of the true edges as a bit matrix. It sets every literal that they imply, which saves tens of
 * conflicts for each one that remains, at a cost that is quadratic in the points.
 *
 * A row holds the points at or above its own, then those strictly above. In a total order (see tie-break.ts) a path is
 * strict whenever that matters, so the second half is left out.
 */
export class Closure {
  /** Pairs of an index into `bits` and its old contents. */
  readonly undo = new IntList();
  private readonly width: number;
  private readonly strictHalf: number;
  private readonly stride: number;
  private readonly bits: Int32Array;
  /** Laid out like `bits`: the bits that some literal stands for, and that literal. */
  private readonly watched: Int32Array;
  private readonly literals: Int32Array;
  /** Search states are twice a point, plus one while a strict edge is still owed. */
  private readonly stamps: Int32Array;
  private readonly queue: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly cameBy: Int32Array;
  private readonly rows: Int32Array;
  private stamp = 0;
  private queued = 0;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    readonly capacity: number,
    private readonly isTotal: boolean,
  ) {
    this.width = (capacity + 31) >> 5;
    this.strictHalf = isTotal ? 0 : this.width;
    this.stride = this.width + this.strictHalf;
    const size = capacity * this.stride;
    const words = new Int32Array(34 * size + 9 * capacity + 1);
    let used = 0;
    const take = (length: number): Int32Array => words.subarray(used, (used += length));
    [this.bits, this.watched, this.literals] = [take(size), take(size), take(32 * size)];
    [this.stamps, this.queue, this.cameFrom, this.cameBy] = [0, 1, 2, 3].map(() => take(2 * capacity));
    this.rows = take(capacity + 1);
    graph.constants.forEach((constant, rank) => {
      for (const higher of graph.constants.slice(rank + 1)) {
        this.set(constant, higher, 0);
        this.set(constant, higher, 1);
      }
    });
    // Room is filled at once, so that points added later find 0 ≤ x ≤ 1 in every row that must have it.
    for (let point = 0; point < capacity; point++) {
      this.set(point, point, 0);
      this.set(point, TOP, 0);
      this.set(BOTTOM, point, 0);
    }
  }

  watch(edge: Literal): void {
    for (let literal = edge & ~1; literal <= (edge | 1); literal++) {
      const target = this.graph.sources[literal ^ 1];
      const index = this.indexOf(this.graph.sources[literal], target, literal & 1);
      this.watched[index] |= 1 << target;
      this.literals[32 * index + (target & 31)] = literal;
    }
  }

  /** Whether the closure implies an edge. */
  implies(edge: Literal): boolean {
    const { sources } = this.graph;
    return this.has(sources[edge], sources[edge ^ 1], edge & 1);
  }

  /** Adds an edge whose negation is not implied, and sets the literals that follow. */
  insert(edge: Literal): void {
    if (this.implies(edge)) return;
    const { bits, stride, width, strictHalf, graph, rows } = this;
    const source = graph.sources[edge];
    const target = graph.sources[edge ^ 1];
    const sourceWord = source >> 5;
    const targetWord = strictHalf + (target >> 5);
    const end = (this.isTotal ? graph.points : this.capacity) * stride;
    // The rows at or below the source that can gain something, gathered without a branch to mispredict.
    let count = 0;
    for (let row = 0; row < end; row += stride) {
      rows[count] = row;
      count += (bits[row + sourceWord] >>> source) & ~(bits[row + targetWord] >>> target) & 1;
    }
    this.core.ticks += 1 + (graph.points >> 4) + count;
    // Each of them has the source's bits already, so only words where the target has more are worth a pass.
    for (let word = 0; word < stride; word++) {
      this.spread(count, word, bits[target * stride + word] & ~bits[source * stride + word]);
    }
    if (this.isTotal) return;
    let strictCount = 0;
    for (let i = 0; i < count; i++) {
      const row = (rows[strictCount] = rows[i]);
      strictCount += (edge | (bits[row + strictHalf + sourceWord] >>> source)) & 1;
    }
    for (let word = 0; word < width; word++) {
      this.spread(
        strictCount,
        strictHalf + word,
        bits[target * stride + word] & ~bits[source * stride + strictHalf + word],
      );
    }
  }

  restore(undoLength: number): void {
    const { bits, undo } = this;
    const { items } = undo;
    for (let at = undo.length - 2; at >= undoLength; at -= 2) bits[items[at]] = items[at + 1];
    undo.length = undoLength;
  }

  /** Appends the negated edges of a shortest path that implies `edge`, last edge first, all from before a trail position. */
  explain(edge: Literal, before: number, clause: IntList): void {
    const { graph, queue, stamps } = this;
    const { sources, nextOut, constants } = graph;
    const { positions } = this.core;
    const target = sources[edge ^ 1];
    const start = 2 * sources[edge] + (this.isTotal ? 0 : edge & 1);
    const stamp = ++this.stamp;
    this.queued = 0;
    this.visit(start, -1, NO_EDGE, target);
    let head = 0;
    for (; stamps[2 * target] !== stamp; head++) {
      if (head === this.queued) throw new Error("an implied order literal has no path");
      const state = queue[head];
      const point = state >> 1;
      const owed = state & 1;
      for (let next = graph.firstOut[point]; next !== NO_EDGE; next = nextOut[next]) {
        if (positions[next >> 1] < before) this.visit(2 * sources[next ^ 1] + (owed & ~next), state, next, target);
      }
      if (this.isTotal) continue;
      this.visit(2 * TOP + owed, state, NO_EDGE, target);
      if (point === BOTTOM)
        for (let other = 0; other < graph.points; other++) this.visit(2 * other + owed, state, NO_EDGE, target);
      const rank = constants.length > 2 || point === BOTTOM ? constants.indexOf(point) : -1;
      if (rank >= 0 && point !== TOP) this.visit(2 * constants[rank + 1], state, NO_EDGE, target);
    }
    this.core.ticks += 2 * head;
    for (let state = 2 * target; state !== start; state = this.cameFrom[state]) {
      if (this.cameBy[state] !== NO_EDGE) clause.push(this.cameBy[state] ^ 1);
    }
  }

  private visit(state: number, from: number, by: Literal, target: Point): void {
    if (this.stamps[state] === this.stamp || !this.has(state >> 1, target, state & 1)) return;
    this.stamps[state] = this.stamp;
    this.cameFrom[state] = from;
    this.cameBy[state] = by;
    this.queue[this.queued++] = state;
  }

  /** Sets bits in one word of the first `count` gathered rows. */
  private spread(count: number, word: number, gained: number): void {
    if (gained === 0) return;
    const { bits, watched, undo, core, rows } = this;
    if (undo.length + 2 * count > undo.items.length) undo.items = withRoom(undo.items, undo.length + 2 * count + 1024);
    const { items } = undo;
    let { length } = undo;
    for (let i = 0; i < count; i++) {
      const index = rows[i] + word;
      const old = bits[index];
      items[length++] = index;
      items[length++] = old;
      bits[index] = old | gained;
      for (let hits = gained & ~old & watched[index]; hits !== 0; hits &= hits - 1) {
        const literal = this.literals[32 * index + 31 - Math.clz32(hits & -hits)];
        // A false one is further down the trail, and will be found in conflict there.
        if (core.values[literal] === 0) core.assign(literal, BY_THEORY);
      }
    }
    undo.length = length;
  }

  private indexOf(source: Point, target: Point, strict: number): number {
    return source * this.stride + strict * this.strictHalf + (target >> 5);
  }

  private has(source: Point, target: Point, strict: number): boolean {
    return (this.bits[this.indexOf(source, target, strict)] & (1 << target)) !== 0;
  }

  private set(source: Point, target: Point, strict: number): void {
    this.bits[this.indexOf(source, target, strict)] |= 1 << target;
  }
}
