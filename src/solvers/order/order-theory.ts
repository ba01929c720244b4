import { IntList } from "../../base/arrays.js";
import type { ClauseRef, Literal } from "../sat/core/arena.js";
import { BY_THEORY, NO_CLAUSE, type Core } from "../sat/core/core.js";
import { Rule, type ProofLog } from "../sat/proof/proof-log.js";
import type { Theory } from "../sat/theory-solver.js";
import { Closure } from "./closure.js";
import { OrderGraph, type Point } from "./graph.js";
import { Heights, type EdgeChecker } from "./heights.js";
import { SparseOrder } from "./sparse-checker.js";

/** The closure matrix is kept up to this many points, and up to the second number if most have many literals. */
const ALWAYS_DENSE_POINTS = 400;
const MAX_DENSE_POINTS = 1500;
const DENSE_EDGES_PER_POINT = 4;
/** From here on even a short search repays setting up the SIMD kernel. */
const SIMD_POINTS = 200;
/** What the kernel adds to its mark for each vector that changes. */
const MARK_PER_EXTENT = 20;

/** The theory of a linear order with constants: a cycle with a strict edge, or a path that climbs too far, is a conflict. */
export class OrderTheory implements Theory {
  readonly graph = new OrderGraph();
  /** Set by tie-break.ts, before the first search. */
  isTotal = false;
  /** Does without the closure however few the points are. */
  isSparse = false;
  /** Without the closure, decisions go along the order that the search has reached. */
  guidesPhases = false;
  /** By point: its height in the last model. */
  model = new Float64Array(0);
  /** Sees each path or cycle that the search has had to explain. */
  onLemma: ((clause: IntList) => void) | undefined = undefined;
  wanted: Float32Array | undefined = undefined;
  private closure: Closure | undefined = undefined;
  private checker: EdgeChecker | undefined = undefined;
  private isStale = true;
  private expectsLongSearch = false;
  private head = 0;
  private watchedEdges = 0;
  /** Edges that were true at level 0, and read, before they were needed. */
  private readonly late = new IntList();
  /** For each level that has edges: the trail position of its first, and the three lengths to go back to. */
  private readonly checkpoints = new IntList();
  private checkpointLevel = 0;
  private readonly clause = new IntList();

  constructor(
    private readonly core: Core,
    private readonly log: ProofLog | undefined,
    /** Whether strict edges can run out of room between constants. */
    readonly isFinite: boolean,
    /** By rank in `graph.constants`. */
    public constantHeights: readonly number[],
  ) {}

  get hasClosure(): boolean {
    return this.closure !== undefined;
  }

  /** Takes effect at the next `prepare`. */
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
    return !checker || (isRepaired ?? checker.repairAll()) ? NO_CLAUSE : this.blame(checker.culprits);
  }

  phase(literal: Literal): Literal {
    if (!this.guidesPhases || !(this.checker instanceof SparseOrder) || !this.graph.isEdge(literal)) return literal;
    const { values } = this.checker.places;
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
    this.closure = isDense ? new Closure(core, graph, capacity, this.isTotal, wantsSimd) : undefined;
    if (this.isFinite) this.checker = this.newHeights();
    else this.checker = isDense ? undefined : new SparseOrder(core, graph, this.isTotal, () => this.newHeights());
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
    (this.closure as Closure).explain(implied, before, clause);
    return this.lemma();
  }

  private blame(culprits: IntList): ClauseRef {
    this.clause.length = 0;
    for (let i = 0; i < culprits.length; i++) this.clause.push(culprits.items[i] ^ 1);
    return this.lemma();
  }

  /** In the clause's order, the negated literals run backwards along a path or cycle. */
  private lemma(): ClauseRef {
    const { clause } = this;
    this.onLemma?.(clause);
    return this.core.lemma(clause, this.log ? this.log.add(Rule.Order, clause.items, clause.length) : 0);
  }
}
