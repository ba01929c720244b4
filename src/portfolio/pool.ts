import type { Piscina } from "piscina";
import { roomForThreads, threadLimits } from "../base/address-space.js";
import { now, type Budget, type Limits } from "../base/budget.js";
import { builtFile, installedPackage } from "../base/built.js";
import { Stopped, Unavailable, messageOf, type StopStatus } from "../base/errors.js";
import { sharedCells } from "../base/shared-memory.js";
import type { Workers } from "../kernel/engine.js";

/** What a worker thread is asked to do: a lane of a race, or a share of an engine's round. */
export interface Order {
  /** Absent for a lane. */
  round?: { family: string; name: string };
  input: unknown;
  limits: Limits;
}

export interface SentOrder extends Order {
  /** Shared. Whoever sets it first has the order: a worker that begins it, or the sender who takes it back. */
  claim: Int32Array;
}

/** Failures travel as data, because a thrown error loses its class between threads. */
export type Reply = { output: unknown } | { stopped: StopStatus; message: string } | { fault: string };

const MAX_WORKERS = 1024;
const IDLE_MS = 10_000;
/** After a worker has failed to start, no other is tried for this long. */
const RETRY_MS = 10_000;
/** Under a limit on the address space, a search gains more from this much memory than from another thread. */
const SPARE_BYTES = 384 * 2 ** 20;

// Threads are the one thing that requests share. Idle ones do not keep the process alive.
let pool: Piscina | undefined;
let lastFailure: { cause: string; time: number } | undefined;
/** For each order without a reply, the function that takes it back unless a worker has begun it. */
const open = new Map<SentOrder, (cause: unknown) => void>();

function startPool(): Piscina {
  const filename = builtFile("portfolio-worker.js");
  const { Piscina } = installedPackage<typeof import("piscina")>("piscina");
  const started = new Piscina({
    filename,
    minThreads: 0,
    maxThreads: MAX_WORKERS,
    idleTimeout: IDLE_MS,
    // The host's flags, such as --input-type or a loader, do not suit our built worker.
    execArgv: [],
    resourceLimits: threadLimits(),
    recordTiming: false,
  });
  // A worker that fails before it has a task rejects none, and the order that it was started for would wait for ever.
  return started.on("error", (error) => open.forEach((takeBack) => takeBack(error)));
}

/** Why a further order would find no worker, if that is known. */
function obstacle(): string | undefined {
  if (lastFailure && now() < lastFailure.time + RETRY_MS) return lastFailure.cause;
  if (open.size < (pool?.threads.length ?? 0)) return undefined;
  // A thread that is still starting has not yet made its reservations.
  const starting = [...open.keys()].filter(({ claim }) => Atomics.load(claim, 0) === 0).length;
  return roomForThreads(SPARE_BYTES) > starting ? undefined : "the limit on the address space leaves no room for it";
}

/** Throws `Unavailable`, and notes that in the budget, if no worker has begun the order and none will. */
export async function runOnWorker<Output>(order: Order, budget: Budget): Promise<Output> {
  const reply = await send({ ...order, claim: sharedCells(1) }).catch((error: unknown) => {
    if (error instanceof Unavailable) budget.missing.set("a worker thread", error.message);
    throw (error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY" ? new Stopped("MemoryOut") : error;
  });
  if ("stopped" in reply) throw new Stopped(reply.stopped, reply.message);
  if ("fault" in reply) throw new Error(reply.fault);
  return reply.output as Output;
}

function send(order: SentOrder): Promise<Reply> {
  const known = obstacle();
  if (known) return Promise.reject(new Unavailable(known));
  return new Promise<Reply>((resolve, reject) => {
    const takeBack = (error: unknown): void => {
      if (Atomics.exchange(order.claim, 0, 1) === 1) return;
      lastFailure = { cause: messageOf(error).split("\n")[0], time: now() };
      reject(new Unavailable(lastFailure.cause));
    };
    const fail = (error: unknown): void => {
      takeBack(error);
      reject(error);
    };
    open.set(order, takeBack);
    try {
      (pool ??= startPool()).run(order).then(resolve, fail);
    } catch (error) {
      fail(error);
    }
  }).finally(() => open.delete(order));
}

/** Worker threads for the rounds of one search. It makes do with one fewer for each that cannot start. */
export function poolWorkers(count: number, family: string, budget: Budget): Workers {
  const workers = {
    count,
    run<Input, Output>(name: string, input: Input): Promise<Output> {
      const output = runOnWorker<Output>({ round: { family, name }, input, limits: budget.limits }, budget);
      // This also serves a search that is stopped before it awaits the job.
      output.catch((error) => void (error instanceof Unavailable && workers.count--));
      return output;
    },
  };
  return workers;
}
