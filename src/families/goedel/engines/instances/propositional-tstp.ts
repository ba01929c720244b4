import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, TRUE } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import type { GroundAssumption } from "./search.js";
import { trimmedTstpOf } from "./tstp.js";

/** A proved problem without quantifiers and equality needs no instance: its own formulas are the contradiction. */
export function propositionalTstpOf(problem: GoedelProblem, budget: Budget, seed: number): Task<string> {
  const assumptions: GroundAssumption[] = [
    { formula: problem.formulas.binary(Kind.Less, conclusionOf(problem), TRUE), why: "goal" },
    ...problem.premises.map((formula, premise) => ({ formula, why: { premise } })),
  ];
  return trimmedTstpOf(problem, assumptions, { budget, seed });
}
