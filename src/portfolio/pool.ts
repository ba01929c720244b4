import { host } from "#host";
import { now, type Budget, type Limits } from "../base/budget.js";
import { Stopped, Unavailable, messageOf, type StopStatus } from "../base/errors.js";
import { sharedCells } from "../base/shared-memory.js";
import type { ThreadPool } from "../host/host.js";
import type { Workers } from "../kernel/engine.js";

/** What a worker thread is asked to do: to run some of the engines of a race, or to share in one engine's round. */
export interface WorkerJob {
  /** Which round of which family's engines. Absent for a part of a race. */
  round?: { family: string; name: string };
  input: unknown;
  limits: Limits;
}

export interface ClaimableJob extends WorkerJob {
  /**
   * One shared cell, at first 0. A worker sets it as it begins the job, and the sender sets it to take the job back
   * when a thread has failed. Only the first to set it goes on, so the job is never done twice.
   */
  claim: Int32Array;
}

/** Failures travel as data, because a thrown error loses its class between threads. */
export type WorkerReply = { output: unknown } | { stopped: StopStatus; message: string } | { fault: string };

/** After a worker has failed to start, no other is tried for this long. */
const RETRY_MS = 10_000;
/** Under a limit on the address space, a search gains more from this much memory than from another thread. */
const SPARE_BYTES = 384 * 2 ** 20;

// Threads are the one thing that requests share.
let pool: ThreadPool | undefined;
let cores: number | undefined;
let lastFailure: { cause: string; time: number } | undefined;
/** For each job without a reply, the function that takes it back unless a worker has begun it. */
const unanswered = new Map<ClaimableJob, (cause: unknown) => void>();

/** The threads of a request, the calling one included: as many as it wants, by default one per core. */
export function threadCount(wanted: number | undefined): number {
  return host.threads ? (wanted ?? (cores ??= host.threads.cores())) : 1;
}

/** Throws `Unavailable`, and notes that in the budget, if no worker has begun the job and none will. */
export async function runOnWorker<Output>(job: WorkerJob, budget: Budget): Promise<Output> {
  const reply = await send({ ...job, claim: sharedCells(1) }).catch((error: unknown) => {
    if (error instanceof Unavailable) budget.missing.set("a worker thread", error.message);
    throw host.threads?.isOutOfMemory(error) ? new Stopped("MemoryOut") : error;
  });
  if ("stopped" in reply) throw new Stopped(reply.stopped, reply.message);
  if ("fault" in reply) throw new Error(reply.fault);
  return reply.output as Output;
}

async function send(job: ClaimableJob): Promise<WorkerReply> {
  const { threads } = host;
  if (!threads) throw new Unavailable("this host has no threads");
  if (lastFailure && now() < lastFailure.time + RETRY_MS) throw new Unavailable(lastFailure.cause);
  if (unanswered.size >= (pool?.size() ?? 0)) {
    // The job needs a new thread. Those that are still starting have not yet reserved their share of the address space.
    const starting = [...unanswered.keys()].filter(({ claim }) => Atomics.load(claim, 0) === 0).length;
    if (threads.room(SPARE_BYTES) <= starting) {
      throw new Unavailable("the limit on the address space leaves no room for it");
    }
  }
  return new Promise<WorkerReply>((resolve, reject) => {
    const takeBack = (error: unknown): void => {
      if (Atomics.exchange(job.claim, 0, 1) === 1) return;
      lastFailure = { cause: messageOf(error).split("\n")[0], time: now() };
      reject(new Unavailable(lastFailure.cause));
    };
    const fail = (error: unknown): void => {
      takeBack(error);
      reject(error);
    };
    unanswered.set(job, takeBack);
    try {
      pool ??= threads.startPool("portfolio-worker.cjs", takeAllBack);
      (pool.run(job) as Promise<WorkerReply>).then(resolve, fail);
    } catch (error) {
      fail(error);
    }
  }).finally(() => unanswered.delete(job));
}

/** A thread that fails as it starts rejects no job, and the one that it was started for would wait for ever. */
function takeAllBack(error: unknown): void {
  for (const takeBack of unanswered.values()) takeBack(error);
}

/** Worker threads for the rounds of one search. It makes do with one fewer for each that cannot start. */
export function poolWorkers(count: number, family: string, budget: Budget): Workers {
  const workers = {
    count,
    run<Input, Output>(name: string, input: Input): Promise<Output> {
      const output = runOnWorker<Output>({ round: { family, name }, input, limits: budget.limits }, budget);
      // This handler also keeps the rejection from going unhandled when a search is stopped before it awaits the job.
      output.catch((error) => void (error instanceof Unavailable && workers.count--));
      return output;
    },
  };
  return workers;
}
