import { InputFault } from "../base/errors.js";
import { loaded } from "../base/lazy.js";
import type { Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Answer, Context, Engine } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { poolWorkers } from "./pool.js";

/** Throws Inappropriate for an engine of another family. */
export function* engineNamed(name: string, { logic }: Problem, run: Run): Task<Engine> {
  const { engines } = yield* run.familyOf(logic);
  if (Object.hasOwn(engines, name)) return (yield* loaded(engines[name])).engine;
  const choices = ["auto", ...Object.keys(engines)].join(", ");
  throw new InputFault("Inappropriate", `the engine ${name} does not know ${logic.name}: choose from ${choices}`);
}

/** One engine's search. No model leaves it unchecked. */
export function* attempt(
  engine: Engine,
  problem: Problem,
  run: Run,
  inRace?: Pick<Context, "isRacing" | "settings" | "onProgress" | "workers" | "commons">,
): Task<Answer> {
  const { budget, seed, wants, stats } = run;
  const workers = run.threads > 1 ? poolWorkers(run.threads - 1, problem.logic.family, budget) : undefined;
  const outcome = yield* engine.search(problem, { budget, seed, wants, stats, workers, ...inRace });
  return yield* checkedAnswer({ engine: run.engine, outcome }, problem, run);
}

/** Evaluates the answer's model, if it has one, on this problem. A wrong one is an internal fault. */
export function* checkedAnswer({ engine, outcome }: Answer, problem: Problem, run: Run): Task<Answer> {
  if (outcome.verdict !== "model") return { engine, outcome };
  const family = yield* run.familyOf(problem.logic);
  const evaluation = yield* family.evaluate(problem, outcome.model, run.budget);
  if (evaluation.fault !== undefined) throw new Error(`the ${engine} engine found a wrong model: ${evaluation.fault}`);
  return { engine, outcome, goalValue: evaluation.goalValue };
}

/** Gives the run these counters alone. Its object stays the same, since the request holds it. */
export function replaceStats(run: Run, stats: Record<string, number>): void {
  for (const name of Object.keys(run.stats)) Reflect.deleteProperty(run.stats, name);
  Object.assign(run.stats, stats);
}
