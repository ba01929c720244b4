import type { Budget } from "../../../../base/budget.js";
import { Stopped } from "../../../../base/errors.js";
import type { Task } from "../../../../base/task.js";
import { demand, parseLine, Rejection } from "../../../../kernel/certificate/rejection.js";
import { surveyOf } from "../../clauses/language.js";
import { Sort } from "../../clauses/terms.js";
import { MAX_LEVELLED_VALUES, Translation } from "../../clauses/translation.js";
import type { GoedelProblem } from "../../problem.js";
import { DefinedItems, listOf } from "./defined-items.js";
import { StepChecker } from "./step.js";

/** Checks a refutation in the form of docs/internals/first-order-certificates.md. Throws `Rejection` unless it is a proof. */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  const { refusal } = surveyOf(problem);
  demand(!refusal, refusal ?? "");
  const texts = lines.trimEnd().split("\n");
  let number = 0;
  try {
    const translation = translationFor(problem, listOf(parseLine(texts[0])));
    const items = new DefinedItems(translation);
    let isRefuted = false;
    for (number = 1; number < texts.length; number++) {
      const line = listOf(parseLine(texts[number]));
      if (line[0] === "clause") {
        const literals = listOf(line[1]).map((literal) => items.term(literal, Sort.Literal));
        new StepChecker(translation, items, budget).check(literals, listOf(line[2]));
        items.clauses.set(number, literals);
        isRefuted ||= literals.length === 0;
      } else items.define(number, line);
      if (budget.due(4 * texts[number].length)) yield;
    }
    demand(isRefuted, "the refutation ends before the empty clause");
  } catch (error) {
    const isOwnFault = error instanceof Rejection || (error instanceof Stopped && error.status === "ResourceOut");
    throw isOwnFault ? new Rejection(`step ${number}: ${error.message}`) : error;
  }
}

function translationFor(problem: GoedelProblem, [kind, reading]: unknown[]): Translation {
  demand(kind === "reading" && (reading === "dense" || reading === "levels"), "the first line must name a reading");
  const { values } = problem.logic;
  demand(
    reading === "dense" || values <= MAX_LEVELLED_VALUES,
    `the logic ${problem.logic.name} cannot be read in levels`,
  );
  const crisp = problem.equality === "crisp" || values === 2;
  return new Translation(problem, { values: reading === "dense" ? Infinity : values, crisp });
}
