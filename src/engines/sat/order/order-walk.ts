import type { Random } from "../../../base/random.js";
import type { Literal } from "../arena.js";
import type { Core } from "../core.js";
import type { Walker } from "../upkeep.js";
import { ClauseSet, OpenClauses } from "../walk.js";
import { TOP, type Point } from "./graph.js";
import type { OrderTheory } from "./order-theory.js";

/** Each walk draws its temperature from this range, since problems differ in how much noise helps. */
const COLDEST = 0.35;
const HOTTEST = 0.6;
const MOVES_BETWEEN_SPREADS = 20;

/**
 * Local search over orders: take a point of a false clause and move it, the likelier to a place the fewer clauses are
 * false there. Sliding it past its neighbours flips one variable at a time, which prices every place in one pass.
 * Like `Walk`, it only improves the saved phases.
 */
export class OrderWalk implements Walker {
  private readonly clauses: OpenClauses;
  private readonly trueCounts: Int32Array;
  private readonly broken: ClauseSet;
  private readonly phases: Uint8Array;
  private readonly sources: Int32Array;
  private readonly allowsTies: boolean;
  /** The least distance between two places: 1 in a finite logic, whose places are its levels, and otherwise 0. */
  private readonly spacing: number;
  /** By point. Constants stay at whole numbers. */
  private readonly places: Float64Array;
  private readonly isFixed: Uint8Array;
  /** By point: the edges that leave it, true or false, kept sorted by the places that they lead to. */
  private readonly outgoing: Int32Array[];
  /** For each choice of the move being priced: the false clauses, the range of places, and the running sum of odds. */
  private readonly choices: Float64Array;
  private readonly odds: Float64Array;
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
    const temperature = COLDEST + (HOTTEST - COLDEST) * random.next();
    this.odds = Float64Array.from({ length: 16 }, (_, excess) => Math.exp(-excess / temperature));
    this.spacing = +isFinite;
    const placeOf = (rank: number): number => (isFinite ? constantHeights[rank] : rank);
    const top = placeOf(graph.constants.length - 1);
    const places = (this.places = Float64Array.from({ length: graph.points }, () => this.placeWithin(0, top)));
    this.isFixed = new Uint8Array(graph.points);
    graph.constants.forEach((constant, rank) => ([places[constant], this.isFixed[constant]] = [placeOf(rank), 1]));
    this.phases = saved.slice(0, core.variables);
    const outgoing = Array.from({ length: graph.points }, (): Literal[] => []);
    const settled: Literal[] = [];
    for (const edge of graph.edges.view()) {
      for (const literal of [edge, edge ^ 1]) {
        outgoing[sources[literal]].push(literal);
        if (core.values[literal] > 0 && graph.needed[literal]) settled.push(literal);
      }
      this.phases[edge >> 1] = this.oriented(edge) & 1;
    }
    this.outgoing = outgoing.map((edges) => Int32Array.from(edges));
    this.choices = new Float64Array(8 * graph.points + 8);
    const clauses = (this.clauses = new OpenClauses(core, settled));
    this.trueCounts = new Int32Array(clauses.count);
    this.broken = new ClauseSet(clauses.count);
    for (let clause = 0; clause < clauses.count; clause++) {
      for (let at = clauses.starts[clause]; at < clauses.starts[clause + 1]; at++)
        this.trueCounts[clause] += +this.isTrue(clauses.literals[at]);
      if (this.trueCounts[clause] === 0) this.broken.add(clause);
    }
  }

  run(ticks: number): boolean {
    const { broken, random, sources } = this;
    const { literals, starts } = this.clauses;
    for (this.work = 0; ; this.work += 8) {
      if (broken.size < this.fewestBroken) {
        this.fewestBroken = broken.size;
        this.saved.set(this.phases);
      }
      if (broken.size === 0 || this.work > 2 * ticks) return broken.size === 0;
      const clause = broken.members[random.below(broken.size)];
      const literal = literals[starts[clause] + random.below(starts[clause + 1] - starts[clause])];
      if (sources[literal] < 0) this.tryFlip(literal);
      else this.move(sources[literal ^ random.below(2)]);
    }
  }

  private tryFlip(literal: Literal): void {
    const before = this.broken.size;
    this.make(literal);
    if (this.random.next() > this.oddsOf(this.broken.size - before)) this.make(literal ^ 1);
  }

  private move(point: Point): void {
    if (this.isFixed[point]) return;
    const { places } = this;
    if (this.spacing === 0 && ++this.moves % (MOVES_BETWEEN_SPREADS * places.length) === 0) this.spread();
    const edges = this.outgoing[point];
    this.sort(edges);
    places[point] = this.choose(this.price(edges));
    for (const edge of edges) this.make(this.oriented(edge));
  }

  /** The edge or its negation, whichever the places make true. */
  private oriented(edge: Literal): Literal {
    const weak = edge & ~1;
    return weak ^ +(this.places[this.sources[weak]] > this.places[this.sources[weak ^ 1]]);
  }

  /** Slides the point from below 0 to above 1. Returns the number of words that it filled in `choices`. */
  private price(edges: Int32Array): number {
    const { places, sources, spacing } = this;
    for (const edge of edges) this.make(edge);
    let filled = 0;
    let low = 0;
    for (let start = 0, end = 0; start < edges.length; start = end) {
      const place = places[sources[edges[start] ^ 1]];
      if (place > low) filled = this.offer(filled, low, place - spacing);
      for (; end < edges.length && places[sources[edges[end] ^ 1]] === place; end++)
        if (edges[end] & 1) this.make(edges[end] ^ 1);
      if (this.allowsTies) filled = this.offer(filled, place, place);
      for (let at = start; at < end; at++) this.make(edges[at] ^ 1);
      low = place + spacing;
    }
    return low < places[TOP] + spacing ? this.offer(filled, low, places[TOP]) : filled;
  }

  private offer(filled: number, low: number, high: number): number {
    this.choices[filled] = this.broken.size;
    this.choices[filled + 1] = low;
    this.choices[filled + 2] = high;
    return filled + 4;
  }

  private choose(filled: number): number {
    const { choices, random } = this;
    let fewest = Infinity;
    let total = 0;
    for (let at = 0; at < filled; at += 4) fewest = Math.min(fewest, choices[at]);
    for (let at = 0; at < filled; at += 4) choices[at + 3] = total += this.oddsOf(choices[at] - fewest);
    const drawn = random.next() * total;
    let at = 0;
    while (at + 4 < filled && choices[at + 3] < drawn) at += 4;
    return this.placeWithin(choices[at + 1], choices[at + 2]);
  }

  private placeWithin(low: number, high: number): number {
    return low + (this.spacing ? this.random.below(high - low + 1) : (high - low) * (0.05 + 0.9 * this.random.next()));
  }

  private oddsOf(excess: number): number {
    return excess <= 0 ? 1 : excess < this.odds.length ? this.odds[excess] : 0;
  }

  /** Insertion sort: few neighbours have moved since the last time. */
  private sort(edges: Int32Array): void {
    const { places, sources } = this;
    for (let i = 1; i < edges.length; i++) {
      const edge = edges[i];
      const place = places[sources[edge ^ 1]];
      let at = i;
      for (; at > 0 && places[sources[edges[at - 1] ^ 1]] > place; at--) edges[at] = edges[at - 1];
      edges[at] = edge;
      this.work += 1 + ((i - at) >> 2);
    }
  }

  /** Spaces the points evenly again, in the same order, before they crowd together and floating point ties them. */
  private spread(): void {
    const { places } = this;
    const distinct = [...new Set(places.slice().sort())];
    const shares = new Map(distinct.map((place, at) => [place, (at + 1) / (distinct.length + 1)]));
    places.forEach((place, point) => {
      if (!Number.isInteger(place)) places[point] = Math.floor(place) + (shares.get(place) as number);
    });
  }

  private isTrue(literal: Literal): boolean {
    return this.phases[literal >> 1] === (literal & 1);
  }

  private make(literal: Literal): void {
    if (this.isTrue(literal)) return;
    const { trueCounts, broken } = this;
    const { occurrences, occurrenceStarts } = this.clauses;
    this.phases[literal >> 1] = literal & 1;
    for (let at = occurrenceStarts[literal]; at < occurrenceStarts[literal + 1]; at++) {
      if (trueCounts[occurrences[at]]++ === 0) broken.remove(occurrences[at]);
    }
    for (let at = occurrenceStarts[literal ^ 1]; at < occurrenceStarts[(literal ^ 1) + 1]; at++) {
      if (--trueCounts[occurrences[at]] === 0) broken.add(occurrences[at]);
    }
    this.work += 1 + occurrenceStarts[(literal | 1) + 1] - occurrenceStarts[literal & ~1];
  }
}
