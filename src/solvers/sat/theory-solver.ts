import type { Int } from "../compiled/int.js";
import type { ClauseRef, Literal } from "./core/arena.js";

/**
 * Gives some variables a meaning, as in DPLL(T). It has two parts, and may lack either: a propagator, which sets the
 * literals that follow from the trail, and a check, which only reports contradictions. Both store the clauses that say
 * why as `Core.lemma` does. When a part changes, it sets `Core.theory` again.
 */
export interface TheorySolver {
  readonly propagator: TheoryPropagator | undefined;
  /** Whether `check`, `retract` and `phase` are to be called. */
  readonly isChecking: boolean;
  /** Reads the new part of the trail, once nothing more propagates. Returns a clause that is false, or `NO_CLAUSE`. */
  check(): ClauseRef;
  /** Has `check` forget the trail from this position on. */
  retract(trailSize: number): void;
  /** The literal to decide in place of this one: itself or its negation. */
  phase(literal: Literal): Literal;
  /** Called when every variable has a value, before the search backtracks. */
  keepModel(): void;
}

/** It runs inside the compiled search, so scripts/webassembly.js names the one class that implements it. */
export interface TheoryPropagator {
  /** Reads the new part of the trail and may extend it. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): ClauseRef;
  /** The reason for a literal that `propagate` set. Its other literals were false before that. */
  explain(literal: Literal): ClauseRef;
  /** Forgets the trail from this position on. */
  retract(trailSize: Int): void;
  wantNone(): void;
  want(literal: Literal): void;
  /** Until `endProbe`, `propagate` sets only the literals wanted since `wantNone`, and may miss a conflict. */
  beginProbe(): void;
  /** Returns how much it has concluded in the probe. One unit is worth about one assigned literal. */
  endProbe(): Int;
}
