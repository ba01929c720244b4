import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import type { Task } from "../base/task.js";
import { TARGETS, entryOf } from "../families/index.js";
import type { Problem } from "../formula/problem.js";
import type { Run } from "../kernel/family.js";

/** Throws UsageError unless some family writes this language. */
export function checkTarget(target: string): void {
  if (TARGETS.includes(target)) return;
  throw new InputFault("UsageError", `unknown target \`${target}\`: ${suggestion(target, TARGETS)}`);
}

/** The problem in another language, line by line. If the target cannot express it, no line comes before the fault. */
export function* exportedLines(problem: Problem, target: string, run: Run): Task<Iterable<string>> {
  const { targets = [] } = entryOf(problem.logic.family);
  const family = yield* run.familyOf(problem.logic);
  if (family.exportLines && targets.includes(target)) return yield* family.exportLines(problem, target, run.budget);
  const choices = targets.length > 0 ? `: choose from ${targets.join(", ")}` : "";
  throw new InputFault("Inappropriate", `--to ${target} cannot express the logic ${problem.logic.name}${choices}`);
}
