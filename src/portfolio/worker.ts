import { Stopped, messageOf } from "../base/errors.js";
import { loaded } from "../base/lazy.js";
import { runToEnd, type Task } from "../base/task.js";
import type { Family } from "../kernel/family.js";
import type { LaneInput } from "./lane-job.js";
import { meteredBudget } from "./memory.js";
import type { ClaimableJob, WorkerReply } from "./pool.js";

type FamilyOf = (logic: { family: string }) => Task<Family>;

/** What a thread of the pool does with each job. */
export function workerFor(familyOf: FamilyOf): (job: ClaimableJob) => Promise<WorkerReply> {
  return async (job) => {
    if (Atomics.exchange(job.claim, 0, 1) === 1) return { fault: "the job was taken back" };
    try {
      return { output: await outputOf(job, familyOf) };
    } catch (error) {
      return error instanceof Stopped ? { stopped: error.status, message: error.message } : { fault: messageOf(error) };
    }
  };
}

async function outputOf({ round, input, limits }: ClaimableJob, familyOf: FamilyOf): Promise<unknown> {
  if (!round) return (await import("./lane-job.js")).job(input as LaneInput, meteredBudget(limits), familyOf);
  const module = (await runToEnd(familyOf(round))).rounds?.[round.name];
  if (!module) throw new Error(`the family ${round.family} has no round called ${round.name}`);
  return (await runToEnd(loaded(module))).job(input as never, meteredBudget(limits));
}
