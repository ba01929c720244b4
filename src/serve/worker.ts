import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { now } from "../base/budget.js";
import { checkCertificate } from "../library/check.js";
import type { Options } from "../library/options.js";
import type { Result, Status } from "../library/result.js";
import { solve, type Control } from "../library/solve.js";
import { openTheory, type Theory } from "../library/theory.js";
import { loadCodec } from "./codecs.js";
import {
  PROGRESS_MS,
  type Job,
  type ProgressNote,
  type Receipt,
  type Shipment,
  type TheorySource,
  type WorkerSetup,
} from "./job.js";

/** No job of a shipment starts later than this, so that the replies of the earlier ones go out. */
const SLICE_MS = 2;
/** A longer stretch between two pauses is most likely time in which the system ran other threads. */
const LONGEST_STRETCH_MS = 5;
const MEASURE_AFTER_MS = 20;

const setup = workerData as WorkerSetup;
const codec = await loadCodec(setup.codec);
const theories = new Map<number, Theory>();

export default async function work({ jobs, forget, trialMs }: Shipment): Promise<Receipt> {
  const start = now();
  const receipt: Receipt = { done: [], interrupted: false, opened: [], bytes: 0 };
  for (const id of forget) theories.delete(id);
  for (const [position, job] of jobs.entries()) {
    const { stop, includeRoots } = setup;
    const onProgress = watcherOf(job, position, trialMs);
    const answer = await answerTo(job, { stop, includeRoots, logicText: job.logicText, onProgress }, receipt.opened);
    receipt.interrupted = Atomics.load(stop, 0) !== 0;
    if (receipt.interrupted) break;
    receipt.done.push({ encoded: codec.encode(answer), status: answer.status });
    if (now() - start > SLICE_MS) break;
  }
  if (now() - start > MEASURE_AFTER_MS) {
    const { total_heap_size, external_memory } = getHeapStatistics();
    receipt.bytes = total_heap_size + external_memory;
  }
  return receipt;
}

async function answerTo(job: Job, control: Control, opened: number[]): Promise<{ status?: Status; theory?: number }> {
  const { work } = job;
  if (work.kind === "prove") return solve({ text: work.problem }, optionsNow(job), control);
  if (work.kind === "check")
    return checkCertificate({ text: work.problem }, work.certificate, optionsNow(job), control);
  let theory = theories.get(work.theory.id);
  if (!theory) {
    const fresh = await open(work.theory, work.kind === "open" ? optionsNow(job) : work.theory.options, control);
    if ("status" in fresh) return fresh;
    theories.set(work.theory.id, (theory = fresh));
    opened.push(work.theory.id);
  }
  if (work.kind !== "open") return theory.ask(work.goal, optionsNow(job), control);
  return { theory: work.theory.id, ...(theory.warnings.length > 0 && { warnings: theory.warnings }) };
}

function open({ premises, logicText }: TheorySource, options: Options, control: Control): Promise<Theory | Result> {
  const text = typeof premises === "string" ? premises : Buffer.from(premises.buffer).toString();
  return openTheory({ text }, options, { ...control, logicText });
}

function optionsNow({ options, deadline }: Job): Options {
  if (options.timeout === undefined) return options;
  return { ...options, timeout: Math.min(options.timeout, Math.max(0, deadline - now()) / 1000) };
}

/** Runs at each pause of a job. It counts a trial in stretches of work, so that a busy machine makes no job look hard. */
function watcherOf({ wantsProgress }: Job, position: number, trialMs: number): Control["onProgress"] {
  let lastPause = now();
  let lastNote = lastPause;
  let worked = 0;
  return (stats) => {
    const time = now();
    worked += Math.min(time - lastPause, LONGEST_STRETCH_MS);
    lastPause = time;
    if (worked >= trialMs && Atomics.load(setup.hurry, 0) !== 0) Atomics.store(setup.stop, 0, 1);
    if (!wantsProgress || time - lastNote < PROGRESS_MS) return;
    lastNote = time;
    parentPort?.postMessage({ position, stats } satisfies ProgressNote);
  };
}
