import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { demand, parseLine, Rejection } from "../../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../../problem.js";
import { DefinedItems, listOf } from "./defined-items.js";
import { Reading } from "./reading.js";
import { StepChecker } from "./step.js";

/** Checks a refutation in the form of docs/internals/first-order-certificates.md. Throws `Rejection` unless it is a proof. */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  const texts = lines.trimEnd().split("\n");
  let number = 0;
  try {
    const reading = new Reading(problem, listOf(parseLine(texts[0])));
    const items = new DefinedItems(reading);
    let isRefuted = false;
    for (number = 1; number < texts.length; number++) {
      const line = listOf(parseLine(texts[number]));
      if (line[0] === "clause") {
        const literals = listOf(line[1]).map((literal) => items.term(literal, "literal"));
        new StepChecker(reading, items, budget).check(literals, listOf(line[2]));
        items.clauses.set(number, literals);
        isRefuted ||= literals.length === 0;
      } else items.define(number, line);
      if (budget.due(4 * texts[number].length)) yield;
    }
    demand(isRefuted, "the refutation ends before the empty clause");
  } catch (error) {
    throw error instanceof Rejection ? new Rejection(`step ${number}: ${error.message}`) : error;
  }
}
