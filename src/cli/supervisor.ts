import { backdateProcess, processStart, now } from "../base/budget.js";
import { ABORT_SIGNALS, addressLimit, NO_GUARD_PAGES } from "../host/node/address-space.js";
import { STOP_SIGNALS } from "./signals.js";

const GIGABYTE = 2 ** 30;
/** Above this limit on the address space, Node's default reservations leave room enough. */
const ROOMY_BYTES = 32 * GIGABYTE;
/** Holds the supervisor's process id and its age in milliseconds. */
const SUPERVISOR = "GDPROVE_SUPERVISOR";
const ORPHAN_WATCH_MS = 100;

/** In a supervised process: counts time from the supervisor's start, ends with it, and returns its process id. */
export function joinSupervisor(): number | undefined {
  const [pid, age] = process.env[SUPERVISOR]?.split(" ").map(Number) ?? [];
  if (pid === undefined) return undefined;
  Reflect.deleteProperty(process.env, SUPERVISOR);
  backdateProcess(age);
  setInterval(() => process.ppid === pid || process.kill(process.pid, "SIGKILL"), ORPHAN_WATCH_MS).unref();
  return pid;
}

export function needsSupervisor(): boolean {
  return addressLimit() < ROOMY_BYTES;
}

/**
 * Runs the command again in a process that reserves less, since that can only be set before a process starts: glibc's
 * malloc takes 64 MB for each thread, and V8 10 GB for each WebAssembly memory.
 * Returns its exit code, "aborted" if it died for want of memory, or "unstarted".
 */
export function supervise(): Promise<number | "aborted" | "unstarted"> {
  const env = {
    MALLOC_ARENA_MAX: String(Math.max(1, Math.floor(addressLimit() / GIGABYTE / 2))),
    ...process.env,
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} ${NO_GUARD_PAGES}`,
    [SUPERVISOR]: `${process.pid} ${now() - processStart()}`,
  };
  const args = [...process.execArgv, ...process.argv.slice(1)];
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(process.execPath, args, { env, stdio: descriptorsFor(args) });
  const passOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  return new Promise<number | "aborted" | "unstarted">((resolve) => {
    child.on("error", () => resolve("unstarted"));
    child.on("exit", (code, signal) => {
      if (signal === null) return resolve(code as number);
      if (ABORT_SIGNALS.includes(signal)) return resolve("aborted");
      process.off(signal, passOn).kill(process.pid, signal);
      resolve(128 + process.getBuiltinModule("node:os").constants.signals[signal]);
    });
  }).finally(() => STOP_SIGNALS.forEach((signal) => process.off(signal, passOn)));
}

/** The standard streams, and the open files that arguments name, as a shell's `<(…)` does. */
function descriptorsFor(args: readonly string[]): (number | "ignore")[] {
  const { existsSync } = process.getBuiltinModule("node:fs");
  const named = args.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.[1] ?? []).map(Number);
  const kept = [0, 1, 2, ...named.filter((descriptor) => existsSync(`/dev/fd/${descriptor}`))];
  return Array.from({ length: Math.max(...kept) + 1 }, (_, descriptor) =>
    kept.includes(descriptor) ? descriptor : "ignore",
  );
}
