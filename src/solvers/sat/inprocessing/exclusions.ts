import { Word, type ClauseRef, type Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";

/** For each literal, those that a binary clause forbids to be true together with it. */
export class Exclusions {
  private readonly starts: Int32Array;
  private readonly others: Int32Array;
  private readonly steps: Int32Array;

  constructor({ arena, variables }: Core, clauses: readonly ClauseRef[]) {
    const { words } = arena;
    const binaries = clauses.filter((ref) => words[ref + Word.Size] === 2);
    const starts = (this.starts = new Int32Array(2 * variables + 1));
    for (const ref of binaries) {
      starts[words[ref + Word.Literals] ^ 1]++;
      starts[words[ref + Word.Literals + 1] ^ 1]++;
    }
    for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
    this.others = new Int32Array(2 * binaries.length);
    this.steps = new Int32Array(2 * binaries.length);
    for (let i = binaries.length - 1; i >= 0; i--) {
      for (let side = 0; side < 2; side++) {
        const at = --starts[words[binaries[i] + Word.Literals + side] ^ 1];
        this.others[at] = words[binaries[i] + Word.Literals + 1 - side] ^ 1;
        this.steps[at] = words[binaries[i] + Word.Step];
      }
    }
  }

  has(literal: Literal): boolean {
    return this.starts[literal] < this.starts[literal + 1];
  }

  of(literal: Literal): Int32Array {
    return this.others.subarray(this.starts[literal], this.starts[literal + 1]);
  }

  /** The proof step of the clause by which one literal excludes the other. */
  stepOf(literal: Literal, other: Literal): number {
    return this.steps[this.others.indexOf(other, this.starts[literal])];
  }
}
