/**
 * A solver's link to other solvers that have the same clauses. The solver turns to it whenever its search pauses, which
 * is several times in a millisecond.
 */
export interface ClauseExchange {
  /** A learned clause is offered if it is within both limits. */
  readonly maxGlue: number;
  readonly maxSize: number;
  /** Takes a learned clause, or a literal that holds at level 0, with its step in the proof log. It must copy them. */
  offer(literals: Int32Array, glue: number, step: number): void;
  /** Whether to call `deliver` now. That costs the solver a restart. */
  isDue(): boolean;
  /** Passes clauses of the others to `Solver.addForeignClause`. The solver is at level 0. */
  deliver(): void;
}
