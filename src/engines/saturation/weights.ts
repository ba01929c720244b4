import { Form, Sort } from "../../clauses/terms.js";
import { after, second, Sym, SYMBOL_MASK, symbolAt, type Flat } from "./cells.js";
import { isLower, type Signature } from "./signature.js";

/** What the search thinks of a clause: the lighter, the sooner it is chosen. */
export class Weights {
  /** Symbols count 2 and variables 1. */
  size = 0;
  /** The symbols of the goal count for much less than the others. */
  toGoal = 0;

  constructor(private readonly signature: Signature) {}

  read({ cells, length }: Flat, fromGoal: boolean): void {
    const { signature } = this;
    const { sorts, inGoal, forms } = signature;
    let size = 0;
    let toGoal = 0;
    for (let literal = 0; literal < length; literal = after(cells, literal)) {
      const last = second(cells, literal);
      // A threshold counts by how far it lies below the root, not by the arguments of its Skolem function.
      let depth = 0;
      while (isLower(signature, cells[last + depth])) depth++;
      size += depth;
      toGoal += depth;
      if (symbolAt(cells, literal) === Sym.Less) {
        size += 3;
        toGoal += 3;
        continue;
      }
      // The arguments of a name are mostly passed along, so only what is nested in them counts.
      const isName = forms[cells[literal + 1] & SYMBOL_MASK] >= Form.Subformula;
      for (let at = literal + 1; at < last; at++) {
        if (isName && at > literal + 1 && after(cells, at) === at + 1) continue;
        const symbol = symbolAt(cells, at);
        size += symbol < 0 ? 1 : 2;
        toGoal += symbol < 0 ? 2 : inGoal[symbol] ? 1 : 4;
        if (symbol >= 0 && sorts[symbol] === Sort.Threshold && !isLower(signature, cells[at]))
          at = after(cells, at) - 1;
      }
    }
    this.size = size;
    this.toGoal = fromGoal ? 2 * toGoal : 3 * toGoal;
  }
}
