import { Flag, Word, type ClauseRef } from "../core/arena.js";
import type { Database } from "../core/database.js";

/** Rewrites the clauses without what level 0 has settled, and returns the given ones. None if they are contradictory. */
export function sweep(database: Database): ClauseRef[] {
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
