import type { Task } from "../../../../base/task.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { HALF, compare, complement, type Rational } from "../../../../formula/rational.js";
import type { Context } from "../../../../kernel/engine.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import { comparisonSets } from "./comparisons.js";
import type { SuccessorBound, WitnessDemand, BoundLevels } from "./demand.js";
import { Justifier } from "./justifier.js";
import type { LemmaComparison, Law, WitnessLemma, Lemmas } from "./lemmas.js";
import { Skeleton } from "./skeleton.js";
import { BoundSide, type ValueRequirement, type Subformulas } from "./subformulas.js";

/** Shrinking costs a solve for each comparison, so it starts once a witness keeps failing. */
const LEMMAS_BEFORE_SHRINKING = 4;
const MIN_SHRUNK_LENGTH = 4;
const MAX_SHRUNK_LENGTH = 64;
const SHRINKING_CONFLICTS = 100;

/** A demand as formulas of one solver's skeleton. The witness's own bound comes first. */
export interface EncodedDemand {
  readonly bounds: SuccessorBound[];
  /** For each bound: the formula that it limits, and the formula that says so. */
  readonly counterparts: Formula[];
  readonly assumptions: Formula[];
  /** A formula for each of the demand's levels. */
  readonly levels: Formula[];
}

/** The requirements that a demand puts on the skeleton's formulas. A pin adds none: the parent justifies its value. */
export function requirementsOf({ bounds, counterparts }: EncodedDemand): ValueRequirement[] {
  return bounds.flatMap(({ isPinned, side }, at) => (isPinned ? [] : [2 * counterparts[at] + side]));
}

/**
 * Finds the values of one world at a time, with each modality as a variable. Demands come as assumptions, and all else
 * that it is told holds in every world, so it keeps what it has learned from one world to the next.
 */
