import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Run } from "../kernel/family.js";
import { readProblem, type Source } from "../syntax/read.js";
import { answerQuestions } from "./answer.js";
import type { Options } from "./options.js";
import { readSettings, resultOf, type Control } from "./request.js";
import type { Result } from "./result.js";
import { withWarnings } from "./warnings.js";

export type { Control };

/** Reads and decides one problem. It never throws. A source that is still arriving counts against the time limit. */
export async function solve(
  source: Source | Promise<Source>,
  options: Options,
  control: Control = {},
): Promise<Result> {
  if (source instanceof Promise) source.catch(() => {});
  let logic: string | undefined;
  let warnings: Problem["warnings"];
  const result = await resultOf(options, control, function* (run: Run): Task<Result> {
    const settings = yield* readSettings(options, control);
    logic = settings.logic.name;
    const problem = yield* readProblem(
      source instanceof Promise ? yield* awaited(source) : source,
      settings,
      run.budget,
    );
    warnings = problem.warnings;
    control.onRead?.({ problem, view: (yield* run.familyOf(problem.logic)).view });
    return yield* answerQuestions(problem, options, run);
  });
  return withWarnings(logic && !result.error ? { ...result, logic } : result, warnings);
}
