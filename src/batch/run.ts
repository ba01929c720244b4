import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { InputFault } from "../base/errors.js";
import { systemPath } from "../host/node/paths.js";
import type { Options } from "../library/options.js";
import { isUndecided, type Status } from "../library/result.js";
import { defaultMemory, MEGABYTE } from "../portfolio/memory.js";
import { readRegularFile } from "./files.js";
import {
  isDecided,
  isLate,
  limitOf,
  sha256Of,
  type CheckOutcome,
  type LineSummary,
  type ProblemResult,
  type Settings,
} from "./result-line.js";
import type { ResultsFile } from "./results-file.js";
import { SolverProcess, type SolverRequest, type Suspension } from "./solver-process.js";

/** Some schedulers suspend a job every few seconds. The batch must end there too. */
const MAX_RUNS = 10;

export interface Batch {
  problems: readonly string[];
  settings: Settings;
  /** The text of the logic's file. Every problem gets this one, whatever happens to the file during the run. */
  logicText?: string;
  results: ResultsFile;
  /** By default, as many as fill the cores. */
  jobs?: number;
  /** The time limit of a second pass over the undecided problems. */
  retryTimeout?: number;
  expected?: ReadonlyMap<string, Status>;
  certificateFolder?: string;
  /** Abandons the running problems; they get no line. */
  signal?: AbortSignal;
  /** The script of the solver processes, for tests. */
  script?: string;
}

export interface Observer {
  /** `done` of the pass's `total` problems have a line from an earlier run. */
  passStarts(pass: 1 | 2, total: number, done: number): void;
  /** The problem's file is not the one that its line was made from, so it is solved again. */
  changed(problem: string): void;
  ended(outcome: LineSummary): void;
}

/** Gives a line to each problem that lacks one. Returns the lines of all the problems that have one. */
export async function runBatch(batch: Batch, observer: Observer): Promise<LineSummary[]> {
  const { problems, results, retryTimeout, expected } = batch;
  const missing = problems.filter((problem) => {
    const stored = results.get(problem);
    if (!stored) return true;
    if (stored.sha256 === (hashOf(problem) ?? stored.sha256)) return false;
    observer.changed(problem);
    return true;
  });
  observer.passStarts(1, problems.length, problems.length - missing.length);
  await runPass(batch, missing, undefined, observer);

  if (retryTimeout !== undefined && !batch.signal?.aborted) {
    const undecided = problems.filter((problem) => wantsRetry(results.get(problem), retryTimeout));
    if (undecided.length > 0) observer.passStarts(2, undecided.length, 0);
    await runPass(batch, undecided, retryTimeout, observer);
  }
  return problems.flatMap((problem) => {
    const stored = results.get(problem);
    return stored ? [{ ...stored, expected: expected?.get(problem) ?? stored.expected }] : [];
  });
}

/** A late verdict counts as unsolved in a report, so it gets the second pass too. */
export function wantsRetry(stored: LineSummary | undefined, retryTimeout: number): boolean {
  if (!stored || !(isUndecided(stored.status) || isLate(stored))) return false;
  return (limitOf(stored) ?? Infinity) < retryTimeout;
}

async function runPass(
  batch: Batch,
  problems: readonly string[],
  retryTimeout: number | undefined,
  observer: Observer,
): Promise<void> {
  const { check, command, ...options } = batch.settings;
  const { logicText } = batch;
  options.threads ??= 1;
  const wanted = batch.jobs ?? Math.max(1, Math.floor(availableParallelism() / options.threads));
  const jobs = Math.min(wanted, problems.length);
  const memory = (options.memory ??= Math.ceil(defaultMemory() / MEGABYTE / wanted));
  options.timeout = retryTimeout ?? options.timeout;
  options.certificate ||= check;

  const solvers = Array.from({ length: jobs }, () => new SolverProcess(memory, batch.script));
  let isStopped = batch.signal?.aborted ?? false;
  const stop = (): Promise<unknown> => {
    isStopped = true;
    return Promise.all(solvers.map((solver) => solver.stop()));
  };
  let next = 0;
  const work = async (solver: SolverProcess): Promise<void> => {
    while (next < problems.length && !isStopped) {
      const problem = problems[next++];
      const certificateFile = batch.certificateFolder && certificatePath(batch.certificateFolder, problem);
      const order: SolverRequest = { kind: "solve", problem, options, command, logicText, certificateFile };
      const solved = await decideOn(solver, order, check, () => isStopped);
      if (isStopped) return;
      observer.ended(batch.results.append({ ...solved, retryTimeout, expected: batch.expected?.get(problem) }));
      // What the problem left on the heap must not count against the next one.
      if (solved.status === "MemoryOut") await solver.stop();
    }
  };
  batch.signal?.addEventListener("abort", stop);
  try {
    await Promise.all(solvers.map(work));
  } finally {
    batch.signal?.removeEventListener("abort", stop);
    await stop();
  }
}

