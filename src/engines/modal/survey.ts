import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Formula } from "../../logic/formulas.js";
import { conclusionOf, type Problem } from "../../logic/problem.js";
import { showRational } from "../../logic/rational.js";
import { Side, type Needs } from "./needs.js";
import type { Tableau } from "./tableau.js";
import type { Link, Modality, Scope, World } from "./worlds.js";

/** What the solver's model needs of one scope. */
export class Demands {
  /** Boxes that must be high and diamonds that must be low. They bind every member. */
  readonly universals: Modality[] = [];
  /** Boxes that must be low and diamonds that must be high. Each needs a witness. */
  readonly existentials: Modality[] = [];
  /** The successors, or the cluster. */
  readonly members: World[] = [];
  /** How many of each have been paired with all members. */
  pairedUniversals = 0;
  pairedExistentials = 0;
  isWaiting = false;
}

/** Clauses that the model needs and the solver lacks: a witness, links into a member, or both. */
export interface Gap {
  readonly scope: Scope;
  /** A member, or the modality whose witness is missing. */
  readonly target: { member: World } | { member?: undefined; modality: Modality };
  readonly universals: Modality[];
}

/**
 * One walk over the solver's model, from the root through the worlds that it needs. Without gaps, those worlds are a
 * countermodel.
 */
export class Survey {
  readonly demands = new Map<Scope, Demands>();
  /** The leaves of the atoms that matter, each with the sides that it is needed on, as bits. */
  readonly atoms = new Map<Formula, number>();
  /** Modalities that borrow the witness of another, because both make the same demand in formulas and values. */
  readonly standIns = new Map<Modality, Modality>();
  /** In depth-first order. */
  readonly gaps: Gap[] = [];
  /** Members of which the model needs nothing modal. */
  finishedWorlds = 0;
  /** Guesses of earlier rounds that are now needed for the first time. */
  confirmed = 0;
  /** How many links may still be guessed. Undefined during the walk over the model. */
  private allowance: number | undefined;
  private readonly waiting: Scope[] = [];
  private readonly uniform: [Modality, Side][] = [];
  /** The witness that serves each demand, by the formulas and values that make up the demand. */
  private readonly served = new Map<string, Modality>();
  private modalLeaves = 0;

  constructor(
    private readonly tableau: Tableau,
    readonly needs: Needs,
    private readonly budget: Budget,
  ) {}

  *walk(problem: Problem): Task<void> {
    this.needs.nextRound();
    for (const premise of problem.premises) yield* this.needs.follow(premise, Side.Lower, false, this.report);
    yield* this.needs.follow(conclusionOf(problem), Side.Upper, false, this.report);
    yield* this.drain();
  }

  /**
   * Fills the gaps, then goes on from them without a model, making up to `allowance` links that may be needed next.
   * Returns how many it guessed. Without guesses a chain of n modalities would take n rounds of n steps each.
   */
  *fill(gaps: Gap[], allowance: number): Task<number> {
    const made: [Link, Side][] = [];
    for (const { scope, target, universals } of gaps) {
      let member = target.member;
      if (target.member === undefined) {
        const link = target.modality.witness ?? (yield* this.tableau.addWitness(target.modality, false));
        made.push([link, existentialSide(target.modality)]);
        if (!target.modality.isUniform) this.demandsOf(scope).members.push(link.world);
        else made.push([link, universalSide(target.modality)]);
        member = link.world;
      }
      for (const modality of universals) {
        made.push([yield* this.tableau.addLink(modality, member as World, false), universalSide(modality)]);
      }
    }
    this.allowance = allowance;
    if (allowance > 0) for (const [link, side] of made.reverse()) yield* this.follow(link, side);
    yield* this.drain();
    return allowance - this.allowance;
  }

  private readonly report = (leaf: Formula, side: Side): void => {
    const { worlds } = this.tableau;
    if (worlds.weightOf(leaf) === 0) {
      this.atoms.set(leaf, (this.atoms.get(leaf) ?? 0) | (1 << side));
      return;
    }
    this.modalLeaves++;
    const modality = worlds.modalityOf(leaf);
    if (modality.isUniform) {
      this.uniform.push([modality, side]);
      return;
    }
    const demands = this.demandsOf(modality.scope);
    (side === universalSide(modality) ? demands.universals : demands.existentials).push(modality);
    if (!demands.isWaiting) this.waiting.push(modality.scope);
    demands.isWaiting = true;
  };

