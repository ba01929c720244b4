import { sharedCells } from "../../../../base/shared-memory.js";
import type { Sequent } from "./sequents.js";

const MAX_EXCHANGE_WORDS = 1 << 21;

/**
 * The shared memory of a `SuccessorExchange`. Cell 0 counts the slots that are taken. The slots follow it, and each
 * holds a flag that says it is ready, then a sequent of `width` integers.
 */
export function newExchangeCells(slots: number, width: number): Int32Array {
  return sharedCells(Math.min(1 + slots * (1 + width), MAX_EXCHANGE_WORDS));
}

/**
 * Lets the threads of a round tell each other which successors they have found. Each thread has its own instance over
 * the same cells. A sequent is often a successor of many parents, so without the exchange every thread would derive
 * nearly all of them. A sequent that does not fit is left out, which costs only time.
 */
export class SuccessorExchange {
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

  /** The position of a slot's flag, or −1 if the slot lies beyond the cells. */
  private flagOf(slot: number): number {
    const at = 1 + slot * (1 + this.width);
    return at + this.width < this.cells.length ? at : -1;
  }
}
