import { IntList } from "../../../../../base/arrays.js";
import { Sort } from "../../../clauses/terms.js";
import { addKey, DETAIL_BITS, DETAIL_MASK, keyOf, OPAQUE } from "../indexes/active.js";
import { SUBSUMED, UNRELATED } from "../indexes/subsumption.js";
import { Retrieval, type TermIndex } from "../indexes/term-index.js";
import type { ClauseDeriver } from "../rules/deriver.js";
import type { ActiveClause } from "../terms/active-clause.js";
import { after, isEquation, second, sideOf, Sym, SYMBOL_MASK, symbolAt } from "../terms/cells.js";
import { isOpaque } from "../terms/signature.js";
import type { ForwardSimplifier } from "./forward.js";

/** Backward simplification: finds the active clauses that a new one subsumes, shortens or rewrites. */
export class BackwardSimplifier {
  private readonly literals: TermIndex;
  private readonly subterms: TermIndex;
  private readonly found = new IntList();
  /** For each clause, the last new clause that was tested against it. An index may return a clause several times. */
  private readonly testedBy: number[] = [];

  constructor(
    private readonly deriver: ClauseDeriver,
    private readonly simplifier: ForwardSimplifier,
    private readonly hasEquations: boolean,
  ) {
    this.literals = deriver.active.newIndex();
    this.subterms = deriver.active.newIndex();
  }

  /**
   * Retires the clauses that the new one makes redundant, and indexes it. `retired` is called for each of them, with
   * whether it is to come back in a simpler form.
   */
  add(clause: ActiveClause, retired: (old: ActiveClause, isSimplified: boolean) => void): void {
    const { deriver, found, testedBy } = this;
    const { clauses } = deriver.active;
    const { cells, literals } = clause;
    const retire = (old: ActiveClause, isSimplified: boolean): void => {
      old.retired = true;
      retired(old, isSimplified);
    };
    found.length = 0;
    this.literals.find(cells, keyOf(cells, literals[0]), Retrieval.Instances, found);
    for (let i = 0; i < found.length; i += 2) {
      const old = clauses[found.items[i]];
      if (testedBy[old.id] === clause.id || !clause.features.mayFitInto(old.features)) continue;
      testedBy[old.id] = clause.id;
      const relation = deriver.relate(clause, old);
      if (relation !== UNRELATED) retire(old, relation !== SUBSUMED);
    }
    const isUnitEquation = literals.length === 1 && symbolAt(cells, 0) === Sym.Holds && isEquation(cells, 0);
    for (let side = 0; side < 2 && isUnitEquation; side++) {
      if (!(clause.eligible[0] & (1 << side)) || cells[sideOf(cells, 0, side)] < 0) continue;
      found.length = 0;
      this.subterms.find(cells, sideOf(cells, 0, side), Retrieval.Instances, found);
      for (let i = 0; i < found.length; i += 2) {
        const old = clauses[found.items[i]];
        const detail = found.items[i + 1];
        const at = (detail >> DETAIL_BITS) & DETAIL_MASK;
        if (old.retired) continue;
        if (this.simplifier.rewrites(clause, side, old, detail & DETAIL_MASK, at, detail >= OPAQUE)) retire(old, true);
      }
    }
    testedBy.push(-1);
    for (const literal of literals) {
      addKey(this.literals, clause, literal);
      if (this.hasEquations) this.addSubterms(clause, literal);
    }
  }

  private addSubterms({ cells, id }: ActiveClause, literal: number): void {
    const { signature } = this.deriver.active;
    const thresholds = symbolAt(cells, literal) === Sym.Less ? literal : second(cells, literal);
    let opaqueEnd = 0;
    for (let at = literal + 1; at < after(cells, literal); at++) {
      if (cells[at] < 0) continue;
      const isBelowOpaque = at < opaqueEnd || at >= thresholds;
      if (!isBelowOpaque && isOpaque(signature, cells[at])) opaqueEnd = after(cells, at);
      if (signature.sorts[cells[at] & SYMBOL_MASK] !== Sort.Individual) continue;
      this.subterms.add(cells, at, id, literal | (at << DETAIL_BITS) | (isBelowOpaque ? OPAQUE : 0));
    }
  }
}
