import { Stopped } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Outcome, Proved } from "../engines/engine.js";
import type { Problem } from "../logic/problem.js";
import { decide, type Answer, type Run } from "../portfolio/decide.js";
import type { Options } from "./options.js";
import type { Result, Status } from "./result.js";

/** Decides a problem, then adds what else the options ask for. A limit that is reached later leaves the verdict standing. */
export function* answerQuestions(problem: Problem, options: Options, run: Run): Task<Result> {
  return yield* elaborate(problem, yield* decide(problem, run), options, run);
}

export function* elaborate(problem: Problem, answer: Answer, options: Options, run: Run): Task<Result> {
  const { outcome } = answer;
  const result: Result = { status: statusOf(problem, outcome), logic: problem.logic.name };
  if (outcome.verdict === "gaveUp") return { ...result, reason: outcome.reason };
  result.engine = answer.engine;
  if (outcome.verdict === "model") result.model = outcome.model;
  if (outcome.verdict === "model" && problem.goal !== undefined) result.goalValue = answer.goalValue;
  if (outcome.verdict === "saturated") result.saturated = true;
  if (outcome.verdict !== "model" && outcome.tstp && options.proof) result.proof = outcome.tstp;

  const quiet: Run = { ...run, wants: {}, stats: {} };
  function* extra(what: string, work: Task<void>): Task<void> {
    try {
      yield* work;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      addReason(result, `${what} is missing: ${error.message || error.status}`);
    }
  }
  if (options.least && result.model) yield* extra("a least countermodel", addLeast(problem, result, quiet));
  if (outcome.verdict === "proved" && run.wants.certificate && !outcome.refutation) {
    yield* extra("a checkable proof", addRefutation(problem, outcome, { ...quiet, wants: { certificate: true } }));
  }
  if (options.premises && outcome.verdict === "proved" && outcome.premises) {
    result.premises = outcome.premises.map((position) => problem.premiseLabels[position]);
  }
  if (options.certificate) {
    const { certificateOf } = yield* awaited(import("../certificate/write.js"));
    const certificate = certificateOf(
      problem,
      result.model ?? (outcome.verdict === "proved" ? outcome.refutation : undefined),
    );
    if (certificate) result.certificate = certificate;
    else if (result.saturated) addReason(result, "a verdict by saturation has no certificate");
  }
  if (options.show) {
    const { show } = yield* awaited(import("../render/show.js"));
    const exhibit = outcome.verdict === "saturated" || result.model?.least ? undefined : outcome.exhibit;
    result.shown = yield* awaited(show(options.show, problem, { model: result.model, exhibit }));
  }
  return result;
}

function statusOf(problem: Problem, { verdict }: Outcome): Status {
  if (verdict === "gaveUp") return "GaveUp";
  if (verdict === "proved") return problem.goal === undefined ? "Unsatisfiable" : "Theorem";
  return problem.goal === undefined ? "Satisfiable" : "CounterSatisfiable";
}

function addReason(result: Result, reason: string): void {
  result.reason = result.reason ? `${result.reason}; ${reason}` : reason;
}

function* addLeast(problem: Problem, result: Result, run: Run): Task<void> {
  const { leastModel } = yield* awaited(import("./least.js"));
  if (!result.model?.worlds)
    return addReason(result, "only propositional problems without truth constants have a least countermodel");
  const { model, goalValue } = yield* leastModel(problem, result.model, run);
  result.model = { ...model, least: true };
  if (problem.goal !== undefined) result.goalValue = goalValue;
}

/** Has the engines that write refutations prove the problem again. */
function* addRefutation(problem: Problem, proved: Proved, run: Run): Task<void> {
  const { outcome } = yield* decide(problem, { ...run, engine: "auto" });
  if (outcome.verdict === "gaveUp") throw new Stopped("ResourceOut", outcome.reason);
  if (outcome.verdict !== "proved") throw new Error("two engines disagree");
  proved.refutation = outcome.refutation;
  proved.premises = outcome.premises;
}
