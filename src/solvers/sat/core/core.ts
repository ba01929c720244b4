import { IntList, withRoom } from "../../../base/arrays.js";
import { invariant } from "../../../base/invariant.js";
import type { Int } from "../../compiled/int.js";
import type { CompiledMemory } from "../../compiled/memory.js";
import type { TheoryPropagator, TheorySolver } from "../theory-solver.js";
import { Arena, Flag, Word, type ClauseRef, type Literal } from "./arena.js";
import { Watches } from "./watches.js";

export const NO_CLAUSE: ClauseRef = -1;
/** Stands for the reason of a literal that the theory set, until someone asks for the clause. Mostly nobody does. */
export const BY_THEORY: ClauseRef = -2;

const enum CoreCell {
  Variables,
  TrailSize,
  Level,
  IsChecked,
}

/** The clauses, the assignment and unit propagation: the state that every technique of the solver works on. */
export class Core {
  readonly arena = new Arena();
  readonly watches = new Watches();
  /** Where the solver's objects are, once they have moved to WebAssembly. */
  memory: CompiledMemory | undefined = undefined;
  /** That of the theory. */
  propagator: TheoryPropagator | undefined = undefined;
  /** By literal: 1 true, −1 false, 0 open. */
  values = new Int8Array(32);
  /** By variable: the number of decisions that were in force when it got its value. */
  levels = new Int32Array(16);
  /** By variable: the clause that forced its value. Read it through `reasonOf`. */
  reasons = new Int32Array(16);
  /** By variable: its place on the trail. */
  positions = new Int32Array(16);
  /** The true literals, in the order in which they were set. */
  trail = new Int32Array(16);
  /** The trail's size before each decision. */
  readonly levelStarts = new IntList();
  /** The literals before this position on the trail have been propagated through the clauses. */
  private head: Int = 0;
  private readonly shared = new Int32Array(4);
  private readonly effort = new Float64Array(1);
  private attachedTheory: TheorySolver | undefined = undefined;
  private readonly compiled: Core | undefined = undefined;

  get variables(): Int {
    return this.shared[CoreCell.Variables];
  }

  get trailSize(): Int {
    return this.shared[CoreCell.TrailSize];
  }

  get level(): Int {
    return this.shared[CoreCell.Level];
  }

  /** A machine-independent measure of effort: about one for each clause or watch list that is read. */
  get ticks(): number {
    return this.effort[0];
  }

  set ticks(value: number) {
    this.effort[0] = value;
  }

  /** Whether there is a theory that is checking. */
  get isChecked(): boolean {
    return this.shared[CoreCell.IsChecked] !== 0;
  }

  /** @script */
  get theory(): TheorySolver | undefined {
    return this.attachedTheory;
  }

  /** Only at level 0. @script */
  set theory(theory: TheorySolver | undefined) {
    const { propagator, memory } = this;
    this.attachedTheory = theory;
    this.shared[CoreCell.IsChecked] = theory?.isChecking ? 1 : 0;
    if (propagator === theory?.propagator) return;
    if (propagator) memory?.release(propagator);
    this.propagator = theory?.propagator;
    memory?.follow(this, "propagator");
  }

  newVariable(): Int {
    if (this.compiled) return this.compiled.newVariable();
    const variable = this.variables;
    if (variable === this.levels.length) {
      const room = 4 * variable;
      this.values = withRoom(this.values, 2 * room);
      this.levels = withRoom(this.levels, room);
      this.reasons = withRoom(this.reasons, room);
      this.positions = withRoom(this.positions, room);
      this.trail = withRoom(this.trail, room);
    }
    this.watches.growTo(2 * variable + 2);
    this.shared[CoreCell.Variables] = variable + 1;
    return variable;
  }

  /** @inline */
  assign(literal: Literal, reason: ClauseRef): void {
    const { values, shared } = this;
    const variable = literal >> 1;
    const position = shared[CoreCell.TrailSize];
    values[literal] = 1;
    values[literal ^ 1] = -1;
    this.levels[variable] = shared[CoreCell.Level];
    this.reasons[variable] = reason;
    this.positions[variable] = position;
    this.trail[position] = literal;
    shared[CoreCell.TrailSize] = position + 1;
  }

  decide(literal: Literal): void {
    if (this.compiled) return this.compiled.decide(literal);
    this.openLevel();
    this.assign(literal, NO_CLAUSE);
  }

  openLevel(): void {
    if (this.compiled) return this.compiled.openLevel();
    this.levelStarts.push(this.trailSize);
    this.shared[CoreCell.Level] = this.levelStarts.length;
  }

  /** The clause that forced an assigned variable, or `NO_CLAUSE`. It may replace `arena.words`. */
  reasonOf(variable: Int): ClauseRef {
    const reason = this.reasons[variable];
    if (reason !== BY_THEORY) return reason;
    const explanation = (this.propagator as TheoryPropagator).explain(this.trail[this.positions[variable]]);
    this.reasons[variable] = explanation;
    return explanation;
  }

  /** Stores a theory's clause until the next collection, without watching it. */
  lemma(literals: IntList, step: Int): ClauseRef {
    return this.arena.add(literals.items, literals.length, Flag.Garbage, step);
  }

  isSatisfied(ref: ClauseRef): boolean {
    const { values } = this;
    const { words } = this.arena;
    for (let at = ref + Word.Literals, end = at + words[ref + Word.Size]; at < end; at++)
      if (values[words[at]] > 0) return true;
    return false;
  }

