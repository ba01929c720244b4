import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { ONE, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { SuccessorBound } from "./demand.js";
import { BoundSide, type ValueRequirement, type Subformulas } from "./subformulas.js";
import type { WorldSolver } from "./world-solver.js";

/**
 * How worlds see each other. `separate`: each has successors of its own, as in K. `clustered`: they form the clusters
 * of s5g. `single`: there is one world, which sees itself.
 */
export type Accessibility = "separate" | "clustered" | "single";

/**
 * Collects what one world's values rest on, in its solver's last model: the atoms whose values matter, and the bounds
 * that the modalities put on other worlds.
 */
export class WorldJustification {
  /** The bounds that every successor must respect, by agent. */
  readonly universals = new Map<SymbolId, SuccessorBound[]>();
  /** The bounds that each need a witness. */
  readonly existentials: SuccessorBound[] = [];
  /**
   * In s5g: requirements on modalities of the cluster that this world joined. They have one value throughout the
   * cluster, so the world that opened it must justify them.
   */
  readonly inherited: ValueRequirement[] = [];
  /** In s5g: requirements on modalities whose `ClusterAxiom` the solver has not been told yet. */
  readonly lackingAxiom: ValueRequirement[] = [];
  /** How accessible this world is from its parent: fully, unless something needs the degree to be low. */
  degree = ONE;
  /** How many requirements on modalities have been collected. */
  size = 0;
  universalCount = 0;
  /** The sides on which each atom is needed, as bits, and its value. */
  private readonly neededAtoms = new Map<Formula, { sides: number; value: Rational }>();
  private readonly pending: ValueRequirement[] = [];

  constructor(
    private readonly subformulas: Subformulas,
    private readonly world: WorldSolver,
    private readonly access: Accessibility,
    /** The agent of the modality that this world witnesses. */
    private readonly agent: SymbolId | undefined,
  ) {}

  /** Collects what a requirement on a formula of the skeleton rests on. */
  *follow(formula: Formula, side: BoundSide): Task<void> {
    const { skeleton, justifier } = this.world;
    yield* justifier.follow(formula, side, this.report);
    for (let requirement = this.pending.pop(); requirement !== undefined; requirement = this.pending.pop()) {
      yield* justifier.follow(yield* skeleton.copy(requirement >> 1), requirement & 1, this.report);
    }
  }

  isUniform(modality: Formula): boolean {
    return this.access === "single" || this.subformulas.isUniform(modality);
  }

  valueOf(leaf: Formula): Rational {
    return this.world.justifier.leafValue(this.world.skeleton.leaf(leaf));
  }

  /** An atom that only has to be high enough gets the value 1, and one that only has to be low enough is left at 0. */
  atoms(): [Formula, Rational][] {
    return [...this.neededAtoms]
      .filter(([, { sides }]) => sides & (1 << BoundSide.Lower))
      .sort(([a], [b]) => a - b)
      .map(([atom, { sides, value }]) => [atom, sides & (1 << BoundSide.Upper) ? value : ONE]);
  }

  private readonly report = (atom: Formula, side: BoundSide): void => {
    const { subformulas } = this;
    const hasClusters = this.access !== "separate";
    const leaf = this.world.skeleton.originals.get(atom);
    // The only atom here that stands for no leaf is the degree of access.
    if (leaf === undefined) {
      if (side === BoundSide.Upper) this.degree = this.world.justifier.leafValue(atom);
      return;
    }
    if (!subformulas.isModality(leaf)) {
      const sides = (this.neededAtoms.get(leaf)?.sides ?? 0) | (1 << side);
      this.neededAtoms.set(leaf, { sides, value: this.valueOf(leaf) });
      return;
    }
    this.size++;
    const agent = subformulas.formulas.label(leaf);
    if (hasClusters && agent === this.agent) {
      this.inherited.push(2 * leaf + side);
      return;
    }
    const isUniform = hasClusters && this.isUniform(leaf);
    const isUniversal = subformulas.isUniversal(leaf, side);
    if (isUniform || (hasClusters && isUniversal)) {
      // This world is a member of the cluster, so the bound applies to the body here.
      if (this.world.knows(leaf)) this.pending.push(2 * subformulas.bodyOf(leaf) + side);
      else this.lackingAxiom.push(2 * leaf + side);
    }
    if (isUniform) return;
    const bound = { modality: leaf, isPinned: false, side, value: this.valueOf(leaf) };
    this.universalCount += +isUniversal;
    if (!isUniversal) this.existentials.push(bound);
    else if (this.universals.has(agent)) this.universals.get(agent)?.push(bound);
    else this.universals.set(agent, [bound]);
  };
}
