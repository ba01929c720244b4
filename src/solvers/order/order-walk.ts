import type { Random } from "../../base/random.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import type { LocalSearch } from "../sat/inprocessing/inprocessor.js";
import { OpenClauses } from "../sat/local-search/open-clauses.js";
import { WeightedClauses, oddsOf } from "../sat/local-search/weighted-clauses.js";
import { TOP, type Point } from "./graph.js";
import type { OrderTheory } from "./order-theory.js";

const MOVES_BETWEEN_SPREADS = 20;

/**
 * Local search over orders. Every point has a position, and the positions decide all edges, so no assignment has a
 * cycle. A move takes a point of a false clause to a new position, preferring those where the false clauses weigh
 * least. A clause that stays false gains weight.
 *
 * To price all positions, the point slides past its neighbours, which flips one variable at a time. With a at 1 and b
 * at 2, a point x that slides up from 0 first falsifies x < a and then x < b. Like `ProbSat`, this only improves the
 * saved phases.
 */
export class OrderWalk implements LocalSearch {
  private readonly clauses: OpenClauses;
  private readonly state: WeightedClauses;
  private readonly sources: Int32Array;
  private readonly allowsTies: boolean;
  /**
   * The least distance between two positions: 1 in a finite order, whose positions are its heights, and otherwise 0.
   */
  private readonly spacing: number;
  /** By point. Constants stay at whole numbers. */
  private readonly positions: Float64Array;
  private readonly isFixed: Uint8Array;
  /**
   * By point: the edges that leave it, sorted by the positions of their targets, and strict before weak. So the false
   * ones come first, and their number says where the point stands.
   */
  private readonly outgoing: Int32Array[];
  /** For each choice of the move being priced: its cost, its range of positions, and its number of false edges. */
  private readonly choices: Float64Array;
  private filled = 0;
  private fewestBroken = Infinity;
  private moves = 0;
  private work = 0;

  constructor(
    core: Core,
    { graph, isTotal, isFinite, constantHeights }: OrderTheory,
    private readonly saved: Uint8Array,
    private readonly random: Random,
  ) {
    const sources = (this.sources = graph.sources);
    this.allowsTies = !isTotal;
    this.spacing = +isFinite;
    const positionOf = (rank: number): number => (isFinite ? constantHeights[rank] : rank);
    const top = positionOf(graph.constants.length - 1);
    const positions = (this.positions = Float64Array.from({ length: graph.points }, () => this.positionWithin(0, top)));
    this.isFixed = new Uint8Array(graph.points);
    graph.constants.forEach(
      (constant, rank) => ([positions[constant], this.isFixed[constant]] = [positionOf(rank), 1]),
    );
    const phases = saved.slice(0, core.variables);
    const outgoing = Array.from({ length: graph.points }, (): Literal[] => []);
    const settled: Literal[] = [];
    for (const edge of graph.edges.view()) {
      for (const literal of [edge, edge ^ 1]) {
        outgoing[sources[literal]].push(literal);
        if (core.values[literal] > 0 && graph.needed[literal]) settled.push(literal);
      }
      phases[edge >> 1] = +(positions[sources[edge & ~1]] > positions[sources[edge | 1]]);
    }
    this.outgoing = outgoing.map((edges) => Int32Array.from(edges));
    this.choices = new Float64Array(8 * graph.points + 8);
    this.clauses = new OpenClauses(core, settled);
    this.state = new WeightedClauses(this.clauses, phases, random);
  }

  run(ticks: number): boolean {
    const { state, random, sources } = this;
    const { broken } = state;
    const { literals, starts } = this.clauses;
    for (this.work = 0; ; this.work += 8) {
      if (broken.size < this.fewestBroken) {
        this.fewestBroken = broken.size;
        this.saved.set(state.phases);
      }
      if (broken.size === 0 || this.work > 2 * ticks) return broken.size === 0;
      const clause = broken.members[random.below(broken.size)];
      const literal = literals[starts[clause] + random.below(starts[clause + 1] - starts[clause])];
      if (sources[literal] < 0) this.tryFlip(literal);
      else this.move(sources[literal ^ random.below(2)]);
      state.noteAttempt(clause);
    }
  }

  private tryFlip(literal: Literal): void {
    this.work += 2 * this.state.degree(literal);
    const cost = this.state.suppose(literal);
    this.state.suppose(literal ^ 1);
    if (this.random.next() < oddsOf(Math.max(0, cost))) this.state.flip(literal);
  }

