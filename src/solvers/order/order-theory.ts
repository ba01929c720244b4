import { IntList } from "../../base/arrays.js";
import { invariant } from "../../base/invariant.js";
import type { ClauseRef, Literal } from "../sat/core/arena.js";
import { NO_CLAUSE, type Core } from "../sat/core/core.js";
import { ProofRule, type ProofLog } from "../sat/proof/proof-log.js";
import type { TheorySolver } from "../sat/theory-solver.js";
import { TransitiveClosure } from "./closure.js";
import type { EdgeChecker } from "./edge-checker.js";
import { OrderGraph, type Point } from "./graph.js";
import { Heights } from "./heights.js";
import { SparseChecker } from "./sparse-checker.js";

/** The closure is kept up to this many points, and up to `MAX_DENSE_POINTS` if there are many edges for each. */
const ALWAYS_DENSE_POINTS = 400;
const MAX_DENSE_POINTS = 1500;
const DENSE_EDGES_PER_POINT = 4;

/**
 * The theory of a linear order with constants, which is either dense or finite. Edges cannot all hold if they form a
 * cycle with a strict edge, as a < b ≤ a does, or a path that climbs further than the constants allow.
 *
 * With few points it keeps the `TransitiveClosure`, which also sets implied literals. With many it only checks, by a
 * `SparseChecker`. A finite order is always checked by `Heights`. See docs/internals/cdcl.md.
 */
export class OrderTheory implements TheorySolver {
  readonly graph = new OrderGraph();
  /**
   * No two points tie, so every edge counts as strict. The caller may set this before the first search, if no edge
   * touches a constant and each cycle of its edges has a strict one.
   */
  isTotal = false;
  /** Does without the closure however few the points are. */
  isSparse = false;
  /** Without the closure, decisions go along the order that the search has reached. */
  guidesPhases = false;
  /** By point: its height in the last model. */
  model = new Float64Array(0);
  /** Sees each path or cycle that the search has had to explain. */
  onLemma: ((clause: IntList) => void) | undefined = undefined;
  propagator: TransitiveClosure | undefined = undefined;
  private checker: EdgeChecker | undefined = undefined;
  private isStale = true;
  /** The literals before this position on the trail have been checked. */
  private head = 0;
  private watchedEdges = 0;
  /** Edges that became needed after they had been passed over at level 0, and so must be checked late. */
  private readonly late = new IntList();
  /** For each level that has edges: the trail position of its first, and the marks of the graph and the checker before. */
  private readonly checkpoints = new IntList();
  private checkpointLevel = 0;
  private readonly clause = new IntList();
  /** For `onLemma`. It borrows its items. */
  private readonly lemma = new IntList();

  constructor(
    private readonly core: Core,
    private readonly log: ProofLog | undefined,
    /** Whether the order has only the whole heights from `BOTTOM` to `TOP`. Otherwise it is dense. */
    readonly isFinite: boolean,
    /** The height of each constant, by its rank in `graph.constants`. */
    public constantHeights: readonly number[],
  ) {}

  get hasClosure(): boolean {
    return this.propagator !== undefined;
  }

  get isChecking(): boolean {
    return this.checker !== undefined;
  }

  setConstants(points: Point[], heights: readonly number[]): void {
    this.graph.constants = points;
    this.constantHeights = heights;
    this.isStale = true;
  }

  /** From now on, a model in which this literal is true respects it. Only at level 0. */
  need(edge: Literal, source: Point, target: Point): void {
    const { graph, core } = this;
    graph.coverLiterals(2 * core.variables);
    if (graph.needed[edge]) return;
    graph.needed[edge] = 1;
    if (!graph.isEdge(edge)) {
      graph.sources[edge] = source;
      graph.sources[edge ^ 1] = target;
      graph.edges.push(edge);
    }
    if (core.values[edge] > 0 && core.positions[edge >> 1] < this.head) this.late.push(edge);
  }

  /** Takes in the points and edges that were added. Call at level 0 before a search. */
  prepare(): void {
    const { graph, core } = this;
    graph.coverLiterals(2 * core.variables);
    if (this.isStale || graph.points > (this.propagator?.capacity ?? Infinity)) this.rebuild();
    this.checker?.coverPoints();
    this.propagator?.cover(graph.points);
    for (; this.propagator && this.watchedEdges < graph.edges.length; this.watchedEdges++) {
      const edge = graph.edges.items[this.watchedEdges];
      this.propagator.watch(edge, graph.sources[edge], graph.sources[edge ^ 1]);
    }
  }

