import type { Piscina } from "piscina";
import type { Limits } from "../base/budget.js";
import { builtFile } from "../base/built.js";
import { Stopped, type StopStatus } from "../base/errors.js";
import type { RoundName, Workers } from "../engines/engine.js";

/** What a worker thread is asked to do: a lane of a race, or a share of an engine's round. */
export interface Order {
  job: "lane" | RoundName;
  input: unknown;
  limits: Limits;
}

/** Failures travel as data, because a thrown error loses its class between threads. */
export type Reply = { output: unknown } | { stopped: StopStatus; message: string } | { fault: string };

const MAX_WORKERS = 1024;
const IDLE_MS = 10_000;

// Threads are the one thing that requests share. Idle ones do not keep the process alive.
let pool: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  const started = new Piscina({
    filename: builtFile("portfolio-worker.js"),
    minThreads: 0,
    maxThreads: MAX_WORKERS,
    idleTimeout: IDLE_MS,
    // The host's flags, such as --input-type or a loader, do not suit our built worker.
    execArgv: [],
    recordTiming: false,
  });
  // A worker that fails rejects its own task; one that fails while idle is just replaced.
  return started.on("error", () => {});
}

export async function runOnWorker<Output>(order: Order): Promise<Output> {
  const reply: Reply = await (await (pool ??= startPool())).run(order).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new Stopped("MemoryOut") : error;
  });
  if ("stopped" in reply) throw new Stopped(reply.stopped, reply.message);
  if ("fault" in reply) throw new Error(reply.fault);
  return reply.output as Output;
}

/** Worker threads for the rounds of one search. */
export function poolWorkers(count: number, limits: Limits): Workers {
  return {
    count,
    run<Input, Output>(job: RoundName, input: Input): Promise<Output> {
      const output = runOnWorker<Output>({ job, input, limits });
      // The search may be stopped before it awaits this job.
      output.catch(() => {});
      return output;
    },
  };
}
