import { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";

/**
 * A budget that also ends its task's turn after a given amount of work. Two searches that take turns by work, and not by
 * time, end the same way in every run.
 */
export class TurnBudget extends Budget {
  /** The work that has been counted. */
  spent = 0;
  /** Set once the work depends on the threads. From then on only `charge` counts. */
  isEstimated = false;
  private turnEnd = 0;
  private isTurnOver = false;

  constructor(private readonly whole: Budget) {
    super(whole.limits);
  }

  override due(work = 1, canYield = true): boolean {
    const isLate = this.whole.due(work, canYield);
    if (this.isEstimated) return isLate;
    this.spent += work;
    return (canYield && this.charge(0)) || isLate;
  }

  /** Counts work, and tells whether the turn is over. The task must then yield. */
  charge(work: number): boolean {
    this.spent += work;
    return (this.isTurnOver = this.spent >= this.turnEnd);
  }

  override reserve(bytes: number): void {
    this.whole.reserve(bytes);
  }

  override check(): number {
    return this.whole.check();
  }

  /** Resumes a task that runs under this budget, until it ends or has done this much more work. */
  *turn<T>(task: Task<T>, work: number): Task<IteratorResult<unknown, T>> {
    this.turnEnd = this.spent + work;
    this.isTurnOver = false;
    let step = task.next();
    while (!step.done && !this.isTurnOver) step = task.next(yield step.value);
    // The slice of time may have ended too.
    if (!step.done) yield;
    return step;
  }
}
