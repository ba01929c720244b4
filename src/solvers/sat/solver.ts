import type { Budget } from "../../base/budget.js";
import { Random } from "../../base/random.js";
import { runNow, type Task } from "../../base/task.js";
import type { Literal } from "./core/arena.js";
import type { Core } from "./core/core.js";
import { Database } from "./core/database.js";
import type { Modes } from "./core/restarts.js";
import { Progress, Search } from "./core/search.js";
import { Upkeep } from "./inprocessing/inprocessor.js";
import type { ProofLog } from "./proof/proof-log.js";

export interface SolverSettings {
  /** Any seed but 0 shuffles the first decisions. */
  seed?: number;
  /** Receives every derived clause. Each given clause must then come with its step in this log. */
  log?: ProofLog;
  modes?: Modes;
  /** The focused mode decides by recency instead of activity. That wins on some structured clauses, and loses on random ones. */
  focusesByRecency?: boolean;
  /** The effort of local search, as a share of that of clause learning. */
  walkShare?: number;
  /** Counters to keep current. */
  stats?: Record<string, number>;
}

/** Effort between two looks at the budget: a fraction of a millisecond. */
const STRETCH_TICKS = 8192;

/** An incremental SAT solver. Variable v has the literals 2v and, negated, 2v + 1. */
export class Solver {
  readonly database: Database;
  readonly core: Core;
  readonly search: Search;
  readonly upkeep: Upkeep;
  readonly random: Random;
  /** Completes a model with the variables that were eliminated. */
  completeModel: ((values: Int8Array) => void) | undefined = undefined;
  private model = new Int8Array(32);

  constructor(
    readonly budget: Budget,
    private readonly settings: SolverSettings = {},
  ) {
    this.random = new Random(settings.seed ?? 0);
    this.database = new Database(settings.log);
    this.core = this.database.core;
    this.search = new Search(this.database, settings.modes ?? "both", settings.focusesByRecency ?? false);
    this.upkeep = new Upkeep(this.database, this.search, budget, this.random, settings.walkShare ?? 0.1);
  }

  get conflicts(): number {
    return this.search.conflicts;
  }

  /** The conflicts that a problem may take before it is worth simplifying. In a large one each costs more. */
  get easyConflicts(): number {
    return Math.max(10, Math.min(200, Math.floor(200_000 / this.core.variables)));
  }

  newVariable(): number {
    const variable = this.core.newVariable();
    // Earlier variables come first: encodings start at the top of a formula.
    this.search.branching.add(variable, this.settings.seed ? 1e-6 * this.random.next() : 0);
    return variable;
  }

  addClause(literals: ArrayLike<Literal>, size = literals.length, step = 0): void {
    this.database.addWatched(literals, size, 0, step);
  }

  /** Tries this value first the next time that the variable is decided. */
  prefer(literal: Literal): void {
    this.search.branching.saved[literal >> 1] = literal & 1;
  }

  /** Always decides the variable this way. */
  pin(literal: Literal): void {
    this.search.branching.pins[literal >> 1] = 1 + (literal & 1);
  }

  /** In the last model. */
  isTrue(literal: Literal): boolean {
    return this.model[literal] > 0;
  }

  /** After a refutation: assumptions that cannot all hold. Empty if the clauses alone cannot. */
  failedAssumptions(): Literal[] {
    return this.database.contradictory ? [] : Array.from(this.search.failed.view());
  }

  *solve(assumptions: ArrayLike<Literal> = []): Task<boolean> {
    return (yield* this.solveWithin(assumptions, Infinity)) === true;
  }

  /** Like `solveWithin`, but it keeps the thread. */
  solveNow(assumptions: ArrayLike<Literal> = [], maxConflicts = Infinity): boolean | undefined {
    return runNow(this.solveWithin(assumptions, maxConflicts));
  }

  /** Undefined if the conflicts run out first. They cannot before the search has spent `minEffort` ticks for each word of the clauses. However it ends, the solver can be used again. */
  *solveWithin(assumptions: ArrayLike<Literal>, maxConflicts: number, minEffort = 0): Task<boolean | undefined> {
    const { core, search, upkeep, budget } = this;
    const { stats } = this.settings;
    const lastConflict = search.conflicts + maxConflicts;
    const firstStop = core.ticks + minEffort * core.arena.end;
    if (maxConflicts === 0) return undefined;
    search.assumptions = assumptions;
    try {
      for (;;) {
        const { ticks } = core;
        const { conflicts } = search;
        const conflictLimit = ticks < firstStop ? Infinity : lastConflict;
        search.reviewMode();
        const progress = search.run(ticks + STRETCH_TICKS, Math.min(conflictLimit, upkeep.nextConflict));
        if (stats) stats.conflicts = (stats.conflicts ?? 0) + search.conflicts - conflicts;
        if (progress !== Progress.Paused) {
          budget.poll(1 + core.ticks - ticks);
          if (progress === Progress.Satisfied) this.keepModel();
          return progress === Progress.Satisfied;
        }
        if (search.conflicts >= conflictLimit) return undefined;
        if (budget.due(1 + core.ticks - ticks)) yield;
        if (upkeep.isDue) yield* upkeep.run();
      }
    } finally {
      search.branching.backtrack(0);
    }
  }

  private keepModel(): void {
    const { values } = this.core;
    if (this.model.length === values.length) this.model.set(values);
    else this.model = values.slice();
    this.completeModel?.(this.model);
    this.core.theory?.keepModel();
  }
}
