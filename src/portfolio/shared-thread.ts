import { now } from "../base/budget.js";
import { Stopped } from "../base/errors.js";
import { invariant } from "../base/invariant.js";
import { nextSlice, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Answer, Workers } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import type { Entrant } from "../kernel/plan.js";
import { attempt, engineNamed } from "./attempt.js";
import { Column, ThreadState } from "./board.js";
import { spareWorkers, type Crew } from "./crew.js";
import { boostFor, callsForReserves, type Forecast } from "./forecast.js";

/** The part of its weight that a losing entrant keeps. */
const LOSER_SHARE = 0.15;
const MS_PER_NODE = 0.004;

/** How a race ended: the answer, and the counters of the engine that gave it. */
export interface Finish {
  answer: Answer;
  stats: Record<string, number>;
}

/** An entrant whose search has begun. */
interface Runner {
  entrant: Entrant;
  task: Task<Answer>;
  stats: Record<string, number>;
  /**
   * The time that it has used, divided by its share of its lane: 4 ms count as 16 for a runner with a quarter.
   * The runner with the least goes next, so each gets its share in the long run.
   */
  virtualTime: number;
  /** The entrant's weight, changed by its forecast. */
  weight: number;
  /** The share of its search that it last reported as done, and the time used since its first report. */
  progress?: number;
  searchTime: number;
}

