import type { Core } from "../core/core.js";
import { OpenClauses } from "../local-search/probsat.js";

const MAX_SIZE = 15;
/** By the number of open literals: the closer a clause is to forcing one, the more it counts. */
const WEIGHTS = Float32Array.from({ length: MAX_SIZE + 1 }, (_, size) => (size === 2 ? 3 : 5 ** (3 - size)));

/** How hard each literal, if it became true, would press on the clauses that are still open. */
export class Pressure {
  /** By open literal. It is 0 just when the negation is in no open clause. */
  readonly of: Float32Array;
  private readonly clauses: OpenClauses;
  /** At each level, the clauses that are open there come first. */
  private readonly order: Int32Array;
  private readonly openByLevel: number[];

  constructor(private readonly core: Core) {
    this.clauses = new OpenClauses(core);
    this.of = new Float32Array(2 * core.variables);
    this.order = Int32Array.from({ length: this.clauses.count }, (_, clause) => clause);
    this.openByLevel = [this.clauses.count];
  }

  /** Reads the assignment, and returns the number of open clauses. Call it before each decision that is to stay. */
  update(): number {
    const { core, order, of, openByLevel } = this;
    const { values, level } = core;
    const { literals, starts } = this.clauses;
    let open = openByLevel[Math.min(level, openByLevel.length - 1)];
    core.ticks += open;
    of.fill(0);
    for (let i = 0; i < open;) {
      const clause = order[i];
      const start = starts[clause];
      const end = starts[clause + 1];
      let size = 0;
      let at = start;
      for (; at < end && values[literals[at]] <= 0; at++) size += 1 + values[literals[at]];
      if (at < end) {
        order[i] = order[--open];
        order[open] = clause;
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
