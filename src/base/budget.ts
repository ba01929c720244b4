import { host } from "#host";
import { Stopped, type StopStatus } from "./errors.js";

/** The limits are checked once in this many units of work. A unit is a few memory accesses: a token, a literal, a node. */
const WORK_PER_CHECK = 4096;
const MEMORY_CHECK_MS = 20;
/** An allocation up to this size is not worth a measurement of the memory. */
const SMALL_BYTES = 1 << 22;

/** What bounds one request. It is plain data, so that worker threads can be sent a copy. */
export interface Limits {
  /** The end of the run on the clock of `now()`, or Infinity. */
  deadline: number;
  /** Bytes, or Infinity. */
  memory: number;
  /** Set when the process serves nothing else, so that all its memory counts. */
  ownsProcess?: boolean;
  /** Shared between threads: a non-zero first cell stops them all. */
  stop?: Int32Array;
}

/** Milliseconds since the process or the page started. All threads share this clock, and setting the date does not move it. */
export function now(): number {
  return host.now();
}

let start = 0;

/** When the user's command started, on the clock of `now()`. */
export function processStart(): number {
  return start;
}

/** For a process that goes on with the work of another, which has run for this many milliseconds. */
export function backdateProcess(age: number): void {
  start = -age;
}

/**
 * Keeps one thread within a request's limits. Reading the clock is slow, so every long loop reports how much work it has
 * done, by `due` or `poll`, and only now and then are the deadline, the stop flag and the memory checked:
 *
 *     for (const clause of clauses) {
 *       visit(clause);
 *       if (budget.due(clause.length)) yield;
 *     }
 */
export class Budget {
  /** The end of the running task's time slice, after which it should yield. Whoever runs the task sets it. */
  sliceEnd = Infinity;
  /** The size of the shared buffers that the search holds. The JavaScript heap's statistics leave them out. */
  sharedBytes = 0;
  /** What the request had to do without, such as a worker thread, and why. The result says so. */
  readonly missing = new Map<string, string>();
  /** The work that was counted up to the last check of the limits. Unlike time, it does not depend on the machine. */
  work = 0;
  private workUntilCheck = WORK_PER_CHECK;
  /**
   * A `poll` has found that the slice is over, so the next `due` must say so. Without this, every check could fall on a
   * `poll`, and the task would never yield.
   */
  private owesPause = false;
  private nextMemoryCheck = now() + MEMORY_CHECK_MS;

  constructor(
    readonly limits: Limits = { deadline: Infinity, memory: Infinity },
    private readonly memoryInUse: (sharedBytes: number) => number = (sharedBytes) => sharedBytes,
  ) {}

  /** Counts some work, and tells whether the task should yield now. Throws `Stopped` past a limit. */
  due(work = 1, canYield = true): boolean {
    if ((this.workUntilCheck -= work) > 0 && !(this.owesPause && canYield)) return false;
    this.work += WORK_PER_CHECK - this.workUntilCheck;
    this.workUntilCheck = WORK_PER_CHECK;
    const isLate = this.check() >= this.sliceEnd;
    this.owesPause = isLate && !canYield;
    return isLate;
  }

  /** Like `due`, for code that cannot yield. Nothing else can run meanwhile, so use it for short stretches. */
  poll(work = 1): void {
    this.due(work, false);
  }

  /** Call before a large allocation, so that it is refused rather than made. */
  reserve(bytes: number): void {
    if (bytes > SMALL_BYTES && this.memoryInUse(this.sharedBytes) + bytes > this.limits.memory)
      throw new Stopped("MemoryOut");
  }

  /** Throws `Stopped` past a limit; otherwise returns the time. */
  check(): number {
    const time = now();
    const status = this.exceeded(time);
    if (status) throw new Stopped(status);
    return time;
  }

  private exceeded(time: number): StopStatus | undefined {
    if (time >= this.limits.deadline) return "Timeout";
    if (this.limits.stop && Atomics.load(this.limits.stop, 0) !== 0) return "User";
    if (time < this.nextMemoryCheck) return undefined;
    this.nextMemoryCheck = time + MEMORY_CHECK_MS;
    return this.memoryInUse(this.sharedBytes) > this.limits.memory ? "MemoryOut" : undefined;
  }
}
