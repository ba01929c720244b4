import type { Budget } from "../base/budget.js";
import { InputFault } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Restatement } from "../families/goedel/engines/definitions/restatement.js";
import { engineNamed } from "../families/goedel/engines/index.js";
import { decideByTables } from "../families/goedel/engines/layers/layer-tables.js";
import { planFor } from "../families/goedel/plan/propositional.js";
import { assumptionsOf } from "../families/goedel/semantics/deduction.js";
import { equivalencesIn } from "../families/goedel/semantics/equivalences.js";
import { Feature, featuresOf, type Problem } from "../formula/problem.js";
import type { Answer, Run } from "../kernel/run.js";
import { attempt, checkedAnswer } from "./attempt.js";
import { race } from "./race.js";

export type { Answer, Run };

/** Decides a problem with the engine that the run names. Throws `Stopped` at a limit, and Inappropriate. */
export function* decide(problem: Problem, run: Run): Task<Answer> {
  if (run.engine === "auto") {
    const outcome = run.wants.certificate ? undefined : decideByTables(problem);
    if (outcome) return yield* checkedAnswer("layers", problem, outcome, run.budget);
    const restatement = yield* restatementOf(problem, run.budget);
    if (restatement) return yield* decideRestated(problem, restatement, run);
    return yield* race(problem, yield* planFor(problem), run);
  }
  const engine = yield* engineNamed(run.engine);
  const refusal = engine.refusal(problem);
  if (refusal) throw new InputFault("Inappropriate", refusal);
  return yield* attempt(engine, problem, run);
}

function* restatementOf(problem: Problem, budget: Budget): Task<Restatement | undefined> {
  if (featuresOf(problem) & (Feature.NotGround | Feature.Terms)) return undefined;
  const equivalences = equivalencesIn(problem.formulas, assumptionsOf(problem));
  if (equivalences.size === 0) return undefined;
  const { restate } = yield* awaited(import("../families/goedel/engines/definitions/restatement.js"));
  return yield* restate(problem, equivalences, budget);
}

function* decideRestated(original: Problem, restatement: Restatement, run: Run): Task<Answer> {
  const { problem } = restatement;
  const { engine, outcome } = yield* race(problem, yield* planFor(problem), run);
  return yield* checkedAnswer(engine, original, yield* restatement.originalOutcome(outcome), run.budget);
}
