import { IntList, withRoom } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";

/** A point of the order: a truth constant, an atom, or a formula that was given a name. */
export type Point = number;

export const BOTTOM: Point = 0;
export const TOP: Point = 1;
export const NO_EDGE: Literal = -1;

/** Points, and literals as edges between them: an even literal is `source ≤ target`, and an odd one `source < target`. */
export class OrderGraph {
  points = 2;
  /** The constants, in rising order. */
  constants: Point[] = [BOTTOM, TOP];
  /** By literal: its source, or −1 if it is no edge. Its target is the source of its negation. */
  sources = new Int32Array(16).fill(-1);
  /** By literal: 1 if a model must respect it when it is true. The others occur in no given clause. */
  needed = new Uint8Array(16);
  /** One literal of each variable that is an edge. */
  readonly edges = new IntList();
  /** The true edges, in the order in which they were linked, and as lists by source and by target, newest first. */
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
