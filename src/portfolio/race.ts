import { now } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Answer } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Lanes, Race } from "../kernel/plan.js";
import { replaceStats } from "./attempt.js";
import { Column, ThreadState, type Board } from "./board.js";
import { newCrew } from "./crew.js";
import { RemoteLanes } from "./remote-lanes.js";
import { SharedThread, stretchFor, type Finish } from "./shared-thread.js";

/** The first entrant runs alone for this long, and all run on the calling thread for this long, before workers start. */
const SOLO_MS = 12;
const LOCAL_MS = 40;
/** Code that is still cold needs up to this many stretches for a pass, and rivals would take the cores from its compiler. */
const FIRST_PASS_STRETCHES = 12;
/** The first of the further lanes start after this long. */
const FURTHER_MS = 250;

/** Runs a plan until one entrant decides the problem. */
export function* race({ problem, lanes: planned, furtherLanes = [] }: Race, run: Run): Task<Answer> {
  const lanes = merged(planned, run.threads);
  const crew = run.threads > 1 ? newCrew(run) : undefined;
  const start = now();
  const stretch = stretchFor(problem);
  const local = new SharedThread(problem, run, start, crew);
  const [first, ...others] = lanes.flat();
  let remote: RemoteLanes | undefined;
  try {
    local.enter([first]);
    const isInFirstPass = (): boolean => first.searchCounter !== undefined && !run.stats[first.searchCounter];
    const soloMs = (): number => SOLO_MS + stretch * (isInFirstPass() ? FIRST_PASS_STRETCHES : 1);
    let finish = yield* turnsUntil(local, () => now() > start + soloMs());
    if (!finish) {
      local.enter(others);
      finish = yield* turnsUntil(local, () => crew !== undefined && now() > start + stretch + LOCAL_MS);
    }
    if (!finish && !local.isEmpty && crew) {
      local.withdraw(lanes.slice(1).flat());
      remote = new RemoteLanes(problem, run, crew, start);
      remote.start(lanes.slice(1));
      remote.startLater(furtherLanes, FURTHER_MS + 2 * stretch);
      finish = yield* turnsBeside(local, remote, crew.board);
    }
    finish ??= local.giveUp();
    replaceStats(run, finish.stats);
    return finish.answer;
  } finally {
    remote?.stop();
    local.withdraw();
    if (remote) Object.assign(run.stats, crew?.board.stats());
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
function* turnsBeside(local: SharedThread, remote: RemoteLanes, board: Board): Task<Finish | undefined> {
  for (;;) {
    board.set(Column.State, ThreadState.Racing);
    const finish = yield* turnsUntil(local, () => remote.isDecided || remote.unplaced.length > 0);
    if (finish) return finish;
    if (local.isEmpty) board.set(Column.State, ThreadState.Spare);
    yield* remote.news();
    if (remote.isDecided || remote.unplaced.length === 0) return remote.finish();
    local.enter(remote.unplaced.splice(0));
  }
}
