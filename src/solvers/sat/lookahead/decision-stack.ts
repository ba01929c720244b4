import { IntList } from "../../../base/arrays.js";
import type { ClauseRef, Literal } from "../core/arena.js";
import { BY_THEORY, NO_CLAUSE, type Core } from "../core/core.js";
import type { ClauseDatabase } from "../core/database.js";

/** The decisions of a depth-first search. A clause that is stored under a decision goes when that is taken back. */
export class DecisionStack {
  readonly core: Core;
  /** For each decision: the arena's end and its waste just before. */
  private readonly marks = new IntList();
  private readonly clause = new IntList();

  constructor(private readonly database: ClauseDatabase) {
    this.core = database.core;
  }

  /** Decides a literal. Returns a clause that is then false, or `NO_CLAUSE`. */
  descend(literal: Literal): ClauseRef {
    const { core } = this;
    this.noteDecision(core.arena.end, core.arena.wasted);
    core.decide(literal);
    return core.propagate();
  }

  /** Takes a decision on the stack, given the state of the arena just before it. */
  noteDecision(arenaEnd: number, arenaWaste: number): void {
    this.marks.push(arenaEnd);
    this.marks.push(arenaWaste);
  }

  /** Takes the last decision back. */
  retreat(): void {
    const { core, marks } = this;
    core.backtrack(core.level - 1);
    core.arena.wasted = marks.pop();
    core.arena.end = marks.pop();
  }

  retreatFully(): void {
    while (this.core.level > 0) this.retreat();
  }

  /** The negations of the decisions, the last one first. Valid until the next `flip`. */
  negatedDecisions(): IntList {
    const { clause } = this;
    clause.length = 0;
    for (let level = this.core.level; level > 0; level--) clause.push(this.decision(level) ^ 1);
    return clause;
  }

  /**
   * From a conflict under the decisions d₁ … dₙ follows ¬d₁ ∨ … ∨ ¬dₙ, which sets ¬dₙ one level up.
   * Returns a clause that is then false, or `NO_CLAUSE`. At level 0 the database takes the conflict.
   */
  flip(conflict: ClauseRef): ClauseRef {
    const { core, clause, database } = this;
    const { tracer } = database;
    const flipped = this.decision(core.level) ^ 1;
    if (tracer || core.level === 1) this.negatedDecisions();
    const step = tracer ? tracer.derive(clause.items, clause.length, conflict) : 0;
    this.retreat();
    if (core.level === 0) {
      database.addWatched(clause.items, 1, 0, step);
      database.drawUnits();
      return NO_CLAUSE;
    }
    if (tracer) this.forgetExplanations();
    core.assign(flipped, tracer ? core.lemma(clause, step) : NO_CLAUSE);
    return core.propagate();
  }

  private decision(level: number): Literal {
    return this.core.trail[this.core.levelStarts.items[level - 1]];
  }

  /** The tracer may have had the theory explain earlier literals, in the part of the arena that is now gone. */
  private forgetExplanations(): void {
    const { reasons, trail, trailSize, arena, levelStarts } = this.core;
    for (let at = levelStarts.items[0]; at < trailSize; at++) {
      if (reasons[trail[at] >> 1] >= arena.end) reasons[trail[at] >> 1] = BY_THEORY;
    }
  }
}
