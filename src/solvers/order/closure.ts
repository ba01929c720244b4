import { IntList, withRoom } from "../../base/arrays.js";
import { invariant } from "../../base/invariant.js";
import type { Int } from "../compiled/int.js";
import { Flag, type ClauseRef, type Literal } from "../sat/core/arena.js";
import { BY_THEORY, NO_CLAUSE, type Core } from "../sat/core/core.js";
import type { TheoryPropagator } from "../sat/theory-solver.js";
import { BOTTOM, TOP, type Point } from "./graph.js";
import { ClosureMatrix } from "./matrix.js";
import { PathFinder } from "./path-finder.js";

const NO_BIT = -1;

/**
 * The transitive closure of the true edges, as a bit matrix with one half for ≤ and one for <.
 *
 *   a ≤ b,  b ≤ c  gives  a ≤ c,  and a < c if either is strict
 *
 * It sets every literal that the edges imply. That saves tens of conflicts for each one that remains, at a cost that is
 * quadratic in the points. Without ties (`OrderTheory.isTotal`), the half for < is left out.
 */
export class TransitiveClosure implements TheoryPropagator {
  private readonly matrix: ClosureMatrix;
  private readonly paths: PathFinder;
  /** Laid out like the matrix: the bits that stand for a literal, and those of the literals that a probe wants. */
  private readonly watched: Int32Array;
  private readonly wanted: Int32Array;
  /** By watched bit: its literal. */
  private literals = new Int32Array(16);
  /** By literal: its bit, or `NO_BIT` if it is no edge. */
  private bitsOf = new Int32Array(0);
  private watchedBits: Int = 0;
  private isProbing = false;
  /** The literals before this position on the trail have been read. */
  private head: Int = 0;
  /** Literals that became edges after they had been read at level 0, and so must be read again. */
  private readonly late = new IntList();
  /** For each level that has edges: the trail position of its first, and the marks of the paths and the matrix before. */
  private readonly checkpoints = new IntList();
  private checkpointLevel: Int = 0;
  private readonly clause = new IntList();
  private readonly compiled: TransitiveClosure | undefined = undefined;

  constructor(
    private readonly core: Core,
    /** In rising order. */
    constants: readonly Point[],
    readonly capacity: Int,
    private readonly isTotal: boolean,
    /** Is told of each path or cycle that the search needs as a clause, and returns its step in the proof log. */
    private readonly onLemma: (literals: Int32Array, size: number) => number,
  ) {
    const matrix = (this.matrix = new ClosureMatrix(capacity, !isTotal));
    this.paths = new PathFinder(core, matrix, constants, isTotal);
    this.watched = new Int32Array(matrix.bits.length);
    this.wanted = new Int32Array(matrix.bits.length);
    const set = (source: Point, target: Point, strict: number): void =>
      void (matrix.bits[matrix.indexOf(source, target, strict)] |= 1 << target);
    constants.forEach((constant, rank) => {
      for (const higher of constants.slice(rank + 1)) {
        set(constant, higher, 0);
        set(constant, higher, 1);
      }
    });
    // BOTTOM ≤ x ≤ TOP is set for the spare points too, so that it spreads to every row before they come into use.
    for (let point = 0; point < capacity; point++) {
      set(point, point, 0);
      set(point, TOP, 0);
      set(BOTTOM, point, 0);
    }
  }

  /** Makes room for so many points, within the capacity, and for all variables. Call it before `watch`. */
  cover(points: Int): void {
    if (this.compiled) return this.compiled.cover(points);
    const known = this.bitsOf.length;
    this.bitsOf = withRoom(this.bitsOf, 2 * this.core.variables);
    for (let literal = known; literal < this.bitsOf.length; literal++) this.bitsOf[literal] = NO_BIT;
    this.literals = withRoom(this.literals, 32 * this.watched.length);
    this.paths.cover(points);
  }

  /** From now on, reads the edge and its negation, and sets either as soon as the closure implies it. Only at level 0. */
  watch(edge: Literal, source: Point, target: Point): void {
    if (this.compiled) return this.compiled.watch(edge, source, target);
    const { core, matrix } = this;
    this.watchLiteral(edge, source, target);
    this.watchLiteral(edge ^ 1, target, source);
    matrix.hits = withRoom(matrix.hits, this.watchedBits);
    if (core.values[edge] !== 0) {
      if (core.positions[edge >> 1] < this.head) this.late.push(core.values[edge] > 0 ? edge : edge ^ 1);
    } else if (this.implies(edge)) core.assign(edge, BY_THEORY);
    else if (this.implies(edge ^ 1)) core.assign(edge ^ 1, BY_THEORY);
  }

