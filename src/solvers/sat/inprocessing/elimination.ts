import { IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import { Flag, Word, type Arena, type ClauseRef, type Literal } from "../core/arena.js";
import type { Branching } from "../core/branching.js";
import { NO_CLAUSE, type Core } from "../core/core.js";
import type { ClauseDatabase } from "../core/database.js";
import { Occurrences } from "./occurrences.js";

const MAX_RESOLUTIONS = 400;
const MAX_RESOLVENT_SIZE = 40;
const MAX_SUBSUMPTION_CANDIDATES = 300;
const ROUNDS = 4;
/** Elimination may spend this much for each word of the clauses, and `FREE_WORK` on top of that. */
const WORK_PER_WORD = 60;
const FREE_WORK = 2_000_000;

/**
 * Bounded variable elimination with subsumption (Eén and Biere, SatELite). The clauses of a variable x are replaced by
 * all their resolvents on x, if that does not add to their number:
 *
 *   C ∨ x,  D ∨ ¬x  gives  C ∨ D
 */
export class Elimination {
  private work = 0;
  private readonly workLimit: number;
  private readonly core: Core;
  private readonly arena: Arena;
  private readonly occurrences: Occurrences;
  private readonly positive = new IntList();
  private readonly negative = new IntList();
  /** Pairs of a clause and the variable that it can lose. */
  private readonly shortened = new IntList();
  private readonly touched: Uint8Array;
  private readonly eliminated: Uint8Array;
  private readonly marks: Uint8Array;
  /** The clauses from here on have not yet been entered in `occurrences`. */
  private entered: ClauseRef = 0;
  private readonly unchecked = new IntList();
  private rounds: Int = 0;
  /** The variables left for this round, the next one last. */
  private readonly candidates = new IntList();
  private readonly places = new Int32Array(MAX_RESOLUTIONS + 2);
  private readonly resolvent = new IntList();
  private readonly removed = new IntList();
  private readonly compiled: Elimination | undefined = undefined;

  constructor(
    private readonly database: ClauseDatabase,
    private readonly branching: Branching,
    /** By variable: 1 if it must stay. */
    private readonly kept: Uint8Array,
  ) {
    const { arena, variables } = (this.core = database.core);
    this.arena = arena;
    this.workLimit = FREE_WORK + WORK_PER_WORD * arena.end;
    this.occurrences = new Occurrences(arena);
    this.touched = new Uint8Array(variables).fill(1);
    this.eliminated = new Uint8Array(variables);
    this.marks = new Uint8Array(2 * variables);
  }

  begin(): void {
    if (this.compiled) return this.compiled.begin();
    this.occurrences.layOut(this.core.variables);
  }

  /** Goes on for about so much work. Returns whether there is more to do. */
  advance(work: number): boolean {
    if (this.compiled) return this.compiled.advance(work);
    const { arena, candidates, unchecked } = this;
    const pause = this.work + work;
    for (let left = work; this.rounds === 0 && this.entered < arena.end; this.entered = arena.next(this.entered)) {
      if ((left -= 16) < 0) return true;
      if (!arena.has(this.entered, Flag.Learned)) this.enter(this.entered);
    }
    while (this.work < pause) {
      if (this.database.contradictory || this.work > this.workLimit) return false;
      if (candidates.length === 0) {
        if (this.rounds++ === ROUNDS) return false;
        this.listCandidates();
      } else if (unchecked.length > 0) this.subsumeBy(unchecked.pop());
      else this.tryVariable(candidates.pop());
    }
    return true;
  }

  /** Returns the removed clauses that a model must be made to satisfy, each as its literals, its pivot and its size. @script */
  finish(): Int32Array {
    const size = this.discardLearned();
    return this.removed.items.slice(0, size);
  }

  /** Discards the learned clauses that have an eliminated variable. Returns the length of `removed`. */
  private discardLearned(): Int {
    if (this.compiled) return this.compiled.discardLearned();
    const { arena, eliminated } = this;
    const { words } = arena;
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      if (arena.has(ref, Flag.Garbage) || !arena.has(ref, Flag.Learned)) continue;
      let at = ref + Word.Literals;
      while (at < arena.next(ref) && !eliminated[words[at] >> 1]) at++;
      if (at < arena.next(ref)) arena.discard(ref);
    }
    return this.removed.length;
  }

  private enter(ref: ClauseRef): void {
    this.occurrences.add(ref);
    this.unchecked.push(ref);
  }

  /** Lists the variables whose clauses have changed. Those with the fewest resolutions are tried first. */
  private listCandidates(): void {
    const { touched, places, candidates } = this;
    for (let resolutions = 0; resolutions < places.length; resolutions++) places[resolutions] = 0;
    for (let variable = 0; variable < touched.length; variable++) {
      if (this.kept[variable] || this.eliminated[variable] || !this.mayBeTried(variable)) touched[variable] = 0;
      if (!touched[variable]) continue;
      const resolutions = this.resolutionsOn(variable) | 0;
      places[resolutions] += 1;
      candidates.push(0);
    }
    for (let resolutions = MAX_RESOLUTIONS; resolutions >= 0; resolutions--)
      places[resolutions] += places[resolutions + 1];
    for (let variable = 0; variable < touched.length; variable++) {
      if (!touched[variable]) continue;
      const resolutions = this.resolutionsOn(variable) | 0;
      places[resolutions] -= 1;
      candidates.items[places[resolutions]] = variable;
      touched[variable] = 0;
    }
  }

  private resolutionsOn(variable: Int): number {
    const { counts } = this.occurrences;
    const positives: number = counts[2 * variable];
    return positives * counts[2 * variable + 1];
  }

  private mayBeTried(variable: Int): boolean {
    return this.core.values[2 * variable] === 0 && this.resolutionsOn(variable) <= MAX_RESOLUTIONS;
  }

  private tryVariable(variable: Int): void {
    const { occurrences, positive, negative } = this;
    if (!this.mayBeTried(variable)) return;
    this.work += occurrences.collect(2 * variable, 0, positive) + occurrences.collect(2 * variable + 1, 0, negative);
    if (!this.hasFewResolvents(variable)) return;
    for (let i = 0; i < positive.length; i++) {
      for (let j = 0; j < negative.length; j++) this.addResolvent(positive.items[i], negative.items[j], variable);
    }
    for (let i = 0; i < positive.length; i++) this.save(positive.items[i], 2 * variable);
    this.removed.push(2 * variable + 1);
    this.removed.push(0);
    for (let i = 0; i < positive.length; i++) this.discard(positive.items[i]);
    for (let i = 0; i < negative.length; i++) this.discard(negative.items[i]);
    this.eliminated[variable] = 1;
    this.branching.retire(variable);
  }

  /**
   * Compares one new clause with the others.
   *
   *   C      removes   C ∨ D                      (subsumption)
   *   C ∨ x  shortens  C ∨ D ∨ ¬x  to  C ∨ D      (self-subsuming resolution)
   */
  private subsumeBy(ref: ClauseRef): void {
    const { arena, occurrences, shortened, positive: candidates } = this;
    if (arena.has(ref, Flag.Garbage)) return;
    let rarest = -1;
    for (let at = ref + Word.Literals, end = arena.next(ref), fewest = MAX_SUBSUMPTION_CANDIDATES; at < end; at++) {
      const count = occurrences.counts[arena.words[at]] + occurrences.counts[arena.words[at] ^ 1];
      if (count >= fewest) continue;
      rarest = arena.words[at];
      fewest = count;
    }
    if (rarest < 0) return;
    const signature = occurrences.signatureOf(ref);
    shortened.length = 0;
    this.mark(ref, 1);
    for (let side = 0; side < 2; side++) {
      this.work += 1 + (occurrences.collect(rarest ^ side, signature, candidates) >> 2);
      for (let i = 0; i < candidates.length; i++) {
        if (candidates.items[i] !== ref) this.compareWithMarked(candidates.items[i], arena.words[ref + Word.Size]);
      }
    }
    this.mark(ref, 0);
    for (let at = 0; at < shortened.length; at += 2) {
      const other = shortened.items[at];
      const pivot = shortened.items[at + 1];
      if (this.core.values[2 * pivot] === 0 && this.addResolvent(ref, other, pivot)) this.discard(other);
    }
  }

  private hasFewResolvents(variable: Int): boolean {
    const { positive, negative } = this;
    let room = positive.length + negative.length;
    for (let i = 0; i < positive.length; i++) {
      for (let j = 0; j < negative.length; j++) {
        if (!this.resolve(positive.items[i], negative.items[j], variable)) continue;
        if (--room < 0 || this.resolvent.length > MAX_RESOLVENT_SIZE) return false;
      }
    }
    return true;
  }

  private compareWithMarked(other: ClauseRef, markedSize: Int): void {
    const { arena, marks } = this;
    const { words } = arena;
    if (words[other + Word.Size] < markedSize) return;
    let shared = 0;
    let pivot = -1;
    for (let at = other + Word.Literals, end = arena.next(other); at < end; at++) {
      shared += marks[words[at]];
      if (marks[words[at] ^ 1]) pivot = words[at] >> 1;
    }
    this.work += words[other + Word.Size];
    if (shared === markedSize) this.discard(other);
    else if (shared === markedSize - 1 && pivot >= 0) {
      this.shortened.push(other);
      this.shortened.push(pivot);
    }
  }

  /** Puts the resolvent of two clauses in `resolvent`. Returns false if it is a tautology or true at level 0. */
  private resolve(first: ClauseRef, second: ClauseRef, pivot: Int): boolean {
    const { arena, marks, resolvent } = this;
    const { words } = arena;
    const { values } = this.core;
    let isTrue = false;
    resolvent.length = 0;
    for (let ref = first, pass = 0; pass < 2; ref = second, pass++) {
      for (let at = ref + Word.Literals, end = arena.next(ref); at < end && !isTrue; at++) {
        const literal = words[at];
        if (literal >> 1 === pivot || values[literal] < 0 || marks[literal]) continue;
        isTrue = values[literal] > 0 || marks[literal ^ 1] === 1;
        marks[literal] = 1;
        resolvent.push(literal);
      }
    }
    for (let i = 0; i < resolvent.length; i++) marks[resolvent.items[i]] = 0;
    this.work += 2 + resolvent.length;
    return !isTrue;
  }

  private addResolvent(first: ClauseRef, second: ClauseRef, pivot: Int): boolean {
    const { database, resolvent } = this;
    if (!this.resolve(first, second, pivot)) return false;
    const step = database.isTraced ? this.trace(first, second, resolvent.length) : 0;
    const ref = database.add(resolvent.items, resolvent.length, 0, step);
    if (ref !== NO_CLAUSE) this.enter(ref);
    return true;
  }

  /** Logs `resolvent`, and returns its step. @callback */
  private trace(first: ClauseRef, second: ClauseRef, size: Int): Int {
    return this.database.traceCombined(this.resolvent.items, size, [first, second]);
  }

  private save(ref: ClauseRef, pivot: Literal): void {
    if (this.core.isSatisfied(ref)) return;
    const { words } = this.arena;
    for (let at = ref + Word.Literals, end = this.arena.next(ref); at < end; at++) this.removed.push(words[at]);
    this.removed.push(pivot);
    this.removed.push(words[ref + Word.Size]);
  }

  private discard(ref: ClauseRef): void {
    const { arena } = this;
    for (let at = ref + Word.Literals; at < arena.next(ref); at++) this.touched[arena.words[at] >> 1] = 1;
    this.occurrences.discard(ref);
  }

  private mark(ref: ClauseRef, value: Int): void {
    const { arena } = this;
    for (let at = ref + Word.Literals; at < arena.next(ref); at++) this.marks[arena.words[at]] = value;
  }
}
