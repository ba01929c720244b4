import { IntList, withRoom } from "../../base/arrays.js";
import type { Int } from "../compiled/int.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { BOTTOM, NO_EDGE, TOP, type Point } from "./graph.js";
import type { ClosureMatrix } from "./matrix.js";

const NO_POINT: Point = -1;

/**
 * Finds the paths behind the bits of a closure, by a breadth-first search that the closure keeps from going astray. A
 * state of the search is twice a point, plus one while the path still needs a strict edge.
 */
export class PathFinder {
  points: Int = 0;
  /** By edge: its source. Its target is the source of its negation. */
  sources = new Int32Array(16);
  /** The edges that paths may use, oldest first. `firstOut` and `nextOut` chain them by source, newest first. */
  readonly linked = new IntList();
  private readonly firstOut: Int32Array;
  private nextOut = new Int32Array(16);
  /** By point: the next higher constant, if it is a constant itself, and otherwise `NO_POINT`. */
  private readonly nextConstants: Int32Array;
  /** By state. */
  private readonly stamps: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly cameBy: Int32Array;
  private readonly queue: Int32Array;
  private stamp: Int = 0;
  private queued: Int = 0;

  constructor(
    private readonly core: Core,
    private readonly matrix: ClosureMatrix,
    constants: readonly Point[],
    private readonly isTotal: boolean,
  ) {
    const { rows } = matrix;
    const words = new Int32Array(10 * rows).fill(NO_EDGE, 0, rows).fill(NO_POINT, rows, 2 * rows);
    this.firstOut = words.subarray(0, rows);
    this.nextConstants = words.subarray(rows, 2 * rows);
    [this.stamps, this.cameFrom, this.cameBy, this.queue] = [2, 4, 6, 8].map((at) =>
      words.subarray(at * rows, (at + 2) * rows),
    );
    for (let rank = 1; rank < constants.length; rank++) this.nextConstants[constants[rank - 1]] = constants[rank];
  }

  cover(points: Int): void {
    this.points = points;
    this.sources = withRoom(this.sources, 2 * this.core.variables);
    this.nextOut = withRoom(this.nextOut, 2 * this.core.variables);
  }

  /** @inline */
  link(edge: Literal): void {
    const source = this.sources[edge];
    this.nextOut[edge] = this.firstOut[source];
    this.firstOut[source] = edge;
    this.linked.push(edge);
  }

  /** Unlinks all but the first `count` edges. */
  unlinkTo(count: Int): void {
    const { linked, sources, firstOut, nextOut } = this;
    const { items } = linked;
    for (let at = linked.length - 1; at >= count; at--) firstOut[sources[items[at]]] = nextOut[items[at]];
    linked.length = count;
  }

  /**
   * Finds a shortest path that implies `edge`, among the edges before a position on the trail. Appends their negations
   * to the clause, last edge first.
   */
  find(edge: Literal, before: Int, clause: IntList): void {
    const { queue, stamps, sources, nextOut } = this;
    const { positions } = this.core;
    const target = sources[edge ^ 1];
    const start = 2 * sources[edge] + (this.isTotal ? 0 : edge & 1);
    const stamp = ++this.stamp;
    this.queued = 0;
    this.visit(start, -1, NO_EDGE, target);
    let head = 0;
    for (; stamps[2 * target] !== stamp; head++) {
      if (head === this.queued) this.fail();
      const state = queue[head];
      const point = state >> 1;
      const owed = state & 1;
      for (let next = this.firstOut[point]; next !== NO_EDGE; next = nextOut[next]) {
        if (positions[next >> 1] < before) this.visit(2 * sources[next ^ 1] + (owed & ~next), state, next, target);
      }
      if (this.isTotal) continue;
      this.visit(2 * TOP + owed, state, NO_EDGE, target);
      if (point === BOTTOM)
        for (let other = 0; other < this.points; other++) this.visit(2 * other + owed, state, NO_EDGE, target);
      if (this.nextConstants[point] !== NO_POINT) this.visit(2 * this.nextConstants[point], state, NO_EDGE, target);
    }
    this.core.ticks += 2 * head;
    for (let state = 2 * target; state !== start; state = this.cameFrom[state]) {
      if (this.cameBy[state] !== NO_EDGE) clause.push(this.cameBy[state] ^ 1);
    }
  }

  /** @inline */
  private visit(state: Int, previous: Int, by: Literal, target: Point): void {
    if (!this.matrix.has(state >> 1, target, state & 1) || this.stamps[state] === this.stamp) return;
    this.stamps[state] = this.stamp;
    this.cameFrom[state] = previous;
    this.cameBy[state] = by;
    this.queue[this.queued++] = state;
  }

  /** @callback */
  private fail(): void {
    throw new Error("an implied order literal has no path");
  }
}
