import type { Task } from "../../../base/task.js";
import { Flag, Word, type ClauseRef, type Literal } from "../core/arena.js";
import { NO_CLAUSE, type Core } from "../core/core.js";
import type { Copy } from "../sharing/copy.js";
import type { Solver } from "../solver.js";
import { Cubes } from "./cubes.js";
import { DecisionStack } from "./decision-stack.js";
import { LiteralScores } from "./literal-scores.js";
import { Probing } from "./probing.js";

/** With more open decisions or more variables than this, the search could never finish. */
export const MAX_LEVELS = 64;
const MAX_VARIABLES = 100_000;

interface LookaheadReporting {
  readonly stats: Record<string, number>;
  /** Takes an estimate of the share of the tree that is done. */
  readonly onProgress?: (share: number) => void;
}

/**
 * Depth-first search that learns no clauses, but chooses each branch with care (see probing.ts). It refutes small
 * problems without structure several times as fast as clause learning, and can tell early how long it will take.
 * Copies divide the tree among themselves. Returns whether there is a model, or undefined if it gives up.
 */
export function* lookAhead(solver: Solver, reporting: LookaheadReporting, copy?: Copy): Task<boolean | undefined> {
  const { core, database } = solver;
  if (!database.drawUnits()) return false;
  if (core.variables > MAX_VARIABLES) return undefined;
  thinClauses(core);
  const decisions = new DecisionStack(database);
  const cubes = new Cubes(database, decisions, copy);
  const search = new CubeSearch(solver, decisions, cubes, reporting);
  reporting.stats.branches = 0;
  try {
    for (let cube; !database.contradictory && (cube = cubes.next());) {
      const end = yield* search.explore(cube);
      if (end === End.Model) return yield* completeModel(solver, decisions);
      if (end === End.TooDeep || cubes.lacksEvidence) return undefined;
      decisions.retreatFully();
      if (solver.budget.due(core.variables)) yield;
    }
    return false;
  } finally {
    cubes.release();
  }
}

/** How the search under a cube ends. `Done` means that it is refuted, or that the rest of it is up to others. */
const enum End {
  Done,
  Model,
  TooDeep,
}

class CubeSearch {
  private readonly scores: LiteralScores;
  private readonly probing: Probing;
  /** By level, for the last node there: its depth, and its estimated share of the whole tree. */
  private readonly depths: number[] = [];
  private readonly shares: number[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly decisions: DecisionStack,
    private readonly cubes: Cubes,
    private readonly reporting: LookaheadReporting,
  ) {
    this.scores = new LiteralScores(solver.core);
    this.probing = new Probing(decisions, this.scores);
  }

  *explore(cube: readonly Literal[]): Task<End> {
    const { solver, scores, probing, depths, cubes } = this;
    const { core, database, budget } = solver;
    const { candidates } = probing;
    if (!this.enter(cube)) return End.Done;
    let { ticks } = core;
    // The gains so far are those of another cube, so at first every variable is probed, as at the root.
    for (let depth = 0; core.level < MAX_LEVELS; depth = depths[core.level]) {
      if (scores.update() === 0) return End.Model;
      probing.select(depth);
      let conflict = NO_CLAUSE;
      for (let i = 0; i < candidates.length && conflict === NO_CLAUSE; i++) {
        if (core.values[candidates.items[i]] === 0) conflict = probing.probe(candidates.items[i]);
        if (database.contradictory) return End.Done;
        if (budget.due(1 + core.ticks - ticks)) yield;
        ticks = core.ticks;
      }
      const literal = conflict === NO_CLAUSE ? probing.best() : undefined;
      if (literal !== undefined) conflict = this.branch(literal);
      if ((conflict !== NO_CLAUSE && !this.backtrack(conflict)) || cubes.isMoot) return End.Done;
    }
    return End.TooDeep;
  }

  /** Decides the literals of the cube. Returns false if that refutes it. */
  private enter(cube: readonly Literal[]): boolean {
    const { solver, decisions, cubes } = this;
    const { core } = solver;
    for (const literal of cube) {
      // To leave out a literal that this copy has eliminated only makes the cube larger.
      if (core.values[literal] > 0 || solver.search.branching.isRetired(literal >> 1)) continue;
      if (core.values[literal] < 0) return cubes.refuteByLiteral(literal);
      this.scores.update();
      const conflict = decisions.descend(literal);
      if (conflict !== NO_CLAUSE) return cubes.refuteByConflict(conflict);
    }
    this.depths[core.level] = cube.length;
    this.shares[core.level] = cubes.begin();
    return true;
  }

  private branch(literal: Literal): ClauseRef {
    const { probing, depths, shares, cubes } = this;
    const { gains } = probing;
    const { level } = this.solver.core;
    probing.remember();
    this.reporting.stats.branches++;
    depths[level + 1] = ++depths[level];
    // The branch that gains less is larger, by about the same ratio.
    shares[level + 1] = (shares[level] * gains[literal ^ 1]) / (gains[literal] + gains[literal ^ 1]);
    shares[level] -= shares[level + 1];
    cubes.split(literal, shares[level + 1], shares[level]);
    this.reporting.onProgress?.(cubes.finished + shares[level + 1]);
    return this.decisions.descend(literal);
  }

  /** Goes on to the nearest second branch that does not fail at once. Returns false if this copy has none left. */
  private backtrack(falsified: ClauseRef): boolean {
    const { core, database } = this.solver;
    for (let conflict = falsified; conflict !== NO_CLAUSE; conflict = this.decisions.flip(conflict)) {
      if (!this.cubes.leave(conflict, this.shares[core.level])) return false;
    }
    if (database.contradictory) return false;
    this.probing.recall();
    return true;
  }
}

/** Longer learned clauses would slow every probe, and seldom make one fail. */
function thinClauses(core: Core): void {
  const { arena } = core;
  core.discardSatisfied();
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
  decisions.retreatFully();
  return (yield* solver.solve(literals)) || undefined;
}
