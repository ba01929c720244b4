import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import { evaluateModel } from "../families/goedel/semantics/evaluate.js";
import type { Problem } from "../formula/problem.js";
import type { Context, Engine, Outcome, Wants } from "../kernel/engine.js";
import { poolWorkers } from "./pool.js";

/** How to decide a problem. */
export interface Run {
  readonly budget: Budget;
  /** `auto`, or the name of one engine. */
  readonly engine: string;
  readonly threads: number;
  readonly seed: number;
  readonly wants: Wants;
  /** Receives the counters of the engines on the calling thread, and in the end those of the winner. */
  readonly stats: Record<string, number>;
}

export interface Answer {
  engine: string;
  outcome: Outcome;
  /** The value of the goal in the outcome's model. */
  goalValue?: string;
}

/** One engine's search. No model leaves it unchecked: a wrong one is an internal fault. */
export function* attempt(
  engine: Engine,
  problem: Problem,
  run: Run,
  inRace?: Pick<Context, "variant" | "onProgress">,
): Task<Answer> {
  const { budget, seed, wants, stats } = run;
  const workers = run.threads > 1 ? poolWorkers(run.threads - 1, budget) : undefined;
  const outcome = yield* engine.search(problem, { budget, seed, wants, stats, workers, ...inRace });
  return yield* checkedAnswer(run.engine, problem, outcome, budget);
}

export function* checkedAnswer(engine: string, problem: Problem, outcome: Outcome, budget: Budget): Task<Answer> {
  if (outcome.verdict !== "model") return { engine, outcome };
  const evaluation = yield* evaluateModel(problem, outcome.model, budget);
  if (evaluation.fault !== undefined) throw new Error(`the ${engine} engine found a wrong model: ${evaluation.fault}`);
  return { engine, outcome, goalValue: evaluation.goalValue };
}
