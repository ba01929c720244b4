import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { NO_EDGE, TOP, type OrderGraph } from "./graph.js";

/**
 * Finds the paths that contradict the order of the constants, in a dense order. Each point has a bound: the highest
 * constant that a path puts at or below it. A bound is stored as twice the rank of that constant, plus one if the path
 * is strict. With constants c < d, the edges d ≤ x and x ≤ c would raise the bound of c to d, which is a conflict.
 *
 * In a dense order strict edges do not add up, so a point is raised at most twice for each constant. The edges must
 * have no strict cycle that avoids the constants.
 */
export class ConstantBounds {
  /** Triples of a point, its earlier bound, and its earlier reason. */
  readonly undo = new IntList();
  private bounds = new Int32Array(16);
  /** By point: one more than the edge that raised it last, and 0 if none has. */
  private reasons = new Int32Array(16);
  private isConstant = new Uint8Array(16);
  private readonly queue = new IntList();

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
  ) {
    this.coverPoints();
    graph.constants.forEach((constant, rank) => ([this.bounds[constant], this.isConstant[constant]] = [2 * rank, 1]));
  }

  coverPoints(): void {
    this.bounds = withRoom(this.bounds, this.graph.points);
    this.reasons = withRoom(this.reasons, this.graph.points);
    this.isConstant = withRoom(this.isConstant, this.graph.points);
  }

  restore(undoLength: number): void {
    const { undo, bounds, reasons } = this;
    for (let at = undo.length - 3; at >= undoLength; at -= 3) {
      bounds[undo.items[at]] = undo.items[at + 1];
      reasons[undo.items[at]] = undo.items[at + 2];
    }
    undo.length = undoLength;
  }

  /**
   * Raises the bounds above a linked edge. On a conflict it returns false, with the path in `conflictEdges`, last edge
   * first.
   */
  raiseAbove(edge: Literal, conflictEdges: IntList): boolean {
    const { graph, queue, bounds, reasons, undo } = this;
    const { sources, nextOut, needed } = graph;
    queue.length = 0;
    queue.push(edge);
    for (let head = 0; head < queue.length; head++) {
      const next = queue.items[head];
      const point = sources[next ^ 1];
      const bound = bounds[sources[next]] | (next & 1);
      if (bound <= bounds[point]) continue;
      if (this.isConstant[point] || bound > bounds[TOP]) return this.blame(next, conflictEdges);
      undo.push(point);
      undo.push(bounds[point]);
      undo.push(reasons[point]);
      bounds[point] = bound;
      reasons[point] = next + 1;
      for (let out = graph.firstOut[point]; out !== NO_EDGE; out = nextOut[out], this.core.ticks++)
        if (needed[out]) queue.push(out);
    }
    return true;
  }

  private blame(last: Literal, conflictEdges: IntList): false {
    conflictEdges.length = 0;
    for (let edge = last; edge !== NO_EDGE; edge = this.reasons[this.graph.sources[edge]] - 1) conflictEdges.push(edge);
    return false;
  }
}
