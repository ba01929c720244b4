import { IntList } from "../../base/arrays.js";
import { invariant } from "../../base/invariant.js";
import type { ClauseRef, Literal } from "../sat/core/arena.js";
import { BY_THEORY, NO_CLAUSE, type Core } from "../sat/core/core.js";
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
/** From here on even a short search repays setting up the SIMD kernel. */
const SIMD_POINTS = 200;
/** What the SIMD kernel adds to its mark for each vector of the matrix that changes. */
const MARK_PER_EXTENT = 20;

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
  /** See `TheorySolver`. */
  wanted: Float32Array | undefined = undefined;
  private closure: TransitiveClosure | undefined = undefined;
  private checker: EdgeChecker | undefined = undefined;
  private isStale = true;
  private expectsLongSearch = false;
  /** The literals before this position on the trail have been read. */
  private head = 0;
  private watchedEdges = 0;
  /** Edges that became needed after they had been read at level 0, and so must be read again. */
  private readonly late = new IntList();
  /**
   * Four numbers for each level that has edges: the trail position of its first edge, and the states of the graph, the
   * closure and the checker just before that.
   */
  private readonly checkpoints = new IntList();
  private checkpointLevel = 0;
  private readonly clause = new IntList();

  constructor(
    private readonly core: Core,
    private readonly log: ProofLog | undefined,
    /** Whether the order has only the whole heights from `BOTTOM` to `TOP`. Otherwise it is dense. */
    readonly isFinite: boolean,
    /** The height of each constant, by its rank in `graph.constants`. */
    public constantHeights: readonly number[],
  ) {}

  get hasClosure(): boolean {
    return this.closure !== undefined;
  }

  /** Switches to the SIMD kernel at the next `prepare`. It is faster, but takes time to set up. */
  expectLongSearch(): void {
    this.expectsLongSearch = true;
    if (this.closure && !this.closure.wantsSimd) this.isStale = true;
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
    for (const literal of [edge, edge ^ 1]) {
      if (core.values[literal] > 0 && core.positions[literal >> 1] < this.head) this.late.push(literal);
    }
  }

  /** Takes in the points and edges that were added. Call at level 0 before a search. */
  prepare(): void {
    const { graph, core } = this;
    graph.coverLiterals(2 * core.variables);
    // A late edge may be linked already, and the closure is small: starting afresh is simplest.
    if (this.closure && (graph.points > this.closure.capacity || this.late.length > 0)) this.isStale = true;
    if (this.isStale) this.rebuild();
    this.checker?.coverPoints();
    for (; this.closure && this.watchedEdges < graph.edges.length; this.watchedEdges++) {
      const edge = graph.edges.items[this.watchedEdges];
      this.closure.watch(edge);
      if (core.values[edge] !== 0) continue;
      if (this.closure.implies(edge)) core.assign(edge, BY_THEORY);
      else if (this.closure.implies(edge ^ 1)) core.assign(edge ^ 1, BY_THEORY);
    }
  }

  propagate(): ClauseRef {
    const { core, graph, closure, checker, late, wanted } = this;
    const { sources, needed } = graph;
    // Past this much work, one pass over the whole graph is cheaper than more repairs.
    const tickLimit = core.ticks + 64 + (graph.points + graph.linked.length) / 2;
    let isRepaired: boolean | undefined = true;
    while (late.length > 0 || this.head < core.trailSize) {
      const edge = late.length > 0 ? late.pop() : core.trail[this.head++];
      if (closure ? sources[edge] < 0 : !needed[edge]) continue;
      // The closure has such an edge already. Linking it only shortens explanations, which a probe seldom needs.
      if (wanted !== undefined && core.reasons[edge >> 1] === BY_THEORY) continue;
      if (core.level !== this.checkpointLevel) this.checkpoint();
      if (closure?.implies(edge ^ 1)) return this.reasonFor(edge ^ 1, core.trailSize);
      graph.link(edge);
      closure?.insert(edge, wanted);
      if (checker && needed[edge] && isRepaired) isRepaired = checker.repair(edge, tickLimit);
      if (isRepaired === false) break;
    }
    return !checker || (isRepaired ?? checker.repairAll()) ? NO_CLAUSE : this.blame(checker.conflictEdges);
  }

  phase(literal: Literal): Literal {
    if (!this.guidesPhases || !(this.checker instanceof SparseChecker) || !this.graph.isEdge(literal)) return literal;
    const { values } = this.checker.topologicalOrder;
    const { sources, needed } = this.graph;
    const gap = values[sources[literal ^ 1]] - values[sources[literal]];
    return gap < 0 && (this.isTotal || needed[literal]) ? literal ^ 1 : literal;
  }

  explain(literal: Literal): ClauseRef {
    return this.reasonFor(literal, this.core.positions[literal >> 1]);
  }

  extent(): number {
    return this.closure ? this.closure.matrix.mark() / MARK_PER_EXTENT : 0;
  }

  retract(trailSize: number): void {
    const { checkpoints } = this;
    this.head = Math.min(this.head, trailSize);
    let at = checkpoints.length;
    while (at > 0 && checkpoints.items[at - 4] >= trailSize) at -= 4;
    // Level 0 is never retracted, and any other gets a new checkpoint at its next edge.
    this.checkpointLevel = 0;
    if (at === checkpoints.length) return;
    this.graph.unlinkTo(checkpoints.items[at + 1]);
    this.closure?.matrix.restore(checkpoints.items[at + 2]);
    this.checker?.restore(checkpoints.items[at + 3]);
    checkpoints.length = at;
  }

  keepModel(): void {
    const heights = this.checker instanceof Heights ? this.checker : this.newHeights();
    if (heights !== this.checker && !heights.repairAll()) throw new Error("the order theory accepted a cycle");
    this.model = heights.values.slice(0, this.graph.points);
    if (globalThis.CHECKS_INVARIANTS) invariant(respectsEdges(this), "a model respects every linked, needed edge");
  }

  private checkpoint(): void {
    this.checkpointLevel = this.core.level;
    this.checkpoints.push(this.head - 1);
    this.checkpoints.push(this.graph.linked.length);
    this.checkpoints.push(this.closure?.matrix.mark() ?? 0);
    this.checkpoints.push(this.checker?.mark() ?? 0);
  }

  private rebuild(): void {
    const { graph, core } = this;
    const { points } = graph;
    const isSmall =
      points <= ALWAYS_DENSE_POINTS ||
      (points <= MAX_DENSE_POINTS && graph.edges.length >= DENSE_EDGES_PER_POINT * points);
    const isDense = isSmall && !this.isSparse;
    const capacity = this.closure && points > this.closure.capacity ? 2 * points : (this.closure?.capacity ?? points);
    const wantsSimd = this.expectsLongSearch || points >= SIMD_POINTS;
    graph.unlinkTo(0);
    this.closure = isDense ? new TransitiveClosure(core, graph, capacity, this.isTotal, wantsSimd) : undefined;
    if (this.isFinite) this.checker = this.newHeights();
    else this.checker = isDense ? undefined : new SparseChecker(core, graph, this.isTotal, () => this.newHeights());
    this.head = this.watchedEdges = this.late.length = 0;
    this.isStale = false;
  }

  private newHeights(): Heights {
    return new Heights(this.core, this.graph, this.constantHeights, this.isTotal);
  }

  private reasonFor(implied: Literal, before: number): ClauseRef {
    const { clause } = this;
    clause.length = 0;
    clause.push(implied);
    (this.closure as TransitiveClosure).explain(implied, before, clause);
    if (globalThis.CHECKS_INVARIANTS)
      invariant(isReason(this.core, clause, before), "a literal is explained by earlier ones");
    return this.lemma();
  }

  private blame(conflictEdges: IntList): ClauseRef {
    this.clause.length = 0;
    for (let i = 0; i < conflictEdges.length; i++) this.clause.push(conflictEdges.items[i] ^ 1);
    return this.lemma();
  }

  /** Stores and logs `clause`. The negations of its literals, in their order, run backwards along a path or cycle. */
  private lemma(): ClauseRef {
    const { clause } = this;
    this.onLemma?.(clause);
    return this.core.lemma(clause, this.log ? this.log.add(ProofRule.TheoryLemma, clause.items, clause.length) : 0);
  }
}

function respectsEdges({ model, graph, isTotal }: OrderTheory): boolean {
  const { linked, needed, sources } = graph;
  const climbOf = (edge: Literal): number => (isTotal ? 1 : edge & 1);
  return linked
    .view()
    .every((edge) => !needed[edge] || model[sources[edge]] + climbOf(edge) <= model[sources[edge ^ 1]]);
}

/** Whether all literals but the first were made false before this position on the trail. */
function isReason({ values, positions }: Core, clause: IntList, before: number): boolean {
  return clause.view().every((literal, at) => at === 0 || (values[literal] < 0 && positions[literal >> 1] < before));
}
