import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Kind, TRUE, type Formula } from "../../logic/formulas.js";
import { HALF, compare, complement, type Rational } from "../../logic/rational.js";
import { GroundSolver } from "../sat/ground-solver.js";
import { comparisonSets, type Candidate } from "./comparisons.js";
import type { Bound, Demand, Levels } from "./demand.js";
import type { Law, Lemma, Lemmas } from "./lemmas.js";
import { Needs } from "./needs.js";
import { Skeleton } from "./skeleton.js";
import { Side, type Subformulas } from "./subformulas.js";

/** Shrinking costs a solve for each comparison, so it starts once a witness keeps failing. */
const LEMMAS_BEFORE_SHRINKING = 4;
const MIN_SHRUNK_LENGTH = 4;
const MAX_SHRUNK_LENGTH = 64;
const SHRINKING_CONFLICTS = 100;

/** A demand in the words of one solver. */
export interface Question {
  readonly bounds: Bound[];
  /** For each bound: the formula that it limits, and the formula that says so. */
  readonly counterparts: Formula[];
  readonly assumptions: Formula[];
  /** A formula for each of the demand's levels. */
  readonly levels: Formula[];
}

/**
 * Finds the values of one world at a time, with each modality as a variable. Demands come as assumptions, and all else
 * that it is told holds in every world, so it keeps what it has learned from one world to the next.
 */
export class WorldSolver {
  readonly skeleton: Skeleton;
  readonly needs: Needs;
  /** In the order in which it was told them. */
  readonly laws: Law[] = [];
  /** One of its laws holds only in witnessed models, for all that is known. */
  assumesWitness = false;
  private readonly ground: GroundSolver;
  private readonly isClassical: boolean;
  /** Lemmas, and the modalities of axioms. */
  private readonly known = new Set<Lemma | Formula>();
  /** By gap: the lower anchor, then atoms that rise strictly towards the next. */
  private readonly ladders = new Map<number, Formula[]>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly budget: Budget,
    private readonly settings: { seed: number; stats: Record<string, number> },
  ) {
    this.isClassical = subformulas.problem.logic.values === 2;
    const skeleton = (this.skeleton = new Skeleton(subformulas, budget, this.isClassical));
    const ground = (this.ground = new GroundSolver(skeleton.formulas, subformulas.problem.logic, budget, settings));
    ground.points.theory.isSparse = this.isClassical;
    const weightOf = (atom: Formula): number => subformulas.weights[skeleton.originals.get(atom) ?? TRUE];
    this.needs = new Needs(skeleton.formulas, (atom) => ground.valueOf(atom), weightOf, budget);
  }

  /** For good. Nothing is logged, so the justification is never read. */
  *assume(formula: Formula): Task<void> {
    yield* this.ground.assume(formula, "goal");
  }

  knows(law: Lemma | Formula): boolean {
    return this.known.has(law);
  }

  *learn(law: Law): Task<void> {
    this.known.add(law.kind === "lemma" ? law : law.modality);
    this.laws.push(law);
    this.assumesWitness ||= law.kind === "lemma" && law.assumesWitness;
    yield* this.assume(yield* this.skeleton.statement(law));
  }

  *pose(demand: Demand): Task<Question> {
    const { levels, witness } = demand;
    const bounds = [witness, ...demand.context.bounds];
    const question: Question = { bounds, counterparts: [], assumptions: [], levels: [] };
    for (const value of levels.values) question.levels.push(this.level(levels, value));
    for (const bound of bounds) {
      const own = yield* this.skeleton.counterpart({
        modality: bound.modality,
        isPinned: bound.isPinned,
        isMirrored: false,
      });
      const limit = this.level(levels, bound === witness ? demand.limit : bound.value);
      const [small, large] = bound.side === Side.Upper ? [own, limit] : [limit, own];
      question.counterparts.push(own);
      question.assumptions.push(this.skeleton.compared(small, large, bound === witness && !demand.isAttained));
      if (this.budget.due(16)) yield;
    }
    return question;
  }

  /** Undefined if the conflicts run out first. */
  solve(assumptions: Formula[], maxConflicts = Infinity): Task<boolean | undefined> {
    const { stats } = this.settings;
    stats.solves = (stats.solves ?? 0) + 1;
    this.needs.nextRound();
    return this.ground.solveWithin(assumptions, maxConflicts);
  }

  /** After `solve` has failed on a question: a lemma that the asking world's values violate. */
  *explain(demand: Demand, { bounds, assumptions }: Question, lemmas: Lemmas): Task<Lemma> {
    const witness = demand.witness.modality;
    const blamed = this.toBlame(bounds, assumptions);
    let comparisons: Candidate[] | undefined;
    for (const { set, isExact } of comparisonSets(blamed, demand, this.subformulas)) {
      comparisons = isExact && set.length <= blamed.length ? set : yield* this.refuted(set, Infinity);
      if (comparisons) break;
    }
    if (!comparisons) throw new Error("the comparisons of a failed demand can be met");
    if (lemmas.about(witness).length >= LEMMAS_BEFORE_SHRINKING && !this.isClassical)
      comparisons = yield* this.shrunk(comparisons);
    const assumesWitness = this.assumesWitness || comparisons.some((each) => each.assumesWitness);
    return lemmas.add({ witness, comparisons, assumesWitness, known: this.laws, knownCount: this.laws.length });
  }

  /** Drops the comparisons that the contradiction can easily do without. Each one left in can double the lemmas to come. */
  private *shrunk(comparisons: Candidate[]): Task<Candidate[]> {
    if (comparisons.length < MIN_SHRUNK_LENGTH || comparisons.length > MAX_SHRUNK_LENGTH) return comparisons;
    let kept = comparisons;
    for (const doubted of comparisons.toSorted((a, b) => +a.isStrict - +b.isStrict)) {
      const others = kept.filter((each) => each !== doubted);
      if (others.length < kept.length) kept = (yield* this.refuted(others, SHRINKING_CONFLICTS)) ?? kept;
    }
    return kept;
  }

  /** Some of the comparisons that cannot all be repeated here, if that shows within so many conflicts. */
  private *refuted(candidates: Candidate[], maxConflicts: number): Task<Candidate[] | undefined> {
    const assumptions = yield* this.skeleton.counterparts(candidates);
    const isSolvable = yield* this.solve(assumptions, maxConflicts);
    return isSolvable === false ? this.toBlame(candidates, assumptions) : undefined;
  }

  private toBlame<T>(items: T[], assumptions: Formula[]): T[] {
    const failed = new Set(this.ground.solver.failedAssumptions());
    return items.filter((_, at) => failed.delete(this.ground.unfolding.literal(TRUE, assumptions[at], 0)));
  }

  private level(levels: Levels, value: Rational): Formula {
    const { formulas } = this.skeleton;
    const { anchors, isMirrored } = this.subformulas;
    const { gap, step } = levels.placeOf(value);
    if (step === 0) return formulas.constant(value);
    if (isMirrored && compare(value, HALF) > 0) return formulas.unary(Kind.Inv, this.level(levels, complement(value)));
    const ladder = this.ladders.get(gap) ?? [formulas.constant(anchors[gap])];
    this.ladders.set(gap, ladder);
    while (ladder.length <= step) {
      const rung = this.skeleton.atom(`level ${gap} ${ladder.length}`);
      this.ground.give(this.skeleton.compared(ladder[ladder.length - 1], rung, true), "goal");
      this.ground.give(this.skeleton.compared(rung, formulas.constant(anchors[gap + 1]), true), "goal");
      ladder.push(rung);
    }
    return ladder[step];
  }
}
