import type { Budget } from "../../../../base/budget.js";
import { compare } from "../../../../formula/rational.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import { holds, termAt, type Case, type Condition, type IntervalStructure } from "./interval-structure.js";
import { fixed, substituted } from "./linear.js";
import { BOTTOM, TOP, isPoint, order, type Piece, type Quantity } from "./sweep.js";

/** Up to this many cases are simply tried in turn. */
const FEW_CASES = 4;

/** The cases that may apply once the pieces of the first arguments are known, and the same for each piece of the next. */
interface Shortlist {
  readonly cases: readonly Case[];
  readonly next: Map<Piece, Shortlist>;
}

/** Applies the predicates and functions of a structure to its individuals. */
export class Interpretation {
  private readonly shortlists = new Map<SymbolId, Shortlist>();

  constructor(
    private readonly structure: IntervalStructure,
    private readonly budget: Budget,
  ) {}

  /** The first case that applies gives the value. */
  apply(symbol: SymbolId, args: readonly Quantity[]): Quantity {
    if (symbol === EQUALS && order(args[0], args[1]) === 0) return TOP;
    for (const { conditions, value } of this.casesFor(symbol, args)) {
      this.budget.poll(8 + 4 * conditions.length);
      if (conditions.every((condition) => holds(condition, args))) return termAt(value, args);
    }
    return BOTTOM;
  }

  private casesFor(symbol: SymbolId, args: readonly Quantity[]): readonly Case[] {
    let list = this.shortlists.get(symbol);
    if (!list) this.shortlists.set(symbol, (list = { cases: this.structure.cases.get(symbol) ?? [], next: new Map() }));
    for (let place = 0; place < args.length && list.cases.length > FEW_CASES; place++) {
      const piece = this.pieceOf(args[place]);
      const { cases, next }: Shortlist = list;
      if (!next.has(piece)) {
        this.budget.poll(8 * cases.length);
        const possible = cases.filter(({ conditions }) => !conditions.some((test) => excludes(test, place, piece)));
        next.set(piece, { cases: possible, next: new Map() });
      }
      list = next.get(piece) as Shortlist;
    }
    return list.cases;
  }

  /** The first piece that the individual does not lie beyond. */
  private pieceOf(individual: Quantity): Piece {
    const { individuals } = this.structure;
    let [low, high] = [0, individuals.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const sign = order(individual, fixed(individuals[middle].to));
      if (sign > 0 || (sign === 0 && !isPoint(individuals[middle]))) low = middle + 1;
      else high = middle;
    }
    return individuals[low];
  }
}

/** Whether the condition speaks only of this argument, and is surely false in all of the piece. */
function excludes({ left, relation, right }: Condition, place: number, { from, to }: Piece): boolean {
  if ((left.variable ?? place) !== place || (right.variable ?? place) !== place) return false;
  const [start, end] = [from, to].map((at) =>
    compare(substituted(left, fixed(at)).plus, substituted(right, fixed(at)).plus),
  );
  return relation === "<" ? start >= 0 && end >= 0 : start + end !== 0;
}
