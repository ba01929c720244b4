import { withRoom } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";

/** Twice a variable's number, plus one if it is negated. */
export type Literal = Int;
/** The offset of a clause in the arena. */
export type ClauseRef = Int;

/** The words of a clause, from its offset. */
export const enum Word {
  Size,
  /** The `Flag`s, and from `GLUE_SHIFT` up the glue: how many decision levels a learned clause spans, less one. */
  Flags,
  /** The clause's step in the proof log. */
  Step,
  /** Where the last search for a new watch ended. Resuming there avoids quadratic time in long clauses. */
  Resume,
  Literals,
}

export const enum Flag {
  Learned = 1,
  /** Deleted, or a theory's explanation that is never watched. The next collection drops it. */
  Garbage = 2,
  /** Two bits that count down at each reduction and are refilled when the clause takes part in a conflict. */
  UsedOnce = 4,
  Used = 12,
  Vivified = 16,
}

export const GLUE_SHIFT = 5;

/** All clauses, end to end in one array of integers, which spares the garbage collector and the cache. */
export class Arena {
  words = new Int32Array(16);
  private readonly shared = new Int32Array(2);
  private readonly compiled: Arena | undefined = undefined;

  get end(): Int {
    return this.shared[0];
  }

  set end(value: Int) {
    this.shared[0] = value;
  }

  /** Words that a collection would free. */
  get wasted(): Int {
    return this.shared[1];
  }

  set wasted(value: Int) {
    this.shared[1] = value;
  }

  add(literals: ArrayLike<Literal>, size: Int, flags: Int, step: Int): ClauseRef {
    const ref = this.end;
    const end = ref + Word.Literals + size;
    if (end > this.words.length) this.makeRoom(end + 128);
    this.end = end;
    const { words } = this;
    words[ref + Word.Size] = size;
    words[ref + Word.Flags] = flags;
    words[ref + Word.Step] = step;
    words[ref + Word.Resume] = 2;
    for (let i = 0; i < size; i++) words[ref + Word.Literals + i] = literals[i];
    if (flags & Flag.Garbage) this.wasted += Word.Literals + size;
    return ref;
  }

  next(ref: ClauseRef): ClauseRef {
    return ref + Word.Literals + this.words[ref + Word.Size];
  }

  has(ref: ClauseRef, flags: Int): boolean {
    return (this.words[ref + Word.Flags] & flags) !== 0;
  }

  /** A view that is valid until the next `add`. @script */
  literals(ref: ClauseRef): Int32Array {
    return this.words.subarray(ref + Word.Literals, this.next(ref));
  }

  discard(ref: ClauseRef): void {
    this.words[ref + Word.Flags] |= Flag.Garbage;
    this.wasted += this.next(ref) - ref;
  }

  /** Drops the garbage. Every `ClauseRef` becomes invalid. */
  compact(): void {
    if (this.compiled) return this.compiled.compact();
    const { words } = this;
    let kept = 0;
    for (let next = 0; next < this.end;) {
      const ref = next;
      next = this.next(ref);
      if (words[ref + Word.Flags] & Flag.Garbage) continue;
      if (kept === ref) kept = next;
      else for (let at = ref; at < next; at++) words[kept++] = words[at];
    }
    this.end = kept;
    this.wasted = 0;
  }

  private makeRoom(length: Int): void {
    if (this.compiled) return this.compiled.makeRoom(length);
    this.words = withRoom(this.words, length);
  }
}
