import { host } from "#host";

/** Memory that worker threads can be given without a copy. On a host without threads it is a plain buffer. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return host.sharedBuffer(bytes);
}

/** Integers in such memory, all 0, for use with `Atomics`. */
export function sharedCells(count: number): Int32Array {
  return new Int32Array(sharedBuffer(4 * count));
}
