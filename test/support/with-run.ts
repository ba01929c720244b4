import { Budget } from "../../src/base/budget.js";
import type { Task } from "../../src/base/task.js";
import { familyOf } from "../../src/families/index.js";
import type { Run } from "../../src/kernel/family.js";
import { drive } from "../../src/portfolio/drive.js";

/** Runs a task of the library on one thread. */
export function withRun<T>(work: (run: Run) => Task<T>, overrides: Partial<Run> = {}): Promise<T> {
  const run: Run = {
    budget: new Budget(),
    engine: "auto",
    threads: 1,
    seed: 0,
    wants: {},
    stats: {},
    familyOf,
    ...overrides,
  };
  return drive(work(run), run.budget);
}
