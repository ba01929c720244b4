import { InputFault, Stopped } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import { provedIn, refutingEngine } from "../families/goedel/questions/second-proof.js";
import type { Problem } from "../formula/problem.js";
import { certificateOf } from "../kernel/certificate/write.js";
import type { Outcome, Proved } from "../kernel/engine.js";
import type { Form } from "../kernel/exhibit.js";
import type { Answer, Run } from "../kernel/run.js";
import { decide } from "../portfolio/decide.js";
import type { Options } from "./options.js";
import { addPremises } from "./premises.js";
import type { Result, Status } from "./result.js";

/** Decides a problem, then adds what else the options ask for. A limit that is reached later leaves the verdict standing. */
export function* answerQuestions(problem: Problem, options: Options, run: Run): Task<Result> {
  if (!options.degree) return yield* elaborate(problem, yield* decide(problem, run), options, run);
  if (options.least)
    throw new InputFault("UsageError", "`least` and `degree` ask for different countermodels: choose one");
  const { findDegree } = yield* awaited(import("../families/goedel/questions/degree.js"));
  const { answer, stopped, degree, degreeAttained, degreeBounds } = yield* findDegree(problem, run);
  const result: Result = answer
    ? yield* elaborate(problem, answer, options, run)
    : { status: stopped?.status ?? "GaveUp" };
  return {
    ...result,
    ...(degreeBounds ? { degreeBounds } : { degree }),
    ...(degreeAttained !== undefined && { degreeAttained }),
  };
}

export function* elaborate(problem: Problem, answer: Answer, options: Options, run: Run): Task<Result> {
  const { outcome } = answer;
  const result: Result = { status: statusOf(problem, outcome), logic: problem.logic.name };
  if (outcome.verdict === "gaveUp") return { ...result, reason: outcome.reason };
  result.engine = answer.engine;
  if (outcome.verdict === "model") result.model = outcome.model;
  if (outcome.verdict === "model" && problem.goal !== undefined) result.goalValue = answer.goalValue;
  if (outcome.verdict === "saturated") result.saturated = true;
  if (outcome.verdict !== "model" && outcome.tstp && run.wants.tstp) result.proof = outcome.tstp;

  const quiet: Run = { ...run, wants: {}, stats: {} };
  function* extra(what: string, work: Task<void>): Task<void> {
    try {
      yield* work;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      addReason(result, `${what} is missing: ${error.message || error.status}`);
    }
  }
  if (options.proof && outcome.verdict === "proved" && !outcome.tstp) {
    if (problem.logic.modal) addReason(result, "a modal proof has no TSTP derivation, but `show` presents it");
    else yield* extra("the TSTP derivation", addPropositionalTstp(problem, result, run));
  }
  if (options.least && result.model) yield* extra("a least countermodel", addLeast(problem, result, quiet));
  if (outcome.verdict === "proved" && run.wants.certificate && !outcome.refutation) {
    yield* extra("a checkable proof", addRefutation(problem, outcome, { ...quiet, wants: { certificate: true } }));
  }
  if (options.premises && outcome.verdict === "proved" && outcome.premises) {
    yield* extra("the list of premises", addPremises(problem, outcome, options, result, quiet));
  }
  if (options.certificate) addCertificate(problem, outcome, result);
  if (options.show) yield* extra("the picture", addShown(problem, outcome, options.show, result, quiet));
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

function* addPropositionalTstp(problem: Problem, result: Result, { budget, seed }: Run): Task<void> {
  const { propositionalTstpOf } = yield* awaited(import("../families/goedel/engines/instances/propositional-tstp.js"));
  result.proof = yield* propositionalTstpOf(problem, budget, seed);
}

function* addLeast(problem: Problem, result: Result, run: Run): Task<void> {
  const { leastModel } = yield* awaited(import("../families/goedel/questions/least.js"));
  if (!result.model?.worlds)
    return addReason(result, "only propositional problems without truth constants have a least countermodel");
  const { model, goalValue } = yield* leastModel(problem, result.model, run);
  result.model = { ...model, least: true };
  if (problem.goal !== undefined) result.goalValue = goalValue;
}

function addCertificate(problem: Problem, outcome: Outcome, result: Result): void {
  const certificate = certificateOf(problem, outcome.verdict === "proved" ? outcome.refutation : result.model);
  if (certificate) result.certificate = certificate;
  else if (result.saturated) addReason(result, "a verdict by saturation has no certificate");
}

function* addShown(problem: Problem, outcome: Outcome, form: Form, result: Result, run: Run): Task<void> {
  const { shown } = yield* awaited(import("../families/goedel/view/evidence.js"));
  result.shown = yield* shown(problem, outcome, result, form, run);
}

/** Has the engines that write refutations prove the problem again. */
function* addRefutation(problem: Problem, proved: Proved, run: Run): Task<void> {
  const { refutation, premises } = provedIn(yield* decide(problem, { ...run, engine: refutingEngine(problem) }));
  proved.refutation = refutation;
  proved.premises = premises;
}
