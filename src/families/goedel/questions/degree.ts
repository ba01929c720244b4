import { Stopped } from "../../../base/errors.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { dependsOnObjects } from "../../../formula/objects.js";
import { conclusionOf, featuresOf, occurring } from "../../../formula/problem.js";
import {
  HALF,
  ONE,
  ZERO,
  compare,
  complement,
  parseRational,
  rational,
  showRational,
  type Rational,
} from "../../../formula/rational.js";
import type { Answer } from "../../../kernel/engine.js";
import type { Degree, Run } from "../../../kernel/family.js";
import { checkedAnswer } from "../../../portfolio/attempt.js";
import {
  PATIENCE_GROWTH,
  decideVariant,
  decideWithin,
  firstPatience,
  keepsTrying,
} from "../../../portfolio/side-questions.js";
import type { GoedelProblem } from "../problem.js";
import { buildFromValues } from "../semantics/model-building.js";
import { ranksInModel } from "../semantics/propositional-model.js";
import { certifyDegree, type AnsweredQuestion, type DegreeGrounds, type DegreeQuestion } from "./degree-certificate.js";

/**
 * The infimum of the goal's value over the models of the premises. It decides the problem too, unless the answer is
 * given. At a limit it returns what has been proved so far.
 */
export function* findDegree(problem: GoedelProblem, run: Run, answer?: Answer): Task<Degree> {
  const search = new DegreeSearch(problem, run);
  try {
    yield* search.complete(answer);
    return search.findings();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return { ...search.findings(), stopped: error };
  }
}

/** The values that the degree can have, ascending from 0 at position 0 to 1 at position `last`. */
interface DegreeCandidates {
  last: number;
  at(position: number): Rational;
}

/**
 * In gd, an order-preserving map of [0,1] that fixes the problem's constants turns models into models. (With `inv` it
 * must also fix 1/2 and 1 − c for each constant c.) Such a map can push a value between two fixed points as near to the
 * lower one as one likes, so the infimum is one of the fixed points.
 */
function candidatesOf(problem: GoedelProblem): DegreeCandidates {
  const { formulas, logic } = problem;
  if (logic.values < Infinity) return { last: logic.values - 1, at: (level) => rational(level, logic.values - 1) };
  let values = [ZERO, ONE];
  occurring(problem).forEach((mark, node) => {
    if (mark && formulas.kind(node) === Kind.Constant) values.push(formulas.value(node));
  });
  if (featuresOf(problem) & Feature.Inv) values = values.concat(values.map(complement), [HALF]);
  values = [...new Map(values.map((value) => [showRational(value), value])).values()].sort(compare);
  return { last: values.length - 1, at: (position) => values[position] };
}

/**
 * Narrows the degree down to one candidate by deciding the premises with other goals. A first-order question may never
 * be answered, so each gets a limited time, its patience, which grows from round to round.
 */
class DegreeSearch {
  private readonly candidates: DegreeCandidates;
  /** The run for the side questions, which report no counters. */
  private readonly quiet: Run;
  /** The degree is known to lie between the candidates at these two positions. */
  private lower = 0;
  private upper: number;
  private answer: Answer | undefined;
  /** The least value that a model has given the goal. */
  private least: Rational | undefined;
  private attained: boolean | undefined;
  /** The answers that a certificate would need. */
  private readonly grounds: Omit<DegreeGrounds, "upper"> = {};
  /** The best of each kind of refutation, and the position of the upper bound that it gives. */
  private readonly refutations: Partial<Record<"model" | "saturated", AnsweredQuestion & { position: number }>> = {};
  private readonly own: DegreeQuestion;
  /** Questions on which the engines gave up, by their goal. */
  private readonly hopeless = new Set<Formula>();

  constructor(
    private readonly problem: GoedelProblem,
    private readonly run: Run,
  ) {
    this.candidates = candidatesOf(problem);
    this.upper = this.candidates.last;
    this.quiet = { ...run, wants: { certificate: run.wants.certificate }, stats: {} };
    this.own = { problem, head: { goal: "own" } };
  }

