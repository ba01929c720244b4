import type { Random } from "../../../base/random.js";
import type { Int } from "../../compiled/int.js";
import type { Literal } from "../core/arena.js";
import { ClauseSet } from "./clause-set.js";
import type { OpenClauses } from "./open-clauses.js";

/** The weight that every clause starts with and sinks back to. */
const UNIT_WEIGHT = 1024;
/** Each walk draws the step by which weights rise from this range, since the best step depends on the problem. */
const LEAST_STEP = 0.05;
const GREATEST_STEP = 0.15;
const TEMPERATURE = 0.08;
/** The odds of the best choice, and the table of the others': how many entries, and the weight from one to the next. */
const BEST_ODDS = 4096;
const ODDS_COUNT = 16;
const ODDS_SHIFT = 6;

/**
 * The state of a weighted local search: a full assignment, the clauses that it breaks (makes false), and a weight for
 * each clause, which grows while the clause stays broken.
 */
export class WeightedClauses {
  readonly broken: ClauseSet;
  private readonly weights: Int32Array;
  private readonly step: Int;
  private readonly odds: Int32Array = Int32Array.from({ length: ODDS_COUNT }, (_, at) =>
    Math.round(BEST_ODDS * Math.exp(-(at << ODDS_SHIFT) / UNIT_WEIGHT / TEMPERATURE)),
  );
  private attempts: Int = 0;
  private readonly trueCounts: Int32Array;
  private readonly occurrences: Int32Array;
  private readonly occurrenceStarts: Int32Array;

  constructor(
    { count, literals, starts, occurrences, occurrenceStarts }: OpenClauses,
    /** By variable: the low bit of its true literal. */
    readonly phases: Uint8Array,
    random: Random,
  ) {
    this.step = Math.round(UNIT_WEIGHT * (LEAST_STEP + (GREATEST_STEP - LEAST_STEP) * random.next()));
    this.occurrences = occurrences;
    this.occurrenceStarts = occurrenceStarts;
    this.weights = new Int32Array(count).fill(UNIT_WEIGHT);
    this.trueCounts = new Int32Array(count);
    this.broken = new ClauseSet(count);
    for (let clause = 0; clause < count; clause++) {
      for (let at = starts[clause]; at < starts[clause + 1]; at++)
        this.trueCounts[clause] += +this.isTrue(literals[at]);
      if (this.trueCounts[clause] === 0) this.broken.add(clause);
    }
  }

  /** The odds of a choice whose false clauses weigh this much more than those of the best. @inline */
  oddsOf(excess: Int): Int {
    const at = (excess + (1 << (ODDS_SHIFT - 1))) >> ODDS_SHIFT;
    return at >= 0 && at < ODDS_COUNT ? this.odds[at] : 0;
  }

  /** @inline */
  isTrue(literal: Literal): boolean {
    return this.phases[literal >> 1] === (literal & 1);
  }

  /** How many clauses a flip of the literal's variable reads. @inline */
  degree(literal: Literal): Int {
    return this.occurrenceStarts[(literal | 1) + 1] - this.occurrenceStarts[literal & ~1];
  }

  /** By how much a flip of a false literal would change the weight of the broken clauses. @inline */
  costOf(literal: Literal): Int {
    const { trueCounts, weights, occurrences, occurrenceStarts } = this;
    let change = 0;
    // A count of 0 becomes a mask of ones: these branches could not be predicted.
    for (let at = occurrenceStarts[literal], end = occurrenceStarts[literal + 1]; at < end; at++)
      change -= weights[occurrences[at]] & ((trueCounts[occurrences[at]] - 1) >> 31);
    for (let at = occurrenceStarts[literal ^ 1], end = occurrenceStarts[(literal ^ 1) + 1]; at < end; at++)
      change += weights[occurrences[at]] & ((trueCounts[occurrences[at]] - 2) >> 31);
    return change;
  }

  /** Like `costOf`, but goes on to count the literal as true, without flipping it. @inline */
  suppose(literal: Literal): Int {
    const { trueCounts, weights, occurrences, occurrenceStarts } = this;
    let change = 0;
    for (let at = occurrenceStarts[literal], end = occurrenceStarts[literal + 1]; at < end; at++) {
      const clause = occurrences[at];
      change -= weights[clause] & ((trueCounts[clause] - 1) >> 31);
      trueCounts[clause]++;
    }
    for (let at = occurrenceStarts[literal ^ 1], end = occurrenceStarts[(literal ^ 1) + 1]; at < end; at++) {
      const clause = occurrences[at];
      change += weights[clause] & ((trueCounts[clause] - 2) >> 31);
      trueCounts[clause]--;
    }
    return change;
  }

  /** Undoes `suppose`. @inline */
  withdraw(literal: Literal): void {
    const { trueCounts, occurrences, occurrenceStarts } = this;
    for (let at = occurrenceStarts[literal], end = occurrenceStarts[literal + 1]; at < end; at++)
      trueCounts[occurrences[at]]--;
    for (let at = occurrenceStarts[literal ^ 1], end = occurrenceStarts[(literal ^ 1) + 1]; at < end; at++)
      trueCounts[occurrences[at]]++;
  }

  /** Makes a false literal true. Nothing may be supposed. */
  flip(literal: Literal): void {
    const { trueCounts, broken, occurrences, occurrenceStarts } = this;
    this.phases[literal >> 1] = literal & 1;
    for (let at = occurrenceStarts[literal]; at < occurrenceStarts[literal + 1]; at++) {
      if (trueCounts[occurrences[at]] === 0) broken.remove(occurrences[at]);
      trueCounts[occurrences[at]]++;
    }
    for (let at = occurrenceStarts[literal ^ 1]; at < occurrenceStarts[(literal ^ 1) + 1]; at++) {
      trueCounts[occurrences[at]]--;
      if (trueCounts[occurrences[at]] === 0) broken.add(occurrences[at]);
    }
  }

  /** A clause that a move failed to mend gains weight. Once in as many moves as there are clauses, all gains are halved. */
  noteAttempt(clause: Int): void {
    const { weights } = this;
    if (this.trueCounts[clause] === 0) weights[clause] += this.step;
    if (++this.attempts < weights.length) return;
    this.attempts = 0;
    for (let each = 0; each < weights.length; each++) weights[each] = (weights[each] + UNIT_WEIGHT) >> 1;
  }
}
