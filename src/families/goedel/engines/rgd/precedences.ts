import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";

const NONE = -1;
/** The reason of an edge that holds in every model. */
export const NO_REASON: Literal = -1;
/** The search for cycles may look at each edge this often, and at this many edges on top of that. */
const VISITS_PER_EDGE = 8;
const FREE_VISITS = 100_000;

/** Edges, each of which starts where the one before it ends. */
export type Path = number[];

/**
 * The order in which a dive may give up formulas. A formula's height is the number of worlds, from the top, that force
 * it. An edge says that its upper formula has at least the height of its lower one, and a strict edge that it has more.
 */
export class Precedences {
  readonly lowers = new IntList();
  readonly uppers = new IntList();
  readonly strict = new IntList();
  /** The literal about the root that calls for the edge. */
  readonly reasons = new IntList();
  /** 0 for an edge that every root calls for, and otherwise 1. Cheap paths make short lessons. */
  readonly costs = new IntList();
  /** By formula, after `settle`: the least height that the edges allow. */
  readonly heights: Int32Array;
  private readonly nextOut = new IntList();
  private readonly firstOut: Int32Array;
  private readonly components: Int32Array;
  /** Every edge leads to the same component or to an earlier one in this list. */
  private readonly finished = new IntList();
  /** Scratch space of the searches, by formula. */
  private readonly stamps: Int32Array;
  private readonly arrivals: Int32Array;
  private readonly lows: Int32Array;
  private stamp = 0;
  private visits = 0;
  private level = new IntList();
  private nextLevel = new IntList();

  constructor(
    size: number,
    private readonly budget: Budget,
  ) {
    [this.heights, this.firstOut, this.components, this.stamps, this.arrivals, this.lows] = Array.from(
      { length: 6 },
      () => new Int32Array(size),
    );
  }

  clear(): void {
    this.lowers.length = this.uppers.length = this.strict.length = 0;
    this.reasons.length = this.costs.length = this.nextOut.length = 0;
    this.firstOut.fill(NONE);
  }

  add(lower: Formula, upper: Formula, strict: number, reason: Literal, cost: number): void {
    this.nextOut.push(this.firstOut[lower]);
    this.firstOut[lower] = this.lowers.length;
    this.lowers.push(lower);
    this.uppers.push(upper);
    this.strict.push(strict);
    this.reasons.push(reason);
    this.costs.push(cost);
  }

  /** Some cheap cycles with a strict edge. If there are none, `heights` is set. */
  *settle(): Task<Path[]> {
    const { components, budget } = this;
    const [lowers, uppers, strict] = [this.lowers.view(), this.uppers.view(), this.strict.view()];
    this.findComponents();
    if (budget.due(4 * lowers.length)) yield;
    const cycles: Path[] = [];
    const isUsed = new Uint8Array(lowers.length);
    let allowance = FREE_VISITS + VISITS_PER_EDGE * lowers.length;
    for (let edge = 0; edge < lowers.length && allowance > 0; edge++) {
      if (!strict[edge] || isUsed[edge] || components[lowers[edge]] !== components[uppers[edge]]) continue;
      const cycle = this.cheapestPath(uppers[edge], lowers[edge]);
      cycle.push(edge);
      for (const member of cycle) isUsed[member] = 1;
      cycles.push(cycle);
      allowance -= this.visits;
      if (budget.due(this.visits)) yield;
    }
    if (cycles.length === 0) this.raiseHeights();
    return cycles;
  }

  /** After heights are set: paths with just this many strict edges, which end at different formulas. */
  pathsOfHeight(height: number): Path[] {
    const { heights, firstOut, stamps, arrivals, level: queue } = this;
    const [uppers, strict, nextOut] = [this.uppers.items, this.strict.items, this.nextOut.items];
    const stamp = ++this.stamp;
    queue.length = 0;
    for (const node of this.finished.view()) {
      if (heights[node] > 0) continue;
      stamps[node] = stamp;
      arrivals[node] = NONE;
      queue.push(node);
    }
    const paths: Path[] = [];
    let allowance = this.lowers.length;
    for (let at = 0; at < queue.length && allowance > 0; at++) {
      const node = queue.items[at];
      if (heights[node] === height) {
        allowance -= paths[paths.push(this.pathTo(node)) - 1].length;
        continue;
      }
      for (let edge = firstOut[node]; edge !== NONE; edge = nextOut[edge]) {
        const upper = uppers[edge];
        if (stamps[upper] === stamp || heights[upper] !== heights[node] + strict[edge]) continue;
        stamps[upper] = stamp;
        arrivals[upper] = edge;
        queue.push(upper);
      }
    }
    this.budget.poll(2 * this.lowers.length);
    return paths;
  }

