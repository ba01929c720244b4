import { now } from "../base/budget.js";
import { Unavailable } from "../base/errors.js";
import { sharedCells } from "../base/shared-memory.js";
import type { Task } from "../base/task.js";
import { problemData, type Problem } from "../formula/problem.js";
import type { Answer } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Entrant, Lanes } from "../kernel/plan.js";
import type { LaneInput } from "./lane-job.js";
import { runOnWorker } from "./pool.js";
import { SharedThread, isShortage, type Finish } from "./shared-thread.js";

/** The first entrant runs alone for this long, and all run on the calling thread for this long, before workers start. */
const SOLO_MS = 12;
const LOCAL_MS = 40;
/** Both stretch with the problem, so that one which a single linear pass settles is not translated twice. */
const MS_PER_NODE = 0.004;

/** Runs a plan until one entrant decides the problem. */
export function* race(problem: Problem, plan: Lanes, run: Run): Task<Answer> {
  const lanes = merged(plan, run.threads);
  const local = new SharedThread(problem, run);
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
      remote = new RemoteLanes(problem, lanes.slice(1), run);
      finish = yield* turnsBeside(local, remote);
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

function merged(plan: Lanes, threads: number): Lanes {
  const lanes: Lanes = Array.from({ length: Math.min(threads, plan.length) }, () => []);
  plan.forEach((entrants, lane) => lanes[lane % lanes.length].push(...entrants.map((each) => ({ ...each, lane }))));
  return lanes;
}

function* turnsUntil(thread: SharedThread, isOver: () => boolean): Task<Finish | undefined> {
  while (!thread.isEmpty) {
    const finish = yield* thread.turn();
    if (finish || isOver()) return finish;
  }
  return undefined;
}

/** Runs the local lane until some lane wins or all give up. It takes in the entrants that found no worker. */
function* turnsBeside(local: SharedThread, remote: RemoteLanes): Task<Finish | undefined> {
  for (;;) {
    const finish = yield* turnsUntil(local, () => remote.isDecided || remote.unplaced.length > 0);
    if (finish) return finish;
    yield* remote.news();
    if (remote.isDecided || remote.unplaced.length === 0) return remote.finish();
    local.enter(remote.unplaced.splice(0));
  }
}

/** The lanes of a race that run on workers. */
class RemoteLanes {
  /** The entrants of lanes whose worker could not start. */
  readonly unplaced: Entrant[] = [];
  private readonly flag = sharedCells(1);
  private running: number;
  private onLaneEnded?: () => void;
  private winner: Finish | undefined;
  private failure: unknown;

  constructor(problem: Problem, lanes: Lanes, { budget, seed, wants }: Run) {
    const { memory, ownsProcess } = budget.limits;
    const limits = { ...budget.limits, stop: this.flag, memory: ownsProcess ? memory : memory / (lanes.length + 1) };
    const data = problemData(problem);
    this.running = lanes.length;
    for (const entrants of lanes) {
      const input: LaneInput = { problem: data, entrants, seed, wants };
      void runOnWorker<Finish>({ input, limits }, budget)
        .then((finish) => void (finish.answer.outcome.verdict !== "gaveUp" && (this.winner ??= finish)))
        .catch((error) => {
          if (error instanceof Unavailable) this.unplaced.push(...entrants);
          else if (!this.isDecided) this.failure = error;
        })
        .then(() => {
          this.running--;
          this.onLaneEnded?.();
        });
    }
  }

  /** A lane has won, or has failed in a way that ends the race. */
  get isDecided(): boolean {
    return this.winner !== undefined || (this.failure !== undefined && !isShortage(this.failure));
  }

  /** Waits until the race is decided, entrants have come back, or every lane has given up. */
  *news(): Task<void> {
    while (!this.isDecided && this.unplaced.length === 0 && this.running > 0) {
      yield new Promise<void>((resolve) => (this.onLaneEnded = resolve));
    }
  }

  /** The winner. Undefined if every lane gave up. */
  finish(): Finish | undefined {
    if (!this.winner && this.failure) throw this.failure;
    return this.winner;
  }

  stop(): void {
    Atomics.store(this.flag, 0, 1);
  }
}
