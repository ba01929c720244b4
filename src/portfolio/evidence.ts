import { Stopped } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Evidence } from "../kernel/certificate/checker.js";
import { modelEvidence } from "../kernel/certificate/write.js";
import type { Outcome, Proved } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { decide } from "./decide.js";
import { provedIn } from "./side-questions.js";

/** Has the engines that write refutations prove a theorem again. */
export function* addRefutation(problem: Problem, proved: Proved, run: Run): Task<void> {
  const engine = (yield* run.familyOf(problem.logic)).refutingEngine?.(problem) ?? "auto";
  const second = yield* decide(problem, { ...run, engine, wants: { certificate: true }, stats: {} });
  ({ refutation: proved.refutation, premises: proved.premises } = provedIn(second));
}

/** The evidence that an outcome holds. */
export function evidenceIn(outcome: Outcome): Evidence | undefined {
  if (outcome.verdict === "model") return modelEvidence(outcome.model);
  if (outcome.verdict === "gaveUp") return undefined;
  return outcome.verdict === "proved" ? outcome.refutation : outcome.evidence;
}

/** The same, after a second search if a proof has no steps. A limit only costs the evidence. */
export function* evidenceOf(problem: Problem, outcome: Outcome, run: Run): Task<Evidence | undefined> {
  try {
    if (outcome.verdict === "proved" && !outcome.refutation) yield* addRefutation(problem, outcome, run);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  return evidenceIn(outcome);
}
