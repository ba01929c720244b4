import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { componentsOf } from "./components.js";
import type { EdgeChecker } from "./edge-checker.js";
import { NO_EDGE, TOP, type OrderGraph, type Point } from "./graph.js";

/**
 * Gives each point the least whole height that the linked, needed edges allow: a strict edge climbs at least 1, and a
 * constant cannot move. So a < b ≤ c puts a at 0, and b and c at 1. It is a conflict if a constant would have to rise,
 * or a point would pass `TOP`. This takes linear room, and counts strict edges as a finite order must.
 */
export class Heights implements EdgeChecker {
  values = new Float64Array(8);
  readonly conflictEdges = new IntList();
  private readonly undoPoints = new IntList();
  private undoValues = new Float64Array(8);
  /** By point: one more than a constant's height, and otherwise 0. */
  private pins = new Float64Array(8);
  private readonly queue = new IntList();
  private stamps = new Int32Array(16);
  private leadsOn = new Int32Array(16);
  private stamp = 0;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    constantHeights: readonly number[],
    /** Treats weak edges as strict. */
    private readonly isTotal: boolean,
  ) {
    this.coverPoints();
    graph.constants.forEach(
      (constant, rank) => (this.pins[constant] = 1 + (this.values[constant] = constantHeights[rank])),
    );
  }

  coverPoints(): void {
    this.values = withRoom(this.values, this.graph.points);
    this.pins = withRoom(this.pins, this.graph.points);
  }

  mark(): number {
    return this.undoPoints.length;
  }

  restore(undoLength: number): void {
    const { undoPoints, undoValues, values } = this;
    for (let at = undoPoints.length - 1; at >= undoLength; at--) values[undoPoints.items[at]] = undoValues[at];
    undoPoints.length = undoLength;
  }

  /** Raises the points above the edge, breadth first. */
  repair(edge: Literal, tickLimit: number): boolean | undefined {
    const { graph, queue, values, core } = this;
    const { sources, nextOut, needed } = graph;
    const source = sources[edge];
    if (this.heightForcedBy(edge) <= values[sources[edge ^ 1]]) return true;
    queue.length = 0;
    queue.push(edge);
    for (let head = 0; head < queue.length; head++) {
      const next = queue.items[head];
      const point = sources[next ^ 1];
      const height = this.heightForcedBy(next);
      if (height <= values[point]) continue;
      // Only a cycle through the new edge can lift its own source.
      if (point === source) return this.blameCycle(next, edge);
      this.raise(point, height);
      // A cycle may have lifted the start of the path that raised the point. The full pass finds that cycle.
      if (this.isTooHigh(point)) return this.blameHeight(point) ? false : undefined;
      for (let out = graph.firstOut[point]; out !== NO_EDGE; out = nextOut[out], core.ticks++)
        if (needed[out]) queue.push(out);
      if (++core.ticks > tickLimit) return undefined;
    }
    return true;
  }

  /** Visits the strongly connected components from the bottom up. All points of one must have the same height. */
  repairAll(): boolean {
    const { graph, values } = this;
    const { sources, nextIn, needed } = graph;
    const { ids, sortedPoints } = componentsOf(graph);
    this.core.ticks += graph.points + graph.linked.length;
    for (let start = 0, end = 0; start < sortedPoints.length; start = end) {
      const id = ids[sortedPoints[start]];
      let height = 0;
      for (; end < sortedPoints.length && ids[sortedPoints[end]] === id; end++) {
        height = Math.max(height, values[sortedPoints[end]]);
        for (let edge = graph.firstIn[sortedPoints[end]]; edge !== NO_EDGE; edge = nextIn[edge]) {
          if (!needed[edge]) continue;
          if (ids[sources[edge]] !== id) height = Math.max(height, this.heightForcedBy(edge));
          else if (this.climb(edge)) return this.blameCycle(edge, edge);
        }
      }
      for (let at = start; at < end; at++) if (height > values[sortedPoints[at]]) this.raise(sortedPoints[at], height);
      for (let at = start; at < end; at++)
        if (this.isTooHigh(sortedPoints[at])) return failedWith(this.blameHeight(sortedPoints[at]));
    }
    return true;
  }

  private climb(edge: Literal): number {
    return this.isTotal ? 1 : edge & 1;
  }

  private heightForcedBy(edge: Literal): number {
    return this.values[this.graph.sources[edge]] + this.climb(edge);
  }

  private leastHeight(point: Point): number {
    return Math.max(0, this.pins[point] - 1);
  }

  private isTooHigh(point: Point): boolean {
    return this.values[point] >= (this.pins[point] || this.pins[TOP]);
  }

  private raise(point: Point, height: number): void {
    this.undoValues = withRoom(this.undoValues, this.undoPoints.length + 1);
    this.undoValues[this.undoPoints.length] = this.values[point];
    this.undoPoints.push(point);
    this.values[point] = height;
  }

  /**
   * Explains why a point is too high, by a path to it from a point that has not been raised. Each edge of the path must
   * force the height of its target. Returns false if there is no such path.
   */
  private blameHeight(point: Point): boolean {
    const { values } = this;
    const { sources } = this.graph;
    this.conflictEdges.length = 0;
    return this.blamePath(
      point,
      (edge) => this.heightForcedBy(edge) >= values[sources[edge ^ 1]],
      (start) => values[start] === this.leastHeight(start),
    );
  }

  /**
   * Explains a strict cycle that `last` closes through `first`. If the two differ, the path between them may use only
   * edges that force the heights of their targets, which makes sure that the cycle climbs.
   */
  private blameCycle(last: Literal, first: Literal): false {
    const { values, conflictEdges } = this;
    const { sources } = this.graph;
    const start = sources[first ^ 1];
    const isOnTheWay = (edge: Literal): boolean =>
      first === last || this.heightForcedBy(edge) >= values[sources[edge ^ 1]];
    conflictEdges.length = 0;
    conflictEdges.push(last);
    const isFound = this.blamePath(sources[last], isOnTheWay, (point) => point === start);
    if (first !== last) conflictEdges.push(first);
    return failedWith(isFound);
  }

  /** Searches backwards from `end` for a shortest path, and appends it to `conflictEdges`. False if there is none. */
  private blamePath(end: Point, isUsable: (edge: Literal) => boolean, isStart: (point: Point) => boolean): boolean {
    const { graph, queue, conflictEdges } = this;
    const { sources } = graph;
    const stamps = (this.stamps = withRoom(this.stamps, graph.points));
    const leadsOn = (this.leadsOn = withRoom(this.leadsOn, graph.points));
    const stamp = (stamps[end] = ++this.stamp);
    queue.length = 0;
    let point = end;
    for (let head = 0; !isStart(point); point = queue.items[head++]) {
      for (let edge = graph.firstIn[point]; edge !== NO_EDGE; edge = graph.nextIn[edge], this.core.ticks++) {
        if (!graph.needed[edge] || stamps[sources[edge]] === stamp || !isUsable(edge)) continue;
        stamps[sources[edge]] = stamp;
        leadsOn[sources[edge]] = edge;
        queue.push(sources[edge]);
      }
      if (head === queue.length) return false;
    }
    const from = conflictEdges.length;
    for (; point !== end; point = sources[leadsOn[point] ^ 1]) conflictEdges.push(leadsOn[point]);
    conflictEdges.view().subarray(from).reverse();
    return true;
  }
}

function failedWith(hasPath: boolean): false {
  if (!hasPath) throw new Error("an order conflict has no path");
  return false;
}
