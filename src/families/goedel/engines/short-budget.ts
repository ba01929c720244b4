import { Budget, now } from "../../../base/budget.js";
import { Stopped } from "../../../base/errors.js";
import type { Task } from "../../../base/task.js";

/** A fixed amount of a request's work. */
class ShortBudget extends Budget {
  constructor(
    private readonly whole: Budget,
    public left: number,
    deadline: number,
  ) {
    super({ ...whole.limits, deadline });
  }

  override due(work = 1, canYield = true): boolean {
    if ((this.left -= work) < 0) throw new Stopped("ResourceOut");
    super.due(work, false);
    return this.whole.due(work, canYield);
  }

  override reserve(bytes: number): void {
    this.whole.reserve(bytes);
  }
}

/** The task's result, or undefined if it needs more than this much work. */
export function* withinWork<T>(work: number, whole: Budget, task: (budget: Budget) => Task<T>): Task<T | undefined> {
  const budget = new ShortBudget(whole, work, whole.limits.deadline);
  try {
    return yield* task(budget);
  } catch (error) {
    if (error instanceof Stopped && budget.left < 0) return undefined;
    throw error;
  }
}

/**
 * The same for a task that only improves an answer. It gets at most half of the remaining time, so that the answer can
 * still be given, and any limit but the user's interrupt just makes it undefined.
 */
export function* briefly<T>(work: number, whole: Budget, task: (budget: Budget) => Task<T>): Task<T | undefined> {
  try {
    return yield* task(new ShortBudget(whole, work, (now() + whole.limits.deadline) / 2));
  } catch (error) {
    if (error instanceof Stopped && error.status !== "User") return undefined;
    throw error;
  }
}
