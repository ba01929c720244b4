import { IntList } from "../../../base/arrays.js";
import type { Task } from "../../../base/task.js";
import { Flag, Word, type Arena, type ClauseRef, type Literal } from "../core/arena.js";
import { NO_CLAUSE } from "../core/core.js";
import { isSatisfied } from "../core/reduce.js";
import type { Solver } from "../solver.js";
import { removeFixedLiterals } from "./fixed-literals.js";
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
 *
 * Afterwards a new clause or an assumption may use only new variables and those for which `isKept` holds.
 */
export function* eliminate(solver: Solver, isKept: (variable: number) => boolean): Task<void> {
  const { database, core, budget } = solver;
  const given = removeFixedLiterals(database);
  if (database.contradictory) return;
  const elimination = new Elimination(solver, given);
  const limit = FREE_WORK + WORK_PER_WORD * core.arena.end;
  for (const ref of given) {
    elimination.enter(ref);
    if (budget.due(16)) yield;
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const variable of elimination.takeCandidates(isKept)) {
      do {
        const { work } = elimination;
        elimination.subsumeNext();
        if (budget.due(1 + elimination.work - work)) yield;
      } while (elimination.hasUnchecked && elimination.work < limit);
      if (database.contradictory || elimination.work > limit) break;
      const { work } = elimination;
      elimination.tryVariable(variable);
      budget.poll(elimination.work - work);
    }
  }
  elimination.finish();
}

class Elimination {
  work = 0;
  private readonly arena: Arena;
  private readonly occurrences: Occurrences;
  private readonly positive = new IntList();
  private readonly negative = new IntList();
  /** Pairs of a clause and the variable that it can lose. */
  private readonly shortened = new IntList();
  private readonly touched: Uint8Array;
  private readonly eliminated: Uint8Array;
  private readonly marks: Uint8Array;
  private readonly unchecked: ClauseRef[] = [];
  private readonly resolvent = new IntList();
  /** Removed clauses, each as its literals, its pivot and its size, for completing a model. */
  private readonly removed = new IntList();

  constructor(
    private readonly solver: Solver,
    given: readonly ClauseRef[],
  ) {
    const { arena, variables } = solver.core;
    this.arena = arena;
    this.occurrences = new Occurrences(arena, variables, given);
    this.touched = new Uint8Array(variables).fill(1);
    this.eliminated = new Uint8Array(variables);
    this.marks = new Uint8Array(2 * variables);
  }

  get hasUnchecked(): boolean {
    return this.unchecked.length > 0;
  }

  enter(ref: ClauseRef): void {
    this.occurrences.add(ref);
    this.unchecked.push(ref);
  }

  /** The variables whose clauses have changed, those with the fewest resolvents first. */
  takeCandidates(isKept: (variable: number) => boolean): number[] {
    const { counts } = this.occurrences;
    const keys: number[] = [];
    this.touched.forEach((isTouched, variable) => {
      if (!isTouched || this.eliminated[variable] || isKept(variable) || this.solver.core.values[2 * variable] !== 0)
        return;
      const resolutions = counts[2 * variable] * counts[2 * variable + 1];
      if (resolutions <= MAX_RESOLUTIONS) keys.push(resolutions * 2 ** 31 + variable);
    });
    this.touched.fill(0);
    return Array.from(Float64Array.from(keys).sort(), (key) => key % 2 ** 31);
  }

  tryVariable(variable: number): void {
    const { occurrences, positive, negative } = this;
    const { counts } = occurrences;
    if (
      this.solver.core.values[2 * variable] !== 0 ||
      counts[2 * variable] * counts[2 * variable + 1] > MAX_RESOLUTIONS
    )
      return;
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
    this.solver.search.branching.retire(variable);
  }

  /**
   * Compares one new clause with the others.
   *
   *   C      removes   C ∨ D                      (subsumption)
   *   C ∨ x  shortens  C ∨ D ∨ ¬x  to  C ∨ D      (self-subsuming resolution)
   */
  subsumeNext(): void {
    const { arena, occurrences, shortened, positive: candidates } = this;
    const ref = this.unchecked.pop();
    if (ref === undefined || arena.has(ref, Flag.Garbage)) return;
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
      if (this.solver.core.values[2 * pivot] === 0 && this.addResolvent(ref, other, pivot)) this.discard(other);
    }
  }

  finish(): void {
    const { arena, solver, removed } = this;
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      if (arena.has(ref, Flag.Garbage) || !arena.has(ref, Flag.Learned)) continue;
      if (arena.literals(ref).some((literal) => this.eliminated[literal >> 1])) arena.discard(ref);
    }
    solver.database.tracer?.settle();
    solver.core.collect();
    const earlier = solver.completeModel;
    solver.completeModel = (values) => {
      complete(values, removed);
      earlier?.(values);
    };
  }

  private hasFewResolvents(variable: number): boolean {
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

  private compareWithMarked(other: ClauseRef, markedSize: number): void {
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
  private resolve(first: ClauseRef, second: ClauseRef, pivot: number): boolean {
    const { arena, marks, resolvent } = this;
    const { words } = arena;
    const { values } = this.solver.core;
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

  private addResolvent(first: ClauseRef, second: ClauseRef, pivot: number): boolean {
    const { database } = this.solver;
    const { resolvent } = this;
    if (!this.resolve(first, second, pivot)) return false;
    database.tracer?.settle();
    const ref = database.add(
      resolvent.items,
      resolvent.length,
      0,
      database.tracer?.combine(resolvent, [first, second]) ?? 0,
    );
    if (ref !== NO_CLAUSE) this.enter(ref);
    return true;
  }

  private save(ref: ClauseRef, pivot: Literal): void {
    if (isSatisfied(this.solver.core, ref)) return;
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

  private mark(ref: ClauseRef, value: number): void {
    const { arena } = this;
    for (let at = ref + Word.Literals; at < arena.next(ref); at++) this.marks[arena.words[at]] = value;
  }
}

/** Gives the eliminated variables values, the last one first. Each is false unless a removed clause needs it true. */
function complete(values: Int8Array, { items, length }: IntList): void {
  for (let end = length; end > 0;) {
    const pivot = items[end - 2];
    const start = end - 2 - items[end - 1];
    let at = start;
    while (at < end - 2 && values[items[at]] <= 0) at++;
    if (at === end - 2) [values[pivot], values[pivot ^ 1]] = [1, -1];
    end = start;
  }
}
