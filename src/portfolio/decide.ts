import { InputFault, Stopped } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Answer } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { attempt, checkedAnswer, engineNamed, replaceStats } from "./attempt.js";
import { race } from "./race.js";

/** Decides a problem with the engine that the run names. Throws `Stopped` at a limit, and Inappropriate. */
export function* decide(problem: Problem, run: Run): Task<Answer> {
  const family = yield* run.familyOf(problem.logic);
  refuse(family.refusal(problem));
  if (run.engine !== "auto") {
    const engine = yield* engineNamed(run.engine, problem, run);
    refuse(engine.refusal(problem));
    return yield* attempt(engine, problem, run);
  }
  const plan = yield* family.plan(problem, run);
  if (plan.kind === "settled") return yield* checkedAnswer(plan.answer, problem, run);
  const winner = yield* race(plan, run);
  const isAboutProblem = plan.problem === problem;
  const winnerStats = { ...run.stats };
  try {
    const answer = plan.conclude ? yield* plan.conclude(winner) : winner;
    return answer === winner && isAboutProblem ? answer : yield* checkedAnswer(answer, problem, run);
  } catch (error) {
    // A winner on the user's own problem is a verdict already, and a limit only costs its improvement.
    if (!isAboutProblem || !(error instanceof Stopped) || error.status === "User") throw error;
    replaceStats(run, winnerStats);
    return winner;
  }
}

function refuse(refusal: string | undefined): void {
  if (refusal) throw new InputFault("Inappropriate", refusal);
}
