import { NameTable } from "./names.js";

const MAX_STEMS = 64;
const MIN_NUMBER = 100;
const MAX_DIGITS = 8;
/** The arrays together take at most as much memory as the input. */
const INPUT_BYTES_PER_CELL = 4;

/**
 * A name table with a shortcut for generated problems, whose names are a few stems followed by numbers. `p12345` is found
 * at position 12345 of an array for the stem `p`, which takes a tenth of the memory that hashing would touch.
 * All other names are hashed.
 */
export class NumberedNames extends NameTable {
  private readonly stems = new NameTable();
  /** For each byte, 1 + the number of the stem that is this one letter, or 0. */
  private readonly letterStems = new Uint8Array(256);
  /** `arrays[stem][number]` is 1 + the name, or 0. */
  private readonly arrays: Int32Array[] = [];
  /** Stems with a number that was hashed for lack of room. If their array grew over it, it would get a second name. */
  private readonly isFrozen = new Uint8Array(MAX_STEMS);
  private spareCells = 0;

  /** Lets the arrays grow in proportion to a further input. */
  allowFor(inputBytes: number): void {
    this.spareCells += Math.floor(inputBytes / INPUT_BYTES_PER_CELL);
  }

  nameOf(bytes: Uint8Array, from: number, to: number): number {
    let digits = to;
    let number = 0;
    for (let weight = 1; digits > from && to - digits < MAX_DIGITS; digits--, weight = (10 * weight) | 0) {
      const digit = bytes[digits - 1] - 0x30;
      if (digit >>> 0 > 9) break;
      number = (number + Math.imul(weight, digit)) | 0;
    }
    if (number < MIN_NUMBER) return this.intern(bytes, from, to);
    // Leading zeros belong to the stem: `p0123` is not `p123`.
    while (bytes[digits] === 0x30) digits++;
    const stem = digits === from + 1 ? this.letterStem(bytes, from) : this.stemOf(bytes, from, digits);
    if (stem < 0 || (number >= this.arrays[stem].length && !this.extend(stem, number)))
      return this.intern(bytes, from, to);
    return (this.arrays[stem][number] ||= this.pool.add(bytes, from, to) + 1) - 1;
  }

  private letterStem(bytes: Uint8Array, at: number): number {
    return (this.letterStems[bytes[at]] ||= this.stemOf(bytes, at, at + 1) + 1) - 1;
  }

  private stemOf(bytes: Uint8Array, from: number, to: number): number {
    const stem = this.stems.intern(bytes, from, to, MAX_STEMS);
    if (stem === this.arrays.length) this.arrays.push(new Int32Array(0));
    return stem;
  }

  private extend(stem: number, number: number): boolean {
    const old = this.arrays[stem];
    const length = 2 * number;
    if (length - old.length > this.spareCells) this.isFrozen[stem] = 1;
    if (this.isFrozen[stem]) return false;
    this.spareCells -= length - old.length;
    (this.arrays[stem] = new Int32Array(length)).set(old);
    return true;
  }
}
