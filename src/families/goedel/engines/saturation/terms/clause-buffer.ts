import {
  cellOf,
  MAX_CLAUSE_CELLS,
  MAX_TERM_CELLS,
  same,
  Sym,
  SYMBOL_BITS,
  SYMBOL_MASK,
  symbolAt,
  type PackedClause,
} from "./cells.js";
import { isOpaque, type ClauseSignature } from "./signature.js";
import type { Unifier } from "./unifier.js";

/**
 * A buffer in which a conclusion is put together from instances of its premises' terms. Those are given as the
 * unifier's references. Variables are numbered afresh, in the order in which they are met.
 */
export class ClauseBuffer implements PackedClause {
  readonly cells = new Int32Array(MAX_CLAUSE_CELLS + 8);
  length = 0;
  variables = 0;
  /** Set when a literal or the clause grew too large. The contents are then meaningless. */
  overflowed = false;
  private limit = 0;
  private readonly numbers = new Int32Array(2 * MAX_CLAUSE_CELLS).fill(-1);
  private readonly slots = new Int32Array(2 * MAX_CLAUSE_CELLS);
  private numbered = 0;

  constructor(
    private readonly signature: ClauseSignature,
    private readonly unifier: Unifier,
  ) {}

  clear(): void {
    while (this.numbered > 0) this.numbers[this.slots[--this.numbered]] = -1;
    this.length = this.variables = 0;
    this.overflowed = false;
    this.limit = MAX_TERM_CELLS;
  }

  load({ cells, length, variables }: PackedClause): void {
    this.clear();
    for (let at = 0; at < length; at++) this.cells[at] = cells[at];
    this.length = length;
    this.variables = variables;
  }

  /** Starts a literal, and returns its position for `close`. */
  begin(): number {
    this.limit = Math.min(this.length + MAX_TERM_CELLS, MAX_CLAUSE_CELLS);
    return this.open();
  }

  /** Reserves the cell of a term's head, and returns its position. Add the arguments, and then `close` it. */
  open(): number {
    if (this.length < this.limit) return this.length++;
    this.overflowed = true;
    return this.length;
  }

  close(at: number, symbol: number): void {
    this.cells[at] = cellOf(symbol, this.length - at);
  }

  addLiteral(reference: number): void {
    this.limit = Math.min(this.length + MAX_TERM_CELLS, MAX_CLAUSE_CELLS);
    this.add(reference);
  }

  addLess(low: number, high: number): void {
    const at = this.begin();
    this.add(low);
    this.add(high);
    this.close(at, Sym.Less);
  }

  /** Appends the instance of a term under the unifier. */
  add(reference: number): void {
    const { unifier, cells } = this;
    let source = reference & 1 ? unifier.second : unifier.first;
    let cell = source[reference >> 1];
    while (cell < 0) {
      const slot = 2 * ~cell + (reference & 1);
      reference = unifier.bindings[slot];
      if (reference < 0) {
        cells[this.open()] = ~this.numberOf(slot);
        return;
      }
      source = reference & 1 ? unifier.second : unifier.first;
      cell = source[reference >> 1];
    }
    const at = this.open();
    const end = reference + 2 * (cell >> SYMBOL_BITS);
    for (let arg = reference + 2; arg < end && !this.overflowed;) {
      const child = source[arg >> 1];
      if (child >> SYMBOL_BITS === 1) cells[this.open()] = child;
      else this.add(arg);
      arg += child < 0 ? 2 : 2 * (child >> SYMBOL_BITS);
    }
    const symbol = cell & SYMBOL_MASK;
    if (symbol === Sym.Mirror && !this.overflowed && symbolAt(cells, at + 1) === Sym.Mirror) {
      cells.copyWithin(at, at + 2, this.length);
      this.length -= 2;
    } else this.close(at, symbol);
  }

  /**
   * Appends an instance of a term of the unifier's second clause, with `replacement` for each occurrence of the subterm
   * at `replaced`. Unless `everywhere` is set, occurrences below opaque symbols (see `isOpaque`) stay.
   */
  addReplacing(term: number, replaced: number, replacement: number, everywhere: boolean): void {
    const source = this.unifier.second;
    const cell = source[term];
    if (same(source, term, source, replaced)) this.add(replacement);
    else if (cell >> SYMBOL_BITS <= source[replaced] >> SYMBOL_BITS || symbolAt(source, term) === Sym.Mirror) {
      this.add(2 * term + 1);
    } else if (!everywhere && isOpaque(this.signature, cell)) this.add(2 * term + 1);
    else {
      const at = (cell & SYMBOL_MASK) <= Sym.Less ? this.begin() : this.open();
      for (let arg = term + 1; arg < term + (cell >> SYMBOL_BITS) && !this.overflowed;) {
        if (source[arg] < 0) this.add(2 * arg + 1);
        else this.addReplacing(arg, replaced, replacement, everywhere);
        arg += source[arg] < 0 ? 1 : source[arg] >> SYMBOL_BITS;
      }
      this.close(at, cell & SYMBOL_MASK);
    }
  }

  /** The number that an unbound variable of the unifier has here. */
  numberOf(slot: number): number {
    if (this.numbers[slot] < 0) {
      this.slots[this.numbered] = slot;
      this.numbers[slot] = this.numbered++;
      this.variables = this.numbered;
    }
    return this.numbers[slot];
  }

  /** Removes the cells from `from` up to `to`. */
  remove(from: number, to: number): void {
    const { cells, length } = this;
    for (let at = to; at < length; at++) cells[from++] = cells[at];
    this.length = from;
  }
}
