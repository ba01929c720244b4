import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";

/**
 * A recursive function written as a generator: `const result = yield self(argument)` stands for a call. Its depth then
 * costs no native stack, however deep the input is.
 */
export type Recursion = Generator<Recursion, Formula, Formula>;

/** Runs a `Recursion` on a stack of its own, and pauses when the budget asks. */
export function* trampoline(root: Recursion, budget: Budget): Task<Formula> {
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
