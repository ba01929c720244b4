import { now } from "../base/budget.js";
import { Stopped, InputFault } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { Feature } from "../formula/connectives.js";
import { featuresOf, type Problem } from "../formula/problem.js";
import type { Proved, Answer } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { decide } from "./decide.js";
import { isShortage } from "./shared-thread.js";

export const FIRST_PATIENCE_MS = 250;
/** With no time limit, this is the longest wait for something that only adds to a verdict. */
export const LAST_PATIENCE_MS = 4000;
export const PATIENCE_GROWTH = 4;

/** First-order and modal questions may never be answered, so one of them must not keep the others waiting. */
export function firstPatience(problem: Problem): number {
  return featuresOf(problem) & (Feature.Quantifier | Feature.Modality) ? FIRST_PATIENCE_MS : Infinity;
}

/** Whether another round is worth it, when the verdict is known and only side questions are open. */
export function keepsTrying(patience: number, run: Run): boolean {
  return patience <= LAST_PATIENCE_MS || (patience < Infinity && run.budget.limits.deadline < Infinity);
}

/** Decides a problem, or returns undefined after `patience` milliseconds. */
export function* decideWithin(problem: Problem, run: Run, patience: number): Task<Answer | undefined> {
  const task = decide(problem, run);
  if (patience === Infinity) return yield* task;
  const end = now() + patience;
  const LATE = Symbol();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let late: Promise<symbol> | undefined;
  try {
    let step = task.next();
    while (!step.done) {
      if (step.value) late ??= new Promise((resolve) => (timer = setTimeout(resolve, Math.max(0, end - now()), LATE)));
      const value = yield step.value && Promise.race([step.value, late]);
      if (value === LATE || (!step.value && now() > end)) return undefined;
      step = task.next(value);
    }
    return step.value;
  } finally {
    clearTimeout(timer);
    task.return(undefined as never);
  }
}

/**
 * Decides a variant of the user's problem. It may be outside the fragment of the engine that they named, or too large
 * for it, and neither must fail their request.
 */
export function* decideVariant(variant: Problem, run: Run, patience: number): Task<Answer | undefined> {
  try {
    const answer = yield* decideWithin(variant, run, patience);
    if (answer?.outcome.verdict !== "gaveUp" || run.engine === "auto") return answer;
  } catch (error) {
    if (isShortage(error)) return { engine: run.engine, outcome: { verdict: "gaveUp", reason: error.status } };
    if (!(error instanceof InputFault && error.status === "Inappropriate" && run.engine !== "auto")) throw error;
  }
  return yield* decideVariant(variant, { ...run, engine: "auto" }, patience);
}

/** The proof in the answer of a second search for a known theorem. */
export function provedIn({ outcome }: Answer): Proved {
  if (outcome.verdict === "gaveUp") throw new Stopped("ResourceOut", outcome.reason);
  if (outcome.verdict !== "proved") throw new Error("two engines disagree");
  return outcome;
}