  /** Tarjan's strongly connected components, with an explicit stack. */
  private findComponents(): void {
    const { firstOut, components, finished, lows, heights: numbers, arrivals: cursors } = this;
    const { level: path, nextLevel: open } = this;
    const [uppers, nextOut] = [this.uppers.items, this.nextOut.items];
    numbers.fill(0);
    components.fill(0);
    finished.length = path.length = open.length = 0;
    let count = 0;
    for (let start = 0; start < this.lowers.length; start++) {
      if (numbers[this.lowers.items[start]] === 0) path.push(this.lowers.items[start]);
      while (path.length > 0) {
        const node = path.items[path.length - 1];
        if (numbers[node] === 0) {
          numbers[node] = lows[node] = ++count;
          cursors[node] = firstOut[node];
          open.push(node);
        }
        const edge = cursors[node];
        if (edge !== NONE) {
          const upper = uppers[edge];
          if (numbers[upper] === 0) path.push(upper);
          else {
            if (components[upper] === 0 && lows[upper] < lows[node]) lows[node] = lows[upper];
            cursors[node] = nextOut[edge];
          }
          continue;
        }
        path.length--;
        while (lows[node] === numbers[node] && components[node] === 0) {
          components[open.items[open.length - 1]] = numbers[node];
          finished.push(open.pop());
        }
      }
    }
  }

  /** The members of a component have one height, since no edge among them is strict. */
  private raiseHeights(): void {
    const { heights, firstOut, components, finished, lows: byComponent } = this;
    const [uppers, strict, nextOut] = [this.uppers.items, this.strict.items, this.nextOut.items];
    heights.fill(0);
    byComponent.fill(0);
    for (let at = finished.length - 1; at >= 0; at--) {
      const node = finished.items[at];
      heights[node] = byComponent[components[node] - 1];
      for (let edge = firstOut[node]; edge !== NONE; edge = nextOut[edge]) {
        const component = components[uppers[edge]] - 1;
        byComponent[component] = Math.max(byComponent[component], heights[node] + strict[edge]);
      }
    }
  }

  /** Between two formulas of one component. The lists hold the edges that arrive at the present cost, and at one more. */
  private cheapestPath(start: Formula, end: Formula): Path {
    const { firstOut, components, stamps, arrivals } = this;
    const [uppers, costs, nextOut] = [this.uppers.items, this.costs.items, this.nextOut.items];
    const stamp = ++this.stamp;
    let { level, nextLevel } = this;
    let visits = 1;
    level.length = nextLevel.length = 0;
    stamps[start] = stamp;
    arrivals[start] = NONE;
    for (let node = start; node !== end;) {
      for (let edge = firstOut[node]; edge !== NONE; edge = nextOut[edge], visits++) {
        const upper = uppers[edge];
        if (stamps[upper] !== stamp && components[upper] === components[end])
          (costs[edge] ? nextLevel : level).push(edge);
      }
      let arrival = NONE;
      while (stamps[node] === stamp) {
        if (level.length === 0) [level, nextLevel] = [nextLevel, level];
        arrival = level.pop();
        node = uppers[arrival];
      }
      stamps[node] = stamp;
      arrivals[node] = arrival;
    }
    this.visits = visits;
    return this.pathTo(end);
  }

  private pathTo(end: Formula): Path {
    const path: Path = [];
    for (let edge = this.arrivals[end]; edge !== NONE; edge = this.arrivals[this.lowers.items[edge]]) path.push(edge);
    return path.reverse();
  }
}
