import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { verdictLines } from "../model-text.js";
import { IntervalAccount } from "./account.js";

/** The plain account of an interval model. It has no final line break. */
export function* describeIntervals(
  problem: GoedelProblem,
  model: Model,
  goalValue: string | undefined,
  budget: Budget,
  forRemarks = budget,
): Task<string> {
  const account = yield* IntervalAccount.of(problem, model, budget, forRemarks);
  return [...account.lines(), ...verdictLines(problem, goalValue)].join("\n");
}
