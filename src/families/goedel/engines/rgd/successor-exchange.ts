import { sharedCells } from "../../../../base/shared-memory.js";
import type { Sequent } from "./sequents.js";

const MAX_BOARD_WORDS = 1 << 21;

/** The shared memory of a `Board`: the count of slots taken, then slots of a ready flag and a sequent. */
export function newBoardCells(slots: number, width: number): Int32Array {
  return sharedCells(Math.min(1 + slots * (1 + width), MAX_BOARD_WORDS));
}

/**
 * One thread's view of the successors that all threads have found in a sweep. A sequent often has many parents, so
 * without it every thread would derive nearly all of them. What does not fit is left off, which costs only time.
 */
export class Board {
  private unread = 0;
  /** This thread's slots that `next` has yet to pass. */
  private readonly own = new Set<number>();

  constructor(
    private readonly cells: Int32Array,
    private readonly width: number,
  ) {}

  post(sequent: Sequent): void {
    const slot = Atomics.add(this.cells, 0, 1);
    const at = this.flagOf(slot);
    if (at < 0) return;
    this.own.add(slot);
    this.cells.set(sequent, at + 1);
    Atomics.store(this.cells, at, 1);
  }

  /** Another thread's sequent that this one has not seen yet. */
  next(): Sequent | undefined {
    for (;;) {
      const at = this.flagOf(this.unread);
      if (at < 0 || Atomics.load(this.cells, at) === 0) return undefined;
      if (!this.own.delete(this.unread++)) return this.cells.subarray(at + 1, at + 1 + this.width);
    }
  }

  private flagOf(slot: number): number {
    const at = 1 + slot * (1 + this.width);
    return at + this.width < this.cells.length ? at : -1;
  }
}
