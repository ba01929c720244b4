import { Sort } from "../../../clauses/terms.js";
import type { CalculusOptions } from "../strategy/settings.js";
import { ActiveClause } from "../terms/active-clause.js";
import { after, isEquation, second, sideOf, Sym, SYMBOL_MASK, symbolAt } from "../terms/cells.js";
import { KnuthBendixOrdering } from "../terms/ordering.js";
import { isOpaque, type ClauseSignature } from "../terms/signature.js";
import { TermIndex } from "./term-index.js";

/**
 * An index entry has a clause's id and a number, its detail, which says where in the clause the term is. The low bits
 * hold the literal's position, and the next ones an equation's side or a subterm's position. `OPAQUE` marks a subterm
 * below a symbol for which `isOpaque` holds.
 */
export const DETAIL_BITS = 14;
export const DETAIL_MASK = (1 << DETAIL_BITS) - 1;
export const OPAQUE = 1 << (2 * DETAIL_BITS);

const MAX_EXTENSIONAL = 12;

/**
 * The clauses that have been chosen for inferences, with the indexes that find their partners. Every thread keeps its
 * own copy, and all copies are alike.
 */
export class ActiveSet {
  readonly clauses: ActiveClause[] = [];
  readonly ordering: KnuthBendixOrdering;
  /**
   * Chaining joins `s < m` with `m < t`. `highs` has the eligible m of the first kind, and `lows` those of the second.
   */
  readonly highs: TermIndex;
  readonly lows: TermIndex;
  /**
   * For superposition: `sources` has the eligible sides of equations, and `targets` the subterms that they may replace.
   */
  readonly sources: TermIndex;
  readonly targets: TermIndex;
  /** The sides of unit equations that rewrite. */
  readonly rewriters: TermIndex;
  /** For subsumption: the most specific literal of each unit clause, and of each longer one. */
  readonly unitKeys: TermIndex;
  readonly keys: TermIndex;
  /** Clauses with a literal `w < (X = Y)`, such as extensionality, and short goals with a failing `s = t`. */
  readonly extensional: [ActiveClause, number][] = [];
  readonly disequations: [ActiveClause, number][] = [];

  constructor(
    readonly signature: ClauseSignature,
    readonly calculus: CalculusOptions,
    private readonly hasEquations: boolean,
  ) {
    this.ordering = new KnuthBendixOrdering(signature);
    this.highs = this.newIndex();
    this.lows = this.newIndex();
    this.sources = this.newIndex();
    this.targets = this.newIndex();
    this.rewriters = this.newIndex();
    this.unitKeys = this.newIndex();
    this.keys = this.newIndex();
  }

  newIndex(): TermIndex {
    const { clauses } = this;
    return new TermIndex(this.signature.arities, (id) => clauses[id].retired);
  }

  add(cells: Int32Array, variables: number, fromGoal: boolean): ActiveClause {
    const clause = new ActiveClause(this.clauses.length, cells, variables, fromGoal);
    const { id, literals, eligible } = clause;
    this.clauses.push(clause);
    clause.chooseEligible(this.signature, this.ordering, this.calculus);
    literals.forEach((literal, i) => {
      if (eligible[i] === 0) return;
      const sign = symbolAt(cells, literal);
      if (sign === Sym.Less) {
        if (eligible[i] & 1) this.lows.add(cells, literal + 1, id, literal);
        if (eligible[i] & 2) this.highs.add(cells, second(cells, literal), id, literal);
      } else if (!isEquation(cells, literal)) {
        (sign === Sym.Holds ? this.highs : this.lows).add(cells, literal + 1, id, literal);
      } else if (sign === Sym.Holds) {
        for (let side = 0; side < 2; side++) {
          if (!(eligible[i] & (1 << side))) continue;
          const left = sideOf(cells, literal, side);
          this.sources.add(cells, left, id, literal | (side << DETAIL_BITS));
          if (literals.length === 1 && cells[left] >= 0) this.rewriters.add(cells, left, id, side);
        }
      }
      this.forEachTarget(clause, i, (at, detail) => this.targets.add(cells, at, id, detail));
    });
    if (!this.calculus.complete && this.hasEquations) this.noteEquations(clause);
    addKey(literals.length === 1 ? this.unitKeys : this.keys, clause, literals[0]);
    return clause;
  }

  /** Notes the clause if extensionality resolution can use it. */
  private noteEquations(clause: ActiveClause): void {
    const { cells, literals } = clause;
    const equations = literals.filter((literal) => isEquation(cells, literal));
    if (equations.length !== 1) return;
    const [literal] = equations;
    const variables = Number(cells[literal + 2] < 0) + Number(cells[sideOf(cells, literal, 1)] < 0);
    if (symbolAt(cells, literal) === Sym.Fails) {
      if (variables === 0 && clause.fromGoal && literals.length <= 2) this.disequations.push([clause, literal]);
    } else if (variables === 2 && literals.length <= 5 && this.extensional.length < MAX_EXTENSIONAL) {
      this.extensional.push([clause, literal]);
    }
  }

  /** Visits the individuals, other than variables, in the eligible part of the clause's i-th literal. */
  forEachTarget(clause: ActiveClause, i: number, visit: (at: number, detail: number) => void): void {
    if (!this.hasEquations) return;
    const { signature } = this;
    const { cells } = clause;
    const literal = clause.literals[i];
    const isOrder = symbolAt(cells, literal) === Sym.Less;
    const parent = isOrder ? literal : literal + 1;
    const hasSides = isOrder || isEquation(cells, literal);
    const from = hasSides && !(clause.eligible[i] & 1) ? second(cells, parent) : parent + 1;
    const to = hasSides && !(clause.eligible[i] & 2) ? second(cells, parent) : after(cells, parent);
    let opaqueEnd = isOrder || isOpaque(signature, cells[parent]) ? to : 0;
    for (let at = from; at < to; at++) {
      if (cells[at] < 0) continue;
      const isBelowOpaque = at < opaqueEnd;
      if (!isBelowOpaque && isOpaque(signature, cells[at])) opaqueEnd = after(cells, at);
      if (signature.sorts[cells[at] & SYMBOL_MASK] !== Sort.Individual) continue;
      visit(at, literal | (at << DETAIL_BITS) | (isBelowOpaque ? OPAQUE : 0));
    }
  }
}

/** The term by which a literal is found, whatever its sign and threshold. */
export function keyOf(cells: Int32Array, literal: number): number {
  return symbolAt(cells, literal) === Sym.Less ? literal : literal + 1;
}

/** Indexes a literal by its key. Equations and order literals are entered in both directions. */
export function addKey(index: TermIndex, { cells, id }: ActiveClause, literal: number): void {
  const key = keyOf(cells, literal);
  index.add(cells, key, id, 0);
  if (key === literal || isEquation(cells, literal)) index.add(cells, key, id, 0, true);
}
