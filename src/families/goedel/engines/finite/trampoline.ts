import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";

/** A recursive function whose calls to itself are written `yield call(…)`, so that they use no stack. */
export type Descent = Generator<Descent, Formula, Formula>;

export function* descend(root: Descent, budget: Budget): Task<Formula> {
  const calls = [root];
  let result = 0;
  while (calls.length > 0) {
    const step = calls[calls.length - 1].next(result);
    if (step.done) {
      calls.pop();
      result = step.value;
    } else {
      calls.push(step.value);
    }
    if (budget.due(32)) yield;
  }
  return result;
}
