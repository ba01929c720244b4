import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { NO_EDGE, type OrderGraph, type Point } from "./graph.js";

const FIRST_REACH = 16;
/** Two places stay at least this far apart, relative to their size, so that floating point never ties them. */
const FINEST_STEP = 2 ** -50;

const enum Reach {
  Complete,
  TooFar,
  StrictCycle,
}

/**
 * An incremental topological order with ties: a number for each point that the linked, needed edges respect. It stays
 * right when edges go, so backtracking costs nothing, and so does an edge that it respects already. Any other edge moves
 * what is in its way, at whichever end that is less. Constants are points like any other, and 0 and 1 are no bounds.
 */
export class Places {
  values = new Float64Array(8);
  /** Search states are twice a point, plus one once the path has a strict edge. */
  private readonly states = new IntList();
  private stamps = new Int32Array(16);
  private cameFrom = new Int32Array(16);
  private cameBy = new Int32Array(16);
  private stamp = 0;
  /** The nearest place beyond the pivot that an edge out of the reached points leads to, times the direction. */
  private ceiling = Infinity;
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

  /** Makes room for an edge that was just linked. If it closes a strict cycle: false, and `culprits` has it, last edge first. */
  admit(edge: Literal, culprits: IntList): boolean {
    const { sources } = this.graph;
    const gap = this.values[sources[edge ^ 1]] - this.values[sources[edge]];
    if (gap > 0 || (gap === 0 && ((edge | this.allStrict) & 1) === 0)) return true;
    for (let limit = FIRST_REACH, downwards = 0; ; limit <<= downwards, downwards ^= 1) {
      const reach = this.explore(edge, downwards, limit);
      if (reach === Reach.StrictCycle) return this.blame(edge, downwards, culprits);
      if (reach === Reach.TooFar) continue;
      if (this.shift(sources[edge ^ downwards], downwards)) return true;
      this.adopt(this.values);
    }
  }

  /** Takes whole numbers in the order of these as the places. */
  adopt(numbers: Float64Array): void {
    this.values.set(ranksOf(numbers.subarray(0, this.graph.points)));
    this.core.ticks += 4 * this.graph.points;
  }

  /** Collects what lies beyond one end of the edge and has not passed the other end, the pivot. */
  private explore(edge: Literal, downwards: number, limit: number): Reach {
    const { graph, values, states, stamps, allStrict } = this;
    const { sources, needed } = graph;
    const [firsts, nexts] = downwards ? [graph.firstIn, graph.nextIn] : [graph.firstOut, graph.nextOut];
    const direction = 1 - 2 * downwards;
    const pivot = sources[edge ^ downwards];
    const bound = direction * values[pivot];
    const stamp = ++this.stamp;
    let ceiling = Infinity;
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
        const place = direction * values[point];
        if (place > bound) ceiling = Math.min(ceiling, place);
        else if (stamps[2 * point + 1] !== stamp) this.visit(2 * point + ((state | next) & 1), state, next);
      }
    }
    this.core.ticks += 1 + head + work;
    this.ceiling = ceiling;
    return stamps[2 * pivot + 1] === stamp ? Reach.StrictCycle : head < states.length ? Reach.TooFar : Reach.Complete;
  }

  private visit(state: number, from: number, by: Literal): void {
    if (this.stamps[state] === this.stamp) return;
    this.stamps[state] = this.stamp;
    this.cameFrom[state] = from;
    this.cameBy[state] = by;
    this.states.push(state);
  }

  /**
   * Moves the reached points past the pivot, in their order. If they include the pivot, those that only weak edges reach
   * tie with it. False if the numbers have no room for that.
   */
  private shift(pivot: Point, downwards: number): boolean {
    const { values, stamps, stamp, states } = this;
    const direction = 1 - 2 * downwards;
    const start = direction * values[pivot];
    const isCycle = stamps[2 * pivot] === stamp;
    const places = new Float64Array(states.length);
    for (let i = 0; i < places.length; i++) places[i] = direction * values[states.items[i] >> 1];
    const step = Math.min(1, (this.ceiling - start) / (places.length + 1));
    if (step < FINEST_STEP * (Math.abs(start) + places.length)) return false;
    const ranks = ranksOf(places);
    for (let i = 0; i < places.length; i++) {
      const isTied = isCycle && stamps[states.items[i] | 1] !== stamp;
      values[states.items[i] >> 1] = direction * (isTied ? start : start + step * (ranks[i] + 1));
    }
    this.core.ticks += 2 * places.length;
    return true;
  }

  private blame(edge: Literal, downwards: number, culprits: IntList): false {
    culprits.length = 0;
    for (let state = 2 * this.graph.sources[edge ^ downwards] + 1; state >= 0; state = this.cameFrom[state])
      culprits.push(this.cameBy[state]);
    if (downwards) culprits.view().reverse();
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
