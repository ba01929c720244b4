import type { Budget } from "../../../base/budget.js";
import type { Random } from "../../../base/random.js";
import type { Task } from "../../../base/task.js";
import type { Database } from "../core/database.js";
import { discardSatisfied, discardUseless } from "../core/reduce.js";
import type { Search } from "../core/search.js";
import { Walk } from "../local-search/probsat.js";
import { Vivifier } from "./vivify.js";

const REDUCE_UNIT = 300;
const REPHASE_UNIT = 1000;
/** A share of the search's effort. */
const VIVIFY_SHARE = 0.1;
const WALK_STRETCH = 20_000;
const TOLERATED_WASTE = 1 << 20;

/** Improves the saved phases for about so many ticks. True if they now make a model. */
export interface Walker {
  run(ticks: number): boolean;
}

/** What happens at level 0 between stretches of search: reduction, vivification and new phases. */
export class Upkeep {
  /** Makes a walker over the clauses as they are now, if one suits them. */
  newWalker: () => Walker | undefined;
  private reductions = 0;
  private nextReduce = 2 * REDUCE_UNIT;
  private rephases = 0;
  private readonly rephaseUnit: number;
  private nextRephase: number;
  private unitsSwept = 0;
  private ticksAtVivify = 0;
  private ticksAtWalk = 0;

  constructor(
    private readonly database: Database,
    private readonly search: Search,
    private readonly budget: Budget,
    random: Random,
    private readonly walkShare: number,
  ) {
    const { core } = database;
    // A search that mostly walks should not wait long for its first walk.
    this.nextRephase = this.rephaseUnit = walkShare > 1 ? REPHASE_UNIT / 4 : REPHASE_UNIT;
    this.newWalker = () => (core.theory ? undefined : new Walk(core, search.branching.saved, random));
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
    if (core.trailSize > this.unitsSwept) discardSatisfied(core);
    this.unitsSwept = core.trailSize;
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
      const walker = this.newWalker();
      for (let spent = 0; walker && spent < effort && !walker.run(WALK_STRETCH); spent += WALK_STRETCH) {
        if (this.budget.due(WALK_STRETCH)) yield;
      }
    }
    branching.targets.fill(0);
    search.targetSize = 0;
  }
}
