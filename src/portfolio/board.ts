import { sharedBuffer } from "../base/shared-memory.js";

export const enum ThreadState {
  /** Kept for a lane that has not started. */
  Waiting,
  Racing,
  /** It has no lane, or all of its entrants have dropped out. */
  Spare,
}

/** What is known of each thread. */
export const enum Column {
  State,
  /** The work of its lane, in the units of `Budget`. */
  Work,
  /** The jobs of rounds that its lane has running on other threads, and how many it has sent in all. */
  RunningJobs,
  SentJobs,
  /** The time that it has given to the team, and the share of the team's search that was done when it last looked. */
  TeamTime,
  TeamProgress,
  Count,
}

/** This share of the threads, the last ones, pause their lanes while rounds need them. */
const LENT_SHARE = 1 / 4;

/**
 * What the threads of a race tell each other, in shared memory. Each has a row and writes there, but the calling thread
 * sets every `State`. The figures steer how time is shared and never an answer, so they are read without synchronisation.
 */
export class Board {
  readonly threads: number;
  private readonly firstLent: number;

  /** Another thread passes the `cells` of the original. */
  constructor(
    readonly cells: Float64Array,
    readonly row: number,
  ) {
    this.threads = cells.length / Column.Count;
    this.firstLent = this.threads - Math.floor(LENT_SHARE * this.threads);
  }

  /** A new board, as the calling thread sees it. */
  static of(threads: number): Board {
    return new Board(new Float64Array(sharedBuffer(8 * Column.Count * threads)), 0);
  }

  get(column: Column, row = this.row): number {
    return this.cells[row * Column.Count + column];
  }

  set(column: Column, value: number, row = this.row): void {
    this.cells[row * Column.Count + column] = value;
  }

  add(column: Column, change: number): void {
    this.cells[this.row * Column.Count + column] += change;
  }

  total(column: Column): number {
    return this.sum((row) => this.get(column, row));
  }

  greatest(column: Column): number {
    let greatest = 0;
    for (let row = 0; row < this.threads; row++) greatest = Math.max(greatest, this.get(column, row));
    return greatest;
  }

  countOf(state: ThreadState): number {
    return this.sum((row) => +(this.get(Column.State, row) === state));
  }

  /** How many jobs of rounds this thread's lane may have running at once. */
  get roomForJobs(): number {
    const othersJobs = this.total(Column.RunningJobs) - this.get(Column.RunningJobs);
    const lenders = this.sum((row) => +(row !== this.row && this.lends(row)));
    return Math.max(0, this.countOf(ThreadState.Spare) + lenders - othersJobs);
  }

  /** Whether this thread's lane should pause, since the spare threads and the later lenders are too few for the rounds. */
  get mustGiveWay(): boolean {
    if (!this.lends(this.row)) return false;
    const laterLenders = this.sum((row) => +(row > this.row && this.lends(row)));
    return this.total(Column.RunningJobs) > this.countOf(ThreadState.Spare) + laterLenders;
  }

  /** The counters for a result, if more than one thread has worked. */
  stats(): Record<string, number> {
    const stats: Record<string, number> = {};
    const threads = this.sum((row) => +(row === 0 || this.get(Column.Work, row) > 0));
    if (threads === 1) return stats;
    stats.threads = threads;
    for (let row = 0; row < this.threads; row++)
      if (row === 0 || this.get(Column.Work, row) > 0) stats[`work${row}`] = Math.round(this.get(Column.Work, row));
    if (this.total(Column.SentJobs) > 0) stats.roundJobs = this.total(Column.SentJobs);
    return stats;
  }

  private lends(row: number): boolean {
    const isRacing = this.get(Column.State, row) === ThreadState.Racing;
    return row >= this.firstLent && isRacing && this.get(Column.RunningJobs, row) === 0;
  }

  private sum(valueOf: (row: number) => number): number {
    let sum = 0;
    for (let row = 0; row < this.threads; row++) sum += valueOf(row);
    return sum;
  }
}