  *complete(known: Answer | undefined): Task<void> {
    if (known) this.takeVerdict(known);
    for (let patience = firstPatience(this.problem); ; patience *= PATIENCE_GROWTH) {
      if (!this.answer) this.takeVerdict(yield* decideWithin(this.problem, this.run, 2 * patience));
      let isWaiting = (yield* this.narrow(patience)) || !this.answer;
      if (this.lower === this.upper) isWaiting = yield* this.settleAttainment(patience);
      // Whether a theorem's premises have a model is a matter of its own, and often a hard one.
      if (!isWaiting || this.lower === this.candidates.last) return;
      if (this.answer && !keepsTrying(patience * PATIENCE_GROWTH, this.run)) return;
    }
  }

  findings(): Degree {
    if (globalThis.CHECKS_INVARIANTS)
      invariant(this.lower <= this.upper, "the proved bounds of the degree do not cross");
    const { answer } = this;
    const [lower, upper] = [this.shown(this.lower), this.shown(this.upper)];
    const model = answer?.outcome.verdict === "model" ? answer.outcome.model : undefined;
    const attained = this.lower < this.upper ? undefined : this.isShownAttained() || this.attained;
    const certify: Degree["certify"] = (proof) =>
      certifyDegree({ lower, upper, attained }, this.allGrounds(), proof, this.quiet);
    if (this.lower < this.upper) return { degreeBounds: { lower, upper }, model, answer, certify };
    return { degree: lower, degreeAttained: attained, model, answer, certify };
  }

  private allGrounds(): DegreeGrounds {
    const { model, saturated } = this.refutations;
    const isSaturationBetter = saturated && saturated.position < (model?.position ?? Infinity);
    const upper = [...(model ? [model] : []), ...(isSaturationBetter ? [saturated] : [])];
    return { ...this.grounds, upper: upper.map((ground) => ({ ...ground, bound: this.shown(ground.position) })) };
  }

  private shown(position: number): string {
    return showRational(this.candidates.at(position));
  }

  private isShownAttained(): boolean {
    return this.least !== undefined && compare(this.least, this.candidates.at(this.lower)) === 0;
  }

  private takeVerdict(answer: Answer | undefined): void {
    if (!answer) return;
    if (answer.outcome.verdict === "gaveUp") this.answer = answer;
    else if (answer.outcome.verdict !== "proved") this.takeRefutation(this.own, answer, this.candidates.last);
    else [this.answer, this.lower] = [answer, this.candidates.last];
  }

  /** Takes in an answer which shows that the goal can be below the candidate at this position. */
  private takeRefutation(question: DegreeQuestion, answer: Answer, position: number): void {
    const { outcome } = answer;
    if (!this.answer || this.answer.outcome.verdict === "gaveUp") this.answer = answer;
    if (outcome.verdict === "model") {
      const value = parseRational(answer.goalValue as string) as Rational;
      if (this.least && compare(this.least, value) <= 0) return;
      [this.least, this.answer] = [value, answer];
      this.refutations.model = { ...this.own, outcome, position: this.positionAtMost(value) };
      this.upper = Math.min(this.upper, this.refutations.model.position);
    } else if (position <= this.upper) {
      this.upper = position - 1;
      this.refutations.saturated = { ...question, outcome, position: this.upper };
    }
  }

