import type { Budget } from "../base/budget.js";
import { Commons, type GrowableBuffer } from "../base/commons.js";
import type { Task } from "../base/task.js";
import { problemFrom, type ProblemData } from "../formula/problem.js";
import type { Wants } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Entrant } from "../kernel/plan.js";
import { Board } from "./board.js";
import { drive } from "./drive.js";
import { SharedThread, type Finish } from "./shared-thread.js";

export interface LaneInput {
  problem: ProblemData;
  entrants: Entrant[];
  seed: number;
  wants: Wants;
  raceStart: number;
  /** The cells of the race's board, and this thread's row there. */
  board: Float64Array;
  row: number;
  commons: GrowableBuffer | undefined;
}

/** How often a lane that has given way to a round looks whether that is over. */
const GIVE_WAY_MS = 2;

/** Runs one lane of a race on a worker thread. */
export function job(input: LaneInput, budget: Budget, familyOf: Run["familyOf"]): Promise<Finish> {
  const { seed, wants } = input;
  const run: Run = { budget, engine: "auto", threads: 1, seed, wants, stats: {}, familyOf };
  const board = new Board(input.board, input.row);
  const commons = input.commons && new Commons(input.commons);
  const thread = new SharedThread(problemFrom(input.problem), run, input.raceStart, { board, commons: () => commons });
  thread.enter(input.entrants);
  return drive(toFinish(thread, board), budget);
}

function* toFinish(thread: SharedThread, board: Board): Task<Finish> {
  try {
    while (!thread.isEmpty) {
      while (board.mustGiveWay) yield new Promise((resolve) => setTimeout(resolve, GIVE_WAY_MS));
      const finish = yield* thread.turn();
      if (finish) return finish;
    }
    return thread.giveUp();
  } finally {
    thread.withdraw();
  }
}
