import { IntList } from "../../../base/arrays.js";
import { Flag, Word, type Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";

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
      if (arena.has(ref, Flag.Learned | Flag.Garbage) || core.isSatisfied(ref)) continue;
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
