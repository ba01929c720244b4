import { Budget, processStart } from "../base/budget.js";
import { runToEnd } from "../base/task.js";
import type { Model } from "../kernel/model.js";
import type { Options } from "../library/options.js";
import type { Reading } from "../library/request.js";
import type { Result } from "../library/result.js";
import { answerText } from "./answer-text.js";

/** The text for a result with an infinite model. Its remarks take evaluation, which gets only the time that is left. */
export async function infiniteAnswer(
  reading: Reading,
  result: Result,
  name: string,
  { timeout = Infinity }: Options,
): Promise<string> {
  const { infiniteModel, model = infiniteModel as Model, goalValue, shown } = result;
  const budget = new Budget({ deadline: processStart() + 1000 * timeout, memory: Infinity });
  const account = shown ? undefined : reading.view.describeIntervals?.(reading.problem, model, goalValue, budget);
  return answerText(reading, result, name, undefined, account && (await runToEnd(account)));
}