  private demandsOf(scope: Scope): Demands {
    let demands = this.demands.get(scope);
    if (!demands) {
      this.demands.set(scope, (demands = new Demands()));
      if (this.tableau.isEpistemic) demands.members.push(scope.owner);
    }
    return demands;
  }

  private *drain(): Task<void> {
    while (this.allowance === undefined || this.allowance > 0) {
      const uniform = this.uniform.pop();
      const scope = uniform ? undefined : this.waiting.pop();
      if (uniform) yield* this.unwrap(...uniform);
      else if (scope) yield* this.pair(scope, this.demandsOf(scope));
      else return;
      if (this.budget.due(16)) yield;
    }
  }

  /** One clause needs no world, and so is not worth a round of its own. */
  private *unwrap(modality: Modality, side: Side): Task<void> {
    if (modality.witness) yield* this.follow(modality.witness, side);
    else if (this.allowance === undefined)
      this.gaps.push({ scope: modality.scope, target: { modality }, universals: [] });
    else if (this.mayGuess()) yield* this.follow(yield* this.tableau.addWitness(modality, true), side);
  }

  /** Pairs the scope's new universals with its old members, and all of its universals with its new witnesses. */
  private *pair(scope: Scope, demands: Demands): Task<void> {
    demands.isWaiting = false;
    // In s5g the lists can grow meanwhile; the scope is then waiting again.
    const universals = demands.universals.slice();
    const newUniversals = universals.slice(demands.pairedUniversals);
    const existentials = demands.existentials.slice(demands.pairedExistentials);
    demands.pairedUniversals = universals.length;
    demands.pairedExistentials = demands.existentials.length;
    if (newUniversals.length > 0) for (const member of demands.members) yield* this.bind(scope, newUniversals, member);
    const canShare = this.allowance === undefined && !this.tableau.isEpistemic && existentials.length > 0;
    const context =
      canShare &&
      universals
        .map((modality) => this.describe(modality))
        .sort()
        .join();
    for (const own of existentials) {
      let modality = own;
      if (context !== false) {
        const demand = `${this.describe(own)};${context}`;
        modality = this.served.get(demand) ?? own;
        this.served.set(demand, modality);
        if (this.budget.due(universals.length)) yield;
      }
      if (modality === own) yield* this.witness(scope, demands, modality, universals);
      else if (modality.witness) {
        this.standIns.set(own, modality);
        demands.members.push(modality.witness.world);
      }
    }
  }

  private describe(modality: Modality): string {
    return `${modality.formula}=${showRational(this.needs.valueOf(modality.leaf))}`;
  }

  private *witness(scope: Scope, demands: Demands, modality: Modality, universals: Modality[]): Task<void> {
    let link = modality.witness;
    if (!link) {
      if (this.allowance === undefined) this.gaps.push({ scope, target: { modality }, universals });
      if (!this.mayGuess()) return;
      link = yield* this.tableau.addWitness(modality, true);
    }
    demands.members.push(link.world);
    const [modalLeaves, gaps] = [this.modalLeaves, this.gaps.length];
    yield* this.bind(scope, universals, link.world);
    yield* this.follow(link, existentialSide(modality));
    if (modalLeaves === this.modalLeaves && gaps === this.gaps.length) this.finishedWorlds++;
  }

  private *bind(scope: Scope, universals: Modality[], member: World): Task<void> {
    const missing: Modality[] = [];
    for (const modality of universals) {
      let link = modality.links?.get(member);
      if (!link && this.mayGuess()) link = yield* this.tableau.addLink(modality, member, true);
      if (link) yield* this.follow(link, universalSide(modality));
      else missing.push(modality);
      if (this.budget.due(4)) yield;
    }
    if (missing.length > 0 && this.allowance === undefined) {
      this.gaps.push({ scope, target: { member }, universals: missing });
    }
  }

  private follow(link: Link, side: Side): Task<void> {
    const isGuess = this.allowance !== undefined;
    if (link.isGuess && !isGuess) {
      link.isGuess = false;
      this.confirmed++;
    }
    return this.needs.follow(link.body, side, isGuess, this.report);
  }

  private mayGuess(): boolean {
    if (this.allowance === undefined || this.allowance <= 0) return false;
    this.allowance--;
    return true;
  }
}

function universalSide(modality: Modality): Side {
  return modality.isBox ? Side.Lower : Side.Upper;
}

function existentialSide(modality: Modality): Side {
  return modality.isBox ? Side.Upper : Side.Lower;
}
