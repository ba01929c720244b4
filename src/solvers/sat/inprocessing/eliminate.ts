import type { Task } from "../../../base/task.js";
import type { Solver } from "../solver.js";
import { Elimination } from "./elimination.js";

const WORK_PER_POLL = 20_000;

/**
 * Removes variables and subsumed clauses: see `Elimination`. Afterwards a new clause or an assumption may use only new
 * variables and those for which `isKept` holds.
 */
export function* eliminate(solver: Solver, isKept: (variable: number) => boolean): Task<void> {
  const { database, core, budget } = solver;
  solver.moveToWebAssembly();
  if (!database.dropFixedLiterals()) return;
  const kept = new Uint8Array(core.variables);
  for (let variable = 0; variable < kept.length; variable++) if (isKept(variable)) kept[variable] = 1;
  const elimination = new Elimination(database, solver.search.branching, kept);
  core.memory?.moveIn(elimination, "Elimination");
  elimination.begin();
  while (elimination.advance(WORK_PER_POLL)) if (budget.due(WORK_PER_POLL)) yield;
  const removed = elimination.finish();
  core.memory?.release(elimination);
  database.tracer?.settle();
  core.collect();
  const earlier = solver.completeModel;
  solver.completeModel = (values) => {
    complete(values, removed);
    earlier?.(values);
  };
}

/** Gives the eliminated variables values, the last one first. Each is false unless a removed clause needs it true. */
function complete(values: Int8Array, removed: Int32Array): void {
  for (let end = removed.length; end > 0;) {
    const pivot = removed[end - 2];
    const start = end - 2 - removed[end - 1];
    let at = start;
    while (at < end - 2 && values[removed[at]] <= 0) at++;
    if (at === end - 2) {
      values[pivot] = 1;
      values[pivot ^ 1] = -1;
    }
    end = start;
  }
}
