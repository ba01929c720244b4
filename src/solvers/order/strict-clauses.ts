import { Word, type Literal } from "../sat/core/arena.js";
import { removeFixedLiterals } from "../sat/inprocessing/fixed-literals.js";
import type { Solver } from "../sat/solver.js";

export interface StrictClause {
  literals: Literal[];
  step: number;
}

/** The units and given clauses whose literals are all strict edges, of the form `a < b`. */
export function strictClauses({ database, core }: Solver): StrictClause[] {
  const found: StrictClause[] = [];
  for (const ref of removeFixedLiterals(database)) {
    const literals = core.arena.literals(ref);
    if (literals.every((literal) => literal & 1))
      found.push({ literals: Array.from(literals), step: core.arena.words[ref + Word.Step] });
  }
  for (const literal of database.contradictory ? [] : core.trail.subarray(0, core.trailSize)) {
    if (literal & 1) found.push({ literals: [literal], step: database.tracer?.unitStep(literal >> 1) ?? 0 });
  }
  return found;
}
