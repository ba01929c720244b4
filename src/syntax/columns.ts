import { CR, LF } from "./input.js";

/**
 * Turns byte offsets, given in rising order, into columns, which count Unicode characters from 1. Each count goes on from
 * the offset before, so that many premises on one long line do not take quadratic time.
 */
export class Columns {
  /** It ends after the last column that is not 1. Large problems have one premise on each line, and so need no list. */
  readonly all: number[] = [];
  private count = 0;
  private offset = 0;
  private column = 1;

  constructor(private readonly bytes: Uint8Array) {}

  add(offset: number): void {
    const { bytes } = this;
    let characters = 0;
    let at = offset - 1;
    for (; at >= this.offset && bytes[at] !== LF && bytes[at] !== CR; at--)
      if ((bytes[at] & 0xc0) !== 0x80) characters++;
    this.column = characters + (at < this.offset ? this.column : 1);
    this.offset = offset;
    if (this.column !== 1) {
      while (this.all.length < this.count) this.all.push(1);
      this.all.push(this.column);
    }
    this.count++;
  }
}
