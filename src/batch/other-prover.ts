import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { InputFault } from "../base/errors.js";
import { causeOf, codeOf } from "../host/node/file-faults.js";
import type { Options } from "../library/options.js";
import type { Result } from "../library/result.js";
import { MEGABYTE } from "../portfolio/memory.js";
import { endedChildrenSeconds, killSession, residentBytes, sessionOf } from "./processes.js";
import { isDecided } from "./result-line.js";
import { SzsListener } from "./szs-listener.js";

const MEMORY_POLL_MS = 250;
/** How long output may take to arrive once the prover has ended. */
const DRAIN_MS = 500;
const KEPT_CHARACTERS = 200;

/**
 * Runs another prover under the limits, and reads its SZS line. The calling process must lead a session of its own and
 * run one prover at a time: all else in that session is then the prover's, to be measured and in the end killed.
 * Throws InputError if the program cannot be started.
 */
export async function runOtherProver([program, ...args]: string[], limits: Options): Promise<Result> {
  const secondsBefore = endedChildrenSeconds();
  const started = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
  const closed = new Promise((resolve) => child.on("close", resolve));
  const listener = new SzsListener();
  let lastWords = "";
  child.stdout.setEncoding("latin1").on("data", (text: string) => listener.read(text));
  child.stderr.setEncoding("utf8").on("data", (text) => (lastWords = (lastWords + text).slice(-KEPT_CHARACTERS)));

  const watch = new AbortController();
  let ending: Result;
  try {
    const exit = once(child, "exit").then(([code, signal]) => resultOfExit(code, signal));
    ending = await Promise.race([exit, limitReached(started, limits, watch.signal)]);
  } catch (error) {
    const cause = codeOf(error) === "ENOENT" ? "there is no such program" : causeOf(error);
    throw new InputFault("InputError", `cannot run ${program}: ${cause}`);
  } finally {
    watch.abort();
  }
  const ended = performance.now();
  const running = sessionOf(process.pid).reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0);
  const cpuSeconds = endedChildrenSeconds() - secondsBefore + running;
  child.kill("SIGKILL");
  killSession(process.pid);
  await Promise.race([closed, delay(DRAIN_MS)]);
  child.stdout.destroy();
  child.stderr.destroy();
  listener.endLine();

  if (ending.error && lastWords.trim()) ending.error.message += `: ${lastWords.trim().replace(/\s+/g, " ")}`;
  const wasStopped = ending.status !== "Error";
  const { result: said, heardAt } = listener;
  // A prover that is stopped while it prints its proof has still answered.
  const result = said && (!wasStopped || isDecided(said.status) || said.error) ? said : ending;
  const seconds = Math.round((wasStopped && isDecided(result.status) ? heardAt : ended) - started) / 1000;
  const cpu = Number.isNaN(cpuSeconds) ? undefined : { cpuSeconds: Math.round(100 * cpuSeconds) / 100 };
  return { ...result, stats: { seconds, ...cpu } };
}

/** What the end of a prover means if it has printed no status. */
function resultOfExit(code: number | null, signal: string | null): Result {
  const message = `the prover ended with ${signal ?? `exit code ${code}`} and printed no SZS status on its standard output`;
  return { status: "Error", error: { message } };
}

async function limitReached(started: number, limits: Options, signal: AbortSignal): Promise<Result> {
  const { timeout = Infinity, memory = Infinity } = limits;
  const deadline = started + 1000 * timeout;
  for (;;) {
    await delay(Math.min(MEMORY_POLL_MS, Math.max(0, deadline - performance.now())), undefined, { signal });
    if (performance.now() >= deadline) return { status: "Timeout" };
    const bytes = sessionOf(process.pid).reduce((sum, { pid }) => sum + residentBytes(pid), 0);
    if (bytes > memory * MEGABYTE) return { status: "MemoryOut", reason: `the prover used more than ${memory} MB` };
  }
}
