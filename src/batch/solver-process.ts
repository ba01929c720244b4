import { fork, type ChildProcess } from "node:child_process";
import { ABORT_SIGNALS, addressLimit, EXHAUSTED } from "../host/node/address-space.js";
import { builtFile } from "../host/node/built.js";
import type { Options } from "../library/options.js";
import type { Result } from "../library/result.js";
import { killQuietly, killSession, statusOfProcess } from "./processes.js";
import type { CheckOutcome, ProblemResult } from "./result-line.js";
import { watchForSuspension } from "./suspensions.js";

/** How long past its time limit a process may stay silent before it is killed. */
const GRACE_SECONDS = 3;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** `command` is that of another prover. `check` checks the certificate of the problem that was solved last. */
export type SolverRequest =
  | { kind: "solve"; problem: string; options: Options; command?: string; logicText?: string; certificateFile?: string }
  | { kind: "check"; options: Options };

/** `fatal` is a failure to write a certificate or to start a prover, which would befall every later problem too. */
export type Reply = { solved: ProblemResult; hasCertificate: boolean } | { checked: CheckOutcome } | { fatal: string };

/** Set on a reply or a loss if the solver or the run was suspended during the order. */
export interface Suspension {
  wasSuspended?: boolean;
}

/** The process ended, or was ended, without a reply. */
export interface Loss {
  lost: Result;
}

/**
 * A warm process that solves one problem at a time. It is a process and not a thread so that nothing that a problem
 * provokes, from a fatal error of V8 to the kernel's out-of-memory killer, can end the run.
 */
export class SolverProcess {
  private child?: ChildProcess;
  private ended: Promise<void> = Promise.resolve();
  private settle?: (reply: Reply | Loss) => void;
  private lastWords = "";

  constructor(
    private readonly megabytes: number,
    private readonly script = builtFile("batch-worker.js"),
  ) {}

  get isWarm(): boolean {
    return this.child !== undefined;
  }

  async run(order: SolverRequest): Promise<(Reply | Loss) & Suspension> {
    const child = (this.child ??= this.start("command" in order && order.command !== undefined));
    const started = performance.now();
    const wasRunSuspended = watchForSuspension();
    const limitMs = 1000 * ((order.options.timeout ?? Infinity) * 1.1 + GRACE_SECONDS);
    let watchdog: NodeJS.Timeout | undefined;
    const reply = await new Promise<(Reply | Loss) & Suspension>((settle) => {
      this.settle = settle;
      const giveUp = (): void => {
        const wasSuspended = statusOfProcess(child.pid)?.state === "T";
        settle({ lost: { status: "Timeout", reason: "the solver had to be killed" }, wasSuspended });
      };
      if (limitMs < MAX_TIMER_MS) watchdog = setTimeout(giveUp, limitMs);
      // A send fails only if the process is gone, and `close` reports that.
      if (child.connected) child.send(order, () => {});
    });
    clearTimeout(watchdog);
    const wasSuspended = reply.wasSuspended || wasRunSuspended();
    if (!("lost" in reply)) return { ...reply, wasSuspended };
    const seconds = Math.round(performance.now() - started) / 1000;
    await this.stop();
    return { lost: { ...reply.lost, stats: { seconds } }, wasSuspended };
  }

  /** Ends the process and waits until it is gone. The next order starts another. */
  stop(): Promise<void> {
    this.child?.kill("SIGKILL");
    return this.ended;
  }

  /** A process that runs another prover leads a session, by which all that the prover starts can be found. */
  private start(runsOtherProver: boolean): ChildProcess {
    const detached = runsOtherProver && process.platform !== "win32";
    // The solver's own accounting stops it first; the heap's limit only catches what that misses.
    const execArgv = [`--max-old-space-size=${Math.ceil(this.megabytes * 1.5) + 256}`];
    const child = fork(this.script, { execArgv, detached, stdio: ["ignore", "ignore", "pipe", "ipc"] });
    this.lastWords = "";
    child.stderr?.on("data", (text) => (this.lastWords = (this.lastWords + text).slice(0, 10_000)));
    child.on("message", (reply) => this.settle?.(reply as Reply));
    child.on("exit", () => {
      if (!detached || child.pid === undefined) return;
      killQuietly(-child.pid);
      killSession(child.pid);
    });
    this.ended = new Promise((resolve) => {
      const end = (cause: string): void => {
        if (this.child !== child) return;
        this.child = undefined;
        this.settle?.({ lost: resultOfCrash(cause, this.lastWords) });
        resolve();
      };
      child.on("close", (code, signal) => end(signal ?? `exit code ${code}`));
      child.on("error", (error) => end(error.message));
    });
    return child;
  }
}

function resultOfCrash(cause: string, lastWords: string): Result {
  if (/out of memory|Allocation failed/.test(lastWords)) return { status: "MemoryOut", reason: "the heap was full" };
  if (cause === "SIGXCPU") return { status: "Timeout", reason: "the system's limit on CPU time was reached" };
  if (addressLimit() < Infinity && ABORT_SIGNALS.includes(cause)) return { status: "MemoryOut", reason: EXHAUSTED };
  const detail = /^\w*Error\b.*/m.exec(lastWords)?.[0];
  return { status: "Error", error: { message: `the solver ended with ${cause}${detail ? `: ${detail}` : ""}` } };
}
