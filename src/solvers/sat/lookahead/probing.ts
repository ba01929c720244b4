import { IntList } from "../../../base/arrays.js";
import type { ClauseRef, Literal } from "../core/arena.js";
import { NO_CLAUSE, type Core } from "../core/core.js";
import type { DecisionStack } from "./decision-stack.js";
import type { LiteralScores } from "./literal-scores.js";
import { TopScores } from "./top-scores.js";

/** Near the root a good choice saves most, so every variable is probed there, and ever fewer below. */
const THOROUGH_DEPTH = 4;
const shareAt = (depth: number): number => (depth < THOROUGH_DEPTH ? 1 : 0.05 + 1.5 / (1 + depth));
const MIN_CANDIDATES = 10;
/** Gains rise as the assignment grows. Expecting that gives each variable its turn again. */
const AGEING = 1.15;
/** The weights of `LiteralScores` in a gain and in a promise. */
const SCORE_IN_GAIN = 0.5;
const SCORE_IN_PROMISE = 2;

/**
 * Chooses the branch of a lookahead node. To probe a literal is to set it, propagate, and take it back. If that ends in
 * a conflict, the literal has failed and its negation is set. Otherwise its gain measures how much it simplified the
 * problem. Only the variables with the best promise, a cheap estimate of the gain, are probed.
 */
export class Probing {
  /** Both literals of each variable to probe. */
  readonly candidates = new IntList();
  /** By literal: how much its last probe simplified the problem. At least 1 once it has been probed. */
  readonly gains: Float32Array;
  private readonly core: Core;
  private readonly gainsByLevel: Float32Array[] = [];
  private readonly topScores: TopScores;

  constructor(
    private readonly decisions: DecisionStack,
    private readonly scores: LiteralScores,
  ) {
    const core = (this.core = decisions.core);
    this.gains = new Float32Array(2 * core.variables);
    this.topScores = new TopScores(core.variables);
  }

  /**
   * Keeps this node's gains. Its second branch recalls them, since those of the first branch's leaves would mislead.
   */
  remember(): void {
    (this.gainsByLevel[this.core.level] ??= new Float32Array(this.gains.length)).set(this.gains);
  }

  recall(): void {
    this.gains.set(this.gainsByLevel[this.core.level]);
  }

  /** Lists the most promising variables of the open clauses, each with the literal that is likelier to fail first. */
  select(depth: number): void {
    const { core, candidates, gains, topScores } = this;
    const { values } = core;
    const { of } = this.scores;
    for (let literal = 0; literal < of.length; literal += 2) {
      if (values[literal] !== 0 || of[literal] + of[literal + 1] === 0) continue;
      topScores.add(literal, Math.sqrt(this.promise(literal) * this.promise(literal + 1)));
      gains[literal] *= AGEING;
      gains[literal + 1] *= AGEING;
    }
    core.ticks += core.variables >> 2;
    candidates.length = 0;
    topScores.drain(Math.max(MIN_CANDIDATES, Math.ceil(shareAt(depth) * topScores.size)), (literal) => {
      const first = literal + +(this.promise(literal + 1) > this.promise(literal));
      candidates.push(first);
      candidates.push(first ^ 1);
    });
  }

  /** Measures an open literal, or sets its negation if it fails. Returns a clause that is then false, or `NO_CLAUSE`. */
  probe(literal: Literal): ClauseRef {
    const { core, decisions } = this;
    const { theory, trail, trailSize } = core;
    const { of } = this.scores;
    const extent = theory ? theory.extent() : 0;
    if (theory) theory.wanted = of;
    const conflict = decisions.descend(literal);
    if (theory) theory.wanted = undefined;
    if (conflict !== NO_CLAUSE) return decisions.flip(conflict);
    let gain = theory ? theory.extent() - extent : 0;
    for (let at = trailSize; at < core.trailSize; at++) gain += 1 + SCORE_IN_GAIN * of[trail[at]];
    this.gains[literal] = gain;
    decisions.retreat();
    return NO_CLAUSE;
  }

  /**
   * Picks the open candidate whose two gains have the greatest product. Returns its literal with the lesser gain, which
   * leaves more room for a model.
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

  /** The clauses alone predict a gain better than an earlier probe does, unless a theory has a part in it. */
  private promise(literal: Literal): number {
    return 0.1 + SCORE_IN_PROMISE * this.scores.of[literal] + (this.core.theory ? this.gains[literal] : 0);
  }
}
