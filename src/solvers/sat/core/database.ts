import { IntList } from "../../../base/arrays.js";
import { invariant } from "../../../base/invariant.js";
import type { ProofLog } from "../proof/proof-log.js";
import { ProofTracer } from "../proof/tracer.js";
import { Flag, Word, type ClauseRef, type Literal } from "./arena.js";
import { Core, NO_CLAUSE } from "./core.js";

/** The clauses as a set: it adds them, propagates their units and notices a contradiction, all at level 0. */
export class ClauseDatabase {
  readonly core = new Core();
  readonly tracer: ProofTracer | undefined;
  contradictory = false;
  /** The proof step of the empty clause. */
  lastStep = -1;
  private readonly kept = new IntList();
  private seen = new Uint8Array(32);

  constructor(log: ProofLog | undefined) {
    this.tracer = log && new ProofTracer(this.core, log);
  }

  /**
   * Stores a clause without its false and repeated literals, and does not watch it. Returns `NO_CLAUSE` if nothing is
   * left to store, because the clause is true, a unit (which is assigned) or empty (a contradiction).
   */
  add(literals: ArrayLike<Literal>, size: number, flags: number, step: number): ClauseRef {
    const { core, kept, tracer } = this;
    const { values } = core;
    if (this.seen.length < values.length) this.seen = new Uint8Array(values.length);
    const { seen } = this;
    let isTrue = this.contradictory;
    let hasFalse = false;
    kept.length = 0;
    for (let i = 0; i < size && !isTrue; i++) {
      const literal = literals[i];
      if (values[literal] > 0 || seen[literal ^ 1]) isTrue = true;
      else if (values[literal] < 0) hasFalse = true;
      else if (!seen[literal]) {
        seen[literal] = 1;
        kept.push(literal);
      }
    }
    for (let i = 0; i < kept.length; i++) seen[kept.items[i]] = 0;
    if (isTrue) return NO_CLAUSE;
    if (tracer && hasFalse) {
      tracer.settle();
      step = tracer.combine(kept, [core.arena.add(literals, size, Flag.Garbage, step)]);
    }
    if (kept.length >= 2) return core.arena.add(kept.items, kept.length, flags, step);
    if (kept.length === 0) this.concludeAt(step);
    else core.assign(kept.items[0], tracer ? core.lemma(kept, step) : NO_CLAUSE);
    return NO_CLAUSE;
  }

  addWatched(literals: ArrayLike<Literal>, size: number, flags: number, step: number): void {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.core.level === 0, "clauses are added only at level 0");
    const ref = this.add(literals, size, flags, step);
    if (ref !== NO_CLAUSE) this.core.watch(ref);
  }

  /** Propagates at level 0. False if the clauses are contradictory. */
  drawUnits(): boolean {
    if (this.contradictory) return false;
    const conflict = this.core.propagate();
    if (conflict !== NO_CLAUSE) this.concludeFrom(conflict);
    else this.tracer?.settle();
    return !this.contradictory;
  }

  /** Derives the empty clause from a clause that is false at level 0. */
  concludeFrom(conflict: ClauseRef): void {
    const { tracer } = this;
    tracer?.settle();
    const { words } = this.core.arena;
    this.concludeAt(
      tracer && words[conflict + Word.Size] > 0 ? tracer.derive([], 0, conflict) : words[conflict + Word.Step],
    );
  }

  /** Records that this step of the log is the empty clause. */
  concludeAt(step: number): void {
    this.contradictory = true;
    this.lastStep = step;
  }
}
