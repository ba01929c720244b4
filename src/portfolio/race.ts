import { now } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Plan } from "../engines/engine.js";
import { problemData, type Problem } from "../logic/problem.js";
import type { Answer, Run } from "./attempt.js";
import type { LaneInput } from "./lane-job.js";
import { Lane, isShortage, type Finish } from "./lane.js";
import { runOnWorker } from "./pool.js";

/** The first entrant runs alone for this long, and all run on the calling thread for this long, before workers start. */
const SOLO_MS = 12;
const LOCAL_MS = 40;
/** Both stretch with the problem, so that one which a single linear pass settles is not translated twice. */
const MS_PER_NODE = 0.004;

/** Runs a plan until one entrant decides the problem. */
export function* race(problem: Problem, plan: Plan, run: Run): Task<Answer> {
  const lanes = merged(plan, run.threads);
  const local = new Lane(problem, run);
  const [first, ...others] = lanes.flat();
  const start = now() + MS_PER_NODE * problem.formulas.count;
  let remote: RemoteLanes | undefined;
  try {
    local.enter([first]);
    let finish = yield* turnsUntil(local, () => now() > start + SOLO_MS);
    if (!finish) {
      local.enter(others);
      finish = yield* turnsUntil(local, () => lanes.length > 1 && now() > start + LOCAL_MS);
    }
    if (!finish && !local.isEmpty) {
      local.withdraw(lanes.slice(1).flat());
      const away = (remote = new RemoteLanes(problem, lanes.slice(1), run));
      finish = (yield* turnsUntil(local, () => away.isDecided)) ?? (yield* away.finish());
    }
    finish ??= local.giveUp();
    for (const name of Object.keys(run.stats)) Reflect.deleteProperty(run.stats, name);
    Object.assign(run.stats, finish.stats);
    return finish.answer;
  } finally {
    remote?.stop();
    local.withdraw();
  }
}

function merged(plan: Plan, threads: number): Plan {
  const lanes: Plan = Array.from({ length: Math.min(threads, plan.length) }, () => []);
  plan.forEach((entrants, lane) => lanes[lane % lanes.length].push(...entrants.map((each) => ({ ...each, lane }))));
  return lanes;
}

function* turnsUntil(lane: Lane, isOver: () => boolean): Task<Finish | undefined> {
  while (!lane.isEmpty) {
    const finish = yield* lane.turn();
    if (finish || isOver()) return finish;
  }
  return undefined;
}

/** The lanes of a race that run on workers. */
class RemoteLanes {
  private readonly flag = new Int32Array(new SharedArrayBuffer(4));
  private readonly ended: Promise<void>;
  private winner: Finish | undefined;
  private failure: unknown;

  constructor(problem: Problem, lanes: Plan, { budget, seed, wants }: Run) {
    const { memory, ownsProcess } = budget.limits;
    const limits = { ...budget.limits, stop: this.flag, memory: ownsProcess ? memory : memory / (lanes.length + 1) };
    const data = problemData(problem);
    this.ended = new Promise((resolve) => {
      let running = lanes.length;
      for (const entrants of lanes) {
        const input: LaneInput = { problem: data, entrants, seed, wants };
        void runOnWorker<Finish>({ job: "lane", input, limits })
          .then((finish) => void (finish.answer.outcome.verdict !== "gaveUp" && (this.winner ??= finish)))
          .catch((error) => void (this.isDecided || (this.failure = error)))
          .then(() => void ((--running === 0 || this.isDecided) && resolve()));
      }
    });
  }

  /** A lane has won, or has failed in a way that ends the race. */
  get isDecided(): boolean {
    return this.winner !== undefined || (this.failure !== undefined && !isShortage(this.failure));
  }

  /** Waits for a winner. Undefined if every lane gives up. */
  *finish(): Task<Finish | undefined> {
    if (!this.isDecided) yield this.ended;
    if (!this.winner && this.failure) throw this.failure;
    return this.winner;
  }

  stop(): void {
    Atomics.store(this.flag, 0, 1);
  }
}
