import { after, Sym, SYMBOL_BITS, SYMBOL_MASK, type PackedClause } from "../terms/cells.js";

/**
 * A summary of a clause, in counts and bit sets that can only grow from a clause to one that it subsumes. For example,
 * a clause that mentions f subsumes none that does not. Comparing summaries saves most subsumption tests.
 */
export class SubsumptionFeatures {
  literals = 0;
  atomCells = 0;
  /** Hashed predicates, by sign. */
  holding = 0;
  failing = 0;
  /** Hashed function symbols. */
  functions = 0;
  /** Hashed triples of a predicate, an argument's position and its head. */
  heads = 0;

  read({ cells, length }: PackedClause): void {
    let literals = 0;
    let atomCells = 0;
    let holding = 0;
    let failing = 0;
    let functions = 0;
    let heads = 0;
    for (let literal = 0; literal < length; literal = after(cells, literal)) {
      literals++;
      const sign = cells[literal] & SYMBOL_MASK;
      if (sign === Sym.Less) continue;
      const predicate = cells[literal + 1] & SYMBOL_MASK;
      const end = after(cells, literal + 1);
      atomCells += end - literal;
      if (sign === Sym.Holds) holding |= 1 << predicate;
      else failing |= 1 << predicate;
      for (let at = literal + 2, next = at, place = 7 * predicate; at < end; at++) {
        const cell = cells[at];
        if (cell >= 0) functions |= 1 << cell;
        if (at !== next) continue;
        if (cell >= 0) heads |= 1 << (cell + place);
        next += cell < 0 ? 1 : cell >> SYMBOL_BITS;
        if (predicate !== Sym.Equal) place += 11;
      }
    }
    this.literals = literals;
    this.atomCells = atomCells;
    this.holding = holding;
    this.failing = failing;
    this.functions = functions;
    this.heads = heads;
  }

  /** False if the clause cannot subsume the other one, even with one literal's sign changed. */
  mayFitInto(other: SubsumptionFeatures): boolean {
    if ((this.functions & ~other.functions) | (this.heads & ~other.heads)) return false;
    if (this.literals > other.literals || this.atomCells > other.atomCells) return false;
    const holding = this.holding & ~other.holding;
    const failing = this.failing & ~other.failing;
    const missing = holding | failing;
    return (missing & (missing - 1)) === 0 && ((holding & ~other.failing) | (failing & ~other.holding)) === 0;
  }
}
