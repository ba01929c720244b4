/**
 * A flat term is its symbols in prefix order, one 32-bit cell each. A cell holds the symbol and the size of the subterm
 * that starts there; a negative cell is the variable number `~cell`. So `f(g(X), a)` is the cells f:4, g:2, ~0, a:1. A
 * clause is its literals, one after the other, and a term or a literal is known by its position there.
 */
export const SYMBOL_BITS = 19;
export const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;
export const MAX_TERM_CELLS = 2400;
export const MAX_CLAUSE_CELLS = 1 << 14;

/** The symbols that every signature starts with. The first three head the literals. */
export const enum Sym {
  /** `Holds(atom, w)` is `w < atom`. */
  Holds,
  /** `Fails(atom, w)` is `atom < w`. */
  Fails,
  /** `Less(s, t)` compares thresholds and truth constants. */
  Less,
  Equal,
  Root,
  Mirror,
}

export const ROOT_CELL = (1 << SYMBOL_BITS) | Sym.Root;

export function cellOf(symbol: number, size: number): number {
  return (size << SYMBOL_BITS) | symbol;
}

export function sizeOf(cell: number): number {
  return cell < 0 ? 1 : cell >> SYMBOL_BITS;
}

/** The position after the term at `at`. */
export function after(cells: Int32Array, at: number): number {
  const cell = cells[at];
  return cell < 0 ? at + 1 : at + (cell >> SYMBOL_BITS);
}

/** Negative for a variable. */
export function symbolAt(cells: Int32Array, at: number): number {
  const cell = cells[at];
  return cell < 0 ? cell : cell & SYMBOL_MASK;
}

/** The second argument: the threshold of a literal on an atom, or the right side of an equation. */
export function second(cells: Int32Array, at: number): number {
  return after(cells, at + 1);
}

/** The position of s in the literal `s < t`. */
export function lowOf(cells: Int32Array, literal: number): number {
  return (cells[literal] & SYMBOL_MASK) === Sym.Holds ? after(cells, literal + 1) : literal + 1;
}

/** The position of t in the literal `s < t`. */
export function highOf(cells: Int32Array, literal: number): number {
  return (cells[literal] & SYMBOL_MASK) === Sym.Holds ? literal + 1 : after(cells, literal + 1);
}

export function isEquation(cells: Int32Array, literal: number): boolean {
  return symbolAt(cells, literal + 1) === Sym.Equal;
}

/** Side 0 or 1 of a literal on an equation. */
export function sideOf(cells: Int32Array, literal: number, side: number): number {
  return side === 0 ? literal + 2 : after(cells, literal + 2);
}

/** Whether the term at s in `left` equals the one at t in `right`. */
export function same(left: Int32Array, s: number, right: Int32Array, t: number): boolean {
  const cell = left[s];
  if (cell !== right[t]) return false;
  for (let i = (cell >> SYMBOL_BITS) - 1; i > 0; i--) if (left[s + i] !== right[t + i]) return false;
  return true;
}

/** Equal, or equations that differ only in their direction. */
export function sameAtom(cells: Int32Array, s: number, t: number): boolean {
  if (cells[s] !== cells[t]) return false;
  if (same(cells, s, cells, t)) return true;
  if (symbolAt(cells, s) !== Sym.Equal) return false;
  return same(cells, s + 1, cells, second(cells, t)) && same(cells, second(cells, s), cells, t + 1);
}

export function contains(cells: Int32Array, term: number, cell: number): boolean {
  for (let at = after(cells, term) - 1; at >= term; at--) if (cells[at] === cell) return true;
  return false;
}

/** A clause as cells, of which the first `length` count. Its variables are numbered below `variables`. */
export interface PackedClause {
  cells: Int32Array;
  length: number;
  variables: number;
}
