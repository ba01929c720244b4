import { now, type Budget } from "../../base/budget.js";
import { Stopped } from "../../base/errors.js";
import { invariant } from "../../base/invariant.js";
import { Random } from "../../base/random.js";
import { runNow, type Task } from "../../base/task.js";
import { CompiledMemory } from "../compiled/memory.js";
import type { ClauseExchange } from "./clause-exchange.js";
import { Flag, GLUE_SHIFT, type Literal } from "./core/arena.js";
import type { Core } from "./core/core.js";
import { ClauseDatabase } from "./core/database.js";
import type { SearchModes } from "./core/restarts.js";
import { SearchState, ConflictSearch } from "./core/search.js";
import { Inprocessor } from "./inprocessing/inprocessor.js";
import type { ProofLog } from "./proof/proof-log.js";

export interface SolverSettings {
  /** Any seed but 0 shuffles the first decisions. */
  seed?: number;
  /** Receives every derived clause. Each given clause must then come with its step in this log. */
  log?: ProofLog;
  /** Which of the two modes of restarts.ts the search uses. By default it alternates them. */
  modes?: SearchModes;
  /**
   * Has the focused mode decide the variables of the latest conflict first, in place of the most active ones. That wins
   * on some structured clauses, and loses on random ones.
   */
  focusesByRecency?: boolean;
  /** The effort of local search, as a share of that of clause learning. */
  walkShare?: number;
  /** Counters to keep current. */
  stats?: Record<string, number>;
}

/** The effort between two looks at the budget: a fraction of a millisecond. */
const TICKS_PER_POLL = 8192;
/**
 * A solver moves to WebAssembly once it has this many variables or has spent this effort, and so will repay the
 * millisecond that the move takes.
 */
const MIN_COMPILED_VARIABLES = 256;
const MIN_COMPILED_TICKS = 2 * TICKS_PER_POLL;
/** In a process of this age V8 has optimised the JavaScript, so it takes this many times as much. */
const WARM_MS = 1000;
const WARM_FACTOR = 16;

/**
 * An incremental SAT solver: clauses may be added between searches, and a search may assume some literals.
 *
 * Variable v has the literals 2v and, negated, 2v + 1. So `literal >> 1` is the variable, `literal ^ 1` the negation,
 * and `addClause([0, 3])` says x₀ ∨ ¬x₁. docs/internals/sat.md defines the terms of this folder.
 */
export class Solver {
  readonly database: ClauseDatabase;
  readonly core: Core;
  readonly search: ConflictSearch;
  readonly inprocessor: Inprocessor;
  readonly random: Random;
  /** Completes a model with the variables that were eliminated. */
  completeModel: ((values: Int8Array) => void) | undefined = undefined;
  exchange: ClauseExchange | undefined = undefined;
  private unitsOffered = 0;
  private hasMoved = false;
  private model = new Int8Array(32);

  constructor(
    readonly budget: Budget,
    private readonly settings: SolverSettings = {},
  ) {
    this.random = new Random(settings.seed ?? 0);
    this.database = new ClauseDatabase(settings.log);
    this.core = this.database.core;
    this.search = new ConflictSearch(this.database, settings.modes ?? "both", settings.focusesByRecency ?? false);
    this.inprocessor = new Inprocessor(this.database, this.search, budget, this.random, settings.walkShare ?? 0.1);
  }

  get conflicts(): number {
    return this.search.conflicts;
  }

  /** How many conflicts to try before simplifying the clauses. In a large problem each conflict costs more. */
  get easyConflicts(): number {
    return Math.max(10, Math.min(200, Math.floor(200_000 / this.core.variables)));
  }

  newVariable(): number {
    this.ensureRoom();
    // Earlier variables come first: encodings start at the top of a formula.
    const variable = this.search.branching.newVariable(this.settings.seed ? 1e-6 * this.random.next() : 0);
    if (variable % MIN_COMPILED_VARIABLES === 0) this.considerMoving(variable / MIN_COMPILED_VARIABLES);
    return variable;
  }

  /** Does nothing where the host has no WebAssembly. The search is the same either way, step for step. */
  moveToWebAssembly(): void {
    // Above level 0 there is state to undo, which the two forms of the closure record differently.
    if (this.hasMoved || this.core.level > 0) return;
    this.hasMoved = true;
    this.core.memory = CompiledMemory.open();
    this.core.memory?.moveIn(this.search, "ConflictSearch");
  }

