import { Flag, type ClauseRef } from "../core/arena.js";
import type { ClauseDatabase } from "../core/database.js";

/**
 * Removes the clauses that are true at level 0, and the false literals of the others. Returns the clauses that were
 * given, as opposed to learned, or none if there is a contradiction.
 */
export function removeFixedLiterals(database: ClauseDatabase): ClauseRef[] {
  if (!database.dropFixedLiterals()) return [];
  const { arena } = database.core;
  const given: ClauseRef[] = [];
  for (let ref = 0, end = arena.end; ref < end; ref = arena.next(ref))
    if (!arena.has(ref, Flag.Learned)) given.push(ref);
  return given;
}
