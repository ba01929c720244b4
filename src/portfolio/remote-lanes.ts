import { now, type Limits } from "../base/budget.js";
import { Unavailable } from "../base/errors.js";
import { sharedCells } from "../base/shared-memory.js";
import type { Task } from "../base/task.js";
import { problemData, type Problem } from "../formula/problem.js";
import type { Run } from "../kernel/family.js";
import type { Entrant, Lanes } from "../kernel/plan.js";
import { Column, ThreadState } from "./board.js";
import type { Crew } from "./crew.js";
import type { LaneInput } from "./lane-job.js";
import { runOnWorker } from "./pool.js";
import { isShortage, type Finish } from "./shared-thread.js";

/** The first stage of further lanes brings the threads to this many. Each later one doubles the threads and the wait. */
const FIRST_STAGE_THREADS = 4;
/** Further lanes drop out when this share of the memory is in use, and start only while half of that is. */
const FURTHER_MEMORY_SHARE = 1 / 2;

/** The lanes of a race that run on workers. */
export class RemoteLanes {
  /** The entrants of lanes whose worker could not start. */
  readonly unplaced: Entrant[] = [];
  private readonly flag = sharedCells(1);
  /** The threads that have been given a lane, the calling one included. */
  private placed = 1;
  private running = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private onLaneEnded?: () => void;
  private winner: Finish | undefined;
  private failure: unknown;

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
    private readonly crew: Crew,
    private readonly raceStart: number,
  ) {}

  /** A lane has won, or has failed in a way that ends the race. */
  get isDecided(): boolean {
    return this.winner !== undefined || (this.failure !== undefined && !isShortage(this.failure));
  }

  /** Starts lanes that the race needs: one that finds no worker comes back as `unplaced`. */
  start(lanes: Lanes): void {
    const { memory, ownsProcess } = this.run.budget.limits;
    for (const entrants of lanes) {
      this.send(entrants, ownsProcess ? memory : memory / (lanes.length + 1), (error) => {
        if (error instanceof Unavailable) this.unplaced.push(...entrants);
        else this.failure = error;
      });
    }
  }

  /** Starts lanes that the race can do without, in stages: the first when the race is `age` milliseconds old. */
  startLater(lanes: Lanes, age: number, threads = FIRST_STAGE_THREADS): void {
    const { board } = this.crew;
    const { memory, ownsProcess } = this.run.budget.limits;
    const limit = (FURTHER_MEMORY_SHARE * memory) / (ownsProcess ? 1 : board.threads);
    const stage = (): void => {
      if (!this.hasRoomToDouble()) return;
      const waiting = [...lanes];
      while (this.placed < Math.min(threads, board.threads)) {
        const entrants = waiting.shift();
        if (!entrants) board.set(Column.State, ThreadState.Spare, this.placed++);
        else
          this.send(entrants, limit, (error) => {
            if (!(error instanceof Unavailable) && !isShortage(error)) this.failure = error;
          });
      }
      this.startLater(waiting, 2 * age, 2 * threads);
    };
    if (this.placed < board.threads) this.timer = setTimeout(stage, Math.max(0, this.raceStart + age - now()));
  }

  /** Waits until the race is decided, entrants have come back, or every lane that has started has given up. */
  *news(): Task<void> {
    while (!this.isDecided && this.unplaced.length === 0 && this.running > 0) {
      yield new Promise<void>((resolve) => (this.onLaneEnded = resolve));
    }
  }

  /** The winner. Undefined if every lane gave up. */
  finish(): Finish | undefined {
    if (!this.winner && this.failure) throw this.failure;
    return this.winner;
  }

  stop(): void {
    clearTimeout(this.timer);
    Atomics.store(this.flag, 0, 1);
  }

  private hasRoomToDouble(): boolean {
    const { budget } = this.run;
    try {
      budget.reserve((1 - FURTHER_MEMORY_SHARE / 2) * budget.limits.memory);
      return true;
    } catch {
      return false;
    }
  }

  private send(entrants: Entrant[], memory: number, onError: (error: unknown) => void): void {
    const { budget, seed, wants } = this.run;
    const { board, commons } = this.crew;
    const row = this.placed++;
    const limits: Limits = { ...budget.limits, stop: this.flag, memory };
    const input: LaneInput = {
      problem: problemData(this.problem),
      entrants,
      seed,
      wants,
      raceStart: this.raceStart,
      row,
      board: board.cells,
      commons: commons()?.buffer,
    };
    this.running++;
    board.set(Column.State, ThreadState.Racing, row);
    void runOnWorker<Finish>({ input, limits }, budget)
      .then((finish) => {
        if (finish.answer.outcome.verdict !== "gaveUp") this.winner ??= finish;
        board.set(Column.State, ThreadState.Spare, row);
      })
      .catch((error) => {
        // Where a lane found no thread or no memory, a round would find none either.
        board.set(Column.State, ThreadState.Waiting, row);
        if (!this.isDecided) onError(error);
      })
      .then(() => {
        this.running--;
        this.onLaneEnded?.();
      });
  }
}