  /** For good. */
  moveToJavaScript(): void {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.core.level === 0, "a solver moves only at level 0");
    this.hasMoved = true;
    this.core.memory?.moveAllOut();
    this.core.memory = undefined;
  }

  /** Like `newVariable`, it may replace any array of the core. */
  addClause(literals: ArrayLike<Literal>, size = literals.length, step = 0): void {
    if (globalThis.CHECKS_INVARIANTS)
      invariant(!usesEliminated(this, literals, size), "no new clause has an eliminated variable");
    this.ensureRoom();
    this.database.addWatched(literals, size, 0, step);
  }

  /** A faster `addClause` for up to four literals. −1 stands for no literal. */
  addShortClause(first: Literal, second: Literal, third: Literal, fourth: Literal, step = 0): void {
    if (globalThis.CHECKS_INVARIANTS)
      invariant(
        this.core.level === 0 && !usesEliminated(this, [first, second, third, fourth]),
        "a clause is added at level 0, and has no eliminated variable",
      );
    this.ensureRoom();
    this.database.addShort(first, second, third, fourth, step);
  }

  /**
   * Adds another solver's clause as a learned one, at level 0. It must follow from the clauses that this solver was given.
   * Returns false, and adds nothing, if a variable of it is eliminated or does not exist here.
   */
  addForeignClause(literals: ArrayLike<Literal>, size: number, glue: number, step = 0): boolean {
    for (let i = 0; i < size; i++) if (literals[i] >> 1 >= this.core.variables) return false;
    if (usesEliminated(this, literals, size)) return false;
    this.database.addWatched(literals, size, Flag.Learned | Flag.Used | (glue << GLUE_SHIFT), step);
    return true;
  }

  /** Tries this value first the next time that the variable is decided. */
  prefer(literal: Literal): void {
    this.search.branching.saved[literal >> 1] = literal & 1;
  }

  /** Always decides the variable this way. */
  pin(literal: Literal): void {
    this.search.branching.pins[literal >> 1] = 1 + (literal & 1);
  }

  /** Whether the literal is true in the last model that was found. */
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

  /** Like `solveWithin`, but runs to its end without yielding. */
  solveNow(assumptions: ArrayLike<Literal> = [], maxConflicts = Infinity): boolean | undefined {
    return runNow(this.solveWithin(assumptions, maxConflicts));
  }

  /**
   * Whether the clauses have a model in which the assumptions are true, or undefined if `maxConflicts` do not tell.
   * That limit applies only once the search has spent `minEffort` ticks for each word of the clauses. A limit of 0
   * starts no search. However it ends, the solver can be used again, unless it has exhausted its WebAssembly memory.
   * Like `newVariable`, it may replace any array of the core.
   */
  *solveWithin(assumptions: ArrayLike<Literal>, maxConflicts: number, minEffort = 0): Task<boolean | undefined> {
    const { core, search, inprocessor, budget } = this;
    const { stats } = this.settings;
    const lastConflict = search.conflicts + maxConflicts;
    const firstStop = core.ticks + minEffort * core.arena.end;
    if (maxConflicts === 0) return undefined;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(!usesEliminated(this, assumptions), "no eliminated variable is assumed");
    search.assumptions = assumptions;
    search.keepLearned(this.exchange?.maxGlue ?? -1, this.exchange?.maxSize ?? 0);
    try {
      for (;;) {
        const { ticks } = core;
        this.ensureRoom();
        this.considerMoving(ticks / MIN_COMPILED_TICKS);
        const { conflicts } = search;
        const conflictLimit = ticks < firstStop ? Infinity : lastConflict;
        const state = search.run(ticks + TICKS_PER_POLL, Math.min(conflictLimit, inprocessor.nextConflict));
        if (stats) stats.conflicts = (stats.conflicts ?? 0) + search.conflicts - conflicts;
        if (state !== SearchState.Paused) {
          budget.poll(1 + core.ticks - ticks);
          if (state === SearchState.Satisfied) this.keepModel();
          return state === SearchState.Satisfied;
        }
        if (this.exchange) this.exchangeClauses(this.exchange);
        if (search.conflicts >= conflictLimit) return undefined;
        if (budget.due(1 + core.ticks - ticks)) yield;
        if (inprocessor.isDue) yield* inprocessor.run();
      }
    } finally {
      if (!core.memory?.isExhausted) search.branching.backtrack(0);
    }
  }

  /** A WebAssembly memory holds only 4 GB, so a solver that comes near that goes on in JavaScript. */
  private ensureRoom(): void {
    const { memory } = this.core;
    if (memory?.isExhausted) throw new Stopped("MemoryOut");
    if (memory?.isCrowded && this.core.level === 0) this.moveToJavaScript();
  }

  /** `size` is 1 where the move starts to pay in a young process. Tests always move early, to reach the compiled code. */
  private considerMoving(size: number): void {
    if (size < 1 || this.hasMoved) return;
    if (size >= WARM_FACTOR || now() < WARM_MS || globalThis.CHECKS_INVARIANTS) this.moveToWebAssembly();
  }

  private exchangeClauses(exchange: ClauseExchange): void {
    const { core, search, database } = this;
    search.takeLearned((literals, glue, step) => exchange.offer(literals, glue, step));
    const units = core.level === 0 ? core.trailSize : core.levelStarts.items[0];
    for (let at = this.unitsOffered; at < units; at++)
      exchange.offer(core.trail.subarray(at, at + 1), 0, database.tracer?.unitStep(core.trail[at] >> 1) ?? 0);
    this.unitsOffered = units;
    if (!exchange.isDue()) return;
    search.branching.backtrack(0);
    exchange.deliver();
  }

  private keepModel(): void {
    const { values } = this.core;
    if (this.model.length === values.length) this.model.set(values);
    else this.model = values.slice();
    this.completeModel?.(this.model);
    this.core.theory?.keepModel();
  }
}

function usesEliminated({ search }: Solver, literals: ArrayLike<Literal>, size = literals.length): boolean {
  for (let i = 0; i < size; i++) if (search.branching.isRetired(literals[i] >> 1)) return true;
  return false;
}
