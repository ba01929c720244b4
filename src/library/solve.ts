import { awaited, type Task } from "../base/task.js";
import type { Run } from "../portfolio/decide.js";
import { readProblem, type Source } from "../syntax/read.js";
import { answerQuestions } from "./answer.js";
import type { Options } from "./options.js";
import { readSettings, resultOf, type Control } from "./request.js";
import type { Result } from "./result.js";

export type { Control };

/** Reads and decides one problem. It never throws. A source that is still arriving counts against the time limit. */
export function solve(source: Source | Promise<Source>, options: Options, control: Control = {}): Promise<Result> {
  if (source instanceof Promise) source.catch(() => {});
  return resultOf(options, control, function* (run: Run): Task<Result> {
    const settings = readSettings(options, control);
    const problem = yield* readProblem(
      source instanceof Promise ? yield* awaited(source) : source,
      settings,
      run.budget,
    );
    control.onRead?.(problem);
    return yield* answerQuestions(problem, options, run);
  });
}
