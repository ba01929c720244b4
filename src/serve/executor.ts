import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import { messageOf } from "../base/errors.js";
import { sharedCells } from "../base/shared-memory.js";
import { roomForThreads, threadLimits } from "../host/node/address-space.js";
import { codeOf } from "../host/node/file-faults.js";
import type { Result } from "../library/result.js";
import type { CodecName } from "./codec.js";
import type { Job, ProgressNote, Receipt, Shipment, WorkerSetup } from "./job.js";
import type { Held, Ticket } from "./ticket.js";

/** A worker that ignores an interrupt for this long is ended. */
const GRACE_MS = 2000;
/** A job that is told to hurry, and does not pause to hear it, is interrupted after this long. */
const HURRY_MS = 250;
/** Lets the daemon's thread and the quick trials go before long searches. Elsewhere it would slow the whole process. */
const BACKGROUND_NICENESS = process.platform === "linux" ? 3 : 0;

const LEAST_WEAR = 16 * 2 ** 10;

/** Loads the modules that most requests need. */
const WARM_UP: Job[] = ["(p -> q) | (q -> p)", "p | ~p"].map((problem) => {
  return { work: { kind: "prove", problem }, options: { threads: 1 }, deadline: Infinity, wantsProgress: false };
});

export interface ExecutorSettings {
  codec: CodecName;
  includeRoots: readonly string[];
  /** The built worker. */
  script: string;
  /** The bound on a worker's JavaScript heap, for what a request's own accounting misses. */
  heapMegabytes: number;
}

/** The worker died with its jobs. */
export interface ExecutorLoss {
  lost: Result;
}

/** Workers that have not yet made their reservations of address space. */
let starting = 0;

export function hasRoomForExecutor(): boolean {
  return roomForThreads() > starting;
}

/** One warm worker thread. Each has a pool to itself, so that we choose where a job runs, and can end one worker. */
export class Executor {
  /** Settles when the worker has started, or has failed to. */
  readonly ready: Promise<unknown>;
  isClosed = false;
  private readonly pool?: Piscina<Shipment, Receipt>;
  /** What its jobs get if the worker could not start. */
  private readonly refusal: Result = { status: "MemoryOut", reason: "the address space has no room for a worker" };
  private readonly stop = sharedCells(1);
  private readonly hurryFlag = sharedCells(1);
  /** The theories that the worker has open, with the length of the goals that each has been asked. */
  private readonly theories = new Map<Held, number>();
  private running: readonly Ticket[] = [];
  private interrupter?: NodeJS.Timeout;
  private killer?: NodeJS.Timeout;

  /** Without `trialMs` the executor is for long jobs, one at a time. */
  constructor(
    settings: ExecutorSettings,
    private readonly trialMs = Infinity,
  ) {
    try {
      if (hasRoomForExecutor()) this.pool = this.startPool(settings);
    } catch (error) {
      this.refusal = { status: "ResourceOut", reason: `no worker could start: ${messageOf(error)}` };
    }
    this.isClosed = !this.pool;
    this.ready = this.pool ? this.warmUp(this.pool).catch(() => {}) : Promise.resolve();
  }

  /** Each goal leaves a little behind in its theory, so a worn one is opened afresh, at a cost spread over many goals. */
  holds(theory: Held | undefined): boolean {
    if (theory === undefined) return false;
    return (this.theories.get(theory) ?? Infinity) < 4 * theory.source.premises.length + LEAST_WEAR;
  }

  /** One shipment at a time. A long job shares its memory with no theory but its own. */
  async run(tickets: readonly Ticket[]): Promise<Receipt | ExecutorLoss> {
    const { trialMs } = this;
    const alone = trialMs === Infinity;
    const isWanted = (theory: Held): boolean => (alone ? theory === tickets[0].theory : !theory.isClosed);
    const stale = [...this.theories.keys()].filter((theory) => !isWanted(theory) || !this.holds(theory));
    for (const theory of stale) this.theories.delete(theory);
    this.running = tickets;
    try {
      if (!this.pool) return { lost: this.refusal };
      if (this.isClosed) throw new Error("it had ended");
      const receipt = await this.pool.run({
        jobs: tickets.map(({ job }) => job),
        forget: stale.map(({ id }) => id),
        trialMs,
      });
      for (const { theory, size } of tickets.slice(0, receipt.done.length + Number(receipt.interrupted))) {
        if (!theory || !(this.theories.has(theory) || receipt.opened.includes(theory.id))) continue;
        this.theories.set(theory, (this.theories.get(theory) ?? 0) + size);
      }
      return receipt;
    } catch (error) {
      // A worker that we ended for ignoring an interrupt has not failed its job.
      const wasEnded = this.isClosed && this.killer !== undefined;
      this.close();
      if (wasEnded) return { done: [], interrupted: true, opened: [], bytes: 0 };
      const isOutOfMemory = codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY";
      if (isOutOfMemory) return { lost: { status: "MemoryOut", reason: "the worker's heap was full" } };
      return { lost: { status: "Error", error: { message: `the worker died: ${messageOf(error)}` } } };
    } finally {
      this.running = [];
      clearTimeout(this.interrupter);
      clearTimeout(this.killer);
      this.interrupter = this.killer = undefined;
      Atomics.store(this.stop, 0, 0);
      Atomics.store(this.hurryFlag, 0, 0);
    }
  }

  /** Stops the running job as soon as it has had its trial. */
  hurry(): void {
    Atomics.store(this.hurryFlag, 0, 1);
    this.interrupter ??= setTimeout(() => this.interrupt(), HURRY_MS);
  }

  /** Stops the running job through the shared flag, which keeps the worker warm. */
  interrupt(): void {
    if (this.running.length === 0) return;
    Atomics.store(this.stop, 0, 1);
    this.killer ??= setTimeout(() => this.close(), GRACE_MS);
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    Atomics.store(this.stop, 0, 1);
    this.pool?.destroy().catch(() => {});
  }

  private startPool({ codec, includeRoots, script, heapMegabytes }: ExecutorSettings): Piscina<Shipment, Receipt> {
    const pool = new Piscina<Shipment, Receipt>({
      filename: pathToFileURL(script).href,
      minThreads: 1,
      maxThreads: 1,
      idleTimeout: Infinity,
      niceIncrement: this.trialMs === Infinity ? BACKGROUND_NICENESS : 0,
      recordTiming: false,
      resourceLimits: { ...threadLimits(), maxOldGenerationSizeMb: heapMegabytes },
      workerData: { codec, includeRoots, stop: this.stop, hurry: this.hurryFlag } satisfies WorkerSetup,
    });
    pool.on("error", () => this.close());
    pool.on("message", ({ position, stats }: ProgressNote) => {
      if (position < this.running.length) this.running[position].stats = stats;
    });
    return pool;
  }

  private async warmUp(pool: Piscina<Shipment, Receipt>): Promise<void> {
    starting++;
    try {
      for (const job of WARM_UP) await pool.run({ jobs: [job], forget: [], trialMs: Infinity });
    } finally {
      starting--;
    }
  }
}
