import { after, MAX_CLAUSE_CELLS, SYMBOL_BITS, SYMBOL_MASK } from "./cells.js";

/** Unifiers can be exponentially large. One that takes more steps than this would not fit a clause. */
const MAX_STEPS = 4 * MAX_CLAUSE_CELLS;

/**
 * A substitution on the variables of two clauses, which are read in place and never renamed. Instead each clause is a
 * bank, 0 for the first and 1 for the second, and variables of different banks are different.
 *
 * A reference to a term is twice its position plus its bank: 7 is the term at position 3 of the second clause. Likewise
 * the slot of a variable is twice its number plus its bank.
 */
export class Unifier {
  first: Int32Array = new Int32Array(0);
  second: Int32Array = this.first;
  /** Set when a unification was abandoned for its size. */
  overflowed = false;
  /** By slot: a reference to the variable's image, or −1. */
  readonly bindings = new Int32Array(2 * MAX_CLAUSE_CELLS).fill(-1);
  private readonly trail = new Int32Array(2 * MAX_CLAUSE_CELLS);
  private bound = 0;
  private readonly pairs: number[] = [];
  private readonly open: number[] = [];
  private steps = 0;

  /** Forgets all bindings. */
  start(first: Int32Array, second: Int32Array): void {
    this.undo(0);
    this.first = first;
    this.second = second;
  }

  cell(reference: number): number {
    return (reference & 1 ? this.second : this.first)[reference >> 1];
  }

  /** Follows bindings to a term that is no bound variable. */
  resolve(reference: number): number {
    for (;;) {
      const cell = this.cell(reference);
      if (cell >= 0) return reference;
      const binding = this.bindings[2 * ~cell + (reference & 1)];
      if (binding < 0) return reference;
      reference = binding;
    }
  }

  bind(slot: number, reference: number): void {
    this.bindings[slot] = reference;
    this.trail[this.bound++] = slot;
  }

  /** Extends the substitution to a most general one that makes the terms equal, or leaves it as it was. */
  unify(left: number, right: number): boolean {
    const mark = this.bound;
    const { pairs } = this;
    let top = 0;
    pairs[top++] = left;
    pairs[top++] = right;
    this.steps = MAX_STEPS;
    while (top > 0) {
      let t = pairs[--top];
      let s = pairs[--top];
      const sCells = s & 1 ? this.second : this.first;
      const tCells = t & 1 ? this.second : this.first;
      // The two terms are walked side by side; only a bound variable puts a pair aside.
      for (const end = 2 * after(sCells, s >> 1); s < end;) {
        const sCell = sCells[s >> 1];
        const tCell = tCells[t >> 1];
        if (--this.steps < 0) return this.fail(mark);
        if (sCell >= 0 && tCell >= 0) {
          if ((sCell ^ tCell) & SYMBOL_MASK) return this.fail(mark);
          s += 2;
          t += 2;
          continue;
        }
        const a = this.resolve(s);
        const b = this.resolve(t);
        if (this.cell(a) < 0) {
          if (!this.assign(a, b)) return this.fail(mark);
        } else if (this.cell(b) < 0) {
          if (!this.assign(b, a)) return this.fail(mark);
        } else if (a !== b) {
          pairs[top++] = a;
          pairs[top++] = b;
        }
        s += sCell < 0 ? 2 : 2 * (sCell >> SYMBOL_BITS);
        t += tCell < 0 ? 2 : 2 * (tCell >> SYMBOL_BITS);
      }
    }
    return true;
  }

  private assign(variable: number, term: number): boolean {
    const slot = 2 * ~this.cell(variable) + (variable & 1);
    const cell = this.cell(term);
    if (cell < 0 && 2 * ~cell + (term & 1) === slot) return true;
    if (cell >> SYMBOL_BITS > 1 && this.occurs(slot, term)) return false;
    this.bind(slot, term);
    return true;
  }

  private occurs(slot: number, term: number): boolean {
    const { open, bindings } = this;
    let top = 0;
    for (open[top++] = term; top > 0;) {
      const reference = open[--top];
      const cells = reference & 1 ? this.second : this.first;
      const end = after(cells, reference >> 1);
      if ((this.steps -= end - (reference >> 1)) < 0) return true;
      for (let at = reference >> 1; at < end; at++) {
        if (cells[at] >= 0) continue;
        const other = 2 * ~cells[at] + (reference & 1);
        if (other === slot) return true;
        if (bindings[other] >= 0) open[top++] = bindings[other];
      }
    }
    return false;
  }

  private fail(mark: number): false {
    if (this.steps < 0) this.overflowed = true;
    this.undo(mark);
    return false;
  }

  private undo(mark: number): void {
    while (this.bound > mark) this.bindings[this.trail[--this.bound]] = -1;
  }
}
