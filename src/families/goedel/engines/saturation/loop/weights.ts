import { OperatorForm, Sort } from "../../../clauses/terms.js";
import { after, second, Sym, SYMBOL_MASK, symbolAt, type PackedClause } from "../terms/cells.js";
import { isLower, type ClauseSignature } from "../terms/signature.js";

/** The two weights by which the passive queues order a clause: the lighter, the sooner it is chosen. */
export class ClauseWeights {
  /** Symbols count 2 and variables 1. */
  size = 0;
  /** Like the size, but the goal's symbols count much less than the others, and its descendants get a discount. */
  toGoal = 0;

  constructor(private readonly signature: ClauseSignature) {}

  read({ cells, length }: PackedClause, fromGoal: boolean): void {
    const { signature } = this;
    const { sorts, goalWeights, forms } = signature;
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
      const isName = forms[cells[literal + 1] & SYMBOL_MASK] >= OperatorForm.Subformula;
      for (let at = literal + 1; at < last; at++) {
        if (isName && at > literal + 1 && after(cells, at) === at + 1) continue;
        const symbol = symbolAt(cells, at);
        if (isLower(signature, cells[at])) {
          size += 2;
          toGoal += 2;
          at = after(cells, at) - 1;
          continue;
        }
        size += symbol < 0 ? 1 : 2;
        toGoal += symbol < 0 ? 2 : goalWeights[symbol];
        if (symbol < 0 || forms[symbol] !== OperatorForm.Witness) continue;
        // A witness for given individuals is one more individual, hardly heavier than a constant.
        const end = after(cells, at);
        let isGround = true;
        for (let inner = at + 1; inner < end && isGround; inner++) isGround = cells[inner] >= 0;
        if (!isGround && sorts[symbol] !== Sort.Threshold) continue;
        const extra = 31 - Math.clz32(end - at);
        size += 2 * extra;
        toGoal += extra;
        at = end - 1;
      }
    }
    this.size = size;
    this.toGoal = fromGoal ? 2 * toGoal : 3 * toGoal;
  }
}
