import { FALSE, TRUE, type Formula } from "../../../../formula/formulas.js";
import type { Bound, Calculus, Item, Rule } from "./calculus.js";
import { BOTTOM, TOP, type Edge } from "./constraint-graph.js";

/** How many waiting splits are compared before one is chosen. */
const SPLITS_COMPARED = 48;

/** What `restore` needs to take a branch back. */
export interface Checkpoint {
  items: number;
  edges: number;
  atoms: number;
  singles: number;
  splits: number;
  nextSingle: number;
  nextSplit: number;
}

/** The current branch of a decomposition. An item is known by its position, and an edge's tag is that position + 1. */
export class Branch {
  readonly items: Item[] = [];
  readonly edges: Edge[] = [];
  /** The formula at each node of the order graph. */
  readonly atoms: Formula[] = [FALSE, TRUE];
  /** The positions of an axiom's items, once there is one. */
  axiom: number[] | undefined;
  /** Whether a rule has replaced the item at each position. */
  readonly isReplaced: boolean[] = [];
  /** Work done since the caller last set this to 0. */
  work = 0;
  private readonly positions = new Map<Item, number>();
  private readonly nodes = new Map([
    [FALSE, BOTTOM],
    [TRUE, TOP],
  ]);
  private readonly analyses = new Map<Item, Rule | Bound[]>();
  /** Positions of items whose rule has one branch, and of those whose rule has several. */
  private readonly singles: number[] = [];
  private readonly splits: number[] = [];
  private nextSingle = 0;
  private nextSplit = 0;

  constructor(private readonly calculus: Calculus) {}

  add(items: readonly Item[]): void {
    for (const item of items) {
      if (this.axiom || this.positions.has(item)) continue;
      const position = this.items.push(item) - 1;
      this.positions.set(item, position);
      this.isReplaced[position] = false;
      this.work += 8;
      const partner = this.positions.get(this.calculus.partnerOf(item));
      if (partner !== undefined) {
        this.axiom = [partner, position];
        continue;
      }
      const analysis = this.analysisOf(item);
      if ("branches" in analysis) (analysis.branches.length === 1 ? this.singles : this.splits).push(position);
      else {
        for (const [low, high, isStrict] of analysis) {
          this.edges.push({ from: this.nodeOf(low), to: this.nodeOf(high), isStrict, tag: position + 1 });
        }
      }
    }
  }

  ruleAt(position: number): Rule {
    return this.analysisOf(this.items[position]) as Rule;
  }

  /** The next item whose rule does not split, or −1. */
  takeSingle(): number {
    return this.nextSingle < this.singles.length ? this.singles[this.nextSingle++] : -1;
  }

  /** The waiting split with the fewest branches that do not close at once, or −1 if none would add anything. */
  chooseSplit(): number {
    const { splits, positions, calculus } = this;
    const isAxiom = (item: Item): boolean =>
      calculus.partnerOf(item) === item || positions.has(calculus.partnerOf(item));
    let [best, fewest] = [-1, Infinity];
    for (let at = this.nextSplit, compared = 0; at < splits.length && compared < SPLITS_COMPARED && fewest > 0; at++) {
      const { branches } = this.ruleAt(splits[at]);
      this.work += branches.length;
      if (this.isReplaced[splits[at]] || branches.some((items) => items.every((item) => positions.has(item)))) {
        if (at === this.nextSplit) this.nextSplit++;
        continue;
      }
      compared++;
      const open = branches.filter((items) => !items.some(isAxiom)).length;
      if (open < fewest) [best, fewest] = [splits[at], open];
    }
    return best;
  }

  checkpoint(): Checkpoint {
    const { items, edges, atoms, singles, splits, nextSingle, nextSplit } = this;
    return {
      items: items.length,
      edges: edges.length,
      atoms: atoms.length,
      singles: singles.length,
      splits: splits.length,
      nextSingle,
      nextSplit,
    };
  }

  restore(checkpoint: Checkpoint): void {
    while (this.items.length > checkpoint.items) this.positions.delete(this.items.pop() as Item);
    while (this.atoms.length > checkpoint.atoms) this.nodes.delete(this.atoms.pop() as Formula);
    this.edges.length = checkpoint.edges;
    this.singles.length = checkpoint.singles;
    this.splits.length = checkpoint.splits;
    this.nextSingle = checkpoint.nextSingle;
    this.nextSplit = checkpoint.nextSplit;
    this.axiom = undefined;
  }

  /** The atom's node in the order graph. One that the branch does not bound counts as ⊥. */
  findNode(atom: Formula): number {
    return this.nodes.get(atom) ?? BOTTOM;
  }

  private nodeOf(atom: Formula): number {
    if (!this.nodes.has(atom)) this.nodes.set(atom, this.atoms.push(atom) - 1);
    return this.findNode(atom);
  }

  private analysisOf(item: Item): Rule | Bound[] {
    let analysis = this.analyses.get(item);
    if (!analysis) {
      this.analyses.set(item, (analysis = this.calculus.analyse(item)));
      this.work += 16 * ("branches" in analysis ? analysis.branches.length + analysis.branches[0].length : 1);
    }
    return analysis;
  }
}
