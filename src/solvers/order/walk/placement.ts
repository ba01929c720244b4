import type { Int } from "../../compiled/int.js";
import type { Literal } from "../../sat/core/arena.js";
import type { Dice } from "../../sat/local-search/dice.js";
import type { WeightedClauses } from "../../sat/local-search/weighted-clauses.js";
import type { Point } from "../graph.js";
import type { OrderTheory } from "../order-theory.js";

/** A dense order gets so many positions. */
const DENSE_POSITIONS = 0x40000000;

/** A whole position for each point. The positions decide all edges, so no assignment has a cycle. */
export class Placement {
  readonly positions: Int32Array;
  /** The position of the greatest constant. That of the least is 0. */
  readonly top: Int;
  /** By point: 1 for a constant. */
  readonly isFixed: Uint8Array;
  readonly sources: Int32Array;
  /** The edges that leave a point and are in some clause, either way, lie from its start up to that of the next point. */
  readonly starts: Int32Array;
  readonly outgoing: Int32Array;
  /** In a dense order: the distance between two constants. */
  private readonly span: Int;

  constructor({ graph, isFinite, constantHeights }: OrderTheory, edges: Int32Array, dice: Dice) {
    const { points, constants } = graph;
    this.span = Math.floor(DENSE_POSITIONS / (constants.length - 1));
    const positionOf = (rank: number): number => (isFinite ? constantHeights[rank] : rank * this.span);
    this.top = positionOf(constants.length - 1);
    this.positions = new Int32Array(points).map(() => dice.below(this.top + 1));
    this.isFixed = new Uint8Array(points);
    constants.forEach((constant, rank) => ([this.positions[constant], this.isFixed[constant]] = [positionOf(rank), 1]));
    const sources = (this.sources = graph.sources);
    const starts = (this.starts = new Int32Array(points + 1));
    this.outgoing = new Int32Array(2 * edges.length);
    for (let i = 0; i < 2 * edges.length; i++) starts[sources[edges[i >> 1] ^ (i & 1)]]++;
    for (let point = 1; point <= points; point++) starts[point] += starts[point - 1];
    for (let i = 0; i < 2 * edges.length; i++) {
      const edge = edges[i >> 1] ^ (i & 1);
      this.outgoing[--starts[sources[edge]]] = edge;
    }
  }

  /** The position of an edge's target. @inline */
  reach(edge: Literal): Int {
    return this.positions[this.sources[edge ^ 1]];
  }

  /** The edge or its negation, whichever holds. @inline */
  holding(edge: Literal): Literal {
    return this.positions[this.sources[edge]] + (edge & 1) <= this.reach(edge) ? edge : edge ^ 1;
  }

  /** Flips the edges of a point that has moved. */
  settle(point: Point, clauses: WeightedClauses): void {
    const { outgoing, starts } = this;
    for (let at = starts[point], end = starts[point + 1]; at < end; at++) {
      const literal = this.holding(outgoing[at]);
      if (!clauses.isTrue(literal)) clauses.flip(literal);
    }
  }

  /** Spaces the points of a dense order evenly again, in the same order, before they leave no room between them. @script */
  spread(): void {
    const { positions, span } = this;
    const distinct = [...new Set(positions.slice().sort())];
    // With very many points and constants, this would tie some points.
    if (distinct.length >= span) return;
    const offsets = new Map(distinct.map((each, at) => [each, Math.floor((span * (at + 1)) / (distinct.length + 1))]));
    positions.forEach((position, point) => {
      if (position % span !== 0) positions[point] += (offsets.get(position) as number) - (position % span);
    });
  }
}
