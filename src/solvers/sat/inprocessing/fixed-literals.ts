import { Flag, Word, type ClauseRef } from "../core/arena.js";
import type { ClauseDatabase } from "../core/database.js";

/**
 * Removes the clauses that are true at level 0, and the false literals of the others. Returns the clauses that were
 * given, as opposed to learned, or none if there is a contradiction.
 */
export function removeFixedLiterals(database: ClauseDatabase): ClauseRef[] {
  if (!database.drawUnits()) return [];
  const { core } = database;
  const { arena, values } = core;
  for (let ref = 0, end = arena.end; ref < end; ref = arena.next(ref)) {
    if (arena.has(ref, Flag.Garbage)) continue;
    let at = ref + Word.Literals;
    while (at < arena.next(ref) && values[arena.words[at]] === 0) at++;
    if (at === arena.next(ref)) continue;
    const literals = arena.literals(ref);
    database.add(literals, literals.length, arena.words[ref + Word.Flags], arena.words[ref + Word.Step]);
    arena.discard(ref);
  }
  core.collect();
  const given: ClauseRef[] = [];
  for (let ref = 0; ref < arena.end; ref = arena.next(ref)) if (!arena.has(ref, Flag.Learned)) given.push(ref);
  return given;
}
