import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { componentsOf } from "./components.js";
import { NO_EDGE, TOP, type OrderGraph, type Point } from "./graph.js";

/** Finds out whether the linked edges can all hold, without implying any literal. */
export interface EdgeChecker {
  /** After a failure: the edges that cannot all hold, as a path or cycle, last edge first. */
  readonly culprits: IntList;
  coverPoints(): void;
  /** Takes in an edge that was just linked. False on a conflict; undefined if `repairAll` must follow, past `tickLimit`. */
  repair(edge: Literal, tickLimit: number): boolean | undefined;
  /** Takes in all linked edges in one pass. False on a conflict. */
  repairAll(): boolean;
  mark(): number;
  restore(mark: number): void;
}

/**
 * The lowest height of each point that the true, needed edges allow: a strict edge climbs at least 1, and each constant
 * is pinned. It takes linear room, and counts strict edges as a finite logic must.
 */
export class Heights implements EdgeChecker {
  values = new Float64Array(8);
  readonly culprits = new IntList();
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

  /** Raises what lies above the edge. */
  repair(edge: Literal, tickLimit: number): boolean | undefined {
    const { graph, queue, values, core } = this;
    const { sources, nextOut, needed } = graph;
    const source = sources[edge];
    if (this.reach(edge) <= values[sources[edge ^ 1]]) return true;
    queue.length = 0;
    queue.push(edge);
    for (let head = 0; head < queue.length; head++) {
      const next = queue.items[head];
      const point = sources[next ^ 1];
      const height = this.reach(next);
      if (height <= values[point]) continue;
      // Only a cycle through the new edge can lift its own source.
      if (point === source) return this.blameCycle(next, edge);
      this.raise(point, height);
      // A cycle may have lifted the floor that the point stood on. The full pass finds that cycle.
      if (this.isTooHigh(point)) return this.blameHeight(point) ? false : undefined;
      for (let out = graph.firstOut[point]; out !== NO_EDGE; out = nextOut[out], core.ticks++)
        if (needed[out]) queue.push(out);
      if (++core.ticks > tickLimit) return undefined;
    }
    return true;
  }

  repairAll(): boolean {
    const { graph, values } = this;
    const { sources, nextIn, needed } = graph;
    const { ids, order } = componentsOf(graph);
    this.core.ticks += graph.points + graph.linked.length;
    for (let start = 0, end = 0; start < order.length; start = end) {
      const id = ids[order[start]];
      let height = 0;
      for (; end < order.length && ids[order[end]] === id; end++) {
        height = Math.max(height, values[order[end]]);
        for (let edge = graph.firstIn[order[end]]; edge !== NO_EDGE; edge = nextIn[edge]) {
          if (!needed[edge]) continue;
          if (ids[sources[edge]] !== id) height = Math.max(height, this.reach(edge));
          else if (this.climb(edge)) return this.blameCycle(edge, edge);
        }
      }
      for (let at = start; at < end; at++) if (height > values[order[at]]) this.raise(order[at], height);
      for (let at = start; at < end; at++)
        if (this.isTooHigh(order[at])) return failedWith(this.blameHeight(order[at]));
    }
    return true;
  }

  private climb(edge: Literal): number {
    return this.isTotal ? 1 : edge & 1;
  }

  private reach(edge: Literal): number {
    return this.values[this.graph.sources[edge]] + this.climb(edge);
  }

  private floor(point: Point): number {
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

  /** A point is as high as it is because of a path from one that rests on its floor. Heights only grow along the search. */
  private blameHeight(point: Point): boolean {
    const { values } = this;
    const { sources } = this.graph;
    this.culprits.length = 0;
    return this.blamePath(
      point,
      (edge) => this.reach(edge) >= values[sources[edge ^ 1]],
      (start) => values[start] === this.floor(start),
    );
  }

  /** `last` closes a cycle through `first`. When they differ, the heights on the way show that the cycle climbs. */
  private blameCycle(last: Literal, first: Literal): false {
    const { values, culprits } = this;
    const { sources } = this.graph;
    const start = sources[first ^ 1];
    const isOnTheWay = (edge: Literal): boolean => first === last || this.reach(edge) >= values[sources[edge ^ 1]];
    culprits.length = 0;
    culprits.push(last);
    const isFound = this.blamePath(sources[last], isOnTheWay, (point) => point === start);
    if (first !== last) culprits.push(first);
    return failedWith(isFound);
  }

  /** Searches backwards from `end` for a shortest path, and appends it to the culprits. False if there is none. */
  private blamePath(end: Point, isUsable: (edge: Literal) => boolean, isStart: (point: Point) => boolean): boolean {
    const { graph, queue, culprits } = this;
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
    const from = culprits.length;
    for (; point !== end; point = sources[leadsOn[point] ^ 1]) culprits.push(leadsOn[point]);
    culprits.view().subarray(from).reverse();
    return true;
  }
}

function failedWith(hasCulprits: boolean): false {
  if (!hasCulprits) throw new Error("an order conflict has no path");
  return false;
}
