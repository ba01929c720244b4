import type { Task } from "../../../base/task.js";
import type { Literal } from "../core/arena.js";
import { NO_CLAUSE } from "../core/core.js";
import type { Solver } from "../solver.js";

/** Adds the clause that one literal implies another, if so many conflicts show that it follows. Says whether they did. */
export function* proveImplication(solver: Solver, from: Literal, to: Literal, maxConflicts: number): Task<boolean> {
  const { core, database } = solver;
  const { tracer } = database;
  if ((yield* solver.solveWithin([from, to ^ 1], maxConflicts)) !== false) return false;
  if (!database.drawUnits() || core.values[from] !== 0 || core.values[to] !== 0) return true;
  // The clauses that were learned let propagation find the conflict again, and show the tracer its reasons.
  core.decide(from);
  let conflict = core.propagate();
  if (conflict === NO_CLAUSE && core.values[to] > 0) conflict = core.reasonOf(to >> 1);
  const clause = [from ^ 1, to];
  const step = conflict !== NO_CLAUSE && tracer ? tracer.derive(clause, 2, conflict) : 0;
  core.backtrack(0);
  if (conflict !== NO_CLAUSE) database.addWatched(clause, 2, 0, step);
  return true;
}
