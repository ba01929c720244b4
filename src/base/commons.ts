import { host } from "#host";

/** The first word is the end of what has been allocated. The directory of regions follows it. */
const END = 0;
const MAX_REGIONS = 255;
const FIRST_BYTES = 1 << 16;

/** A shared buffer that can grow in place. The library of types that Node 20 goes by lacks it. */
export interface GrowableBuffer extends SharedArrayBuffer {
  readonly growable: boolean;
  readonly maxByteLength: number;
  grow(bytes: number): void;
}
type GrowableConstructor = new (bytes: number, options: { maxByteLength: number }) => GrowableBuffer;

/**
 * Memory in which threads that exchange no messages can meet: each that asks for a region by the same name gets the same
 * words. Nothing is ever freed or moved, and no thread waits for another.
 */
export class Commons {
  private view: Int32Array;

  /** Another thread passes the `buffer` of the original. */
  constructor(readonly buffer: GrowableBuffer) {
    this.view = new Int32Array(buffer, 0, FIRST_BYTES / 4);
  }

  /** It takes memory only as it fills. Undefined if the host has no such buffers, or no room for one. */
  static upTo(bytes: number): Commons | undefined {
    try {
      const maxByteLength = FIRST_BYTES * Math.max(1, Math.floor(bytes / FIRST_BYTES));
      const buffer = new (host.sharedBuffer(0).constructor as GrowableConstructor)(FIRST_BYTES, { maxByteLength });
      if (!buffer.growable) return undefined;
      const commons = new Commons(buffer);
      commons.view[END] = 1 + MAX_REGIONS;
      return commons;
    } catch {
      return undefined;
    }
  }

  /** A view that reaches at least to this offset, which some thread has allocated. */
  wordsTo(end: number): Int32Array {
    if (end > this.view.length) this.view = new Int32Array(this.buffer, 0, this.buffer.byteLength / 4);
    return this.view;
  }

  /** The offset of so many words, all 0, or −1 if there is no room. */
  allocate(count: number): number {
    const { buffer, view } = this;
    for (;;) {
      const start = Atomics.load(view, END);
      const end = start + count;
      if (end > view.length && !growTo(buffer, 4 * end)) return -1;
      if (Atomics.compareExchange(view, END, start, end) !== start) continue;
      this.wordsTo(end);
      return start;
    }
  }

  /** The words with this name, at first all 0. Every caller must give the same count. Undefined if there is no room. */
  region(name: string, count: number): Int32Array | undefined {
    // A region starts with its name and a 0.
    const label = Array.from(`${name}\0`, (character) => character.codePointAt(0) as number);
    let fresh = 0;
    for (let entry = 1; entry <= MAX_REGIONS; entry++) {
      let start = Atomics.load(this.view, entry);
      if (start === 0) {
        fresh ||= this.allocate(label.length + count);
        if (fresh < 0) return undefined;
        this.view.set(label, fresh);
        start = Atomics.compareExchange(this.view, entry, 0, fresh) || fresh;
      }
      const end = start + label.length + count;
      const words = this.wordsTo(end);
      if (label.every((code, at) => words[start + at] === code)) return words.subarray(end - count, end);
    }
    return undefined;
  }
}

function growTo(buffer: GrowableBuffer, bytes: number): boolean {
  try {
    const wanted = Math.min(buffer.maxByteLength, FIRST_BYTES * Math.ceil((1.25 * bytes) / FIRST_BYTES));
    if (bytes > buffer.byteLength && bytes <= wanted) buffer.grow(wanted);
  } catch {
    // Either another thread has just made it larger still, or the system has no memory.
  }
  return bytes <= buffer.byteLength;
}
