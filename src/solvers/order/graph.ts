import { IntList, withRoom } from "../../base/arrays.js";
import type { Int } from "../compiled/int.js";
import type { Literal } from "../sat/core/arena.js";

/** An element of the linear order. A constant is a point at a fixed height, such as the least and the greatest. */
export type Point = Int;

export const BOTTOM: Point = 0;
export const TOP: Point = 1;
export const NO_EDGE: Literal = -1;

/**
 * The points, and the literals that compare two of them, which are called edges. An even literal is the weak edge
 * `source ≤ target`, and an odd one the strict edge `source < target`. So the negation of a ≤ b is b < a. An edge is
 * linked while it is true and the theory has read it.
 * @script
 */
export class OrderGraph {
  points = 2;
  /** The constants, in rising order. */
  constants: Point[] = [BOTTOM, TOP];
  /** By literal: its source, or −1 if it is no edge. Its target is the source of its negation. */
  sources = new Int32Array(16).fill(-1);
  /**
   * By literal: 1 if a model must respect the edge when it is true. The other edges occur in no given clause, so making
   * them true satisfies nothing.
   */
  needed = new Uint8Array(16);
  /** One literal of each variable that is an edge. */
  readonly edges = new IntList();
  /** The linked edges, oldest first. The four arrays below chain them by source and by target, newest first. */
  readonly linked = new IntList();
  firstOut = new Int32Array(16).fill(NO_EDGE);
  firstIn = new Int32Array(16).fill(NO_EDGE);
  nextOut = new Int32Array(16);
  nextIn = new Int32Array(16);

  addPoint(): Point {
    this.firstOut = withRoom(this.firstOut, this.points + 1);
    this.firstIn = withRoom(this.firstIn, this.points + 1);
    this.firstOut[this.points] = this.firstIn[this.points] = NO_EDGE;
    return this.points++;
  }

  coverLiterals(count: number): void {
    const known = this.sources.length;
    if (count <= known) return;
    this.sources = withRoom(this.sources, count).fill(-1, known);
    this.needed = withRoom(this.needed, this.sources.length);
    this.nextOut = withRoom(this.nextOut, this.sources.length);
    this.nextIn = withRoom(this.nextIn, this.sources.length);
  }

  isEdge(literal: Literal): boolean {
    return literal < this.sources.length && this.sources[literal] >= 0;
  }

  link(edge: Literal): void {
    const source = this.sources[edge];
    const target = this.sources[edge ^ 1];
    this.nextOut[edge] = this.firstOut[source];
    this.nextIn[edge] = this.firstIn[target];
    this.firstOut[source] = this.firstIn[target] = edge;
    this.linked.push(edge);
  }

  /** Unlinks all but the first `count` edges. */
  unlinkTo(count: number): void {
    const { linked, sources } = this;
    while (linked.length > count) {
      const edge = linked.pop();
      this.firstOut[sources[edge]] = this.nextOut[edge];
      this.firstIn[sources[edge ^ 1]] = this.nextIn[edge];
    }
  }
}
