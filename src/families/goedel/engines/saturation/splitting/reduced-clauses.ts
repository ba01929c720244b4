import { IntList } from "../../../../../base/arrays.js";
import type { Literal } from "../../../../../solvers/sat/core/arena.js";
import type { PackedClause } from "../terms/cells.js";

/** A clause that is in neither the active nor the passive set. */
export interface HeldClause {
  readonly clause: PackedClause;
  readonly derivation: Int32Array;
  /** Whether it was on its way into the passive set, or through it. Otherwise it does not wait there. */
  readonly isConclusion: boolean;
}

const enum Field {
  IsRestored,
  IsConclusion,
  Variables,
  Length,
  DerivationLength,
  /** The cells, and then the derivation. */
  Words,
}

/** The clauses that are redundant only while certain components are assumed. There are millions, so they are packed. */
export class ReducedClauses {
  private readonly words = new IntList();
  /** By component: where the clauses start that are needed again when it is dropped. */
  private readonly starts: (IntList | undefined)[] = [];

  /** Copies a clause, which is to come back when the first of these components is dropped. */
  add({ clause, derivation, isConclusion }: HeldClause, components: readonly Literal[]): void {
    const { words } = this;
    for (const literal of components) (this.starts[literal] ??= new IntList()).push(words.length);
    for (const field of [0, Number(isConclusion), clause.variables, clause.length, derivation.length])
      words.push(field);
    for (let at = 0; at < clause.length; at++) words.push(clause.cells[at]);
    for (let at = 0; at < derivation.length; at++) words.push(derivation[at]);
  }

  /** The clauses that come back now that the component is dropped. */
  *restoredBy(literal: Literal): Generator<HeldClause> {
    const { items } = this.words;
    const starts = this.starts[literal]?.view() ?? [];
    this.starts[literal] = undefined;
    for (const start of starts) {
      if (items[start + Field.IsRestored] === 1) continue;
      items[start + Field.IsRestored] = 1;
      const length = items[start + Field.Length];
      const end = start + Field.Words + length;
      yield {
        clause: { cells: items.subarray(end - length, end), length, variables: items[start + Field.Variables] },
        derivation: items.subarray(end, end + items[start + Field.DerivationLength]),
        isConclusion: items[start + Field.IsConclusion] === 1,
      };
    }
  }
}
