import { now } from "../base/budget.js";
import { Stopped } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { Entrant } from "../engines/engine.js";
import type { Problem } from "../logic/problem.js";
import { attempt, type Answer, type Run } from "./attempt.js";
import { engineNamed } from "./engines.js";

export interface Finish {
  answer: Answer;
  stats: Record<string, number>;
}

interface Runner {
  entrant: Entrant;
  task: Task<Answer>;
  stats: Record<string, number>;
  /** Time used, divided by the weight. The runner that is furthest behind goes next. */
  lead: number;
}

/** Engines that take turns on one thread. */
export class Lane {
  private runners: Runner[] = [];
  private shortage: Stopped | undefined;
  private reason = "no engine accepts this problem";

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
  ) {}

  get isEmpty(): boolean {
    return this.runners.length === 0;
  }

  enter(entrants: readonly Entrant[]): void {
    const lead = this.isEmpty ? 0 : Math.min(...this.runners.map((runner) => runner.lead));
    for (const entrant of entrants) {
      const stats = {};
      this.runners.push({ entrant, stats, lead, task: this.search(entrant, stats) });
    }
  }

  /** Ends the searches of these entrants, or of all. */
  withdraw(entrants?: readonly Entrant[]): void {
    const leaving = this.runners.filter((runner) => !entrants || entrants.includes(runner.entrant));
    this.runners = this.runners.filter((runner) => !leaving.includes(runner));
    for (const runner of leaving) runner.task.return(undefined as never);
  }

  /** Gives one runner a slice. Returns its answer if that decides the problem. */
  *turn(): Task<Finish | undefined> {
    const runner = this.runners.reduce((best, other) => (other.lead < best.lead ? other : best));
    const start = now();
    try {
      let step = runner.task.next();
      while (!step.done && step.value) step = runner.task.next(yield step.value);
      Object.assign(this.run.stats, runner.stats);
      runner.lead += (now() - start) / runner.entrant.weight;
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

  private *search({ engine: name, variant }: Entrant, stats: Record<string, number>): Task<Answer> {
    const engine = yield* engineNamed(name);
    const refusal = engine.refusal(this.problem);
    if (refusal) return { engine: name, outcome: { verdict: "gaveUp", reason: refusal } };
    return yield* attempt(engine, this.problem, { ...this.run, engine: name, threads: 1, stats }, variant ?? "race");
  }
}

export function isShortage(error: unknown): error is Stopped {
  return error instanceof Stopped && (error.status === "MemoryOut" || error.status === "ResourceOut");
}
