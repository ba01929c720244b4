import { invariant } from "../../../base/invariant.js";
import type { ClauseRef, Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";
import type { ClauseDatabase } from "../core/database.js";
import { ProofRule } from "../proof/proof-log.js";
import type { ProofTracer } from "../proof/tracer.js";
import type { Copy } from "../sharing/copy.js";
import { PRIVATE } from "../sharing/encoding.js";
import { CubeTree, NO_NODE, type CubeNode } from "./cube-tree.js";
import type { DecisionStack } from "./decision-stack.js";

/** A smaller part of the search is not offered to others. */
const MIN_SHARE = 2 ** -13;
const MAX_NODES = 1 << 15;

/**
 * One copy's part in a lookahead search that several divide. It offers the second branch of each large node in the
 * shared tree, and mostly takes it back itself a moment later. A copy that has run out of work takes the largest offer.
 * If there is none, it repeats the work of another copy, which may have little of its thread's time, or have died.
 */
export class Cubes {
  /** A cube was refuted, but its derivation could not be published. */
  lacksEvidence = false;
  private readonly tree: CubeTree;
  private readonly copy: Copy | undefined;
  private readonly core: Core;
  /** By level: the node of the tree that the search is in there, or will be in after the first branch. */
  private readonly nodes: CubeNode[] = [];
  /** The leaf that this copy is working on, and the level at which its cube ended. */
  private leaf = NO_NODE;
  private base = 0;
  private isRepeating = false;
  /** What this copy has finished, and not yet added to the tree's count. */
  private uncounted = 0;

  constructor(
    private readonly database: ClauseDatabase,
    private readonly decisions: DecisionStack,
    copy: Copy | undefined,
  ) {
    const words = copy?.region("cubes", CubeTree.wordsFor(MAX_NODES));
    this.copy = words && copy;
    this.tree = new CubeTree(words ?? new Int32Array(CubeTree.wordsFor(1)));
    this.core = database.core;
  }

  /** The share of the whole search that is done. */
  get finished(): number {
    return this.tree.finished + this.uncounted;
  }

  /** Whether there is better work than to go on with this cube. */
  get isMoot(): boolean {
    return this.tree.isSettled(this.leaf) || (this.isRepeating && this.tree.largestLeaf(false) !== NO_NODE);
  }

  /** The next cube to search. Once all are refuted it is undefined, and the database is contradictory. */
  next(): Literal[] | undefined {
    const { tree } = this;
    const open = tree.largestLeaf(false);
    this.isRepeating = open === NO_NODE || !tree.take(open);
    // For a moment the tree may have no leaf to repeat, while another copy refutes the nodes above its last one.
    this.leaf = this.isRepeating ? tree.largestLeaf(true) || tree.root : open;
    if (!tree.isRefuted(tree.root)) return tree.cubeOf(this.leaf);
    this.database.concludeAt(this.copy?.proof ? this.joinRefutations() : 0);
    return undefined;
  }

  /** Call it when the literals of the cube are decided. Returns the cube's share of the search. */
  begin(): number {
    this.base = this.core.level;
    this.nodes[this.base] = this.leaf;
    return this.tree.shareOf(this.leaf);
  }

  /** Call it before a branch is decided. */
  split(literal: Literal, share: number, otherShare: number): void {
    const { nodes, tree, copy } = this;
    const { level } = this.core;
    nodes[level + 1] = NO_NODE;
    const isOffered = copy && literal >> 1 < copy.encoding.variables && share + otherShare >= MIN_SHARE;
    if (!isOffered || this.isRepeating || nodes[level] === NO_NODE) return;
    if (!tree.split(nodes[level], literal, share, otherShare)) return;
    [nodes[level + 1], nodes[level]] = tree.childrenOf(nodes[level]);
    this.leaf = nodes[level + 1];
  }

  /** The last decision has led to a conflict. Returns whether its negation is this copy's to search. */
  leave(conflict: ClauseRef, share: number): boolean {
    const { level } = this.core;
    if (this.nodes[level] === NO_NODE) {
      this.count(share);
      return true;
    }
    if (globalThis.CHECKS_INVARIANTS) invariant(this.nodes[level] === this.leaf, "a copy works on one leaf at a time");
    this.refute(share, (tracer) => this.derive(tracer, conflict));
    if (level === this.base || this.lacksEvidence || !this.tree.take(this.nodes[level - 1])) return false;
    this.leaf = this.nodes[level - 1];
    return true;
  }

  /** Some literals of the new cube have led to a conflict. */
  refuteByConflict(conflict: ClauseRef): false {
    this.refute(this.tree.shareOf(this.leaf), (tracer) => this.derive(tracer, conflict));
    return false;
  }

  /** Some literals of the new cube have made this one of them false. */
  refuteByLiteral(literal: Literal): false {
    const { core } = this;
    this.refute(this.tree.shareOf(this.leaf), (tracer) => {
      if (core.levels[literal >> 1] === 0) return tracer.unitStep(literal >> 1);
      return this.derive(tracer, core.reasonOf(literal >> 1), literal ^ 1);
    });
    return false;
  }

  /** Leaves the current cube to the others. */
  release(): void {
    if (this.leaf !== NO_NODE && !this.isRepeating) this.tree.release(this.leaf);
  }

  private count(share: number): void {
    if (!this.isRepeating) this.uncounted = this.tree.addFinished(this.uncounted + share);
  }

  /** The evidence against a cube is a step whose literals all negate literals of the cube. */
  private refute(share: number, stepBy: (tracer: ProofTracer) => number): void {
    const evidence = this.copy?.proof?.publish(stepBy(this.database.tracer as ProofTracer)) ?? 0;
    this.count(share);
    if (evidence === PRIVATE) this.lacksEvidence = true;
    else this.tree.refute(this.leaf, evidence);
  }

  private derive(tracer: ProofTracer, conflict: ClauseRef, further?: Literal): number {
    const clause = this.decisions.negatedDecisions();
    if (further !== undefined) clause.push(further);
    return tracer.derive(clause.items, clause.length, conflict);
  }

  /**
   * Derives the empty clause from the evidence against the leaves, and returns its step.
   *
   *   ¬C ∨ ¬x,  ¬C ∨ x  gives  ¬C      for a cube C that was split on x
   */
  private joinRefutations(): number {
    const { tree } = this;
    const { log } = this.database.tracer as ProofTracer;
    const steps = new Map<CubeNode, number>();
    const [pending, inner] = [[tree.root], [] as CubeNode[]];
    for (const node of pending) {
      const evidence = tree.evidenceOf(node);
      if (evidence >= 0) steps.set(node, this.copy?.proof?.cite(evidence) as number);
      else {
        inner.push(node);
        pending.push(...tree.childrenOf(node));
      }
    }
    for (const node of inner.reverse()) {
      const negated = tree.cubeOf(node).map((literal) => literal ^ 1);
      steps.set(node, log.add(ProofRule.Resolve, negated));
      for (const child of tree.childrenOf(node)) log.detail(steps.get(child) as number);
    }
    return steps.get(tree.root) as number;
  }
}