/** Solves and checks a problem. The time of a suspension is not the problem's, so a run that it cut short is repeated. */
async function decideOn(
  solver: SolverProcess,
  order: SolverRequest & { kind: "solve" },
  check: boolean | undefined,
  isStopped: () => boolean,
): Promise<ProblemResult> {
  for (let runs = 1; ; runs++) {
    const { solved, hasCertificate, wasSuspended } = await solveOn(solver, order, isStopped);
    let wasCutShort = wasSuspended && (solved.stats?.seconds ?? 0) >= (order.options.timeout ?? Infinity);
    if (check && isDecided(solved.status) && !isStopped()) {
      const checked = hasCertificate ? await checkOn(solver, order.options) : undefined;
      solved.check = checked?.outcome ?? { accepted: null, reason: "no certificate" };
      wasCutShort ||= checked?.wasSuspended && checked.outcome.accepted === null;
    }
    if (!wasCutShort || isStopped()) return solved;
    if (runs === MAX_RUNS) return { ...solved, reason: `it was suspended in each of ${MAX_RUNS} runs` };
  }
}

async function solveOn(
  solver: SolverProcess,
  order: SolverRequest & { kind: "solve" },
  isStopped: () => boolean,
): Promise<{ solved: ProblemResult; hasCertificate: boolean } & Suspension> {
  const { problem, options } = order;
  const wasWarm = solver.isWarm;
  const reply = await solver.run(order);
  if ("solved" in reply) return reply;
  if ("fatal" in reply) throw new InputFault("InputError", reply.fatal);
  if (!("lost" in reply)) throw new Error("the solver's reply does not fit its order");
  // An earlier problem may be to blame for the loss of a used process, so this one gets a fresh start.
  const hasTimeLeft = (reply.lost.stats?.seconds ?? 0) < (options.timeout ?? Infinity);
  if (wasWarm && hasTimeLeft && !isStopped()) return solveOn(solver, order, isStopped);
  const solved = { problem, logic: options.logic, ...reply.lost, sha256: hashOf(problem) };
  return { solved, hasCertificate: false, wasSuspended: reply.wasSuspended };
}

async function checkOn(solver: SolverProcess, options: Options): Promise<{ outcome: CheckOutcome } & Suspension> {
  // Generous, since a check that runs out of time proves nothing either way.
  const timeout = options.timeout === undefined ? undefined : Math.min(2 * options.timeout + 10, 1e9);
  const reply = await solver.run({ kind: "check", options: { ...options, timeout } });
  const { wasSuspended } = reply;
  if ("checked" in reply) return { outcome: reply.checked, wasSuspended };
  const reason = "lost" in reply ? (reply.lost.error?.message ?? reply.lost.reason) : undefined;
  return { outcome: { accepted: null, reason }, wasSuspended };
}

/** The hash of the path keeps namesakes in different folders apart. */
function certificatePath(folder: string, problem: string): string {
  const name = basename(problem)
    .slice(0, 60)
    .replace(/\p{Cs}/gu, "_");
  return join(folder, `${name}.${sha256Of(systemPath(problem)).slice(0, 12)}.cert`);
}

function hashOf(problem: string): string | undefined {
  try {
    return sha256Of(readRegularFile(problem));
  } catch {
    return undefined;
  }
}
