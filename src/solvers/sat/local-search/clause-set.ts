import type { Int } from "../../compiled/int.js";

/** A set of clause numbers with constant-time insertion, removal and random choice. */
export class ClauseSet {
  readonly members: Int32Array;
  size: Int = 0;
  private readonly indexes: Int32Array;

  constructor(clauses: number) {
    this.members = new Int32Array(clauses);
    this.indexes = new Int32Array(clauses);
  }

  add(clause: Int): void {
    this.indexes[clause] = this.size;
    this.members[this.size++] = clause;
  }

  remove(clause: Int): void {
    const last = this.members[--this.size];
    this.members[this.indexes[clause]] = last;
    this.indexes[last] = this.indexes[clause];
  }
}
