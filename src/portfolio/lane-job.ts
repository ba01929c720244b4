import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import { problemFrom, type ProblemData } from "../formula/problem.js";
import type { Wants } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Entrant } from "../kernel/plan.js";
import { drive } from "./drive.js";
import { SharedThread, type Finish } from "./shared-thread.js";

export interface LaneInput {
  problem: ProblemData;
  entrants: Entrant[];
  seed: number;
  wants: Wants;
}

/** Runs one lane of a race on a worker thread. */
export function job(
  { problem, entrants, seed, wants }: LaneInput,
  budget: Budget,
  familyOf: Run["familyOf"],
): Promise<Finish> {
  const thread = new SharedThread(problemFrom(problem), {
    budget,
    engine: "auto",
    threads: 1,
    seed,
    wants,
    stats: {},
    familyOf,
  });
  thread.enter(entrants);
  return drive(toFinish(thread), budget);
}

function* toFinish(thread: SharedThread): Task<Finish> {
  try {
    while (!thread.isEmpty) {
      const finish = yield* thread.turn();
      if (finish) return finish;
    }
    return thread.giveUp();
  } finally {
    thread.withdraw();
  }
}
