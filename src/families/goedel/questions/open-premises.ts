import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Answer } from "../../../kernel/engine.js";
import type { OpenPremises, Run } from "../../../kernel/family.js";
import { checkedAnswer } from "../../../portfolio/attempt.js";
import { IncrementalPremises } from "../engines/cdcl/open-premises.js";
import type { GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";

/** Propositional premises stay on one incremental solver, and their recent models are tried on each new goal. */
export function* openPremises(premises: GoedelProblem, budget: Budget): Task<OpenPremises<GoedelLogic> | undefined> {
  if (featuresOf(premises) & Feature.NotGround) return undefined;
  const open = new IncrementalPremises(premises);
  yield* open.prepare(budget);
  return {
    *answer(problem: GoedelProblem, run: Run): Task<Answer | undefined> {
      if (run.engine !== "auto" && run.engine !== "cdcl") return undefined;
      const known = open.knownCountermodel(problem);
      if (known)
        return { engine: "cdcl", outcome: { verdict: "model", model: known.model }, goalValue: known.goalValue };
      const outcome = yield* open.decide(problem, run.budget);
      if (!outcome) return undefined;
      const answer = yield* checkedAnswer({ engine: "cdcl", outcome }, problem, run);
      if (outcome.verdict === "model") open.remember(problem, outcome.model);
      return answer;
    },
  };
}
