import { host } from "#host";
import { Stopped, type StopStatus } from "./errors.js";

/** Units of work between two looks at the clock. A unit is a few memory accesses: a token, a literal, a node. */
const WORK_PER_LOOK = 4096;
const MEMORY_LOOK_MS = 20;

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

/** One thread's view of a request's limits. Every long loop calls `due` or `poll`. */
export class Budget {
  /** When the running task should next yield. The scheduler sets it. */
  sliceEnd = Infinity;
  /** Shared buffers, which the JavaScript heap's statistics leave out. */
  sharedBytes = 0;
  /** What the request had to do without, such as a worker thread, and why. The result says so. */
  readonly missing = new Map<string, string>();
  private work = WORK_PER_LOOK;
  /** A `poll` has seen the slice end. Otherwise polls could take every look at the clock, and a task never yield. */
  private owesPause = false;
  private nextMemoryLook = now() + MEMORY_LOOK_MS;

  constructor(
    readonly limits: Limits = { deadline: Infinity, memory: Infinity },
    private readonly memoryInUse: (sharedBytes: number) => number = (sharedBytes) => sharedBytes,
  ) {}

  /** For tasks: `if (budget.due(work)) yield;`. Throws `Stopped` past a limit. */
  due(work = 1, canYield = true): boolean {
    if ((this.work -= work) > 0 && !(this.owesPause && canYield)) return false;
    this.work = WORK_PER_LOOK;
    const isLate = this.check() >= this.sliceEnd;
    this.owesPause = isLate && !canYield;
    return isLate;
  }

  /** For code that cannot yield. Throws `Stopped` past a limit, but keeps the thread: use it for short stretches. */
  poll(work = 1): void {
    this.due(work, false);
  }

  /** Call before a large allocation, so that it is refused rather than made. */
  reserve(bytes: number): void {
    if (bytes > 1 << 22 && this.memoryInUse(this.sharedBytes) + bytes > this.limits.memory)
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
    if (time < this.nextMemoryLook) return undefined;
    this.nextMemoryLook = time + MEMORY_LOOK_MS;
    return this.memoryInUse(this.sharedBytes) > this.limits.memory ? "MemoryOut" : undefined;
  }
}
