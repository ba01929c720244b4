import { now, processStart } from "../base/budget.js";
import { InputFault, Stopped, messageOf } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { familyOf } from "../families/index.js";
import type { Problem } from "../formula/problem.js";
import type { View, Run } from "../kernel/family.js";
import { drive } from "../portfolio/drive.js";
import { MEGABYTE, defaultMemory, meteredBudget } from "../portfolio/memory.js";
import { threadCount } from "../portfolio/pool.js";
import type { ReadSettings } from "../syntax/read.js";
import { choosesLogic, logicNameIn, logicOf, type LogicAccess } from "./logic.js";
import { validOptions, type Options } from "./options.js";
import type { Result } from "./result.js";

/** A problem as it was read, and how its family puts evidence to people. */
export interface Reading {
  problem: Problem;
  view: View;
}

/** What the program around a request controls, beside the user's options. */
export interface Control extends LogicAccess {
  /** A first-order proof is wanted unless `proof` says otherwise. A propositional one must be asked for. */
  offersProof?: boolean;
  signal?: AbortSignal;
  /** Shared between threads: a non-zero first cell stops the request. */
  stop?: Int32Array;
  /** Called every few milliseconds with the engine's counters. */
  onProgress?(stats: Record<string, number>): void;
  /** Called once the problem has been read. */
  onRead?(reading: Reading): void;
  /** The process serves only this request: its clock and all of its memory count against the limits. */
  ownsProcess?: boolean;
}

let machineMemory: number | undefined;

/** Runs the work of one request under its limits. Throws what the work throws, and UsageError for wrong options. */
export function serveRequest<T>(options: Options, control: Control, work: (run: Run) => Task<T>): Promise<T> {
  const { timeout = Infinity, memory, threads, engine = "auto", seed = 0 } = validOptions(options);
  const { stop, ownsProcess, signal, onProgress } = control;
  machineMemory ??= defaultMemory();
  const deadline = (ownsProcess ? processStart() : now()) + 1000 * timeout;
  const run: Run = {
    budget: meteredBudget({ deadline, memory: memory ? memory * MEGABYTE : machineMemory, stop, ownsProcess }),
    engine,
    threads: threadCount(threads),
    seed,
    wants: {
      certificate: options.certificate || options.premises !== undefined,
      tstp: options.proof ?? control.offersProof,
      exhibit: options.show !== undefined,
    },
    stats: {},
    familyOf,
  };
  return drive(work(run), run.budget, { signal, onPause: onProgress && (() => onProgress(run.stats)) });
}

/** Like `serveRequest`, but whatever happens becomes a result, with the logic and the statistics. */
export async function resultOf(options: Options, control: Control, work: (run: Run) => Task<Result>): Promise<Result> {
  const start = now();
  let served: Run | undefined;
  let result: Result;
  try {
    result = await serveRequest(options, control, (run) => work((served = run)));
  } catch (error) {
    result = failure(error);
    if (result.error) return result;
  }
  for (const [what, cause] of served?.budget.missing ?? []) {
    result.reason = `${result.reason ? `${result.reason}; ` : ""}the search went on without ${what}: ${cause}`;
  }
  const { status, logic = logicNameIn(options), ...rest } = result;
  return { status, logic, ...rest, stats: { seconds: Math.round(1000 * (now() - start)) / 1e6, ...served?.stats } };
}

export function failure(error: unknown): Result {
  if (error instanceof InputFault) return { status: error.status, error: { message: error.message, ...error.place } };
  if (error instanceof Stopped) return { status: error.status, ...(error.message && { reason: error.message }) };
  if (
    error instanceof RangeError &&
    /allocation failed|Invalid (typed )?array length|Invalid string length|maximum size/i.test(error.message)
  ) {
    return { status: "MemoryOut" };
  }
  return { status: "Error", error: { message: `internal fault: ${messageOf(error)}` } };
}

export function* readSettings(options: Options, { includeRoots, logicText }: Control): Task<ReadSettings> {
  const { equality, format, strict } = options;
  const logic = yield* logicOf(options, { includeRoots, logicText });
  return { logic, isDefaultLogic: !choosesLogic(options), equality, format, strict, includeRoots };
}
