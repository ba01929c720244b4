type NumberArray = Int8Array | Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The array itself if it has room for `length` items, otherwise a zero-padded copy at least twice as long. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A growing list of 32-bit integers. Hot loops may read `items` and set `length` directly. */
export class IntList {
  // Sixteen items fit V8's on-heap typed arrays, which are many times cheaper to make.
  items = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Valid until the next push. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
