import { IntList } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { Flag, Word, type Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";
import { isSatisfied } from "../core/reduce.js";

/** The given clauses that are still open at level 0, without their false literals, and where each literal occurs. */
export class OpenClauses {
  readonly literals: Int32Array;
  readonly starts: Int32Array;
  readonly occurrences: Int32Array;
  readonly occurrenceStarts: Int32Array;
  readonly count: number;

  constructor(core: Core, units: readonly Literal[] = []) {
    const { arena, values } = core;
    const literals = new IntList();
    const starts = new IntList();
    const ends = new Int32Array(2 * core.variables + 1);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      if (arena.has(ref, Flag.Learned | Flag.Garbage) || isSatisfied(core, ref)) continue;
      starts.push(literals.length);
      for (let at = ref + Word.Literals; at < arena.next(ref); at++) {
        if (values[arena.words[at]] !== 0) continue;
        literals.push(arena.words[at]);
        ends[arena.words[at]]++;
      }
    }
    for (const unit of units) {
      starts.push(literals.length);
      literals.push(unit);
      ends[unit]++;
    }
    this.count = starts.length;
    starts.push(literals.length);
    this.literals = literals.view();
    this.starts = starts.view();
    for (let literal = 1; literal < ends.length; literal++) ends[literal] += ends[literal - 1];
    this.occurrences = new Int32Array(literals.length);
    for (let clause = 0; clause < this.count; clause++) {
      for (let at = this.starts[clause]; at < this.starts[clause + 1]; at++)
        this.occurrences[--ends[this.literals[at]]] = clause;
    }
    this.occurrenceStarts = ends;
  }
}

/** A set of clause numbers with constant-time insertion, removal and random choice. */
export class ClauseSet {
  readonly members: Int32Array;
  size = 0;
  private readonly places: Int32Array;

  constructor(clauses: number) {
    this.members = new Int32Array(clauses);
    this.places = new Int32Array(clauses);
  }

  add(clause: number): void {
    this.places[clause] = this.size;
    this.members[this.size++] = clause;
  }

  remove(clause: number): void {
    const last = this.members[--this.size];
    this.members[this.places[clause]] = last;
    this.places[last] = this.places[clause];
  }
}

/** From four literals up, by the clauses' mean length: the factor by which each broken clause lowers the odds. */
const BASES = [2.85, 3.7, 5.1, 5.4];

function oddsByBreaks(meanLength: number): Float64Array {
  const base = BASES[Math.min(Math.round(meanLength) - 4, BASES.length - 1)] as number | undefined;
  return Float64Array.from({ length: 64 }, (_, breaks) => (base ? base ** -breaks : (0.9 + breaks) ** -2.06));
}

/**
 * Local search in the manner of probSAT (Balint and Schöning): flip a variable of a false clause, the likelier the
 * fewer clauses that breaks. It only improves the saved phases, and the search then confirms a model without conflict.
 */
export class Walk {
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