  check(): ClauseRef {
    const { core, graph, late } = this;
    const { trail, trailSize } = core;
    const { needed } = graph;
    const checker = this.checker as EdgeChecker;
    // Past this much work, one pass over the whole graph is cheaper than more repairs.
    const tickLimit = core.ticks + 64 + (graph.points + graph.linked.length) / 2;
    let isRepaired: boolean | undefined = true;
    while (isRepaired !== false && (late.length > 0 || this.head < trailSize)) {
      const edge = late.length > 0 ? late.pop() : trail[this.head++];
      if (!needed[edge]) continue;
      if (core.level !== this.checkpointLevel) this.checkpoint(checker);
      graph.link(edge);
      if (isRepaired) isRepaired = checker.repair(edge, tickLimit);
    }
    return (isRepaired ?? checker.repairAll()) ? NO_CLAUSE : this.blame(checker.conflictEdges);
  }

  phase(literal: Literal): Literal {
    if (!this.guidesPhases || !(this.checker instanceof SparseChecker) || !this.graph.isEdge(literal)) return literal;
    const { values } = this.checker.topologicalOrder;
    const { sources, needed } = this.graph;
    const gap = values[sources[literal ^ 1]] - values[sources[literal]];
    return gap < 0 && (this.isTotal || needed[literal]) ? literal ^ 1 : literal;
  }

  retract(trailSize: number): void {
    const { checkpoints } = this;
    this.head = Math.min(this.head, trailSize);
    let at = checkpoints.length;
    while (at > 0 && checkpoints.items[at - 3] >= trailSize) at -= 3;
    // Level 0 is never retracted, and any other gets a new checkpoint at its next edge.
    this.checkpointLevel = 0;
    if (at === checkpoints.length) return;
    this.graph.unlinkTo(checkpoints.items[at + 1]);
    this.checker?.restore(checkpoints.items[at + 2]);
    checkpoints.length = at;
  }

  keepModel(): void {
    const { core, graph, checker } = this;
    if (!checker)
      for (const literal of core.trail.subarray(0, core.trailSize)) if (graph.needed[literal]) graph.link(literal);
    const heights = this.checker instanceof Heights ? this.checker : this.newHeights();
    if (heights !== this.checker && !heights.repairAll()) throw new Error("the order theory accepted a cycle");
    this.model = heights.values.slice(0, this.graph.points);
    if (globalThis.CHECKS_INVARIANTS) invariant(respectsEdges(this), "a model respects every linked, needed edge");
    if (!checker) graph.unlinkTo(0);
  }

  private checkpoint(checker: EdgeChecker): void {
    this.checkpointLevel = this.core.level;
    this.checkpoints.push(this.head - 1);
    this.checkpoints.push(this.graph.linked.length);
    this.checkpoints.push(checker.mark());
  }

  private rebuild(): void {
    const { graph, core } = this;
    const { points } = graph;
    const isSmall =
      points <= ALWAYS_DENSE_POINTS ||
      (points <= MAX_DENSE_POINTS && graph.edges.length >= DENSE_EDGES_PER_POINT * points);
    const isDense = isSmall && !this.isSparse;
    const old = this.propagator;
    const capacity = old && points > old.capacity ? 2 * points : (old?.capacity ?? points);
    const onLemma = (literals: Int32Array, size: number): number => this.noteLemma(literals, size);
    graph.unlinkTo(0);
    this.propagator = isDense
      ? new TransitiveClosure(core, graph.constants, capacity, this.isTotal, onLemma)
      : undefined;
    if (this.isFinite) this.checker = this.newHeights();
    else this.checker = isDense ? undefined : new SparseChecker(core, graph, this.isTotal, () => this.newHeights());
    this.head = this.watchedEdges = this.late.length = 0;
    this.isStale = false;
    if (graph.edges.length > 0) core.theory = this;
  }

  private newHeights(): Heights {
    return new Heights(this.core, this.graph, this.constantHeights, this.isTotal);
  }

  private blame(conflictEdges: IntList): ClauseRef {
    this.clause.length = 0;
    for (let i = 0; i < conflictEdges.length; i++) this.clause.push(conflictEdges.items[i] ^ 1);
    return this.core.lemma(this.clause, this.noteLemma(this.clause.items, this.clause.length));
  }

  /** Logs a clause and returns its step. The negations of its literals, in their order, run backwards along a path or cycle. */
  private noteLemma(items: Int32Array, length: number): number {
    this.lemma.items = items as IntList["items"];
    this.lemma.length = length;
    this.onLemma?.(this.lemma);
    return this.log ? this.log.add(ProofRule.TheoryLemma, items, length) : 0;
  }
}

function respectsEdges({ model, graph, isTotal }: OrderTheory): boolean {
  const { linked, needed, sources } = graph;
  const climbOf = (edge: Literal): number => (isTotal ? 1 : edge & 1);
  return linked
    .view()
    .every((edge) => !needed[edge] || model[sources[edge]] + climbOf(edge) <= model[sources[edge ^ 1]]);
}
