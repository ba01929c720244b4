import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Formulas } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, premiseLabel } from "../../../../formula/problem.js";
import { showRational } from "../../../../formula/rational.js";
import { EQUALS } from "../../../../formula/symbols.js";
import type { Evaluation, Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { queriesOf, type Query } from "../query.js";
import { signatureOf, type UsedSymbol } from "../signature.js";
import { ModelFault } from "../structure.js";
import { equalityLaws } from "./equality-laws.js";
import { IntervalEvaluator } from "./evaluator.js";
import { readIntervals } from "./format.js";
import { checkRanges, type IntervalStructure } from "./interval-structure.js";
import { isOne } from "./linear.js";

/** Evaluates a problem exactly in an interval model. The model is not trusted, not even its shape. */
export function* evaluateIntervals(problem: GoedelProblem, model: Model, budget: Budget): Task<Evaluation> {
  const claims = yield* Claims.of(problem, budget);
  try {
    return yield* claims.evaluate(yield* readIntervals(model, claims.signature, budget), budget);
  } catch (error) {
    return asEvaluation(error);
  }
}

function asEvaluation(error: unknown): Evaluation {
  if (error instanceof ModelFault) return { fault: error.message };
  throw error;
}

interface Law {
  query: Query;
  breach: string;
}

/** What a countermodel of one problem must do, prepared so that many structures can be tried. */
export class Claims {
  private laws: Law[] | undefined;

  private constructor(
    readonly problem: GoedelProblem,
    readonly signature: readonly UsedSymbol[],
    readonly goal: Query,
    readonly premises: readonly Query[],
  ) {}

  static *of(problem: GoedelProblem, budget: Budget): Task<Claims> {
    const [goal, ...premises] = yield* queriesOf(
      problem.formulas,
      [conclusionOf(problem), ...problem.premises],
      budget,
    );
    return new Claims(problem, yield* signatureOf(problem, budget), goal, premises);
  }

  /** The laws of equality, unless `=` is the identity and there are no distinct objects: then they cannot fail. */
  *equalityLaws(isIdentity: boolean, budget: Budget): Task<readonly Law[]> {
    const { problem } = this;
    if (isIdentity && !(featuresOf(problem) & Feature.DistinctObjects)) return [];
    if (this.laws) return this.laws;
    // Their variables must not get into the store of an open theory. The copy keeps every index.
    const formulas = new Formulas(problem.formulas.data());
    const laws = yield* equalityLaws(formulas, this.signature, problem.equality, budget);
    const queries = yield* queriesOf(
      formulas,
      laws.map(({ formula }) => formula),
      budget,
    );
    return (this.laws = laws.map(({ breach }, at) => ({ query: queries[at], breach })));
  }

  /** A search may skip the laws of equality where it knows that they hold. */
  *evaluate(structure: IntervalStructure, budget: Budget, skipsLaws = false): Task<Evaluation> {
    const { problem } = this;
    const cases = structure.cases.get(EQUALS) ?? [];
    try {
      yield* checkRanges(structure, this.signature, problem.logic, budget);
    } catch (error) {
      return asEvaluation(error);
    }
    const evaluator = new IntervalEvaluator(problem.formulas, structure, budget);
    for (const [position, premise] of this.premises.entries()) {
      const value = (yield* evaluator.valueOf(premise)).plus;
      if (!isOne(value))
        return { fault: `premise ${premiseLabel(problem, position)} has the value ${showRational(value)}, not 1` };
    }
    const goalValue = (yield* evaluator.valueOf(this.goal)).plus;
    if (isOne(goalValue)) return { fault: "the goal has the value 1" };
    for (const { query, breach } of skipsLaws ? [] : yield* this.equalityLaws(cases.length === 0, budget)) {
      if (!isOne((yield* evaluator.valueOf(query)).plus)) return { fault: breach };
    }
    return { goalValue: showRational(goalValue) };
  }
}