  propagate(): ClauseRef {
    const { core, late, bitsOf, isProbing } = this;
    const { trail, reasons } = core;
    while (late.length > 0 || this.head < core.trailSize) {
      const edge = late.length > 0 ? late.pop() : trail[this.head++];
      // The closure has an edge that it has set. Linking it only shortens explanations, which a probe seldom needs.
      if (isProbing && reasons[edge >> 1] === BY_THEORY) continue;
      if (edge >= bitsOf.length || bitsOf[edge] === NO_BIT) continue;
      if (core.level !== this.checkpointLevel) this.checkpoint();
      if (this.implies(edge ^ 1)) return this.reasonFor(edge ^ 1, core.trailSize);
      this.paths.link(edge);
      if (!this.implies(edge)) this.insert(edge);
    }
    return NO_CLAUSE;
  }

  explain(literal: Literal): ClauseRef {
    if (this.compiled) return this.compiled.explain(literal);
    return this.reasonFor(literal, this.core.positions[literal >> 1]);
  }

  retract(trailSize: Int): void {
    const { checkpoints } = this;
    const { items } = checkpoints;
    this.head = Math.min(this.head, trailSize);
    let at = checkpoints.length;
    while (at > 0 && items[at - 3] >= trailSize) at -= 3;
    // Level 0 is never retracted, and any other gets a new checkpoint at its next edge.
    this.checkpointLevel = 0;
    if (at === checkpoints.length) return;
    this.paths.unlinkTo(items[at + 1]);
    this.matrix.restore(items[at + 2]);
    checkpoints.length = at;
  }

  wantNone(): void {
    const { wanted } = this;
    for (let index = 0; index < wanted.length; index++) wanted[index] = 0;
  }

  /** @inline */
  want(literal: Literal): void {
    const bit = literal < this.bitsOf.length ? this.bitsOf[literal] : NO_BIT;
    if (bit !== NO_BIT) this.wanted[bit >> 5] |= 1 << bit;
  }

  beginProbe(): void {
    this.isProbing = true;
    this.matrix.changes = 0;
  }

  endProbe(): Int {
    this.isProbing = false;
    return this.matrix.changes;
  }

  private watchLiteral(literal: Literal, source: Point, target: Point): void {
    const index = this.matrix.indexOf(source, target, literal & 1);
    const bit = 32 * index + (target & 31);
    this.paths.sources[literal] = source;
    this.watched[index] |= 1 << target;
    this.literals[bit] = literal;
    this.bitsOf[literal] = bit;
    this.watchedBits++;
  }

  /** @inline */
  private implies(edge: Literal): boolean {
    const bit = this.bitsOf[edge];
    return (this.matrix.bits[bit >> 5] & (1 << bit)) !== 0;
  }

  /** Adds an edge whose negation is not implied, and sets the literals that follow. */
  private insert(edge: Literal): void {
    const { core, matrix, literals } = this;
    const { sources, points } = this.paths;
    const usedRows = this.isTotal ? points : this.capacity;
    const reported = this.isProbing ? this.wanted : this.watched;
    const count = matrix.insert(sources[edge], sources[edge ^ 1], edge & 1, usedRows, reported);
    const { hits } = matrix;
    const { values } = core;
    core.ticks += 4 + (points >> 3);
    for (let i = 0; i < count; i++) {
      const literal = literals[hits[i]];
      // A false one is further down the trail, and will be found in conflict there.
      if (values[literal] === 0) core.assign(literal, BY_THEORY);
    }
  }

  private checkpoint(): void {
    this.checkpointLevel = this.core.level;
    this.checkpoints.push(this.head - 1);
    this.checkpoints.push(this.paths.linked.length);
    this.checkpoints.push(this.matrix.mark);
  }

  private reasonFor(implied: Literal, before: Int): ClauseRef {
    const { clause } = this;
    clause.length = 0;
    clause.push(implied);
    this.paths.find(implied, before, clause);
    if (globalThis.CHECKS_INVARIANTS)
      invariant(isReason(this.core, clause, before), "a literal is explained by earlier ones");
    return this.core.arena.add(clause.items, clause.length, Flag.Garbage, this.report(clause.length));
  }

  /** @callback */
  private report(size: Int): Int {
    return this.onLemma(this.clause.items, size);
  }
}

/** Whether all literals but the first were made false before this position on the trail. @script */
function isReason({ values, positions }: Core, clause: IntList, before: number): boolean {
  return clause.view().every((literal, at) => at === 0 || (values[literal] < 0 && positions[literal >> 1] < before));
}
