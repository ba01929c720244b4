import { IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import type { Core } from "../core/core.js";
import { OpenClauses } from "../local-search/open-clauses.js";

const MAX_SIZE = 15;

/**
 * Scores each literal by the clauses that it would shorten if it became true, the short ones counting most. Only open
 * clauses count: those that have no true literal yet.
 */
export class LiteralScores {
  /** By open literal: its score. It is 0 just when the negation is in no open clause. */
  readonly byLiteral: Float32Array;
  /** The positive literal of each variable that is in some clause. The others always score 0. */
  readonly occurring: Int32Array;
  /** By the number of open literals: the closer a clause is to forcing one, the more it counts. */
  private readonly weights: Float32Array = Float32Array.from({ length: MAX_SIZE + 1 }, (_, size) =>
    size === 2 ? 3 : 5 ** (3 - size),
  );
  private readonly literals: Int32Array;
  private readonly starts: Int32Array;
  /** All clauses, arranged so that at each level the open ones are the first `openByLevel[level]`. */
  private readonly openFirst: Int32Array;
  private readonly openByLevel = new IntList();
  private readonly compiled: LiteralScores | undefined = undefined;

  constructor(private readonly core: Core) {
    const { literals, starts, count, occurrenceStarts } = new OpenClauses(core);
    const occurring = new IntList();
    for (let literal = 0; literal < 2 * core.variables; literal += 2)
      if (occurrenceStarts[literal + 2] > occurrenceStarts[literal]) occurring.push(literal);
    this.occurring = occurring.view();
    this.literals = literals;
    this.starts = starts;
    this.byLiteral = new Float32Array(2 * core.variables);
    this.openFirst = new Int32Array(count);
    for (let clause = 0; clause < count; clause++) this.openFirst[clause] = clause;
    this.openByLevel.push(count);
  }

  /** Reads the assignment, and returns the number of open clauses. Call it before each decision that is to stay. */
  update(): Int {
    if (this.compiled) return this.compiled.update();
    const { core, openFirst, byLiteral, openByLevel, literals, starts, occurring, weights } = this;
    const { values, level } = core;
    let open = openByLevel.items[Math.min(level, openByLevel.length - 1)];
    core.ticks += open;
    for (let i = 0; i < occurring.length; i++) {
      byLiteral[occurring[i]] = 0;
      byLiteral[occurring[i] + 1] = 0;
    }
    for (let i = 0; i < open;) {
      const clause = openFirst[i];
      const start = starts[clause];
      const end = starts[clause + 1];
      let size = 0;
      let at = start;
      for (; at < end && values[literals[at]] <= 0; at++) size += 1 + values[literals[at]];
      if (at < end) {
        openFirst[i] = openFirst[--open];
        openFirst[open] = clause;
        continue;
      }
      const weight = weights[Math.min(size, MAX_SIZE)];
      for (at = start; at < end; at++) byLiteral[literals[at] ^ 1] += weight;
      i++;
    }
    openByLevel.length = Math.min(openByLevel.length, level);
    while (openByLevel.length <= level) openByLevel.push(open);
    return open;
  }
}
