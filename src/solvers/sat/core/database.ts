import { IntList, withRoom } from "../../../base/arrays.js";
import { invariant } from "../../../base/invariant.js";
import type { Int } from "../../compiled/int.js";
import type { ProofLog } from "../proof/proof-log.js";
import { ProofTracer } from "../proof/tracer.js";
import { Flag, Word, type ClauseRef, type Literal } from "./arena.js";
import { Core, NO_CLAUSE } from "./core.js";

/** The clauses as a set: it adds them, propagates their units and notices a contradiction, all at level 0. */
export class ClauseDatabase {
  readonly core = new Core();
  readonly tracer: ProofTracer | undefined;
  /** The proof step of the empty clause. @script */
  lastStep = -1;
  readonly isTraced: boolean;
  private readonly shared = new Uint8Array(1);
  /** The clause that is being added, and what is left of it. */
  private given = new Int32Array(16);
  private kept = new Int32Array(16);
  private seen = new Uint8Array(32);
  private readonly compiled: ClauseDatabase | undefined = undefined;

  constructor(log: ProofLog | undefined) {
    this.tracer = log && new ProofTracer(this.core, log);
    this.isTraced = log !== undefined;
  }

  get contradictory(): boolean {
    return this.shared[0] !== 0;
  }

  /**
   * Stores a clause without its false and repeated literals, and does not watch it. Returns `NO_CLAUSE` if nothing is
   * left to store, because the clause is true, a unit (which is assigned) or empty (a contradiction).
   */
  add(literals: ArrayLike<Literal>, size: Int, flags: Int, step: Int): ClauseRef {
    this.give(literals, size);
    return this.addGiven(size, flags, step, false);
  }

  addWatched(literals: ArrayLike<Literal>, size: Int, flags: Int, step: Int): void {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.core.level === 0, "clauses are added only at level 0");
    this.give(literals, size);
    this.addGiven(size, flags, step, true);
  }

  /** Adds and watches a clause of up to four literals. −1 stands for no literal. */
  addShort(first: Literal, second: Literal, third: Literal, fourth: Literal, step: Int): void {
    if (this.compiled) return this.compiled.addShort(first, second, third, fourth, step);
    const { given } = this;
    let size = 0;
    given[size++] = first;
    if (second >= 0) given[size++] = second;
    if (third >= 0) given[size++] = third;
    if (fourth >= 0) given[size++] = fourth;
    this.addGiven(size, 0, step, true);
  }

  private give(literals: ArrayLike<Literal>, size: Int): void {
    if (size > this.given.length) this.makeRoom(size);
    const { given } = this;
    for (let i = 0; i < size; i++) given[i] = literals[i];
  }

  private makeRoom(size: Int): void {
    if (this.compiled) return this.compiled.makeRoom(size);
    this.given = withRoom(this.given, size);
    this.kept = withRoom(this.kept, size);
  }

  private addGiven(size: Int, flags: Int, step: Int, isWatched: boolean): ClauseRef {
    if (this.compiled) return this.compiled.addGiven(size, flags, step, isWatched);
    const { core, given, kept } = this;
    const { values } = core;
    if (this.seen.length < values.length) this.seen = withRoom(this.seen, values.length);
    const { seen } = this;
    let isTrue = this.contradictory;
    let hasFalse = false;
    let keptSize = 0;
    for (let i = 0; i < size && !isTrue; i++) {
      const literal = given[i];
      if (values[literal] > 0 || seen[literal ^ 1]) isTrue = true;
      else if (values[literal] < 0) hasFalse = true;
      else if (!seen[literal]) {
        seen[literal] = 1;
        kept[keptSize++] = literal;
      }
    }
    for (let i = 0; i < keptSize; i++) seen[kept[i]] = 0;
    if (isTrue) return NO_CLAUSE;
    if (this.isTraced && hasFalse) step = this.traceShortened(size, keptSize, step);
    if (keptSize === 0) this.concludeAt(step);
    if (keptSize === 1) core.assign(kept[0], this.isTraced ? core.arena.add(kept, 1, Flag.Garbage, step) : NO_CLAUSE);
    if (keptSize < 2) return NO_CLAUSE;
    const ref = core.arena.add(kept, keptSize, flags, step);
    if (isWatched) core.watch(ref);
    return ref;
  }

  /** Logs `kept` as following from `given`, and returns that step. @callback */
  private traceShortened(size: Int, keptSize: Int, step: Int): Int {
    return this.traceCombined(this.kept, keptSize, [this.core.arena.add(this.given, size, Flag.Garbage, step)]);
  }

  /** Logs a clause as `ProofTracer.combine` does, and returns its step. @script */
  traceCombined(literals: IntList["items"], size: number, parents: readonly ClauseRef[]): number {
    const tracer = this.tracer as ProofTracer;
    const clause = new IntList();
    clause.items = literals;
    clause.length = size;
    tracer.settle();
    return tracer.combine(clause, parents);
  }

  /** Removes the clauses that are true at level 0, and the false literals of the others. False on a contradiction. @script */
  dropFixedLiterals(): boolean {
    if (!this.drawUnits()) return false;
    this.shortenClauses();
    this.core.collect();
    return true;
  }

  private shortenClauses(): void {
    if (this.compiled) return this.compiled.shortenClauses();
    const { arena, values } = this.core;
    for (let ref = 0, end = arena.end; ref < end; ref = arena.next(ref)) {
      if (arena.has(ref, Flag.Garbage)) continue;
      const { words } = arena;
      const size = words[ref + Word.Size];
      let open = 0;
      while (open < size && values[words[ref + Word.Literals + open]] === 0) open++;
      if (open === size) continue;
      if (size > this.given.length) this.makeRoom(size);
      for (let i = 0; i < size; i++) this.given[i] = words[ref + Word.Literals + i];
      this.addGiven(size, words[ref + Word.Flags], words[ref + Word.Step], false);
      arena.discard(ref);
    }
  }

  /** Propagates at level 0. False if the clauses are contradictory. */
  drawUnits(): boolean {
    if (this.contradictory) return false;
    const conflict = this.core.propagate();
    if (conflict !== NO_CLAUSE) this.concludeFrom(conflict);
    else if (this.isTraced) this.traceUnits();
    return !this.contradictory;
  }

  /** @callback */
  private traceUnits(): void {
    this.tracer?.settle();
  }

  /** Derives the empty clause from a clause that is false at level 0. @callback */
  concludeFrom(conflict: ClauseRef): void {
    const { tracer } = this;
    tracer?.settle();
    const { words } = this.core.arena;
    this.concludeAt(
      tracer && words[conflict + Word.Size] > 0 ? tracer.derive([], 0, conflict) : words[conflict + Word.Step],
    );
  }

  /** Records that this step of the log is the empty clause. @callback */
  concludeAt(step: Int): void {
    this.shared[0] = 1;
    this.lastStep = step;
  }
}
