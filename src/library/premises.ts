import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Proved } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { listedPremises } from "./listed-premises.js";
import type { Options } from "./options.js";
import type { Result } from "./result.js";
import { usedPremises } from "./used-premises.js";

/** Lists the premises of a proof in the result. A limit that is reached while they shrink leaves a list that suffices. */
export function* addPremises(problem: Problem, proved: Proved, options: Options, result: Result, run: Run): Task<void> {
  const used = usedPremises(problem, proved);
  Object.assign(result, listedPremises(problem, used));
  if (options.premises !== "minimal") return;
  const { minimalPremises } = yield* awaited(import("./minimal-premises.js"));
  const { premises, minimal } = yield* minimalPremises(problem, used, run);
  Object.assign(result, listedPremises(problem, premises));
  result.premisesMinimal = minimal;
}
