import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { NO_EDGE, TOP, type OrderGraph } from "./graph.js";

/**
 * With infinitely many values: the highest constant below each point, as twice its rank, plus one if the point is strictly
 * above it. Strict edges do not add up, so a point is raised at most twice for each constant.
 * The edges must have no strict cycle that avoids the constants.
 */
export class Floors {
  /** Triples of a point, its floor before, and its reason before. */
  readonly undo = new IntList();
  private floors = new Int32Array(16);
  /** By point: the edge that raised it last + 1, and 0 if none has. */
  private reasons = new Int32Array(16);
  private isConstant = new Uint8Array(16);
  private readonly queue = new IntList();

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
  ) {
    this.coverPoints();
    graph.constants.forEach((constant, rank) => ([this.floors[constant], this.isConstant[constant]] = [2 * rank, 1]));
  }

  coverPoints(): void {
    this.floors = withRoom(this.floors, this.graph.points);
    this.reasons = withRoom(this.reasons, this.graph.points);
    this.isConstant = withRoom(this.isConstant, this.graph.points);
  }

  restore(undoLength: number): void {
    const { undo, floors, reasons } = this;
    for (let at = undo.length - 3; at >= undoLength; at -= 3) {
      floors[undo.items[at]] = undo.items[at + 1];
      reasons[undo.items[at]] = undo.items[at + 2];
    }
    undo.length = undoLength;
  }

  /** Raises what lies above a linked edge. On a conflict it is false, and `culprits` has the path, last edge first. */
  raiseAbove(edge: Literal, culprits: IntList): boolean {
    const { graph, queue, floors, reasons, undo } = this;
    const { sources, nextOut, needed } = graph;
    queue.length = 0;
    queue.push(edge);
    for (let head = 0; head < queue.length; head++) {
      const next = queue.items[head];
      const point = sources[next ^ 1];
      const floor = floors[sources[next]] | (next & 1);
      if (floor <= floors[point]) continue;
      if (this.isConstant[point] || floor > floors[TOP]) return this.blame(next, culprits);
      undo.push(point);
      undo.push(floors[point]);
      undo.push(reasons[point]);
      floors[point] = floor;
      reasons[point] = next + 1;
      for (let out = graph.firstOut[point]; out !== NO_EDGE; out = nextOut[out], this.core.ticks++)
        if (needed[out]) queue.push(out);
    }
    return true;
  }

  private blame(last: Literal, culprits: IntList): false {
    culprits.length = 0;
    for (let edge = last; edge !== NO_EDGE; edge = this.reasons[this.graph.sources[edge]] - 1) culprits.push(edge);
    return false;
  }
}
