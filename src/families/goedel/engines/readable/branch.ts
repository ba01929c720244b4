import { FALSE, TRUE, type Formula } from "../../../../formula/formulas.js";
import type { AtomBound, DecompositionCalculus, BranchItem, DecompositionRule } from "./calculus.js";
import { BOTTOM, TOP, type ConstraintEdge } from "./constraint-graph.js";

/** How many waiting items with a branching rule are compared before one is chosen. */
const BRANCHING_ITEMS_COMPARED = 48;

/** What `restore` needs to take a branch back. */
export interface BranchCheckpoint {
  items: number;
  edges: number;
  atoms: number;
  linearItems: number;
  branchingItems: number;
  nextLinear: number;
  nextBranching: number;
}

/**
 * The branch that a `Tableau` is working on. An item is known by its position. An item without a rule adds edges to the
 * constraint graph, and their tag is its position + 1, so that a contradiction can be traced back to items.
 */
export class Branch {
  readonly items: BranchItem[] = [];
  readonly edges: ConstraintEdge[] = [];
  /** The formula at each node of the constraint graph. */
  readonly atoms: Formula[] = [FALSE, TRUE];
  /** The positions of an axiom's items, once there is one. */
  axiom: number[] | undefined;
  /** Whether a rule has replaced the item at each position. */
  readonly isReplaced: boolean[] = [];
  /** Work done since the caller last set this to 0. */
  work = 0;
  private readonly positions = new Map<BranchItem, number>();
  private readonly nodes = new Map([
    [FALSE, BOTTOM],
    [TRUE, TOP],
  ]);
  private readonly analyses = new Map<BranchItem, DecompositionRule | AtomBound[]>();
  /** Positions of items whose rule has one branch, and of those whose rule has several. */
  private readonly linearItems: number[] = [];
  private readonly branchingItems: number[] = [];
  private nextLinear = 0;
  private nextBranching = 0;

  constructor(private readonly calculus: DecompositionCalculus) {}

  add(items: readonly BranchItem[]): void {
    for (const item of items) {
      if (this.axiom || this.positions.has(item)) continue;
      const position = this.items.push(item) - 1;
      this.positions.set(item, position);
      this.isReplaced[position] = false;
      this.work += 8;
      const partner = this.positions.get(this.calculus.axiomPartnerOf(item));
      if (partner !== undefined) {
        this.axiom = [partner, position];
        continue;
      }
      const analysis = this.analysisOf(item);
      if ("branches" in analysis)
        (analysis.branches.length === 1 ? this.linearItems : this.branchingItems).push(position);
      else {
        for (const [low, high, isStrict] of analysis) {
          this.edges.push({ from: this.nodeOf(low), to: this.nodeOf(high), isStrict, tag: position + 1 });
        }
      }
    }
  }

  ruleAt(position: number): DecompositionRule {
    return this.analysisOf(this.items[position]) as DecompositionRule;
  }

  /** The next item whose rule does not split, or −1. */
  takeLinear(): number {
    return this.nextLinear < this.linearItems.length ? this.linearItems[this.nextLinear++] : -1;
  }

  /**
   * The waiting item whose rule leaves the fewest branches that do not close at once. An item is skipped if one of its
   * branches would add nothing. Returns −1 if none is left.
   */
  chooseBranching(): number {
    const { branchingItems, positions, calculus } = this;
    const isAxiom = (item: BranchItem): boolean =>
      calculus.axiomPartnerOf(item) === item || positions.has(calculus.axiomPartnerOf(item));
    let [best, fewest] = [-1, Infinity];
    for (
      let at = this.nextBranching, compared = 0;
      at < branchingItems.length && compared < BRANCHING_ITEMS_COMPARED && fewest > 0;
      at++
    ) {
      const { branches } = this.ruleAt(branchingItems[at]);
      this.work += branches.length;
      if (this.isReplaced[branchingItems[at]] || branches.some((items) => items.every((item) => positions.has(item)))) {
        if (at === this.nextBranching) this.nextBranching++;
        continue;
      }
      compared++;
      const open = branches.filter((items) => !items.some(isAxiom)).length;
      if (open < fewest) [best, fewest] = [branchingItems[at], open];
    }
    return best;
  }

  checkpoint(): BranchCheckpoint {
    const { items, edges, atoms, linearItems, branchingItems, nextLinear, nextBranching } = this;
    return {
      items: items.length,
      edges: edges.length,
      atoms: atoms.length,
      linearItems: linearItems.length,
      branchingItems: branchingItems.length,
      nextLinear,
      nextBranching,
    };
  }

  restore(checkpoint: BranchCheckpoint): void {
    while (this.items.length > checkpoint.items) this.positions.delete(this.items.pop() as BranchItem);
    while (this.atoms.length > checkpoint.atoms) this.nodes.delete(this.atoms.pop() as Formula);
    this.edges.length = checkpoint.edges;
    this.linearItems.length = checkpoint.linearItems;
    this.branchingItems.length = checkpoint.branchingItems;
    this.nextLinear = checkpoint.nextLinear;
    this.nextBranching = checkpoint.nextBranching;
    this.axiom = undefined;
  }

  /** The atom's node in the constraint graph. One that the branch does not bound counts as ⊥. */
  findNode(atom: Formula): number {
    return this.nodes.get(atom) ?? BOTTOM;
  }

  private nodeOf(atom: Formula): number {
    if (!this.nodes.has(atom)) this.nodes.set(atom, this.atoms.push(atom) - 1);
    return this.findNode(atom);
  }

  private analysisOf(item: BranchItem): DecompositionRule | AtomBound[] {
    let analysis = this.analyses.get(item);
    if (!analysis) {
      this.analyses.set(item, (analysis = this.calculus.analyse(item)));
      this.work += 16 * ("branches" in analysis ? analysis.branches.length + analysis.branches[0].length : 1);
    }
    return analysis;
  }
}
