import { OperatorForm } from "../../../clauses/terms.js";
import {
  after,
  cellOf,
  isEquation,
  MAX_CLAUSE_CELLS,
  MAX_TERM_CELLS,
  ROOT_CELL,
  same,
  sameAtom,
  second,
  sideOf,
  sizeOf,
  Sym,
  SYMBOL_MASK,
  symbolAt,
} from "../terms/cells.js";
import type { ClauseBuffer } from "../terms/clause-buffer.js";
import { atMost, formOf, isConstant, type ClauseSignature } from "../terms/signature.js";

export const enum Pruned {
  Nothing,
  Something,
  Tautology,
}

const enum LiteralTruth {
  Unknown,
  False,
  True,
}

const MAX_SHORTCUT_LITERALS = 30;
/** Past this length, hashing the atoms is cheaper than comparing all pairs. */
const LONG_CLAUSE_CELLS = 300;

/**
 * Drops, in place, the literals that are false by their form, such as `w < w`, and those that imply another literal of
 * the clause: `0.7 < p ∨ 0.4 < p` becomes `0.4 < p`. It also detects tautologies.
 */
export function prune(signature: ClauseSignature, buffer: ClauseBuffer): Pruned {
  const { cells } = buffer;
  let changed = false;
  let orderLiterals = 0;
  const seen = buffer.length > LONG_CLAUSE_CELLS ? new Set<number>() : undefined;
  for (let l = 0; l < buffer.length;) {
    if (signature.hasMirrors && unmirror(signature, buffer, l)) changed = true;
    const truth = truthOf(signature, cells, l);
    if (truth === LiteralTruth.True) return Pruned.Tautology;
    let isDropped = truth === LiteralTruth.False;
    for (let m = seen && isFirstOfItsKind(cells, l, seen) ? l : 0; m < l && !isDropped;) {
      const next = after(cells, m);
      const isOrder = (cells[l] & SYMBOL_MASK) === Sym.Less;
      if (isOrder ? (cells[m] & SYMBOL_MASK) !== Sym.Less : !sameAtom(cells, m + 1, l + 1)) m = next;
      else if ((cells[l] ^ cells[m]) & SYMBOL_MASK) {
        const holding = (cells[l] & SYMBOL_MASK) === Sym.Holds ? l : m;
        if (atMost(signature, cells, second(cells, holding), cells, second(cells, l + m - holding))) {
          return Pruned.Tautology;
        }
        m = next;
      } else if (implies(signature, cells, l, m)) isDropped = true;
      else if (implies(signature, cells, m, l)) {
        buffer.remove(m, next);
        l -= next - m;
        changed = true;
      } else m = next;
    }
    if (isDropped) {
      buffer.remove(l, after(cells, l));
      changed = true;
    } else {
      if ((cells[l] & SYMBOL_MASK) === Sym.Less) orderLiterals++;
      l = after(cells, l);
    }
  }
  if (orderLiterals > 2 && orderLiterals <= MAX_SHORTCUT_LITERALS && dropShortcuts(signature, buffer)) changed = true;
  return changed ? Pruned.Something : Pruned.Nothing;
}

/**
 * Whether no earlier literal can have the same atom. The hash is a sum, so that an equation's direction does not count.
 */
function isFirstOfItsKind(cells: Int32Array, literal: number, seen: Set<number>): boolean {
  if (symbolAt(cells, literal) === Sym.Less) return false;
  let hash = 0;
  for (let at = second(cells, literal) - 1; at > literal; at--)
    hash = (hash + Math.imul(cells[at], cells[at] | 1)) >> 0;
  return seen.size < seen.add(hash & 0x3fffffff).size;
}

