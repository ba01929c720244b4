import type { Budget } from "../base/budget.js";
import { InputFault } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Restatement } from "../families/goedel/engines/definitions/restatement.js";
import { decideByTables } from "../families/goedel/engines/layers/layer-tables.js";
import { equivalencesIn } from "../families/goedel/semantics/equivalences.js";
import { Feature, assumptionsOf, featuresOf, type Problem } from "../formula/problem.js";
import { attempt, checkedAnswer, type Answer, type Run } from "./attempt.js";
import { engineNamed } from "../families/goedel/engines/index.js";
import { planFor } from "../families/goedel/plan/propositional.js";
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