/** Engines that take turns on one thread. Lanes of the plan that are merged here get equal parts of its time. */
export class SharedThread {
  private runners: Runner[] = [];
  /** Reserves, substitutes and late entrants that have not started. */
  private waiting: Entrant[] = [];
  private readonly workers: Workers | undefined;
  private shortage: Stopped | undefined;
  private reason = "no engine accepts this problem";

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
    private readonly raceStart: number,
    /** Absent if the race has only this thread. */
    private readonly crew?: Crew,
  ) {
    this.workers = crew && spareWorkers(crew.board, problem.logic.family, run);
  }

  get isEmpty(): boolean {
    return this.runners.length === 0 && !this.waiting.some(isLate);
  }

  enter(entrants: readonly Entrant[]): void {
    this.waiting.push(...entrants);
    this.begin((entrant) => !isReserve(entrant) && !isLate(entrant) && !entrant.isSubstitute);
  }

  /** Ends the searches of these entrants, or of all. */
  withdraw(entrants?: readonly Entrant[]): void {
    const leaving = this.runners.filter((runner) => !entrants || entrants.includes(runner.entrant));
    this.runners = this.runners.filter((runner) => !leaving.includes(runner));
    this.waiting = this.waiting.filter((entrant) => entrants && !entrants.includes(entrant));
    for (const runner of leaving) runner.task.return(undefined as never);
  }

  /** Gives one runner a slice. Returns its answer if that decides the problem. */
  *turn(): Task<Finish | undefined> {
    const { budget } = this.run;
    if (this.waiting.length > 0) this.beginThoseDue();
    const runner = this.runners.reduce((best, other) => (other.virtualTime < best.virtualTime ? other : best));
    const start = now();
    const { work } = budget;
    try {
      const step = yield* nextSlice(runner.task);
      Object.assign(this.run.stats, runner.stats);
      this.crew?.board.add(Column.Work, budget.work - work);
      this.charge(runner, now() - start);
      if (step.done) {
        const answer = step.value;
        if (answer.outcome.verdict !== "gaveUp") return { answer, stats: runner.stats };
        this.reason = answer.outcome.reason;
        this.withdraw([runner.entrant]);
        return undefined;
      }
    } catch (error) {
      // An engine that needs too much room drops out, and the others may still fit.
      if (!isShortage(error)) throw error;
      this.shortage = error;
      this.withdraw([runner.entrant]);
    }
    yield;
    return undefined;
  }

  /** What to say when every runner has dropped out. */
  giveUp(): Finish {
    if (this.shortage) throw this.shortage;
    return { answer: { engine: "auto", outcome: { verdict: "gaveUp", reason: this.reason } }, stats: {} };
  }

  private beginThoseDue(): void {
    const age = this.runners.length === 0 ? Infinity : now() - this.raceStart - stretchFor(this.problem);
    this.begin(({ startsAfter }) => startsAfter !== undefined && age >= startsAfter);
    if (this.crew && this.waiting.some(isReserve) && callsForReserves(this.teamForecast(this.crew)))
      this.begin(isReserve);
  }

  private begin(isCalled: (entrant: Entrant) => boolean | undefined): void {
    const entrants = this.waiting.filter(isCalled);
    this.waiting = this.waiting.filter((entrant) => !isCalled(entrant));
    // A newcomer starts level with the others, or it would have the thread to itself until it caught up.
    const virtualTime = this.runners.length === 0 ? 0 : Math.min(...this.runners.map((runner) => runner.virtualTime));
    for (const entrant of entrants) {
      const stats = {};
      const task = this.search(entrant, stats, (share) => void (runner.progress = share));
      const runner: Runner = { entrant, stats, virtualTime, task, weight: entrant.weight, searchTime: 0 };
      this.runners.push(runner);
    }
  }

  private charge(runner: Runner, time: number): void {
    const { entrant, progress } = runner;
    if (progress !== undefined) {
      const crew = entrant.team && this.crew;
      runner.searchTime += time;
      crew?.board.add(Column.TeamTime, time);
      crew?.board.set(Column.TeamProgress, progress);
      const forecast = crew ? this.teamForecast(crew) : this.forecast(progress, runner.searchTime, 1);
      runner.weight = entrant.weight * boostFor(forecast, entrant.patience);
    }
    if (entrant.losesAfter && runner.stats[entrant.losesAfter.counter] > entrant.losesAfter.count) {
      runner.weight = LOSER_SHARE * entrant.weight;
      if (this.crew) this.begin(({ isSubstitute }) => isSubstitute);
    }
    let total = 0;
    for (const other of this.runners) if (other.entrant.lane === entrant.lane) total += other.weight;
    runner.virtualTime += (time * total) / runner.weight;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(Number.isFinite(runner.virtualTime), "every runner keeps a share above 0");
  }

  private teamForecast({ board }: Crew): Forecast {
    const threads = Math.max(1, board.countOf(ThreadState.Racing));
    return this.forecast(board.greatest(Column.TeamProgress), board.total(Column.TeamTime), threads);
  }

  private forecast(share: number, spent: number, threads: number): Forecast {
    const time = now();
    return { share, spent, threads, raceAge: time - this.raceStart, timeLeft: this.run.budget.limits.deadline - time };
  }

  private *search(
    { engine: name, settings, seed = 0 }: Entrant,
    stats: Record<string, number>,
    onProgress: (share: number) => void,
  ): Task<Answer> {
    const engine = yield* engineNamed(name, this.problem, this.run);
    const refusal = engine.refusal(this.problem);
    if (refusal) return { engine: name, outcome: { verdict: "gaveUp", reason: refusal } };
    return yield* attempt(
      engine,
      this.problem,
      { ...this.run, engine: name, threads: 1, seed: this.run.seed + seed, stats },
      { isRacing: true, settings, onProgress, workers: this.workers, commons: this.crew?.commons },
    );
  }
}

/** Every wait of a race is longer by this, so that a problem which one linear pass settles is not translated twice. */
export function stretchFor({ formulas }: Problem): number {
  return MS_PER_NODE * formulas.count;
}

function isLate({ startsAfter }: Entrant): boolean {
  return startsAfter !== undefined;
}

function isReserve({ team }: Entrant): boolean {
  return team === "reserve";
}

export function isShortage(error: unknown): error is Stopped {
  return error instanceof Stopped && (error.status === "MemoryOut" || error.status === "ResourceOut");
}
