import type { Warning } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { OpenPremises, Run } from "../kernel/family.js";
import { readGoal, readPremises, type Source } from "../syntax/read.js";
import { answerQuestions, elaborate } from "./answer.js";
import type { Options } from "./options.js";
import { failure, readSettings, resultOf, serveRequest, type Control } from "./request.js";
import type { Result } from "./result.js";
import { withWarnings } from "./warnings.js";

/** Reads and translates premises once, for many goals. A `Result` says why that failed. */
export async function openTheory(source: Source, options: Options, control: Control = {}): Promise<Theory | Result> {
  try {
    return await serveRequest(options, control, function* ({ budget, familyOf }: Run): Task<Theory> {
      const premises = yield* readPremises(source, yield* readSettings(options, control), budget);
      const family = yield* familyOf(premises.logic);
      return new Theory(premises, family.openPremises && (yield* family.openPremises(premises, budget)));
    });
  } catch (error) {
    return failure(error);
  }
}

export class Theory {
  constructor(
    private readonly premises: Problem,
    private readonly open: OpenPremises | undefined,
  ) {}

  /** Like `solve` for the premises with this goal. It never throws, and a stop leaves the theory usable. */
  async ask(goal: string, options: Options, control: Control = {}): Promise<Result> {
    const warnings: Warning[] = [];
    const inLogic = { ...options, logic: this.premises.logic.name };
    return withWarnings(await resultOf(inLogic, control, (run) => this.answer(goal, options, run, warnings)), warnings);
  }

  /** About the premises. Each answer has those about its goal. */
  get warnings(): readonly Warning[] {
    return this.premises.warnings ?? [];
  }

  private *answer(goal: string, options: Options, run: Run, warnings: Warning[]): Task<Result> {
    const problem = yield* readGoal(goal, this.premises, run.budget, options.strict);
    warnings.push(...(problem.warnings ?? []));
    const mayReuse = !run.wants.certificate && !options.degree;
    const answer = this.open && mayReuse ? yield* this.open.answer(problem, run) : undefined;
    return yield* answer ? elaborate(problem, answer, options, run) : answerQuestions(problem, options, run);
  }
}
