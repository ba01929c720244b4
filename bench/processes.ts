import { spawnSync } from "node:child_process";
import { endedChildrenSeconds } from "../src/batch/processes.js";
import { builtFile } from "../src/host/node/built.js";

export interface Finished {
  stdout: string;
  stderr: string;
  /** Null if a signal ended the process. */
  exitCode: number | null;
  timedOut: boolean;
  /** Wall time, from start to exit. */
  seconds: number;
  /** Of all its threads; NaN where the system does not tell. */
  cpuSeconds: number;
}

export const GDPROVE = [process.execPath, builtFile("gdprove.js")];

/** Runs a command without a shell, and kills it at the limit. Its stdout goes to `output` if that is a file descriptor. */
export function runTimed([command, ...args]: string[], limit: number, output: number | "pipe" = "pipe"): Finished {
  const cpuBefore = endedChildrenSeconds();
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    stdio: ["ignore", output, "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 29,
    timeout: Math.ceil(1000 * limit),
    killSignal: "SIGKILL",
  });
  const seconds = (performance.now() - start) / 1000;
  const timedOut = (error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT";
  if (error && !timedOut) throw error;
  return {
    stdout: stdout ?? "",
    stderr,
    exitCode: status,
    timedOut,
    seconds,
    cpuSeconds: endedChildrenSeconds() - cpuBefore,
  };
}
