import { IntList } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Core } from "../core/core.js";
import { ClauseSet } from "./clause-set.js";
import { OpenClauses } from "./open-clauses.js";

/**
 * For clauses with a mean length of 4, 5, 6 and more: the factor by which each clause that a flip breaks lowers its
 * odds.
 */
const BASES = [2.85, 3.7, 5.1, 5.4];

function oddsByBreaks(meanLength: number): Float64Array {
  const base = BASES[Math.min(Math.round(meanLength) - 4, BASES.length - 1)] as number | undefined;
  return Float64Array.from({ length: 64 }, (_, breaks) => (base ? base ** -breaks : (0.9 + breaks) ** -2.06));
}

/**
 * Local search in the manner of probSAT (Balint and Schöning): flip a variable of a false clause, the likelier the
 * fewer clauses that breaks. It only improves the saved phases, and the search then confirms a model without conflict.
 */
export class ProbSat {
  private readonly clauses: OpenClauses;
  private readonly phases: Uint8Array;
  private readonly trueCounts: Int32Array;
  private readonly broken: ClauseSet;
  private fewestBroken = Infinity;
  private readonly flippedSinceBest = new IntList();
  private readonly odds: Float64Array;
  private readonly weights: number[] = [];

  constructor(
    core: Core,
    private readonly saved: Uint8Array,
    private readonly random: Random,
  ) {
    const clauses = (this.clauses = new OpenClauses(core));
    this.odds = oddsByBreaks(clauses.literals.length / clauses.count);
    this.phases = saved.slice();
    this.trueCounts = new Int32Array(clauses.count);
    this.broken = new ClauseSet(clauses.count);
    for (let clause = 0; clause < clauses.count; clause++) {
      for (let at = clauses.starts[clause]; at < clauses.starts[clause + 1]; at++) {
        if (saved[clauses.literals[at] >> 1] === (clauses.literals[at] & 1)) this.trueCounts[clause]++;
      }
      if (this.trueCounts[clause] === 0) this.broken.add(clause);
    }
  }

  /** Walks for about so many ticks. True if the saved phases now satisfy every clause. */
  run(ticks: number): boolean {
    const { broken, flippedSinceBest } = this;
    for (let left = 8 * ticks; ;) {
      if (broken.size < this.fewestBroken) {
        this.fewestBroken = broken.size;
        while (flippedSinceBest.length > 0) {
          const variable = flippedSinceBest.pop();
          this.saved[variable] = this.phases[variable];
        }
      }
      if (broken.size === 0 || left <= 0) return broken.size === 0;
      left -= this.flipIn(broken.members[this.random.below(broken.size)]);
    }
  }

  /** Flips one variable of a false clause, and returns the work that this took. */
  private flipIn(clause: number): number {
    const { literals, starts, occurrences, occurrenceStarts } = this.clauses;
    const { trueCounts, weights, broken, odds } = this;
    const start = starts[clause];
    const size = starts[clause + 1] - start;
    let work = 16;
    let total = 0;
    for (let i = 0; i < size; i++) {
      const negation = literals[start + i] ^ 1;
      const end = occurrenceStarts[negation + 1];
      let breaks = 0;
      for (let at = occurrenceStarts[negation]; at < end; at++) breaks += +(trueCounts[occurrences[at]] === 1);
      work += 2 + end - occurrenceStarts[negation];
      weights[i] = total += odds[Math.min(breaks, 63)];
    }
    const drawn = this.random.next() * total;
    let chosen = 0;
    while (chosen < size - 1 && weights[chosen] < drawn) chosen++;
    const literal = literals[start + chosen];
    this.phases[literal >> 1] = literal & 1;
    this.flippedSinceBest.push(literal >> 1);
    for (let at = occurrenceStarts[literal]; at < occurrenceStarts[literal + 1]; at++) {
      if (trueCounts[occurrences[at]]++ === 0) broken.remove(occurrences[at]);
    }
    for (let at = occurrenceStarts[literal ^ 1]; at < occurrenceStarts[(literal ^ 1) + 1]; at++) {
      if (--trueCounts[occurrences[at]] === 0) broken.add(occurrences[at]);
    }
    return work;
  }
}
