import type { IntList } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import { BY_THEORY, type Core } from "../sat/core/core.js";
import { BOTTOM, NO_EDGE, TOP, type OrderGraph, type Point } from "./graph.js";
import { PlainMatrix, type ClosureMatrix } from "./plain-matrix.js";
import { simdMatrix } from "./simd-matrix.js";

/**
 * The transitive closure of the linked edges, as a bit matrix with one half for ≤ and one for <.
 *
 *   a ≤ b,  b ≤ c  gives  a ≤ c,  and a < c if either is strict
 *
 * It sets every literal that the edges imply. That saves tens of conflicts for each one that remains, at a cost that is
 * quadratic in the points. Without ties (`OrderTheory.isTotal`), the half for < is left out.
 */
export class TransitiveClosure {
  readonly matrix: ClosureMatrix;
  private readonly rows: number;
  private readonly strictHalf: number;
  private readonly bits: Int32Array;
  /** By watched bit: the literal that it stands for. */
  private readonly literals: Int32Array;
  /** For the search in `explain`. Its states are twice a point, plus one while the path still needs a strict edge. */
  private readonly stamps: Int32Array;
  private readonly queue: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly cameBy: Int32Array;
  private stamp = 0;
  private queued = 0;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    readonly capacity: number,
    private readonly isTotal: boolean,
    readonly wantsSimd: boolean,
  ) {
    const width = (capacity + 31) >> 5;
    this.rows = (capacity + 3) & ~3;
    this.strictHalf = isTotal ? 0 : width;
    const shape = { rows: this.rows, width, strictHalf: this.strictHalf };
    this.matrix = (wantsSimd ? simdMatrix(shape) : undefined) ?? new PlainMatrix(shape);
    this.bits = this.matrix.bits;
    const words = new Int32Array(32 * this.bits.length + 8 * capacity);
    let used = 0;
    const take = (length: number): Int32Array => words.subarray(used, (used += length));
    this.literals = take(32 * this.bits.length);
    [this.stamps, this.queue, this.cameFrom, this.cameBy] = [0, 1, 2, 3].map(() => take(2 * capacity));
    graph.constants.forEach((constant, rank) => {
      for (const higher of graph.constants.slice(rank + 1)) {
        this.set(constant, higher, 0);
        this.set(constant, higher, 1);
      }
    });
    // BOTTOM ≤ x ≤ TOP is set for the spare points too, so that it spreads to every row before they come into use.
    for (let point = 0; point < capacity; point++) {
      this.set(point, point, 0);
      this.set(point, TOP, 0);
      this.set(BOTTOM, point, 0);
    }
  }

  /** From now on, sets the edge or its negation as soon as the closure implies it. */
  watch(edge: Literal): void {
    for (let literal = edge & ~1; literal <= (edge | 1); literal++) {
      const target = this.graph.sources[literal ^ 1];
      const index = this.indexOf(this.graph.sources[literal], target, literal & 1);
      this.matrix.watched[index] |= 1 << target;
      this.literals[32 * index + (target & 31)] = literal;
    }
  }

  /** Whether the closure implies an edge. */
  implies(edge: Literal): boolean {
    const { sources } = this.graph;
    return this.has(sources[edge], sources[edge ^ 1], edge & 1);
  }

  /** Adds an edge whose negation is not implied, and sets the literals that follow: see `TheorySolver.wanted`. */
  insert(edge: Literal, wanted: Float32Array | undefined): void {
    if (this.implies(edge)) return;
    const { graph, core, matrix, literals } = this;
    const count = matrix.insert(
      graph.sources[edge],
      graph.sources[edge ^ 1],
      edge & 1,
      this.isTotal ? graph.points : this.capacity,
    );
    const { hits } = matrix;
    core.ticks += 4 + (graph.points >> 3);
    for (let i = 0; i < count; i++) {
      const literal = literals[hits[i]];
      // A false one is further down the trail, and will be found in conflict there.
      if (core.values[literal] === 0 && (wanted === undefined || wanted[literal] > 0)) core.assign(literal, BY_THEORY);
    }
  }

  /**
   * Finds a shortest path that implies `edge`, among the edges before a position on the trail. Appends their negations
   * to the clause, last edge first.
   */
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

  private indexOf(source: Point, target: Point, strict: number): number {
    return (strict * this.strictHalf + (target >> 5)) * this.rows + source;
  }

  private has(source: Point, target: Point, strict: number): boolean {
    return (this.bits[this.indexOf(source, target, strict)] & (1 << target)) !== 0;
  }

  private set(source: Point, target: Point, strict: number): void {
    this.bits[this.indexOf(source, target, strict)] |= 1 << target;
  }
}