  private move(point: Point): void {
    if (this.isFixed[point]) return;
    const { positions, state, choices } = this;
    if (this.spacing === 0 && ++this.moves % (MOVES_BETWEEN_SPREADS * positions.length) === 0) this.spread();
    const edges = this.outgoing[point];
    let passed = this.sort(edges);
    this.price(edges, passed);
    if (this.filled === 0) return;
    const choice = this.choose();
    positions[point] = this.positionWithin(choices[choice + 1], choices[choice + 2]);
    while (passed > choices[choice + 3]) state.flip(edges[--passed]);
    while (passed < choices[choice + 3]) state.flip(edges[passed++] ^ 1);
  }

  /** Slides the point down and up from its position, where the first `passed` edges are false, and lists the choices. */
  private price(edges: Int32Array, passed: number): void {
    const { state } = this;
    this.filled = 0;
    this.offerPositions(edges, passed, 0);
    for (let at = passed, cost = 0; at > 0; at--)
      this.offerPositions(edges, at - 1, (cost += state.suppose(edges[at - 1])));
    for (let at = 0; at < passed; at++) state.suppose(edges[at] ^ 1);
    for (let at = passed, cost = 0; at < edges.length; at++)
      this.offerPositions(edges, at + 1, (cost += state.suppose(edges[at] ^ 1)));
    for (let at = passed; at < edges.length; at++) state.suppose(edges[at]);
  }

  /** Lists the positions at which just the first `passed` edges are false: a gap, and ties with its ends. */
  private offerPositions(edges: Int32Array, passed: number, cost: number): void {
    const { positions, sources, spacing } = this;
    const hasBelow = passed > 0;
    const hasAbove = passed < edges.length;
    const below = hasBelow ? positions[sources[edges[passed - 1] ^ 1]] : -spacing;
    const above = hasAbove ? positions[sources[edges[passed] ^ 1]] : positions[TOP] + spacing;
    if (below + spacing < above) this.offer(cost, below + spacing, above - spacing, passed);
    if (!this.allowsTies) return;
    const mayMeetBelow = hasBelow && (edges[passed - 1] & 1) === 1;
    const mayMeetAbove = hasAbove && (edges[passed] & 1) === 0;
    const isWithinTie = hasBelow && hasAbove && below === above;
    if (mayMeetBelow && (mayMeetAbove || !isWithinTie)) this.offer(cost, below, below, passed);
    if (mayMeetAbove && !isWithinTie) this.offer(cost, above, above, passed);
  }

  private offer(cost: number, low: number, high: number, passed: number): void {
    const { choices, filled } = this;
    choices[filled] = cost;
    choices[filled + 1] = low;
    choices[filled + 2] = high;
    choices[filled + 3] = passed;
    this.filled += 4;
  }

  /** Turns the costs into running sums of odds, and draws. */
  private choose(): number {
    const { choices, filled } = this;
    let least = Infinity;
    let total = 0;
    for (let at = 0; at < filled; at += 4) least = Math.min(least, choices[at]);
    for (let at = 0; at < filled; at += 4) choices[at] = total += oddsOf(choices[at] - least);
    const drawn = this.random.next() * total;
    let at = 0;
    while (at + 4 < filled && choices[at] <= drawn) at += 4;
    return at;
  }

  private positionWithin(low: number, high: number): number {
    return low + (this.spacing ? this.random.below(high - low + 1) : (high - low) * (0.05 + 0.9 * this.random.next()));
  }

  /** Insertion sort, since few neighbours have moved since the last time. Returns the number of false edges. */
  private sort(edges: Int32Array): number {
    const { positions, sources, state } = this;
    let passed = 0;
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i];
      const position = positions[sources[edge ^ 1]];
      let at = i;
      for (; at > 0; at--) {
        const other = positions[sources[edges[at - 1] ^ 1]];
        if (other < position || (other === position && (edges[at - 1] & 1) >= (edge & 1))) break;
        edges[at] = edges[at - 1];
      }
      edges[at] = edge;
      passed += +!state.isTrue(edge);
      this.work += 3 + 2 * state.degree(edge) + ((i - at) >> 2);
    }
    return passed;
  }

  /** Spaces the points evenly again, in the same order, before they crowd together and floating point ties them. */
  private spread(): void {
    const { positions } = this;
    const distinct = [...new Set(positions.slice().sort())];
    const shares = new Map(distinct.map((position, at) => [position, (at + 1) / (distinct.length + 1)]));
    positions.forEach((position, point) => {
      if (!Number.isInteger(position)) positions[point] = Math.floor(position) + (shares.get(position) as number);
    });
  }
}
