import { InputFault, Stopped } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Evidence } from "../kernel/certificate/checker.js";
import { certificateOf } from "../kernel/certificate/write.js";
import type { Outcome, Answer } from "../kernel/engine.js";
import type { Form } from "../kernel/exhibit.js";
import type { Degree, Family, Run } from "../kernel/family.js";
import { decide } from "../portfolio/decide.js";
import { addRefutation, evidenceIn } from "../portfolio/evidence.js";
import type { Options } from "./options.js";
import { addPremises } from "./premises.js";
import { addReason, isProved, verdictStatus, type Result, type Status } from "./result.js";

/** Decides a problem, then adds what else the options ask for. A limit that is reached later leaves the verdict standing. */
export function* answerQuestions(problem: Problem, options: Options, run: Run): Task<Result> {
  const family = yield* run.familyOf(problem.logic);
  refuseUnanswerable(family, problem, options);
  if (!options.degree || !family.degree) return yield* elaborate(problem, yield* decide(problem, run), options, run);
  if (options.least)
    throw new InputFault("UsageError", "`least` and `degree` ask for different countermodels: choose one");
  const { answer, stopped, degree, degreeAttained, degreeBounds, certify } = yield* family.degree(problem, run);
  const result: Result = answer
    ? yield* elaborate(problem, answer, options, run, certify)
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

export function* elaborate(
  problem: Problem,
  answer: Answer,
  options: Options,
  run: Run,
  certifyDegree?: Degree["certify"],
): Task<Result> {
  const { outcome } = answer;
  const result: Result = { status: statusOf(problem, outcome), logic: problem.logic.name };
  if (outcome.verdict === "gaveUp") return { ...result, reason: outcome.reason };
  result.engine = answer.engine;
  if (outcome.verdict === "model") result.model = outcome.model;
  if (outcome.verdict === "model" && problem.goal !== undefined) result.goalValue = answer.goalValue;
  if (outcome.verdict === "saturated") result.saturated = true;
  if (outcome.verdict !== "model" && outcome.tstp && run.wants.tstp) result.proof = outcome.tstp;

  const quiet: Run = { ...run, wants: {}, stats: {} };
  function* extra<T>(what: string, work: Task<T>): Task<T | undefined> {
    try {
      return yield* work;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      addReason(result, `${what} is missing: ${error.message || error.status}`);
      return undefined;
    }
  }
  // An infinite model is reported as `saturated`, which comes with the saturated clauses.
  const lacksTstp = outcome.verdict === "proved" ? !outcome.tstp : result.model?.intervals && !options.infinite;
  if (options.proof && lacksTstp) {
    yield* extra("the TSTP derivation", addTstp(problem, result, run));
  }
  if (options.least && result.model) yield* extra("a least countermodel", addLeast(problem, result, quiet));
  if (outcome.verdict === "proved" && run.wants.certificate && !outcome.refutation) {
    yield* extra("a checkable proof", addRefutation(problem, outcome, run));
  }
  let ofPremises: Evidence | undefined;
  if (options.premises && outcome.verdict === "proved" && outcome.premises) {
    ofPremises = yield* extra("the list of premises", addPremises(problem, outcome, options, result, quiet));
  }
  if (options.certificate) {
    const evidence = ofPremises ?? evidenceIn(result.model ? { verdict: "model", model: result.model } : outcome);
    yield* addCertificate(problem, evidence, result, certifyDegree);
  }
  if (options.show) yield* extra("the picture", addShown(problem, outcome, options.show, result, quiet));
  return result.model?.intervals && !options.infinite ? withModelApart(result) : result;
}

/** Programs that know only finite models read `model.values` as the whole of one, and rely on `saturated` otherwise. */
function withModelApart({ model, ...rest }: Result): Result {
  return { ...rest, saturated: true, infiniteModel: model };
}

function statusOf(problem: Problem, { verdict }: Outcome): Status {
  return verdict === "gaveUp" ? "GaveUp" : verdictStatus(problem, verdict === "proved");
}

function* addTstp(problem: Problem, result: Result, run: Run): Task<void> {
  const family = yield* run.familyOf(problem.logic);
  const proof = family.tstp && (yield* family.tstp(problem, run, !result.model));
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

function* addCertificate(
  problem: Problem,
  ofVerdict: Evidence | undefined,
  result: Result,
  certifyDegree: Degree["certify"],
): Task<void> {
  const ofDegree = certifyDegree && (yield* certifyDegree(isProved(result.status) ? ofVerdict : undefined));
  if (ofDegree?.isComplete === false) addReason(result, "the certificate shows less of the degree than was found");
  const certificate = certificateOf(problem, certifyDegree ? ofDegree?.evidence : ofVerdict);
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