  /** Of the greatest candidate that is not above the value. */
  private positionAtMost(value: Rational): number {
    let [low, high] = [0, this.candidates.last];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (compare(this.candidates.at(middle), value) <= 0) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /**
   * Bisects the candidates: the degree is at least c exactly if `c -> goal` follows. If that question stays open, both
   * halves of the range are tried. True if more patience may help.
   */
  private *narrow(patience: number): Task<boolean> {
    const { formulas } = this.problem;
    const ranges = [[0, this.candidates.last - 1]];
    let open = 0;
    let isWaiting = false;
    // Only a few questions may stay open in a round, since a finite logic can have a billion candidates.
    for (let next = 0; next < ranges.length && open < 3; next++) {
      const from = Math.max(ranges[next][0], this.lower + 1);
      const to = Math.min(ranges[next][1], this.upper);
      if (from > to) continue;
      const middle = Math.floor((from + to) / 2);
      const goal = formulas.implies(formulas.constant(this.candidates.at(middle)), conclusionOf(this.problem));
      const question = this.question(goal, { goal: "at-least", value: this.shown(middle) });
      const answer = yield* this.ask(question, patience);
      if (answer?.outcome.verdict === "proved") {
        this.lower = middle;
        this.grounds.lower = { ...question, outcome: answer.outcome, bound: this.shown(middle) };
      } else if (answer && answer.outcome.verdict !== "gaveUp") this.takeRefutation(question, answer, middle);
      else open++;
      isWaiting ||= !answer;
      ranges.push([from, middle - 1], [middle + 1, to]);
    }
    return isWaiting && this.lower < this.upper;
  }

  /**
   * Finds whether some model gives the goal exactly the degree c. For c < 1 one does unless `c < goal` follows, and for
   * c = 1 unless the premises have no model. True if more patience may help.
   */
  private *settleAttainment(patience: number): Task<boolean> {
    const { formulas, premises, logic } = this.problem;
    const isOne = this.lower === this.candidates.last;
    if (this.isShownAttained() || (isOne && premises.length === 0)) this.attained = true;
    if (!isOne && logic.values < Infinity) this.attained = true;
    if (this.attained) return false;
    const goal = conclusionOf(this.problem);
    const degree = formulas.constant(this.candidates.at(this.lower));
    // `~~goal` stays in the plain language, which most engines are best at.
    const exceeds = degree === FALSE ? formulas.not(formulas.not(goal)) : formulas.binary(Kind.Less, degree, goal);
    // The goal's distinct objects bear on whether the premises have a model, so they must stay in the question.
    const absurdity = dependsOnObjects(this.problem) ? formulas.and([FALSE, goal]) : FALSE;
    const question = isOne
      ? this.question(absurdity, { goal: "false" })
      : this.question(exceeds, { goal: "above", value: this.shown(this.lower) });
    const answer = yield* this.ask(question, isOne ? PATIENCE_GROWTH * patience : patience, !isOne);
    if (!answer || answer.outcome.verdict === "gaveUp") return !answer;
    this.attained = answer.outcome.verdict !== "proved";
    if (this.attained && !isOne) this.takeRefutation(question, answer, this.lower + 1);
    if (!this.isShownAttained()) this.grounds.attainment = { ...question, outcome: answer.outcome };
    return false;
  }

  private question(goal: Formula, head: DegreeQuestion["head"]): DegreeQuestion {
    return { problem: { ...this.problem, goal }, head };
  }

  /**
   * Decides the premises with another goal. With `refutesTheirs`, a countermodel also refutes the user's goal, and is
   * returned as a checked answer to the user's problem.
   */
  private *ask({ problem: variant }: DegreeQuestion, patience: number, refutesTheirs = true): Task<Answer | undefined> {
    const { problem, quiet } = this;
    const goal = conclusionOf(variant);
    if (this.hopeless.has(goal)) return { engine: quiet.engine, outcome: { verdict: "gaveUp", reason: "" } };
    const answer = yield* decideVariant(variant, quiet, patience);
    if (answer?.outcome.verdict === "gaveUp") this.hopeless.add(goal);
    if (answer?.outcome.verdict !== "model" || !refutesTheirs) return answer;
    let { model } = answer.outcome;
    // A model of a problem with a truth constant lists no worlds, so it is built again for the user's problem.
    if (!model.domain && !model.intervals && !problem.logic.modal) {
      const { scale, ranks } = yield* ranksInModel(variant, model, quiet.budget);
      model = yield* buildFromValues(problem, (atom) => scale.values[ranks[atom]], quiet.budget);
    }
    return yield* checkedAnswer({ engine: answer.engine, outcome: { verdict: "model", model } }, problem, quiet);
  }
}