  /** Discards the clauses that are true at level 0. */
  discardSatisfied(): void {
    if (this.compiled) return this.compiled.discardSatisfied();
    const { arena } = this;
    for (let ref = 0; ref < arena.end; ref = arena.next(ref))
      if (!arena.has(ref, Flag.Garbage) && this.isSatisfied(ref)) arena.discard(ref);
  }

  /** Watches the first two literals of a clause. */
  watch(ref: ClauseRef): void {
    if (this.compiled) return this.compiled.watch(ref);
    const { words } = this.arena;
    const first = words[ref + Word.Literals];
    const second = words[ref + Word.Literals + 1];
    const tagged = words[ref + Word.Size] === 2 ? ~ref : ref;
    this.watches.add(first, second, tagged);
    this.watches.add(second, first, tagged);
  }

  unwatch(ref: ClauseRef): void {
    const { words } = this.arena;
    const tagged = words[ref + Word.Size] === 2 ? ~ref : ref;
    this.watches.remove(words[ref + Word.Literals], tagged);
    this.watches.remove(words[ref + Word.Literals + 1], tagged);
  }

  /**
   * Drops the discarded clauses and builds the watches anew, binary clauses first. This moves clauses, so it runs only
   * at level 0, whose reasons are never read again.
   * @script
   */
  collect(): void {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.level === 0, "clauses move only at level 0");
    this.memory?.recycle();
    this.rewatch();
  }

  private rewatch(): void {
    if (this.compiled) return this.compiled.rewatch();
    const { arena, watches } = this;
    arena.compact();
    const { words } = arena;
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      watches.expect(words[ref + Word.Literals]);
      watches.expect(words[ref + Word.Literals + 1]);
    }
    watches.layOut(2 * this.variables);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) if (words[ref + Word.Size] === 2) this.watch(ref);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) if (words[ref + Word.Size] > 2) this.watch(ref);
  }

  backtrack(level: Int): void {
    if (this.compiled) return this.compiled.backtrack(level);
    if (level >= this.level) return;
    const { trail, values, propagator } = this;
    const size = this.levelStarts.items[level];
    if (propagator) propagator.retract(size);
    if (this.isChecked) this.retractTheory(size);
    for (let at = this.trailSize - 1; at >= size; at--) {
      const literal = trail[at];
      values[literal] = 0;
      values[literal ^ 1] = 0;
    }
    this.shared[CoreCell.TrailSize] = size;
    this.shared[CoreCell.Level] = level;
    this.head = Math.min(this.head, size);
    this.levelStarts.length = level;
  }

  /** Propagates clauses and the theory to a fixed point. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): ClauseRef {
    if (this.compiled) return this.compiled.propagate();
    const { propagator } = this;
    do {
      let conflict = this.propagateClauses();
      if (conflict === NO_CLAUSE && propagator) conflict = propagator.propagate();
      if (conflict !== NO_CLAUSE) return conflict;
    } while (this.head < this.trailSize);
    return this.isChecked ? this.checkTheory() : NO_CLAUSE;
  }

  /**
   * Unit propagation with two watched literals. A clause is visited only when one of its first two literals becomes
   * false. It then watches another literal that is not false; if there is none, it forces the other watch or is a
   * conflict.
   */
  propagateClauses(): ClauseRef {
    if (this.compiled) return this.compiled.propagateClauses();
    const { values, trail, watches } = this;
    const { words } = this.arena;
    const { lists } = watches;
    let { pool } = watches;
    let conflict = NO_CLAUSE;
    let ticks = 0;
    while (conflict === NO_CLAUSE && this.head < this.trailSize) {
      const falsified = trail[this.head++] ^ 1;
      const list = falsified << 2;
      const end = lists[list + 1];
      let read = lists[list];
      let write = read;
      ticks += 1 + ((end - read) >> 4);
      while (read < end) {
        const blocker = pool[read];
        const ref = pool[read + 1];
        read += 2;
        pool[write] = blocker;
        pool[write + 1] = ref;
        write += 2;
        const blockerValue = values[blocker];
        if (blockerValue > 0) continue;
        // A binary clause is all in its watch.
        if (ref < 0) {
          if (blockerValue < 0) {
            conflict = ~ref;
            break;
          }
          this.assign(blocker, ~ref);
          continue;
        }
        ticks++;
        const first = ref + Word.Literals;
        // One of the two watches is `falsified`, so this is the other, found without a branch.
        const other = words[first] ^ words[first + 1] ^ falsified;
        const otherValue = values[other];
        if (otherValue > 0) {
          pool[write - 2] = other;
          continue;
        }
        const last = first + words[ref + Word.Size];
        const resume = first + words[ref + Word.Resume];
        let at = resume;
        while (at < last && values[words[at]] < 0) at++;
        if (at === last) {
          at = first + 2;
          while (at < resume && values[words[at]] < 0) at++;
          if (at === resume) {
            if (otherValue < 0) {
              conflict = ref;
              break;
            }
            this.assign(other, ref);
            continue;
          }
        }
        words[ref + Word.Resume] = at - first;
        const replacement = words[at];
        if (values[replacement] > 0) {
          pool[write - 2] = replacement;
          continue;
        }
        words[first] = other;
        words[first + 1] = replacement;
        words[at] = falsified;
        watches.add(replacement, other, ref);
        pool = watches.pool;
        write -= 2;
      }
      while (read < end) pool[write++] = pool[read++];
      lists[list + 1] = write;
    }
    this.ticks += ticks;
    return conflict;
  }

  /** @callback */
  private checkTheory(): ClauseRef {
    return (this.attachedTheory as TheorySolver).check();
  }

  /** @callback */
  private retractTheory(trailSize: Int): void {
    (this.attachedTheory as TheorySolver).retract(trailSize);
  }
}
