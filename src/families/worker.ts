import type { Budget } from "../base/budget.js";
import { Stopped, messageOf } from "../base/errors.js";
import { meteredBudget } from "../portfolio/memory.js";
import type { Reply, SentOrder } from "../portfolio/pool.js";

type Job = (input: never, budget: Budget) => unknown;

const JOBS: Record<string, () => Promise<{ job: Job }>> = {
  lane: () => import("../portfolio/lane-job.js"),
  saturation: () => import("./goedel/engines/saturation/loop/round.js"),
  rgd: () => import("./goedel/engines/rgd/round.js"),
};

/** The entry of every thread in the pool. */
export default async function serve({ job, input, limits, claim }: SentOrder): Promise<Reply> {
  if (Atomics.exchange(claim, 0, 1) === 1) return { fault: "the order was taken back" };
  try {
    return { output: await (await JOBS[job]()).job(input as never, meteredBudget(limits)) };
  } catch (error) {
    return error instanceof Stopped ? { stopped: error.status, message: error.message } : { fault: messageOf(error) };
  }
}
