import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { NO_EDGE, type OrderGraph, type Point } from "./graph.js";

const FIRST_LIMIT = 16;
/** Two positions stay at least this far apart, relative to their size, so that floating point never ties them. */
const FINEST_STEP = 2 ** -50;

const enum Exploration {
  Complete,
  TooFar,
  StrictCycle,
}

/**
 * An incremental topological order with ties: a position for each point, such that the linked, needed edges all hold.
 * It stays right when edges go, so backtracking costs nothing, and neither does a new edge that holds already.
 *
 * For a new edge a < b with b at or before a, either b and what follows it move up past a, or a and what precedes it
 * move down past b. The two searches take turns with growing limits, so the cheaper one wins. The end that stays is
 * called the pivot. Constants, even `BOTTOM` and `TOP`, are points like any other here.
 */
export class TopologicalOrder {
  values = new Float64Array(8);
  /** Search states are twice a point, plus one once the path has a strict edge. */
  private readonly states = new IntList();
  private stamps = new Int32Array(16);
  private cameFrom = new Int32Array(16);
  private cameBy = new Int32Array(16);
  private stamp = 0;
  /** The nearest position past the pivot that a moving point has an edge to, negated for a move downwards. */
  private nextObstacle = Infinity;
  private covered = 0;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    /** 1 to treat weak edges as strict. */
    private readonly allStrict: number,
  ) {
    this.coverPoints();
  }

  coverPoints(): void {
    const { points } = this.graph;
    this.values = withRoom(this.values, points);
    for (; this.covered < points; this.covered++) this.values[this.covered] = this.covered;
    this.stamps = withRoom(this.stamps, 2 * points);
    this.cameFrom = withRoom(this.cameFrom, 2 * points);
    this.cameBy = withRoom(this.cameBy, 2 * points);
  }

  /**
   * Moves points so that an edge that was just linked holds. If it closes a strict cycle, this returns false, with the
   * cycle in `conflictEdges`, last edge first.
   */
  admit(edge: Literal, conflictEdges: IntList): boolean {
    const { sources } = this.graph;
    const gap = this.values[sources[edge ^ 1]] - this.values[sources[edge]];
    if (gap > 0 || (gap === 0 && ((edge | this.allStrict) & 1) === 0)) return true;
    for (let limit = FIRST_LIMIT, downwards = 0; ; limit <<= downwards, downwards ^= 1) {
      const exploration = this.explore(edge, downwards, limit);
      if (exploration === Exploration.StrictCycle) return this.blame(edge, downwards, conflictEdges);
      if (exploration === Exploration.TooFar) continue;
      if (this.shift(sources[edge ^ downwards], downwards)) return true;
      this.adopt(this.values);
    }
  }

  /** Puts the points at whole positions, in the order of these numbers. */
  adopt(numbers: Float64Array): void {
    this.values.set(ranksOf(numbers.subarray(0, this.graph.points)));
    this.core.ticks += 4 * this.graph.points;
  }

  /** Collects in `states` the points that must move: those that the moving end leads to, up to the pivot. */
  private explore(edge: Literal, downwards: number, limit: number): Exploration {
    const { graph, values, states, stamps, allStrict } = this;
    const { sources, needed } = graph;
    const [firsts, nexts] = downwards ? [graph.firstIn, graph.nextIn] : [graph.firstOut, graph.nextOut];
    const direction = 1 - 2 * downwards;
    const pivot = sources[edge ^ downwards];
    const bound = direction * values[pivot];
    const stamp = ++this.stamp;
    let nextObstacle = Infinity;
    let work = 0;
    states.length = 0;
    this.visit(2 * sources[edge ^ downwards ^ 1] + ((edge | allStrict) & 1), -1, edge);
    let head = 0;
    for (; head < states.length && work <= limit && stamps[2 * pivot + 1] !== stamp; head++) {
      const state = states.items[head];
      if (state >> 1 === pivot) continue;
      for (let next = firsts[state >> 1]; next !== NO_EDGE; next = nexts[next], work++) {
        if (!needed[next]) continue;
        const point = sources[next ^ downwards ^ 1];
        const position = direction * values[point];
        if (position > bound) nextObstacle = Math.min(nextObstacle, position);
        else if (stamps[2 * point + 1] !== stamp) this.visit(2 * point + ((state | next) & 1), state, next);
      }
    }
    this.core.ticks += 1 + head + work;
    this.nextObstacle = nextObstacle;
    return stamps[2 * pivot + 1] === stamp
      ? Exploration.StrictCycle
      : head < states.length
        ? Exploration.TooFar
        : Exploration.Complete;
  }

  private visit(state: number, from: number, by: Literal): void {
    if (this.stamps[state] === this.stamp) return;
    this.stamps[state] = this.stamp;
    this.cameFrom[state] = from;
    this.cameBy[state] = by;
    this.states.push(state);
  }

  /**
   * Moves the collected points past the pivot, keeping their order. If they include the pivot, the edge closes a weak
   * cycle, and the points that only weak edges reach tie with the pivot. Returns false if floating point has no room
   * left.
   */
  private shift(pivot: Point, downwards: number): boolean {
    const { values, stamps, stamp, states } = this;
    const direction = 1 - 2 * downwards;
    const start = direction * values[pivot];
    const isCycle = stamps[2 * pivot] === stamp;
    const positions = new Float64Array(states.length);
    for (let i = 0; i < positions.length; i++) positions[i] = direction * values[states.items[i] >> 1];
    const step = Math.min(1, (this.nextObstacle - start) / (positions.length + 1));
    if (step < FINEST_STEP * (Math.abs(start) + positions.length)) return false;
    const ranks = ranksOf(positions);
    for (let i = 0; i < positions.length; i++) {
      const isTied = isCycle && stamps[states.items[i] | 1] !== stamp;
      values[states.items[i] >> 1] = direction * (isTied ? start : start + step * (ranks[i] + 1));
    }
    this.core.ticks += 2 * positions.length;
    return true;
  }

  private blame(edge: Literal, downwards: number, conflictEdges: IntList): false {
    conflictEdges.length = 0;
    for (let state = 2 * this.graph.sources[edge ^ downwards] + 1; state >= 0; state = this.cameFrom[state])
      conflictEdges.push(this.cameBy[state]);
    if (downwards) conflictEdges.view().reverse();
    return false;
  }
}

/** For each number, how many are less. */
function ranksOf(numbers: Float64Array): Int32Array {
  const ranks = new Int32Array(numbers.length);
  const sorted = numbers.length > 1 ? numbers.slice().sort() : numbers;
  for (let i = 0; i < numbers.length; i++) {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < numbers[i]) low = middle + 1;
      else high = middle;
    }
    ranks[i] = low;
  }
  return ranks;
}
