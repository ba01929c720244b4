import { IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import { ConflictAnalysis } from "./analysis.js";
import { Flag, GLUE_SHIFT, type ClauseRef, type Literal } from "./arena.js";
import { Branching } from "./branching.js";
import { NO_CLAUSE, type Core } from "./core.js";
import type { ClauseDatabase } from "./database.js";
import { Restarts, type SearchModes } from "./restarts.js";

export const enum SearchState {
  Paused,
  Satisfied,
  Refuted,
}

const enum SearchCell {
  Conflicts,
  TargetSize,
  KeptGlue,
  KeptSize,
}

/**
 * Assignments that are taken back must mostly be made again, which in a large problem costs far more than the conflict.
 * So the search takes back only so many at will.
 */
const CHEAP_ASSIGNMENTS = 2000;
/** A restart that takes back more waits one conflict for each so many of them. */
const ASSIGNMENTS_PER_CONFLICT = 16;
/** A jump that takes back more, over more levels than this, goes back only one level. */
const MAX_COSTLY_JUMP = 100;

const FOCUSED_DECAY = 0.95;
const STABLE_DECAY = 0.975;

/** The loop of conflict-driven clause learning: propagate, then learn and jump back, or restart, or decide. */
export class ConflictSearch {
  readonly core: Core;
  readonly branching: Branching;
  readonly analysis: ConflictAnalysis;
  private readonly restarts: Restarts;
  assumptions: ArrayLike<Literal> = [];
  /** After `Refuted`: the assumptions that are to blame. @script */
  readonly failed = new IntList();
  /** The clauses for `takeLearned`, each as its size, glue, step and literals. @script */
  private readonly kept = new IntList();
  private readonly shared = new Float64Array(4);
  private readonly compiled: ConflictSearch | undefined = undefined;

  constructor(
    private readonly database: ClauseDatabase,
    modes: SearchModes,
    private readonly focusesByRecency: boolean,
  ) {
    this.core = database.core;
    this.branching = new Branching(this.core);
    this.analysis = new ConflictAnalysis(this.core, this.branching);
    this.restarts = new Restarts(modes);
  }

  get conflicts(): number {
    return this.shared[SearchCell.Conflicts];
  }

  /** The size of the longest trail without a conflict since the phases were last reset. Its values are the targets. */
  get targetSize(): number {
    return this.shared[SearchCell.TargetSize];
  }

  set targetSize(value: number) {
    this.shared[SearchCell.TargetSize] = value;
  }

  /** Searches until there is an answer, or the count of ticks or of conflicts reaches its limit. @script */
  run(tickLimit: number, conflictLimit: number): SearchState {
    return this.runAssuming(this.assumptions.length, tickLimit, conflictLimit);
  }

  private runAssuming(assumed: Int, tickLimit: number, conflictLimit: number): SearchState {
    if (this.compiled) return this.compiled.runAssuming(assumed, tickLimit, conflictLimit);
    const { core, database } = this;
    this.reviewMode();
    for (;;) {
      if (core.level === 0 && !database.drawUnits()) return SearchState.Refuted;
      const conflict = core.propagate();
      if (conflict !== NO_CLAUSE) {
        this.learn(conflict);
        continue;
      }
      if (core.ticks >= tickLimit || this.conflicts >= conflictLimit) return SearchState.Paused;
      if (this.restarts.isDue(this.excessAbove(assumed) / ASSIGNMENTS_PER_CONFLICT)) this.restart(assumed);
      if (core.level < assumed) {
        if (!this.assumeNext()) return SearchState.Refuted;
      } else if (!this.decide()) return SearchState.Satisfied;
    }
  }

  /** From now on, keeps the learned clauses within these limits for `takeLearned`. Units are not among them. */
  keepLearned(maxGlue: Int, maxSize: Int): void {
    this.shared[SearchCell.KeptGlue] = maxGlue;
    this.shared[SearchCell.KeptSize] = maxSize;
  }

  /** @script */
  takeLearned(take: (literals: Int32Array, glue: Int, step: Int) => void): void {
    const { items, length } = this.kept;
    for (let at = 0; at < length; at += 3 + items[at])
      take(items.subarray(at + 3, at + 3 + items[at]), items[at + 1], items[at + 2]);
    this.kept.length = 0;
  }

  /** Each assumption takes one level, even if it is true already. Returns false if the next one is false. @callback */
  private assumeNext(): boolean {
    const { core } = this;
    const literal = this.assumptions[core.level];
    if (core.values[literal] < 0) {
      this.analysis.decisionsBehind([literal], this.failed);
      this.failed.push(literal);
      return false;
    }
    if (core.values[literal] > 0) core.openLevel();
    else core.decide(literal);
    return true;
  }

  private decide(): boolean {
    const { core, branching } = this;
    const variable = branching.top();
    if (variable < 0) return false;
    const literal = branching.phase(variable, this.restarts.stable);
    core.decide(core.isChecked ? this.phaseByTheory(literal) : literal);
    return true;
  }

  /** @callback */
  private phaseByTheory(literal: Literal): Literal {
    return this.core.theory?.phase(literal) ?? literal;
  }

  private learn(conflict: ClauseRef): void {
    const { core, analysis, branching, database } = this;
    this.shared[SearchCell.Conflicts]++;
    if (this.restarts.stable) this.updateTarget();
    analysis.analyse(conflict);
    const { items, length } = analysis.learned;
    const step = database.isTraced ? this.trace(length, conflict) : 0;
    this.restarts.noteConflict(analysis.glue);
    branching.age();
    // The clause forces its literal at any level from `jumpLevel` on. If a later jump undoes the literal but not its
    // reason, the clause is still watched by it, and so is never false unnoticed.
    const isCostly =
      length > 1 && core.level - analysis.jumpLevel > MAX_COSTLY_JUMP && this.excessAbove(analysis.jumpLevel) > 0;
    branching.backtrack(isCostly ? core.level - 1 : analysis.jumpLevel);
    if (length === 1) return database.addWatched(items, 1, 0, step);
    if (this.shared[SearchCell.KeptGlue] >= analysis.glue && this.shared[SearchCell.KeptSize] >= length)
      this.keep(length, analysis.glue, step);
    const ref = core.arena.add(items, length, Flag.Learned | Flag.Used | (analysis.glue << GLUE_SHIFT), step);
    core.watch(ref);
    core.assign(items[0], ref);
  }

  /** Logs the learned clause, and returns its step. @callback */
  private trace(size: Int, conflict: ClauseRef): Int {
    return this.database.tracer?.derive(this.analysis.learned.items, size, conflict) ?? 0;
  }

  /** @callback */
  private keep(size: Int, glue: Int, step: Int): void {
    for (const word of [size, glue, step, ...this.analysis.learned.items.subarray(0, size)]) this.kept.push(word);
  }

  /** By how many the assignments above a level exceed those that are cheap to take back. */
  private excessAbove(level: Int): Int {
    const { core } = this;
    return level < core.level ? core.trailSize - core.levelStarts.items[level] - CHEAP_ASSIGNMENTS : 0;
  }

  private updateTarget(): void {
    const { core } = this;
    const size = core.levelStarts.items[core.level - 1];
    if (this.targetSize >= size) return;
    this.targetSize = size;
    for (let at = core.levelStarts.items[0]; at < size; at++)
      this.branching.targets[core.trail[at] >> 1] = 1 + (core.trail[at] & 1);
  }

  /** Takes decisions back, but keeps the first ones for as long as they would be made again at once. */
  private restart(assumed: Int): void {
    const { core, branching } = this;
    this.restarts.noteRestart();
    const next = branching.top();
    if (next < 0) return;
    const priority = branching.priority(next);
    let level = assumed;
    while (level < core.level && branching.priority(core.trail[core.levelStarts.items[level]] >> 1) > priority) level++;
    branching.backtrack(level);
  }

  /** Changes between the focused and the stable mode when it is time. */
  private reviewMode(): void {
    if (this.restarts.switchMode(this.core.ticks)) this.targetSize = 0;
    const { stable } = this.restarts;
    this.branching.chooseOrder(!stable && this.focusesByRecency, stable ? STABLE_DECAY : FOCUSED_DECAY);
  }
}
