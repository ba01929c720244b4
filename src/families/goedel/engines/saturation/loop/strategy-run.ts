import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { Feature } from "../../../../../formula/connectives.js";
import { featuresOf } from "../../../../../formula/problem.js";
import type { Context } from "../../../../../kernel/engine.js";
import { clausify, distinctnessClauses, objectsOf } from "../../../clauses/clausify.js";
import { Translation, type ClauseReading } from "../../../clauses/translation.js";
import type { GoedelProblem } from "../../../problem.js";
import { premiseDistances, relevantPremises, type RelevanceFilter } from "../strategy/relevance.js";
import { ThresholdUnification, type CalculusOptions } from "../strategy/settings.js";
import { ClauseEncoding, type Precedence } from "../terms/encoding.js";
import { GivenClauseLoop } from "./given-clause-loop.js";
import type { PickRatio } from "./passive.js";
import { thresholdOrderOf } from "./threshold-order.js";

/** Everything that one given-clause loop is run with. */
export interface Strategy {
  readonly reading: ClauseReading;
  readonly calculus: CalculusOptions;
  readonly ratio: PickRatio;
  readonly precedence: Precedence;
  readonly filter?: RelevanceFilter;
  /** Whether a symbol makes a clause the heavier, the farther from the goal its premises are. */
  readonly weighsDistance: boolean;
  /** How many clauses multiplying out may add before a subformula is named. */
  readonly slack: number;
  /** Its share of the work, relative to the others in its schedule. */
  readonly share: number;
}

/** So many distinct objects get a clause `a ≠ b` for each pair. For the rest, pruning still drops a literal `a = b`. */
const MAX_SPELT_OBJECTS = 60;

/** One strategy at work on a problem: its clauses, its loop, and what the loop's end says about the problem. */
export class StrategyRun {
  private constructor(
    readonly strategy: Strategy,
    readonly encoding: ClauseEncoding,
    readonly loop: GivenClauseLoop,
    private readonly hasAllClauses: boolean,
  ) {}

  static *begin(problem: GoedelProblem, strategy: Strategy, { budget, workers }: Context): Task<StrategyRun> {
    const { filter, calculus } = strategy;
    const premises = filter ? yield* relevantPremises(problem, filter, budget) : [...problem.premises.keys()];
    const translation = new Translation(problem, strategy.reading);
    const encoding = new ClauseEncoding(translation);
    const focus = new Set(problem.focus);
    yield* encoding.add(yield* clausify(translation, premises, budget, strategy.slack), focus, budget);
    const { hasEquations } = encoding;
    // An object that is in no clause still makes the domain larger.
    const allObjects = hasEquations ? objectsOf(translation) : [];
    const spellsObjects = allObjects.length <= MAX_SPELT_OBJECTS;
    const objects = allObjects.slice(0, MAX_SPELT_OBJECTS);
    yield* encoding.add(distinctnessClauses(translation, objects), focus, budget);
    const distances = strategy.weighsDistance ? yield* premiseDistances(problem, filter?.tolerance, budget) : undefined;
    const setup = { signature: encoding.signature(strategy.precedence, distances), calculus, hasEquations };
    const loop = new GivenClauseLoop(setup, strategy.ratio, budget, workers);
    yield* loop.start(encoding.clauses);
    const hasAllClauses = premises.length === problem.premises.length && spellsObjects && !encoding.hasDroppedClause;
    return new StrategyRun(strategy, encoding, loop, hasAllClauses);
  }

  /** Whether the clauses are refuted, and every countermodel of the problem would have satisfied them. */
  get proves(): boolean {
    const { problem, reading, dense } = this.encoding.translation;
    return (
      this.loop.refutation !== undefined &&
      (dense || reading.values === problem.logic.values) &&
      isFaithful(problem, reading)
    );
  }

  /**
   * Whether the clauses are saturated in a calculus that is complete for them, so that the problem has a countermodel.
   * docs/internals/saturation.md has the argument. A finite reading may have fewer values than the logic;
   * `modelStrategies` makes sure that its models are models in the logic too.
   */
  showsModel(budget: Budget): boolean {
    const { loop, encoding, strategy } = this;
    const { active, isOver, refutation, hasDroppedClause } = loop;
    const { problem, reading, dense } = encoding.translation;
    if (!isOver || refutation || hasDroppedClause || !this.hasAllClauses || !strategy.calculus.complete) return false;
    if (encoding.hasEquations && !reading.crisp) return false;
    if (!dense) return true;
    if (problem.logic.values < Infinity || strategy.calculus.thresholds !== ThresholdUnification.Never) return false;
    return thresholdOrderOf(active, budget) !== undefined;
  }
}

/** Whether the reading gives `=` the meaning that it has in the problem. */
function isFaithful(problem: GoedelProblem, reading: ClauseReading): boolean {
  const isMoot = reading.values === 2 || !(featuresOf(problem) & Feature.Equality);
  return isMoot || reading.crisp === (problem.equality === "crisp");
}
