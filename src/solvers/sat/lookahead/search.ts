import type { Task } from "../../../base/task.js";
import { Flag, Word } from "../core/arena.js";
import { NO_CLAUSE, type Core } from "../core/core.js";
import { discardSatisfied } from "../core/reduce.js";
import type { Solver } from "../solver.js";
import { DecisionStack } from "./decision-stack.js";
import { LiteralScores } from "./literal-scores.js";
import { Probing } from "./probing.js";

/** With more open decisions or more variables than this, the search could never finish. */
const MAX_LEVELS = 64;
const MAX_VARIABLES = 100_000;

interface LookaheadReporting {
  readonly stats: Record<string, number>;
  /** Takes an estimate of the share of the tree that is done. */
  readonly onProgress?: (share: number) => void;
}

/**
 * Depth-first search that learns no clauses, but chooses each branch with care (see probing.ts). It refutes small
 * problems without structure several times as fast as clause learning, and can tell early how long it will take.
 * Returns whether there is a model, or undefined if it gives up.
 */
export function* lookAhead(solver: Solver, { stats, onProgress }: LookaheadReporting): Task<boolean | undefined> {
  const { core, database, budget } = solver;
  if (!database.drawUnits()) return false;
  if (core.variables > MAX_VARIABLES) return undefined;
  thinClauses(core);
  const decisions = new DecisionStack(database);
  const scores = new LiteralScores(core);
  const probing = new Probing(decisions, scores);
  const { candidates, gains } = probing;
  // By level, for the last node there: its depth, and its estimated share of the whole tree.
  const [depths, shares] = [[0], [1]];
  let finished = 0;
  let { ticks } = core;
  for (stats.branches = 0; core.level < MAX_LEVELS;) {
    if (scores.update() === 0) return yield* completeModel(solver, decisions);
    probing.select(depths[core.level]);
    let conflict = NO_CLAUSE;
    for (let i = 0; i < candidates.length && conflict === NO_CLAUSE; i++) {
      if (core.values[candidates.items[i]] === 0) conflict = probing.probe(candidates.items[i]);
      if (database.contradictory) return false;
      if (budget.due(1 + core.ticks - ticks)) yield;
      ticks = core.ticks;
    }
    const literal = conflict === NO_CLAUSE ? probing.best() : undefined;
    if (literal !== undefined) {
      const { level } = core;
      probing.remember();
      stats.branches++;
      depths[level + 1] = ++depths[level];
      // The branch that gains less is larger, by about the same ratio.
      shares[level + 1] = (shares[level] * gains[literal ^ 1]) / (gains[literal] + gains[literal ^ 1]);
      shares[level] -= shares[level + 1];
      onProgress?.(finished + shares[level + 1]);
      conflict = decisions.descend(literal);
    }
    if (conflict === NO_CLAUSE) continue;
    for (; conflict !== NO_CLAUSE; conflict = decisions.flip(conflict)) finished += shares[core.level];
    if (database.contradictory) return false;
    probing.recall();
  }
  return undefined;
}

/** Longer learned clauses would slow every probe, and seldom make one fail. */
function thinClauses(core: Core): void {
  const { arena } = core;
  discardSatisfied(core);
  for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
    const isLongLearned = arena.has(ref, Flag.Learned) && arena.words[ref + Word.Size] > 2;
    if (isLongLearned && !arena.has(ref, Flag.Garbage)) arena.discard(ref);
  }
  core.collect();
}

/** Every clause is true. The solver's own search sets the variables that are left, and keeps the model. */
function* completeModel(solver: Solver, decisions: DecisionStack): Task<true | undefined> {
  const { core } = solver;
  const literals = core.trail.slice(0, core.trailSize);
  while (core.level > 0) decisions.retreat();
  return (yield* solver.solve(literals)) || undefined;
}
