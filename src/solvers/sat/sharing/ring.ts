/** The words of a slot. The stamp is one more than the ticket of the message there, 0 at first, or `BEING_WRITTEN`. */
const enum Slot {
  Stamp,
  Length,
  Message,
}
const BEING_WRITTEN = -1;
/** Tickets count modulo this, so that a stamp is never negative. */
const TICKETS = 2 ** 30;
/** The counter of tickets has a cache line to itself. */
const HEADER_WORDS = 16;

/**
 * One thread's end of a broadcast of short messages, through a ring of slots in shared memory. Nobody waits: a reader
 * that falls a whole lap behind misses messages, and a writer that finds its slot in use drops its own. What is read is
 * always a whole message, since the reader checks that the slot's stamp was the same before and after.
 */
export class Ring {
  /** The message that `read` has found. */
  readonly message: Int32Array;
  private readonly slotWords: number;
  /** The ticket of the next message to read. */
  private cursor = 0;

  /** `words` has the length `Ring.wordsFor(slots, maxLength)`, and `slots` is a power of 2. */
  constructor(
    private readonly words: Int32Array,
    private readonly slots: number,
  ) {
    this.slotWords = (words.length - HEADER_WORDS) / slots;
    this.message = new Int32Array(this.slotWords - Slot.Message);
  }

  static wordsFor(slots: number, maxLength: number): number {
    return HEADER_WORDS + slots * (Slot.Message + maxLength);
  }

  /** How many messages have been written and not yet read here, this thread's own among them. */
  get backlog(): number {
    return (Atomics.load(this.words, 0) - this.cursor) & (TICKETS - 1);
  }

  write(message: ArrayLike<number>, length: number): void {
    const { words } = this;
    const ticket = Atomics.add(words, 0, 1) & (TICKETS - 1);
    const slot = this.slotOf(ticket);
    if (Atomics.exchange(words, slot + Slot.Stamp, BEING_WRITTEN) === BEING_WRITTEN) return;
    Atomics.store(words, slot + Slot.Length, length);
    for (let i = 0; i < length; i++) Atomics.store(words, slot + Slot.Message + i, message[i]);
    Atomics.store(words, slot + Slot.Stamp, ticket + 1);
  }

  /** Puts the next message in `message`, and returns its length, or −1 if there is none. */
  read(): number {
    const { words, message } = this;
    let { backlog } = this;
    if (backlog > this.slots) [this.cursor, backlog] = [this.cursor + backlog - this.slots, this.slots];
    for (; backlog > 0; backlog--) {
      const ticket = this.cursor & (TICKETS - 1);
      const slot = this.slotOf(ticket);
      this.cursor = ticket + 1;
      if (Atomics.load(words, slot + Slot.Stamp) !== ticket + 1) continue;
      const length = Atomics.load(words, slot + Slot.Length);
      for (let i = 0; i < length; i++) message[i] = Atomics.load(words, slot + Slot.Message + i);
      if (Atomics.load(words, slot + Slot.Stamp) === ticket + 1) return length;
    }
    return -1;
  }

  private slotOf(ticket: number): number {
    return HEADER_WORDS + (ticket & (this.slots - 1)) * this.slotWords;
  }
}
