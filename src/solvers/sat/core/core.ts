import { IntList, withRoom } from "../../../base/arrays.js";
import { invariant } from "../../../base/invariant.js";
import type { TheorySolver } from "../theory-solver.js";
import { Arena, Flag, Word, type ClauseRef, type Literal } from "./arena.js";
import { Watches } from "./watches.js";

export const NO_CLAUSE: ClauseRef = -1;
/** Stands for the reason of a literal that the theory set, until someone asks for the clause. Mostly nobody does. */
export const BY_THEORY: ClauseRef = -2;

/** The clauses, the assignment and unit propagation: the state that every technique of the solver works on. */
export class Core {
  readonly arena = new Arena();
  readonly watches = new Watches();
  theory: TheorySolver | undefined = undefined;
  variables = 0;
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
  trailSize = 0;
  /** The trail's size before each decision. */
  readonly levelStarts = new IntList();
  /** A machine-independent measure of effort: about one for each clause or watch list that is read. */
  ticks = 0;
  /** The literals before this position on the trail have been propagated through the clauses. */
  private head = 0;

  get level(): number {
    return this.levelStarts.length;
  }

  newVariable(): number {
    if (this.variables === this.levels.length) {
      const room = 4 * this.variables;
      this.values = withRoom(this.values, 2 * room);
      this.levels = withRoom(this.levels, room);
      this.reasons = withRoom(this.reasons, room);
      this.positions = withRoom(this.positions, room);
      this.trail = withRoom(this.trail, room);
    }
    this.watches.growTo(2 * this.variables + 2);
    return this.variables++;
  }

  assign(literal: Literal, reason: ClauseRef): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[variable] = this.levelStarts.length;
    this.reasons[variable] = reason;
    this.positions[variable] = this.trailSize;
    this.trail[this.trailSize++] = literal;
  }

  decide(literal: Literal): void {
    this.levelStarts.push(this.trailSize);
    this.assign(literal, NO_CLAUSE);
  }

  /** The clause that forced an assigned variable, or `NO_CLAUSE`. It may replace `arena.words`. */
  reasonOf(variable: number): ClauseRef {
    const reason = this.reasons[variable];
    if (reason !== BY_THEORY) return reason;
    return (this.reasons[variable] = (this.theory as TheorySolver).explain(this.trail[this.positions[variable]]));
  }

  /** Stores a theory's clause until the next collection, without watching it. */
  lemma(literals: IntList, step: number): ClauseRef {
    return this.arena.add(literals.items, literals.length, Flag.Garbage, step);
  }

  /** Watches the first two literals of a clause. */
  watch(ref: ClauseRef): void {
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
   */
  collect(): void {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.level === 0, "clauses move only at level 0");
    const { arena } = this;
    arena.compact();
    const { words } = arena;
    const counts = new Int32Array(2 * this.variables);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      counts[words[ref + Word.Literals]]++;
      counts[words[ref + Word.Literals + 1]]++;
    }
    this.watches.reset(counts);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) if (words[ref + Word.Size] === 2) this.watch(ref);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) if (words[ref + Word.Size] > 2) this.watch(ref);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { trail, values } = this;
    const size = this.levelStarts.items[level];
    this.theory?.retract(size);
    for (let at = this.trailSize - 1; at >= size; at--) values[trail[at]] = values[trail[at] ^ 1] = 0;
    this.trailSize = size;
    this.head = Math.min(this.head, size);
    this.levelStarts.length = level;
  }

  /** Propagates clauses and the theory to a fixed point. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): ClauseRef {
    for (;;) {
      let conflict = this.propagateClauses();
      if (conflict !== NO_CLAUSE || this.theory === undefined) return conflict;
      conflict = this.theory.propagate();
      if (conflict !== NO_CLAUSE || this.head === this.trailSize) return conflict;
    }
  }

  /**
   * Unit propagation with two watched literals. A clause is visited only when one of its first two literals becomes
   * false. It then watches another literal that is not false; if there is none, it forces the other watch or is a
   * conflict.
   */
  propagateClauses(): ClauseRef {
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
}
