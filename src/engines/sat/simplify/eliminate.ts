import { IntList } from "../../../base/arrays.js";
import type { Task } from "../../../base/task.js";
import { Flag, Word, type Arena, type ClauseRef, type Literal } from "../arena.js";
import { NO_CLAUSE } from "../core.js";
import { isSatisfied } from "../reduce.js";
import type { Solver } from "../solver.js";
import { sweep } from "./sweep.js";

const MAX_RESOLUTIONS = 400;
const MAX_RESOLVENT_SIZE = 40;
const MAX_SUBSUMPTION_CANDIDATES = 300;
const ROUNDS = 4;
/** Effort for each word of the clauses, and on top of that. */
const WORK_PER_WORD = 60;
const FREE_WORK = 2_000_000;

/**
 * Bounded variable elimination with subsumption (Eén and Biere, SatELite): a variable is replaced by all resolvents on
 * it if they are no more than its clauses. Afterwards no new clause or assumption may use a variable that is not kept.
 */
export function* eliminate(solver: Solver, isKept: (variable: number) => boolean): Task<void> {
  const { database, core, budget } = solver;
  const given = sweep(database);
  if (database.contradictory) return;
  const elimination = new Elimination(solver);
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
  /** By literal. Discarded clauses leave a list when it is next read. */
  private readonly occurrences: ClauseRef[][];
  private readonly touched: Uint8Array;
  private readonly eliminated: Uint8Array;
  private readonly marks: Uint8Array;
  private readonly unchecked: ClauseRef[] = [];
  private readonly resolvent = new IntList();
  /** Removed clauses, each as its literals, its pivot and its size, for completing a model. */
  private readonly removed = new IntList();

  constructor(private readonly solver: Solver) {
    const { arena, variables } = solver.core;
    this.arena = arena;
    this.occurrences = Array.from({ length: 2 * variables }, () => []);
    this.touched = new Uint8Array(variables).fill(1);
    this.eliminated = new Uint8Array(variables);
    this.marks = new Uint8Array(2 * variables);
  }

  get hasUnchecked(): boolean {
    return this.unchecked.length > 0;
  }

  enter(ref: ClauseRef): void {
    const { words } = this.arena;
    for (let at = ref + Word.Literals, end = this.arena.next(ref); at < end; at++)
      this.occurrences[words[at]].push(ref);
    this.unchecked.push(ref);
  }

  /** The variables whose clauses have changed, those with the fewest resolvents first. */
  takeCandidates(isKept: (variable: number) => boolean): number[] {
    const keys: number[] = [];
    this.touched.forEach((isTouched, variable) => {
      if (!isTouched || this.eliminated[variable] || isKept(variable) || this.solver.core.values[2 * variable] !== 0)
        return;
      const resolutions = this.clausesWith(2 * variable).length * this.clausesWith(2 * variable + 1).length;
      if (resolutions <= MAX_RESOLUTIONS) keys.push(resolutions * 2 ** 31 + variable);
    });
    this.touched.fill(0);
    return Array.from(Float64Array.from(keys).sort(), (key) => key % 2 ** 31);
  }

  tryVariable(variable: number): void {
    if (this.solver.core.values[2 * variable] !== 0) return;
    const [positive, negative] = [this.clausesWith(2 * variable), this.clausesWith(2 * variable + 1)];
    if (positive.length * negative.length > MAX_RESOLUTIONS) return;
    let room = positive.length + negative.length;
    for (const first of positive) {
      for (const second of negative) {
        if (this.resolve(first, second, variable) && (--room < 0 || this.resolvent.length > MAX_RESOLVENT_SIZE)) return;
      }
    }
    for (const first of positive) for (const second of negative) this.addResolvent(first, second, variable);
    for (const ref of positive) this.save(ref, 2 * variable);
    this.removed.push(2 * variable + 1);
    this.removed.push(0);
    for (const ref of [...positive, ...negative]) this.discard(ref);
    this.eliminated[variable] = 1;
    this.solver.search.branching.retire(variable);
  }

  /** Lets one clause remove those that it subsumes, and shorten those that it subsumes but for one negated literal. */
  subsumeNext(): void {
    const { arena, marks } = this;
    const ref = this.unchecked.pop();
    if (ref === undefined || arena.has(ref, Flag.Garbage)) return;
    const size = arena.words[ref + Word.Size];
    let rarest = -1;
    for (let at = ref + Word.Literals, fewest = MAX_SUBSUMPTION_CANDIDATES; at < arena.next(ref); at++) {
      const count = this.occurrences[arena.words[at]].length + this.occurrences[arena.words[at] ^ 1].length;
      if (count < fewest) [rarest, fewest] = [arena.words[at], count];
    }
    if (rarest < 0) return;
    const shortened: number[] = [];
    this.mark(ref, 1);
    for (let side = 0; side < 2; side++) {
      for (const other of this.occurrences[rarest ^ side]) {
        const { words } = arena;
        if (other === ref || words[other + Word.Flags] & Flag.Garbage || words[other + Word.Size] < size) continue;
        let [shared, clashes, pivot] = [0, 0, 0];
        for (let at = other + Word.Literals, end = arena.next(other); at < end; at++) {
          shared += marks[words[at]];
          if (marks[words[at] ^ 1]) [clashes, pivot] = [clashes + 1, words[at] >> 1];
        }
        this.work += words[other + Word.Size];
        if (shared === size) this.discard(other);
        else if (shared === size - 1 && clashes === 1) shortened.push(other, pivot);
      }
    }
    this.mark(ref, 0);
    for (let at = 0; at < shortened.length; at += 2) {
      if (this.solver.core.values[2 * shortened[at + 1]] !== 0) continue;
      if (this.addResolvent(ref, shortened[at], shortened[at + 1])) this.discard(shortened[at]);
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

  private clausesWith(literal: Literal): ClauseRef[] {
    const list = this.occurrences[literal];
    let kept = 0;
    for (const ref of list) if (!this.arena.has(ref, Flag.Garbage)) list[kept++] = ref;
    this.work += list.length;
    list.length = kept;
    return list;
  }

  /** Fills `resolvent`. False if it is true anyway. */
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
    const literals = this.arena.literals(ref);
    for (const literal of literals) this.removed.push(literal);
    this.removed.push(pivot);
    this.removed.push(literals.length);
  }

  private discard(ref: ClauseRef): void {
    const { arena } = this;
    for (let at = ref + Word.Literals; at < arena.next(ref); at++) this.touched[arena.words[at] >> 1] = 1;
    arena.discard(ref);
  }

  private mark(ref: ClauseRef, value: number): void {
    const { arena } = this;
    for (let at = ref + Word.Literals; at < arena.next(ref); at++) this.marks[arena.words[at]] = value;
  }
}

/** Last to first, each eliminated variable is false unless one of its clauses needs it true. */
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
