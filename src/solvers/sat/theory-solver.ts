import type { ClauseRef, Literal } from "./core/arena.js";

/**
 * Gives some variables a meaning, as in DPLL(T). It reads the literals on the trail, sets those that follow from their
 * meaning, and reports those that contradict it. It stores the clauses that say why with `Core.lemma`.
 */
export interface TheorySolver {
  /**
   * Lookahead sets this, by literal, while it probes. Then `propagate` may leave open the literals that have 0 here,
   * and may miss a conflict.
   */
  wanted: Float32Array | undefined;
  /** Reads the new part of the trail and may extend it. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): ClauseRef;
  /** The reason for a literal that `propagate` set. Its other literals were false before that. */
  explain(literal: Literal): ClauseRef;
  /** A measure of how much the theory has concluded from the trail. One unit is worth about one assigned literal. */
  extent(): number;
  /** Forgets the trail from this position on. */
  retract(trailSize: number): void;
  /** Called when every variable has a value, before the search backtracks. */
  keepModel(): void;
  /** The literal to decide in place of this one: itself or its negation. */
  phase(literal: Literal): Literal;
}
