import { NameTable } from "./names.js";

const MAX_STEMS = 64;
const MIN_NUMBER = 100;
const MAX_DIGITS = 8;
/** The arrays together take at most as much memory as the input. */
const INPUT_BYTES_PER_CELL = 4;

/**
 * Large problems are generated, and their names are a few stems with numbers, as in `p12345`. An array for each stem finds
 * those in a tenth of the memory that a hash table would touch. All other names go to the table.
 */
export class NumberedNames extends NameTable {
  private readonly stems = new NameTable();
  /** By its byte, a stem of one letter + 1. */
  private readonly letterStems = new Uint8Array(256);
  /** By stem and number, the name + 1. */
  private readonly arrays: Int32Array[] = [];
  /** Stems with a number in the table. Their arrays may not grow to cover it. */
  private readonly isFrozen = new Uint8Array(MAX_STEMS);
  private spareCells = 0;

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
