import type { Budget } from "../../../../base/budget.js";
import { awaited, type Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf } from "../../semantics/deduction.js";
import { equivalencesIn } from "../../semantics/equivalences.js";
import type { Restatement } from "./restatement.js";

/** The problem without its defined atoms, if it has any. Only then is the substitution loaded. */
export function* restatementOf(problem: GoedelProblem, budget: Budget): Task<Restatement | undefined> {
  if (featuresOf(problem) & Feature.Terms) return undefined;
  const equivalences = equivalencesIn(problem.formulas, assumptionsOf(problem));
  if (equivalences.size === 0) return undefined;
  const { restate } = yield* awaited(import("./restatement.js"));
  return yield* restate(problem, equivalences, budget);
}
