import { withRoom } from "../../../base/arrays.js";

/** Twice a variable's number, plus one if it is negated. */
export type Literal = number;
/** The offset of a clause in the arena. */
export type ClauseRef = number;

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
  end = 0;
  /** Words that a collection would free. */
  wasted = 0;

  add(literals: ArrayLike<Literal>, size: number, flags: number, step: number): ClauseRef {
    const ref = this.end;
    this.end += Word.Literals + size;
    if (this.end > this.words.length) this.words = withRoom(this.words, this.end + 128);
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

  has(ref: ClauseRef, flags: number): boolean {
    return (this.words[ref + Word.Flags] & flags) !== 0;
  }

  /** A view that is valid until the next `add`. */
  literals(ref: ClauseRef): Int32Array {
    return this.words.subarray(ref + Word.Literals, this.next(ref));
  }

  discard(ref: ClauseRef): void {
    this.words[ref + Word.Flags] |= Flag.Garbage;
    this.wasted += this.next(ref) - ref;
  }

  /** Drops the garbage. Every `ClauseRef` becomes invalid. */
  compact(): void {
    const { words } = this;
    let kept = 0;
    for (let ref = 0, next; ref < this.end; ref = next) {
      next = this.next(ref);
      if (words[ref + Word.Flags] & Flag.Garbage) continue;
      if (kept === ref) kept = next;
      else for (let at = ref; at < next; at++) words[kept++] = words[at];
    }
    this.end = kept;
    this.wasted = 0;
  }
}
