import type { Core } from "../core/core.js";
import { OpenClauses } from "../local-search/open-clauses.js";

const MAX_SIZE = 15;
/** By the number of open literals: the closer a clause is to forcing one, the more it counts. */
const WEIGHTS = Float32Array.from({ length: MAX_SIZE + 1 }, (_, size) => (size === 2 ? 3 : 5 ** (3 - size)));

/**
 * Scores each literal by the clauses that it would shorten if it became true, the short ones counting most. Only open
 * clauses count: those that have no true literal yet.
 */
export class LiteralScores {
  /** By open literal: its score. It is 0 just when the negation is in no open clause. */
  readonly of: Float32Array;
  private readonly clauses: OpenClauses;
  /** All clauses, arranged so that at each level the open ones are the first `openByLevel[level]`. */
  private readonly openFirst: Int32Array;
  private readonly openByLevel: number[];

  constructor(private readonly core: Core) {
    this.clauses = new OpenClauses(core);
    this.of = new Float32Array(2 * core.variables);
    this.openFirst = Int32Array.from({ length: this.clauses.count }, (_, clause) => clause);
    this.openByLevel = [this.clauses.count];
  }

  /** Reads the assignment, and returns the number of open clauses. Call it before each decision that is to stay. */
  update(): number {
    const { core, openFirst, of, openByLevel } = this;
    const { values, level } = core;
    const { literals, starts } = this.clauses;
    let open = openByLevel[Math.min(level, openByLevel.length - 1)];
    core.ticks += open;
    of.fill(0);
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
      const weight = WEIGHTS[Math.min(size, MAX_SIZE)];
      for (at = start; at < end; at++) of[literals[at] ^ 1] += weight;
      i++;
    }
    openByLevel.length = level;
    openByLevel.push(open);
    return open;
  }
}
