import type { Task } from "../../../../base/task.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { HALF, compare, complement, type Rational } from "../../../../formula/rational.js";
import type { Context } from "../../../../kernel/engine.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import { comparisonSets } from "./comparisons.js";
import type { Bound, Demand, Levels } from "./demand.js";
import type { Comparison, Law, Lemma, Lemmas, Term } from "./lemmas.js";
import { Needs } from "./justifier.js";
import type { Reading } from "./world-justification.js";
import { Skeleton } from "./skeleton.js";
import { Side, type Need, type Subformulas } from "./subformulas.js";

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

/** What a successor needs of the skeleton's formulas. A pin only limits what it may count on. */
export function rootsOf({ bounds, counterparts }: Question): Need[] {
  return bounds.flatMap(({ isPinned, side }, at) => (isPinned ? [] : [2 * counterparts[at] + side]));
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
    this.needs = new Needs(skeleton.formulas, (atom) => ground.valueOf(atom), weightOf, budget);
  }

  /** Makes this the solver of the root. Returns what a countermodel needs of the skeleton's formulas. */
  *assumeProblem(): Task<Need[]> {
    const { skeleton } = this;
    const { problem } = this.subformulas;
    const goal = yield* skeleton.copy(conclusionOf(problem));
    const roots = [2 * goal + Side.Upper];
    this.assume(skeleton.compared(goal, TRUE, true));
    for (const premise of problem.premises) {
      const copy = yield* skeleton.copy(premise);
      roots.push(2 * copy + Side.Lower);
      this.assume(copy);
      if (this.run.budget.due(16)) yield;
    }
    return roots;
  }

  knows(law: Lemma | Formula): boolean {
    return this.known.has(law);
  }

  *learn(law: Law): Task<void> {
    this.known.add(law.kind === "lemma" ? law : law.modality);
    this.laws.push(law);
    this.assumesWitness ||= law.kind === "lemma" && law.assumesWitness;
    this.assume(yield* this.skeleton.statement(law));
    if (this.run.budget.due(32)) yield;
  }

  /** Learns the laws that bear on its last model and that it lacks. False if there are none. */
  *catchUp(reading: Reading, lemmas: Lemmas): Task<boolean> {
    const { subformulas } = this;
    const before = this.laws.length;
    // The axioms that these will call for come at once: one at a time, a chain would take a solve for each link.
    for (const pending = reading.ungrounded.slice(); pending.length > 0;) {
      const need = pending.pop() as Need;
      const [modality, side] = [need >> 1, need & 1];
      const isUniform = reading.isUniform(modality);
      if (this.knows(modality) || !(isUniform || subformulas.isUniversal(modality, side))) continue;
      yield* this.learn({ kind: isUniform ? "uniform" : "reflexive", modality });
      for (const inner of subformulas.modalitiesUnder(modality, side)) pending.push(inner);
    }
    const isHere = (term: Term): boolean => !("modality" in term) || this.skeleton.has(term.modality);
    for (const { modality } of reading.existentials) {
      const candidates = lemmas.about(modality);
      for (const lemma of candidates) {
        const isRelevant =
          !this.knows(lemma) && lemma.comparisons.every(({ small, large }) => isHere(small) && isHere(large));
        if (isRelevant) yield* this.learn(lemma);
      }
      if (this.run.budget.due(4 * candidates.length)) yield;
    }
    return this.laws.length > before;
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
      if (this.run.budget.due(16)) yield;
    }
    return question;
  }

  /** Undefined if the conflicts run out first. */
  solve(assumptions: Formula[], maxConflicts = Infinity): Task<boolean | undefined> {
    const { stats } = this.run;
    stats.solves = (stats.solves ?? 0) + 1;
    this.needs.nextRound();
    return this.ground.solveWithin(assumptions, maxConflicts);
  }

  /** Where the levels of a question lie in the last model. */
  *levelsOf(question: Question): Task<Rational[]> {
    const values: Rational[] = [];
    for (const level of question.levels) values.push(yield* this.needs.valueOf(level));
    return values;
  }

  /** After `solve` has failed on a question: a lemma that the asking world's values violate. */
  *explain(demand: Demand, { bounds, assumptions }: Question, lemmas: Lemmas): Task<Lemma> {
    const witness = demand.witness.modality;
    const blamed = this.toBlame(bounds, assumptions);
    let comparisons: Comparison[] | undefined;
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
  private *shrunk(comparisons: Comparison[]): Task<Comparison[]> {
    if (comparisons.length < MIN_SHRUNK_LENGTH || comparisons.length > MAX_SHRUNK_LENGTH) return comparisons;
    let kept = comparisons;
    for (const doubted of comparisons.toSorted((a, b) => +a.isStrict - +b.isStrict)) {
      const others = kept.filter((each) => each !== doubted);
      if (others.length < kept.length) kept = (yield* this.refuted(others, SHRINKING_CONFLICTS)) ?? kept;
    }
    return kept;
  }

  /** Some of the comparisons that cannot all be repeated here, if that shows within so many conflicts. */
  private *refuted(candidates: Comparison[], maxConflicts: number): Task<Comparison[] | undefined> {
    const assumptions = yield* this.skeleton.counterparts(candidates);
    const isSolvable = yield* this.solve(assumptions, maxConflicts);
    return isSolvable === false ? this.toBlame(candidates, assumptions) : undefined;
  }

  /** Nothing is logged, so the justification is never read. */
  private assume(formula: Formula): void {
    this.ground.give(formula, "goal");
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
      this.assume(this.skeleton.compared(ladder[ladder.length - 1], rung, true));
      this.assume(this.skeleton.compared(rung, formulas.constant(anchors[gap + 1]), true));
      ladder.push(rung);
    }
    return ladder[step];
  }
}