export class WorldSolver {
  readonly skeleton: Skeleton;
  readonly justifier: Justifier;
  /** In the order in which it was told them. */
  readonly laws: Law[] = [];
  /** Whether one of its laws may hold only in witnessed models. */
  assumesWitness = false;
  private readonly ground: GroundSolver;
  private readonly isClassical: boolean;
  /** The lemmas that it has been told, and the modalities whose axiom it has been told. */
  private readonly known = new Set<WitnessLemma | Formula>();
  /**
   * The formulas that stand for levels, by gap: the lower anchor, then atoms that rise strictly towards the next one.
   */
  private readonly levelChains = new Map<number, Formula[]>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly run: Context,
  ) {
    const { budget, seed, stats } = run;
    this.isClassical = subformulas.problem.logic.values === 2;
    const skeleton = (this.skeleton = new Skeleton(subformulas, budget, this.isClassical));
    const ground = (this.ground = new GroundSolver(skeleton.formulas, subformulas.problem.logic, budget, {
      seed,
      stats,
    }));
    ground.points.theory.isSparse = this.isClassical;
    const weightOf = (atom: Formula): number => subformulas.weights[skeleton.originals.get(atom) ?? TRUE];
    this.justifier = new Justifier(skeleton.formulas, (atom) => ground.valueOf(atom), weightOf, budget);
  }

  /** Makes this the solver of the root. Returns what a countermodel needs of the skeleton's formulas. */
  *assumeProblem(): Task<ValueRequirement[]> {
    const { skeleton } = this;
    const { problem } = this.subformulas;
    const goal = yield* skeleton.copy(conclusionOf(problem));
    const roots = [2 * goal + BoundSide.Upper];
    this.assume(skeleton.compared(goal, TRUE, true));
    for (const premise of problem.premises) {
      const copy = yield* skeleton.copy(premise);
      roots.push(2 * copy + BoundSide.Lower);
      this.assume(copy);
      if (this.run.budget.due(16)) yield;
    }
    return roots;
  }

  knows(law: WitnessLemma | Formula): boolean {
    return this.known.has(law);
  }

  *learn(law: Law): Task<void> {
    this.known.add(law.kind === "lemma" ? law : law.modality);
    this.laws.push(law);
    this.assumesWitness ||= law.kind === "lemma" && law.assumesWitness;
    this.assume(yield* this.skeleton.statement(law));
    if (this.run.budget.due(32)) yield;
  }

  *encode(demand: WitnessDemand): Task<EncodedDemand> {
    const { levels, witness } = demand;
    const bounds = [witness, ...demand.common.bounds];
    const encoded: EncodedDemand = { bounds, counterparts: [], assumptions: [], levels: [] };
    for (const value of levels.values) encoded.levels.push(this.level(levels, value));
    for (const bound of bounds) {
      const own = yield* this.skeleton.counterpart({
        modality: bound.modality,
        isPinned: bound.isPinned,
        isMirrored: false,
      });
      const limit = this.level(levels, bound === witness ? demand.limit : bound.value);
      const [small, large] = bound.side === BoundSide.Upper ? [own, limit] : [limit, own];
      encoded.counterparts.push(own);
      encoded.assumptions.push(this.skeleton.compared(small, large, bound === witness && !demand.isAttained));
      if (this.run.budget.due(16)) yield;
    }
    return encoded;
  }

  /** Undefined if the conflicts run out first. */
  solve(assumptions: Formula[], maxConflicts = Infinity): Task<boolean | undefined> {
    const { stats } = this.run;
    stats.solves = (stats.solves ?? 0) + 1;
    this.justifier.nextRound();
    return this.ground.solveWithin(assumptions, maxConflicts);
  }

  /** Where the levels of a demand lie in the last model. */
  *levelsOf(encoded: EncodedDemand): Task<Rational[]> {
    const values: Rational[] = [];
    for (const level of encoded.levels) values.push(yield* this.justifier.valueOf(level));
    return values;
  }

  /**
   * Call this after `solve` has failed on a demand. Returns a new lemma that the values of the asking world violate.
   */
  *explain(demand: WitnessDemand, { bounds, assumptions }: EncodedDemand, lemmas: Lemmas): Task<WitnessLemma> {
    const witness = demand.witness.modality;
    const core = this.inUnsatCore(bounds, assumptions);
    let comparisons: LemmaComparison[] | undefined;
    for (const { set, isExact } of comparisonSets(core, demand, this.subformulas)) {
      comparisons = isExact && set.length <= core.length ? set : yield* this.refuted(set, Infinity);
      if (comparisons) break;
    }
    if (!comparisons) throw new Error("the comparisons of a failed demand can be met");
    if (lemmas.about(witness).length >= LEMMAS_BEFORE_SHRINKING && !this.isClassical)
      comparisons = yield* this.shrunk(comparisons);
    const assumesWitness = this.assumesWitness || comparisons.some((each) => each.assumesWitness);
    return lemmas.add({ witness, comparisons, assumesWitness, known: this.laws, knownCount: this.laws.length });
  }

  /** Drops the comparisons that the contradiction can easily do without. Each one left in can double the lemmas to come. */
  private *shrunk(comparisons: LemmaComparison[]): Task<LemmaComparison[]> {
    if (comparisons.length < MIN_SHRUNK_LENGTH || comparisons.length > MAX_SHRUNK_LENGTH) return comparisons;
    let kept = comparisons;
    for (const doubted of comparisons.toSorted((a, b) => +a.isStrict - +b.isStrict)) {
      const others = kept.filter((each) => each !== doubted);
      if (others.length < kept.length) kept = (yield* this.refuted(others, SHRINKING_CONFLICTS)) ?? kept;
    }
    return kept;
  }

  /** Some of the comparisons that cannot all be repeated here, if that shows within so many conflicts. */
  private *refuted(candidates: LemmaComparison[], maxConflicts: number): Task<LemmaComparison[] | undefined> {
    const assumptions = yield* this.skeleton.counterparts(candidates);
    const isSolvable = yield* this.solve(assumptions, maxConflicts);
    return isSolvable === false ? this.inUnsatCore(candidates, assumptions) : undefined;
  }

  /** The solver logs no proof here, so the source that is given for the formula is never read. */
  private assume(formula: Formula): void {
    this.ground.give(formula, "goal");
  }

  /** The items whose assumptions the last contradiction used. Item i belongs to assumption i. */
  private inUnsatCore<T>(items: T[], assumptions: Formula[]): T[] {
    const failed = new Set(this.ground.solver.failedAssumptions());
    return items.filter((_, at) => failed.delete(this.ground.unfolding.literal(TRUE, assumptions[at], 0)));
  }

  /**
   * The formula for a level. It is an atom and not a constant, so that what the solver learns applies to other demands
   * too.
   */
  private level(levels: BoundLevels, value: Rational): Formula {
    const { formulas } = this.skeleton;
    const { anchors, isMirrored } = this.subformulas;
    const { gap, step } = levels.positionOf(value);
    if (step === 0) return formulas.constant(value);
    if (isMirrored && compare(value, HALF) > 0) return formulas.unary(Kind.Inv, this.level(levels, complement(value)));
    const chain = this.levelChains.get(gap) ?? [formulas.constant(anchors[gap])];
    this.levelChains.set(gap, chain);
    while (chain.length <= step) {
      const atom = this.skeleton.atom(`level ${gap} ${chain.length}`);
      this.assume(this.skeleton.compared(chain[chain.length - 1], atom, true));
      this.assume(this.skeleton.compared(atom, formulas.constant(anchors[gap + 1]), true));
      chain.push(atom);
    }
    return chain[step];
  }
}
