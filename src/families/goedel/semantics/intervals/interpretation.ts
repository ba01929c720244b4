import type { Budget } from "../../../../base/budget.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import { holds, pieceAt, spanOf, termAt, type Case, type IntervalStructure } from "./interval-structure.js";
import { BOTTOM, TOP, order, type Quantity } from "./sweep.js";

/** Up to this many cases are simply tried in turn. */
const FEW_CASES = 4;

/** The cases that may apply once the pieces of the first arguments are known, and the same for each piece of the next. */
interface Shortlist {
  readonly cases: readonly Case[];
  next?: Shortlist[];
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
    const { individuals, cases } = this.structure;
    let list = this.shortlists.get(symbol);
    if (!list) this.shortlists.set(symbol, (list = { cases: cases.get(symbol) ?? [] }));
    for (let place = 0; place < args.length && list.cases.length > FEW_CASES; place++) {
      list.next ??= this.byPiece(list.cases, place);
      list = list.next[pieceAt(args[place], individuals)] as Shortlist;
    }
    return list.cases;
  }

  private byPiece(cases: readonly Case[], place: number): Shortlist[] {
    const { individuals } = this.structure;
    const lists = individuals.map(() => ({ cases: [] as Case[] }));
    for (const each of cases) {
      const [first, last] = spanOf(each.conditions, place, individuals);
      for (let piece = first; piece <= last; piece++) lists[piece].cases.push(each);
      this.budget.poll(32 + Math.max(0, last - first));
    }
    return lists;
  }
}
