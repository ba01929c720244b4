import type { ClauseRef, Literal } from "./core/arena.js";

/** Gives some variables a meaning. Its clauses come from `Core.lemma`. */
export interface Theory {
  /** While this is set, `propagate` may cut corners: leave open the literals that have 0 here, and miss a conflict. */
  wanted: Float32Array | undefined;
  /** Reads the new part of the trail and may extend it. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): ClauseRef;
  /** The reason for a literal that `propagate` set. Its other literals were false before that. */
  explain(literal: Literal): ClauseRef;
  /** Grows with what the theory has concluded from the trail, on about the scale of one for a literal. */
  extent(): number;
  /** Forgets the trail from this position on. */
  retract(trailSize: number): void;
  /** Called when every variable has a value, before the search backtracks. */
  keepModel(): void;
  /** The literal to decide in place of this one: itself or its negation. */
  phase(literal: Literal): Literal;
}
