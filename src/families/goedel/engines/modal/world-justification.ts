import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { ONE, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Bound } from "./demand.js";
import { Side, type Need, type Subformulas } from "./subformulas.js";
import type { WorldSolver } from "./world-solver.js";

/** How the worlds see each other: as in K, as in s5g, or as in a model of s5g that has only one. */
export type Access = "separate" | "clustered" | "single";

/** What the values of one world rest on, in its solver's last model. */
export class Reading {
  /** By agent. */
  readonly universals = new Map<SymbolId, Bound[]>();
  readonly existentials: Bound[] = [];
  /** In s5g: modalities of the cluster that this world joined. The world that opened it answers for them. */
  readonly inherited: Need[] = [];
  /** In s5g: needs that rest on an axiom that the solver lacks. */
  readonly ungrounded: Need[] = [];
  /** How accessible this world is from its parent: fully, unless something needs the degree to be low. */
  degree = ONE;
  /** How many needs of modalities there are. */
  size = 0;
  universalCount = 0;
  /** The sides on which each atom is needed, as bits, and its value. */
  private readonly neededAtoms = new Map<Formula, { sides: number; value: Rational }>();
  private readonly pending: Need[] = [];

  constructor(
    private readonly subformulas: Subformulas,
    private readonly world: WorldSolver,
    private readonly access: Access,
    /** The agent of the modality that this world witnesses. */
    private readonly agent: SymbolId | undefined,
  ) {}

  /** Takes a formula of the skeleton. */
  *follow(formula: Formula, side: Side): Task<void> {
    const { skeleton, needs } = this.world;
    yield* needs.follow(formula, side, this.report);
    for (let need = this.pending.pop(); need !== undefined; need = this.pending.pop()) {
      yield* needs.follow(yield* skeleton.copy(need >> 1), need & 1, this.report);
    }
  }

  isUniform(modality: Formula): boolean {
    return this.access === "single" || this.subformulas.isUniform(modality);
  }

  valueOf(leaf: Formula): Rational {
    return this.world.needs.leafValue(this.world.skeleton.leaf(leaf));
  }

  /** An atom that only has to be high enough gets the value 1, and one that only has to be low enough is left at 0. */
  atoms(): [Formula, Rational][] {
    return [...this.neededAtoms]
      .filter(([, { sides }]) => sides & (1 << Side.Lower))
      .sort(([a], [b]) => a - b)
      .map(([atom, { sides, value }]) => [atom, sides & (1 << Side.Upper) ? value : ONE]);
  }

  private readonly report = (atom: Formula, side: Side): void => {
    const { subformulas } = this;
    const hasClusters = this.access !== "separate";
    const leaf = this.world.skeleton.originals.get(atom);
    if (leaf === undefined) {
      if (side === Side.Upper) this.degree = this.world.needs.leafValue(atom);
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
      else this.ungrounded.push(2 * leaf + side);
    }
    if (isUniform) return;
    const bound = { modality: leaf, isPinned: false, side, value: this.valueOf(leaf) };
    this.universalCount += +isUniversal;
    if (!isUniversal) this.existentials.push(bound);
    else if (this.universals.has(agent)) this.universals.get(agent)?.push(bound);
    else this.universals.set(agent, [bound]);
  };
}
