import type { Int } from "../../compiled/int.js";

/** Random numbers for compiled classes, by Marsaglia's xorshift. */
export class Dice {
  private state: Int;

  constructor(seed: Int) {
    this.state = seed | 1;
  }

  /** Uniform in [0, 1). @inline */
  next(): number {
    let { state } = this;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return (state >>> 1) / 2147483648;
  }

  /** Uniform in 0 … bound − 1. @inline */
  below(bound: Int): Int {
    return (this.next() * bound) | 0;
  }
}