/** Drops `a < c` from a clause that has `a < b ∨ b < c`, which it implies; and likewise beside longer paths. */
function dropShortcuts(signature: ClauseSignature, buffer: ClauseBuffer): boolean {
  const { cells } = buffer;
  const literals: number[] = [];
  for (let l = 0; l < buffer.length; l = after(cells, l)) if ((cells[l] & SYMBOL_MASK) === Sym.Less) literals.push(l);
  // Bit j of `follows[i]`: literal j starts no higher than literal i ends.
  const follows = literals.map((l) =>
    literals.reduce(
      (bits, m, j) => (atMost(signature, cells, m + 1, cells, second(cells, l)) ? bits | (1 << j) : bits),
      0,
    ),
  );
  let kept = (1 << literals.length) - 1;
  literals.forEach((l, i) => {
    const others = kept & ~(1 << i);
    let reached =
      literals.reduce((bits, m, j) => (atMost(signature, cells, m + 1, cells, l + 1) ? bits | (1 << j) : bits), 0) &
      others;
    for (let open = reached; open !== 0;) {
      const j = 31 - Math.clz32(open);
      if (atMost(signature, cells, second(cells, l), cells, second(cells, literals[j]))) kept = others;
      open = (open & ~(1 << j)) | (follows[j] & others & ~reached);
      reached |= open;
    }
  });
  for (let i = literals.length - 1; i >= 0; i--)
    if (!(kept & (1 << i))) buffer.remove(literals[i], after(cells, literals[i]));
  return kept !== (1 << literals.length) - 1;
}

function truthOf(signature: ClauseSignature, cells: Int32Array, literal: number): LiteralTruth {
  const sign = cells[literal] & SYMBOL_MASK;
  if (sign === Sym.Less) {
    const low = literal + 1;
    const high = second(cells, literal);
    if (atMost(signature, cells, high, cells, low)) return LiteralTruth.False;
    // A variable may stand for the root itself.
    const isBelow = atMost(signature, cells, low, cells, high) && (cells[low] >= 0 || cells[high] !== ROOT_CELL);
    return isBelow ? LiteralTruth.True : LiteralTruth.Unknown;
  }
  if (!isEquation(cells, literal)) return LiteralTruth.Unknown;
  const left = literal + 2;
  const right = sideOf(cells, literal, 1);
  if (same(cells, left, cells, right)) return sign === Sym.Holds ? LiteralTruth.True : LiteralTruth.False;
  const areObjects =
    formOf(signature, cells[left]) === OperatorForm.Object && formOf(signature, cells[right]) === OperatorForm.Object;
  return areObjects && sign === Sym.Holds ? LiteralTruth.False : LiteralTruth.Unknown;
}

/** Whether literal l implies literal m. They are two order literals, or have the same sign and the same atom. */
function implies(signature: ClauseSignature, cells: Int32Array, l: number, m: number): boolean {
  const s = second(cells, l);
  const t = second(cells, m);
  const sign = cells[l] & SYMBOL_MASK;
  if (sign === Sym.Holds) return atMost(signature, cells, t, cells, s);
  return atMost(signature, cells, s, cells, t) && (sign === Sym.Fails || atMost(signature, cells, m + 1, cells, l + 1));
}

/**
 * `s < t` says the same as `mirror(t) < mirror(s)`. This picks the form in which the leading side (a variable, or else
 * the greater term) has no mirror, so that chaining can go through it. Returns whether the literal changed.
 */
function unmirror(signature: ClauseSignature, buffer: ClauseBuffer, literal: number): boolean {
  const { cells } = buffer;
  if (symbolAt(cells, literal) !== Sym.Less) return false;
  const sides = [literal + 1, second(cells, literal)];
  const cores = sides.map((side) => (symbolAt(cells, side) === Sym.Mirror ? side + 1 : side));
  const [lowLead, highLead] = cores.map((core, i) => {
    if (cells[core] < 0) return core === sides[i] ? Infinity : Number.MAX_SAFE_INTEGER;
    if (isConstant(signature, cells[core])) return -1;
    return sizeOf(cells[core]) * SYMBOL_MASK + signature.precedence[cells[core] & SYMBOL_MASK];
  });
  const lead = lowLead > highLead ? 0 : 1;
  const end = after(cells, literal);
  if (cores[lead] === sides[lead] || (lowLead === highLead && cores[0] === sides[0])) return false;
  if (end - literal >= MAX_TERM_CELLS || buffer.length >= MAX_CLAUSE_CELLS) return false;
  const [high, low] = sides.map((side, i) => {
    const core = [...cells.subarray(cores[i], after(cells, side))];
    if (isConstant(signature, core[0])) return [cellOf(signature.complements[core[0] & SYMBOL_MASK], 1)];
    return cores[i] === side ? [cellOf(Sym.Mirror, core.length + 1), ...core] : core;
  });
  const size = 1 + low.length + high.length;
  cells.copyWithin(literal + size, end, buffer.length);
  cells.set([cellOf(Sym.Less, size), ...low, ...high], literal);
  buffer.length += literal + size - end;
  return true;
}
