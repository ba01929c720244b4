import type { WorkerOptions } from "node:worker_threads";
import type { Threads } from "../host.js";
import { roomForThreads, threadLimits } from "./address-space.js";
import { builtFile, installedPackage } from "./built.js";
import { codeOf } from "./file-faults.js";

const MAX_POOL_THREADS = 1024;
/** An idle thread of a pool ends after this long. Until then it does not keep the process alive. */
const IDLE_MS = 10_000;

function workerOptions(): Pick<WorkerOptions, "execArgv" | "resourceLimits"> {
  // The flags that the user's program gave to Node, such as --input-type or a loader, do not suit our built files.
  return { execArgv: [], resourceLimits: threadLimits() };
}

export const threads: Threads = {
  cores: () => process.getBuiltinModule("node:os").availableParallelism(),
  room: roomForThreads,

  startPool(file, onError) {
    const filename = builtFile(file);
    const { Piscina } = installedPackage<typeof import("piscina")>("piscina");
    const pool = new Piscina({
      ...workerOptions(),
      filename,
      minThreads: 0,
      maxThreads: MAX_POOL_THREADS,
      idleTimeout: IDLE_MS,
      recordTiming: false,
    }).on("error", onError);
    return { size: () => pool.threads.length, run: (job) => pool.run(job) };
  },

  isOutOfMemory: (error) => codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY",

  start(file, input, onMessage) {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const worker = new Worker(builtFile(file), { ...workerOptions(), workerData: input }).on("message", onMessage);
    return {
      ended: new Promise((resolve, reject) => worker.on("error", reject).on("exit", () => resolve())),
      stop: () => void worker.terminate(),
    };
  },

  parent() {
    const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
    return { input: workerData, post: (message) => parentPort?.postMessage(message) };
  },
};
