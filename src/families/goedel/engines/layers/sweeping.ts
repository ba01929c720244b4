import type { Task } from "../../../../base/task.js";
import type { Formulas } from "../../../../formula/formulas.js";
import { proveImplication } from "../../../../solvers/sat/inprocessing/implication.js";
import type { Solver } from "../../../../solvers/sat/solver.js";
import { variablesNear } from "./goal-parts.js";
import type { LayerEncoding } from "./layer-encoding.js";
import type { Twins } from "./twins.js";

/** Of each twin, this many subformulas are brought to the front of the decisions. */
const FOCUS_SIZE = 12;
const BATCHES = 16;
const MIN_BATCH = 64;
const MAX_CONFLICTS = 300;
/** The attempts that fail may take this many ticks for each word of the clauses, and as many as the others took. */
const WASTE_PER_WORD = 20;

/**
 * Proves that twins are ordered as they seem to be, from the smallest up (SAT sweeping). Each proof adds a clause of two
 * literals, with which the next one need not look far into its formulas. The solver has no other clauses yet than the
 * definitions of the twins and of their parts, so a wrong guess has a model that is easy to find.
 */
export function* sweep(
  formulas: Formulas,
  encoding: LayerEncoding,
  solver: Solver,
  twins: readonly Twins[],
): Task<void> {
  const { core } = solver;
  const batchSize = Math.max(MIN_BATCH, Math.ceil(twins.length / BATCHES));
  let credit = 0;
  for (let from = 0; from < twins.length; from += batchSize) {
    const batch = twins.slice(from, from + batchSize);
    const { end } = core.arena;
    for (const [small, large] of batch) {
      for (let level = 1; level <= encoding.top; level++) {
        encoding.need(small, 2 * level);
        encoding.need(large, 2 * level + 1);
      }
      if (solver.budget.due(8 * encoding.top)) yield;
    }
    // Whatever is defined takes part in every propagation, so larger formulas wait for their turn.
    yield* encoding.define();
    credit += WASTE_PER_WORD * (core.arena.end - end);
    for (const pair of batch) if (credit > 0) credit += yield* provePair(formulas, encoding, solver, pair);
  }
}

/** Returns the ticks that the proof took, or their negative if there is none. */
function* provePair(formulas: Formulas, encoding: LayerEncoding, solver: Solver, [small, large]: Twins): Task<number> {
  const { core, search, budget } = solver;
  const { ticks } = core;
  for (let level = 1; level <= encoding.top; level++) {
    search.branching.promote([small, large].flatMap((twin) => variablesNear(formulas, encoding, twin, FOCUS_SIZE)));
    if (budget.due(8 * FOCUS_SIZE)) yield;
    if (!(yield* proveImplication(solver, encoding.at(small, level), encoding.at(large, level), MAX_CONFLICTS)))
      return ticks - core.ticks;
  }
  return core.ticks - ticks;
}
