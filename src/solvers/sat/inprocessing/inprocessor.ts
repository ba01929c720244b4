import type { Budget } from "../../../base/budget.js";
import type { Random } from "../../../base/random.js";
import type { Task } from "../../../base/task.js";
import type { ClauseDatabase } from "../core/database.js";
import { discardUseless } from "../core/reduce.js";
import type { ConflictSearch } from "../core/search.js";
import { ProbSat } from "../local-search/probsat.js";
import { Vivifier } from "./vivify.js";

const REDUCE_UNIT = 300;
const REPHASE_UNIT = 1000;
/** The effort of vivification, as a share of the search's. */
const VIVIFY_SHARE = 0.1;
const WALK_TICKS_PER_POLL = 20_000;
const TOLERATED_WASTE = 1 << 20;

/** Local search. `run` improves the saved phases for about so many ticks, and says whether they now make a model. */
export interface LocalSearch {
  run(ticks: number): boolean;
  /** Frees what it holds. */
  end?(): void;
}

/**
 * Schedules the work that interrupts the search and runs at level 0: discarding learned clauses (reduction), shortening
 * them (vivification), and choosing the saved phases anew (rephasing).
 */
export class Inprocessor {
  /**
   * Sets local search up for the clauses as they are now. With a theory there is none, unless the caller supplies it.
   */
  newLocalSearch: () => LocalSearch | undefined;
  private reductions = 0;
  private nextReduce = 2 * REDUCE_UNIT;
  private rephases = 0;
  private readonly rephaseUnit: number;
  private nextRephase: number;
  private unitsRemoved = 0;
  private ticksAtVivify = 0;
  private ticksAtWalk = 0;

  constructor(
    private readonly database: ClauseDatabase,
    private readonly search: ConflictSearch,
    private readonly budget: Budget,
    random: Random,
    private readonly walkShare: number,
  ) {
    const { core } = database;
    // A search that mostly walks should not wait long for its first walk.
    this.nextRephase = this.rephaseUnit = walkShare > 1 ? REPHASE_UNIT / 4 : REPHASE_UNIT;
    this.newLocalSearch = () => (core.theory ? undefined : new ProbSat(core, search.branching.saved, random));
  }

  /** The count of conflicts at which there is something to do. */
  get nextConflict(): number {
    return Math.min(this.nextReduce, this.nextRephase);
  }

  get isDue(): boolean {
    const { arena } = this.database.core;
    return this.search.conflicts >= this.nextConflict || arena.wasted > TOLERATED_WASTE + arena.end / 2;
  }

  *run(): Task<void> {
    const { database, search } = this;
    const { core } = database;
    search.branching.backtrack(0);
    if (!database.drawUnits()) return;
    if (search.conflicts >= this.nextReduce) {
      discardUseless(core);
      this.nextReduce = search.conflicts + REDUCE_UNIT * Math.sqrt(++this.reductions + 4) * 2;
      yield* this.vivify();
      if (database.contradictory) return;
    }
    if (core.trailSize > this.unitsRemoved) core.discardSatisfied();
    this.unitsRemoved = core.trailSize;
    core.collect();
    if (search.conflicts >= this.nextRephase) yield* this.rephase();
  }

  private *vivify(): Task<void> {
    const { database, search } = this;
    const { core } = database;
    const limit = core.ticks + VIVIFY_SHARE * (core.ticks - this.ticksAtVivify);
    const vivifier = new Vivifier(database, search.analysis, search.branching);
    for (const ref of vivifier.candidates().reverse()) {
      if (core.ticks > limit || database.contradictory) break;
      const before = core.ticks;
      vivifier.vivify(ref);
      if (this.budget.due(1 + core.ticks - before)) yield;
    }
    this.ticksAtVivify = core.ticks;
  }

  /** Takes the target phases as the saved ones, and lets local search improve them. */
  private *rephase(): Task<void> {
    const { search } = this;
    const { core, branching } = search;
    this.nextRephase = search.conflicts + this.rephaseUnit * (++this.rephases + 1);
    for (let variable = 0; variable < core.variables; variable++) {
      if (branching.targets[variable]) branching.saved[variable] = branching.targets[variable] - 1;
    }
    const effort = this.walkShare * (core.ticks - this.ticksAtWalk);
    // Setting a walk up reads every clause, so it waits until it has earned that.
    if (effort > core.arena.end / 8 && search.assumptions.length === 0) {
      this.ticksAtWalk = core.ticks;
      const localSearch = this.newLocalSearch();
      for (
        let spent = 0;
        localSearch && spent < effort && !localSearch.run(WALK_TICKS_PER_POLL);
        spent += WALK_TICKS_PER_POLL
      ) {
        if (this.budget.due(WALK_TICKS_PER_POLL)) yield;
      }
      localSearch?.end?.();
    }
    branching.targets.fill(0);
    search.targetSize = 0;
  }
}
