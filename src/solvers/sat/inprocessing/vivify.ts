import { IntList } from "../../../base/arrays.js";
import type { ConflictAnalysis } from "../core/analysis.js";
import { Flag, GLUE_SHIFT, Word, type ClauseRef, type Literal } from "../core/arena.js";
import type { Branching } from "../core/branching.js";
import { NO_CLAUSE } from "../core/core.js";
import type { ClauseDatabase } from "../core/database.js";
import { GOOD_GLUE } from "../core/reduce.js";

/**
 * Shortens learned clauses of low glue. It makes the literals of a clause false one by one. Once that leads to a
 * conflict, or makes another of them true, it keeps only those that played a part. If ¬a propagates c, then a ∨ b ∨ c
 * becomes a ∨ c. Each clause is tried once.
 */
export class Vivifier {
  private readonly shorter = new IntList();

  constructor(
    private readonly database: ClauseDatabase,
    private readonly analysis: ConflictAnalysis,
    private readonly branching: Branching,
  ) {}

  /** The clauses worth trying, the best last. Valid until the next collection. */
  candidates(): ClauseRef[] {
    const { arena } = this.database.core;
    const { words } = arena;
    const found: ClauseRef[] = [];
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      const flags = words[ref + Word.Flags];
      const isFresh = (flags & (Flag.Learned | Flag.Garbage | Flag.Vivified)) === Flag.Learned;
      if (isFresh && flags >> GLUE_SHIFT <= GOOD_GLUE && words[ref + Word.Size] > 2) found.push(ref);
    }
    return found.sort((a, b) => (words[b + Word.Flags] >> GLUE_SHIFT) - (words[a + Word.Flags] >> GLUE_SHIFT));
  }

  /** Starts and ends at level 0. */
  vivify(ref: ClauseRef): void {
    const { database, branching, shorter } = this;
    const { core } = database;
    const { arena } = core;
    const flags = (arena.words[ref + Word.Flags] |= Flag.Vivified);
    if (core.isSatisfied(ref)) return;
    const literals: Literal[] = Array.from(arena.literals(ref));
    literals.sort((a, b) => branching.priority(b >> 1) - branching.priority(a >> 1));
    let conflict = NO_CLAUSE;
    let implied = -1;
    for (const literal of literals) {
      if (core.values[literal] < 0) continue;
      if (core.values[literal] > 0) {
        implied = literal;
        conflict = core.reasonOf(literal >> 1);
      } else {
        core.decide(literal ^ 1);
        conflict = core.propagate();
      }
      if (conflict !== NO_CLAUSE) break;
    }
    if (conflict === NO_CLAUSE) conflict = ref;
    this.analysis.decisionsBehind(arena.literals(conflict), shorter);
    for (let i = 0; i < shorter.length; i++) shorter.items[i] ^= 1;
    if (implied >= 0) shorter.push(implied);
    const isShorter = shorter.length < literals.length;
    const step = isShorter ? database.tracer?.derive(shorter.items, shorter.length, conflict) : 0;
    // No variable left the heap, so the core may backtrack alone, which keeps the saved phases.
    core.backtrack(0);
    if (!isShorter) return;
    core.unwatch(ref);
    arena.discard(ref);
    const glue = flags >> GLUE_SHIFT;
    const excess = Math.max(0, glue - (shorter.length - 1));
    database.addWatched(shorter.items, shorter.length, flags - (excess << GLUE_SHIFT), step ?? 0);
    database.drawUnits();
  }
}
