import { InputFault, Stopped } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import { certificateOf } from "../kernel/certificate/write.js";
import type { Outcome, Proved, Answer } from "../kernel/engine.js";
import type { Form } from "../kernel/exhibit.js";
import type { Family, Run } from "../kernel/family.js";
import { decide } from "../portfolio/decide.js";
import { provedIn } from "../portfolio/side-questions.js";
import type { Options } from "./options.js";
import { addPremises } from "./premises.js";
import { verdictStatus, type Result, type Status } from "./result.js";

/** Decides a problem, then adds what else the options ask for. A limit that is reached later leaves the verdict standing. */
export function* answerQuestions(problem: Problem, options: Options, run: Run): Task<Result> {
  const family = yield* run.familyOf(problem.logic);
  refuseUnanswerable(family, problem, options);
  if (!options.degree || !family.degree) return yield* elaborate(problem, yield* decide(problem, run), options, run);
  if (options.least)
    throw new InputFault("UsageError", "`least` and `degree` ask for different countermodels: choose one");
  const { answer, stopped, degree, degreeAttained, degreeBounds } = yield* family.degree(problem, run);
  const result: Result = answer
    ? yield* elaborate(problem, answer, options, run)
    : { status: stopped?.status ?? "GaveUp" };
  return {
    ...result,
    ...(degreeBounds ? { degreeBounds } : { degree }),
    ...(degreeAttained !== undefined && { degreeAttained }),
  };
}

/** The options that a family may lack, and its member that serves each. */
const QUESTIONS = { least: "least", degree: "degree", proof: "tstp" } as const;

function refuseUnanswerable(family: Family, { logic }: Problem, options: Options): void {
  for (const [option, question] of Object.entries(QUESTIONS)) {
    if (options[option as keyof typeof QUESTIONS] && !family[question]) {
      throw new InputFault("Inappropriate", `\`${option}\` is not defined for the logic ${logic.name}`);
    }
  }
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
    yield* extra("the TSTP derivation", addTstp(problem, result, run));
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
  return verdict === "gaveUp" ? "GaveUp" : verdictStatus(problem, verdict === "proved");
}

function addReason(result: Result, reason: string): void {
  result.reason = result.reason ? `${result.reason}; ${reason}` : reason;
}

function* addTstp(problem: Problem, result: Result, run: Run): Task<void> {
  const family = yield* run.familyOf(problem.logic);
  const proof = family.tstp && (yield* family.tstp(problem, run));
  if (typeof proof === "string") result.proof = proof;
  else if (proof) addReason(result, proof.reason);
}

function* addLeast(problem: Problem, result: Result, run: Run): Task<void> {
  const family = yield* run.familyOf(problem.logic);
  if (!family.least || !result.model) return;
  const found = yield* family.least(problem, result.model, run);
  if ("reason" in found) return addReason(result, found.reason);
  result.model = { ...found.model, least: true };
  if (problem.goal !== undefined) result.goalValue = found.goalValue;
}

function addCertificate(problem: Problem, outcome: Outcome, result: Result): void {
  const certificate = certificateOf(problem, outcome.verdict === "proved" ? outcome.refutation : result.model);
  if (certificate) result.certificate = certificate;
  else if (result.saturated) addReason(result, "a verdict by saturation has no certificate");
}

function* addShown(problem: Problem, outcome: Outcome, form: Form, result: Result, run: Run): Task<void> {
  const { view } = yield* run.familyOf(problem.logic);
  const listed = result.premisePlaces?.map(({ position }) => position - 1);
  const sections = yield* view.sections(problem, { outcome, model: result.model, listed }, form, run);
  const { show } = yield* awaited(import("../render/show.js"));
  result.shown = yield* show(form, sections);
}

/** Has the engines that write refutations prove the problem again. */
function* addRefutation(problem: Problem, proved: Proved, run: Run): Task<void> {
  const engine = (yield* run.familyOf(problem.logic)).refutingEngine?.(problem) ?? "auto";
  const { refutation, premises } = provedIn(yield* decide(problem, { ...run, engine }));
  proved.refutation = refutation;
  proved.premises = premises;
}
