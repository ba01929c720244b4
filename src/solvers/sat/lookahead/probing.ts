import { IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import type { ClauseRef, Literal } from "../core/arena.js";
import { NO_CLAUSE, type Core } from "../core/core.js";
import type { DecisionStack } from "./decision-stack.js";
import type { LiteralScores } from "./literal-scores.js";
import { TopScores } from "./top-scores.js";

/** Near the root a good choice saves most, so every variable is probed there, and ever fewer below. */
const THOROUGH_DEPTH = 4;
const MIN_CANDIDATES = 10;
/** Gains rise as the assignment grows. Expecting that gives each variable its turn again. */
const AGEING = 1.15;
const MAX_GAIN = 1e9;
/** The weights of `LiteralScores` in a gain and in a promise. */
const SCORE_IN_GAIN = 0.5;
const SCORE_IN_PROMISE = 2;

/**
 * Chooses the branch of a lookahead node. To probe a literal is to set it, propagate, and take it back. If that ends in
 * a conflict, the literal has failed and its negation is set. Otherwise its gain measures how much it simplified the
 * problem. Only the variables with the best promise, a cheap estimate of the gain, are probed.
 */
export class Probing {
  /** Both literals of each variable to probe. @script */
  readonly candidates = new IntList();
  /** By literal: how much its last probe simplified the problem. At least 1 once it has been probed. */
  readonly gains: Float32Array;
  private readonly core: Core;
  private readonly hasTheory: boolean;
  private readonly gainsByLevel: Float32Array[] = [];
  private readonly topScores: TopScores;
  private readonly chosen = new IntList();
  private readonly compiled: Probing | undefined = undefined;

  constructor(
    private readonly decisions: DecisionStack,
    private readonly scores: LiteralScores,
  ) {
    const core = (this.core = decisions.core);
    this.hasTheory = core.theory !== undefined;
    this.gains = new Float32Array(2 * core.variables);
    this.topScores = new TopScores(scores.occurring.length);
    core.memory?.moveIn(this, "Probing");
  }

  /**
   * Keeps this node's gains. Its second branch recalls them, since those of the first branch's leaves would mislead.
   * @script
   */
  remember(): void {
    (this.gainsByLevel[this.core.level] ??= new Float32Array(this.gains.length)).set(this.gains);
  }

  /** @script */
  recall(): void {
    this.gains.set(this.gainsByLevel[this.core.level]);
  }

  /** Lists the most promising variables of the open clauses, each with the literal that is likelier to fail first. @script */
  select(depth: number): void {
    const { candidates, chosen } = this;
    const count = this.choose(depth < THOROUGH_DEPTH ? 1 : 0.05 + 1.5 / (1 + depth));
    candidates.length = 0;
    for (let i = 0; i < count; i++) {
      candidates.push(chosen.items[i]);
      candidates.push(chosen.items[i] ^ 1);
    }
  }

  /** Fills `chosen` with one literal each of this share of the variables, and returns their number. */
  private choose(share: number): Int {
    if (this.compiled) return this.compiled.choose(share);
    const { core, chosen, gains, topScores } = this;
    const { values, propagator } = core;
    const { byLiteral, occurring } = this.scores;
    if (propagator) propagator.wantNone();
    for (let i = 0; i < occurring.length; i++) {
      const literal = occurring[i];
      if (values[literal] !== 0 || byLiteral[literal] + byLiteral[literal + 1] === 0) continue;
      topScores.add(literal, Math.sqrt(this.promise(literal) * this.promise(literal + 1)));
      gains[literal] = Math.min(gains[literal] * AGEING, MAX_GAIN);
      gains[literal + 1] = Math.min(gains[literal + 1] * AGEING, MAX_GAIN);
      if (!propagator) continue;
      if (byLiteral[literal] > 0) propagator.want(literal);
      if (byLiteral[literal + 1] > 0) propagator.want(literal + 1);
    }
    core.ticks += occurring.length >> 1;
    topScores.drain(Math.max(MIN_CANDIDATES, Math.ceil(share * topScores.size) | 0), chosen);
    for (let i = 0; i < chosen.length; i++) {
      const literal = chosen.items[i];
      if (this.promise(literal + 1) > this.promise(literal)) chosen.items[i] = literal + 1;
    }
    return chosen.length;
  }

  /** Measures an open literal, or sets its negation if it fails. Returns a clause that is then false, or `NO_CLAUSE`. */
  probe(literal: Literal): ClauseRef {
    if (this.compiled) return this.compiled.probe(literal);
    const { core } = this;
    const { propagator, trail, trailSize, arena } = core;
    const { end, wasted } = arena;
    const { byLiteral } = this.scores;
    if (propagator) propagator.beginProbe();
    core.decide(literal);
    const conflict = core.propagate();
    let gain: number = propagator ? propagator.endProbe() : 0;
    if (conflict !== NO_CLAUSE) return this.refute(conflict, end, wasted);
    for (let at = trailSize, last = core.trailSize; at < last; at++) gain += 1 + SCORE_IN_GAIN * byLiteral[trail[at]];
    this.gains[literal] = gain;
    core.backtrack(core.level - 1);
    arena.end = end;
    arena.wasted = wasted;
    return NO_CLAUSE;
  }

  /** @callback */
  private refute(conflict: ClauseRef, arenaEnd: Int, arenaWaste: Int): ClauseRef {
    this.decisions.noteDecision(arenaEnd, arenaWaste);
    return this.decisions.flip(conflict);
  }

  /**
   * Picks the open candidate whose two gains have the greatest product. Returns its literal with the lesser gain, which
   * leaves more room for a model.
   * @script
   */
  best(): Literal | undefined {
    const { candidates, gains, core } = this;
    let best: Literal | undefined;
    let highest = 0;
    for (let i = 0; i < candidates.length; i += 2) {
      const literal = candidates.items[i];
      const product = gains[literal] * gains[literal ^ 1];
      if (core.values[literal] !== 0 || product <= highest) continue;
      highest = product;
      best = gains[literal] < gains[literal ^ 1] ? literal : literal ^ 1;
    }
    return best;
  }

  /** The clauses alone predict a gain better than an earlier probe does, unless a theory has a part in it. @inline */
  private promise(literal: Literal): number {
    return 0.1 + SCORE_IN_PROMISE * this.scores.byLiteral[literal] + (this.hasTheory ? this.gains[literal] : 0);
  }
}
