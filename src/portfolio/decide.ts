import { InputFault } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { decideByTables } from "../engines/sat/layer-tables.js";
import type { Problem } from "../logic/problem.js";
import { attempt, checkedAnswer, type Answer, type Run } from "./attempt.js";
import { engineNamed } from "./engines.js";
import { planFor } from "./plan.js";
import { race } from "./race.js";

export type { Answer, Run };

/** Decides a problem with the engine that the run names. Throws `Stopped` at a limit, and Inappropriate. */
export function* decide(problem: Problem, run: Run): Task<Answer> {
  if (run.engine === "auto") {
    const outcome = run.wants.certificate ? undefined : decideByTables(problem);
    if (outcome) return yield* checkedAnswer("layers", problem, outcome, run.budget);
    return yield* race(problem, yield* planFor(problem), run);
  }
  const engine = yield* engineNamed(run.engine);
  const refusal = engine.refusal(problem);
  if (refusal) throw new InputFault("Inappropriate", refusal);
  return yield* attempt(engine, problem, run);
}
