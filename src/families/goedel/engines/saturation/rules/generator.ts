import { IntList } from "../../../../../base/arrays.js";
import type { Budget } from "../../../../../base/budget.js";
import { DETAIL_BITS, DETAIL_MASK, OPAQUE, type ActiveSet } from "../indexes/active.js";
import { Retrieval, type TermIndex } from "../indexes/term-index.js";
import { ForwardSimplifier } from "../simplification/forward.js";
import { LiteralSelection } from "../strategy/settings.js";
import { BOTH_SIDES, symbolsIn, type ActiveClause } from "../terms/active-clause.js";
import { after, isEquation, same, second, sideOf, Sym, symbolAt, type PackedClause } from "../terms/cells.js";
import { TermComparison } from "../terms/ordering.js";
import { isConstant, isLower } from "../terms/signature.js";
import { ChainSearch } from "./chain-search.js";
import { Conclusions } from "./conclusions.js";
import { ClauseDeriver } from "./deriver.js";
import type { NumberedClause } from "./link-graph.js";
import { InstanceReason, StepKind } from "./steps.js";

/** After this many partial hyperresolvents of one clause, the rest are kept as clauses and finished later. */
const MAX_PARTIALS = 2000;
/** The same happens past this many side premises in one hyperresolution, which bounds the recursion. */
const MAX_SATELLITES = 200;
/** With fewer active clauses, a chain among them is short enough for chaining. */
const FIRST_CHAIN_SEARCH = 256;

/**
 * Draws all conclusions between a given clause and the active clauses that are no younger than it, and keeps those that
 * are not redundant. This class finds the partners and checks the ordering conditions; `InferenceRules` builds the
 * conclusions.
 */
export class InferenceGenerator {
  readonly deriver: ClauseDeriver;
  readonly simplifier: ForwardSimplifier;
  readonly conclusions: Conclusions;
  /** Conclusions drawn, before filtering. */
  generated = 0;
  /** A measure of the time taken that repeats exactly. */
  work = 0;
  /** Set when the last conclusion kept is the empty clause. */
  refuted = false;
  /** A list of candidates for each depth, since hyperresolution nests its searches for partners. */
  private readonly lists: IntList[] = [];
  private depth = 0;
  private partials = 0;
  private newest = 0;
  private needsSupport = false;

  constructor(
    private readonly active: ActiveSet,
    budget: Budget,
  ) {
    this.deriver = new ClauseDeriver(active, budget);
    this.simplifier = new ForwardSimplifier(this.deriver);
    this.conclusions = new Conclusions(active.signature);
  }

  get hasDroppedClause(): boolean {
    return this.deriver.hasDroppedClause || this.deriver.rules.unifier.overflowed;
  }

  infer(given: ActiveClause): void {
    const { active } = this;
    const { cells, literals, eligible } = given;
    const { attempts } = this.deriver.subsumption;
    this.refuted = false;
    this.newest = given.id;
    this.needsSupport = active.calculus.usesSetOfSupport && !given.fromGoal;
    this.partials = this.depth = 0;
    if (this.isNucleus(given)) {
      this.deriver.startFrom(given.id);
      this.deriver.current.load(given);
      this.hyperresolve(given.fromGoal);
    }
    literals.forEach((literal, i) => {
      if (eligible[i] === 0) return;
      if (symbolAt(cells, literal) === Sym.Less) this.fromOrderLiteral(given, literal, eligible[i]);
      else if (isEquation(cells, literal)) this.fromEquation(given, literal, eligible[i]);
      else this.fromAtom(given, literal);
      if (active.sources.isEmpty) return;
      active.forEachTarget(given, i, (at, target) => {
        this.forEachPartner(active.sources, cells, at, given.id - 1, (x, source) =>
          this.superpose(x, source, given, target),
        );
      });
    });
    this.resolveExtensionality(given);
    // Each time the active clauses have doubled, so that the searches cost little in all.
    if (this.closesChains && given.id >= FIRST_CHAIN_SEARCH && (given.id & (given.id - 1)) === 0)
      this.closeChains(active.clauses.filter(({ id, retired }) => id <= given.id && !retired));
    this.work += this.deriver.subsumption.attempts - attempts;
  }

  /** Searches the input for contradictory chains before any clause is active, and returns the work that it took. */
  closeInputChains(input: readonly Omit<NumberedClause, "id">[]): number {
    this.work = 0;
    if (this.closesChains)
      this.closeChains(
        input.map(({ cells, length, variables, fromGoal }, i) => ({ cells, length, variables, fromGoal, id: ~i })),
      );
    return this.work;
  }

  private get closesChains(): boolean {
    return this.active.calculus.selection === LiteralSelection.All && !this.refuted;
  }

  private closeChains(clauses: readonly NumberedClause[]): void {
    const search = new ChainSearch(this.deriver);
    for (const fromGoal of search.conclusions(clauses)) {
      this.keep(fromGoal);
      if (this.refuted) break;
    }
    this.work += search.work;
  }

  /**
   * From `C[X, Y] ∨ X = Y` and `D ∨ s ≠ t` infer `C[s, t] ∨ D`, whatever the ordering says. It is a superposition from
   * X into s. Without it, showing two sets equal takes a search through everything that is a subset of something.
   */
  private resolveExtensionality(given: ActiveClause): void {
    const { extensional, disequations } = this.active;
    const { rules } = this.deriver;
    if (extensional.length === 0) return;
    const own = disequations.find(([clause]) => clause === given);
    for (const [x, i] of extensional) {
      for (const [y, j] of x === given ? disequations : own ? [own] : []) {
        if (x.retired || y.retired || Math.max(x.id, y.id) > given.id) continue;
        if (!rules.unifyForSuperposition(x, i, 0, y, j, j + 2)) continue;
        rules.superpose(x, i, 0, y, j, j + 2, this.deriver.next);
        this.conclude(x, StepKind.Superpose, y, 2 * i, j, j + 2);
      }
    }
  }

  /** Chaining through the literal's atom, and factoring on it. */
  private fromAtom(given: ActiveClause, literal: number): void {
    const { cells, id } = given;
    const { lows, highs, calculus } = this.active;
    const sign = symbolAt(cells, literal);
    if (sign === Sym.Holds) {
      this.forEachPartner(lows, cells, literal + 1, id, (y, j) => this.chain(given, literal, y, j));
    } else if (!this.isNucleus(given)) {
      this.forEachPartner(highs, cells, literal + 1, id - 1, (x, i) => this.chain(x, i, given, literal));
    }
    if (sign !== (calculus.selection === LiteralSelection.Backward ? Sym.Fails : Sym.Holds)) return;
    given.literals.forEach((other, k) => {
      if (symbolAt(cells, other) !== sign || symbolAt(cells, other + 1) !== symbolAt(cells, literal + 1)) return;
      if (same(cells, literal + 1, cells, other + 1) || (given.eligible[k] !== 0 && other < literal)) return;
      this.factor(given, literal, other);
      if (!same(cells, second(cells, literal), cells, second(cells, other))) this.factor(given, other, literal);
    });
  }

  /** Irreflexivity resolution, and chaining through the eligible sides of a literal without an atom. */
  private fromOrderLiteral(given: ActiveClause, literal: number, sides: number): void {
    const { deriver } = this;
    const { lows, highs, signature } = this.active;
    const { cells, id } = given;
    const high = second(cells, literal);
    if (!isConstant(signature, cells[literal + 1]) && !isConstant(signature, cells[high])) {
      this.instantiate(given, literal + 1, high, InstanceReason.Irreflexivity);
    }
    if (sides & 1) this.forEachPartner(highs, cells, literal + 1, id - 1, (x, i) => this.chain(x, i, given, literal));
    if (!(sides & 2)) return;
    this.forEachPartner(lows, cells, high, id, (y, j) => this.chain(given, literal, y, j));
    if (isLower(signature, cells[high])) {
      deriver.rules.descend(given, literal, deriver.next);
      this.conclude(given, StepKind.Descend, undefined, literal);
    }
  }

  /** Equality resolution on a failing equation; superposition and equality factoring from one that holds. */
  private fromEquation(given: ActiveClause, literal: number, sides: number): void {
    const { deriver } = this;
    const { cells } = given;
    if (symbolAt(cells, literal) === Sym.Fails) {
      this.instantiate(given, literal + 2, sideOf(cells, literal, 1), InstanceReason.Reflexivity);
      return;
    }
    for (let side = 0; side < 2; side++) {
      if (!(sides & (1 << side))) continue;
      const left = sideOf(cells, literal, side);
      const source = literal | (side << DETAIL_BITS);
      this.forEachPartner(this.active.targets, cells, left, given.id, (y, target) =>
        this.superpose(given, source, y, target),
      );
      for (const other of given.literals) {
        if (other === literal || symbolAt(cells, other) !== Sym.Holds || !isEquation(cells, other)) continue;
        for (let otherSide = 0; otherSide < 2; otherSide++) {
          const otherLeft = sideOf(cells, other, otherSide);
          const otherRight = sideOf(cells, other, 1 - otherSide);
          if (!deriver.rules.unifyWithin(given, left, otherLeft) || !this.staysMaximal(given, literal, 0, left))
            continue;
          deriver.rules.factorEquations(given, literal, side, otherRight, deriver.next);
          this.conclude(given, StepKind.FactorEquations, undefined, 2 * literal + side, otherLeft, otherRight);
        }
      }
    }
  }

  private factor(given: ActiveClause, kept: number, absorbed: number): void {
    const { rules } = this.deriver;
    if (!rules.unifyForFactoring(given, kept, absorbed)) return;
    rules.factor(given, kept, absorbed, this.deriver.next);
    this.conclude(given, StepKind.Factor, undefined, kept, absorbed);
  }

  /** Irreflexivity and equality resolution: from `C ∨ s < t` or `C ∨ (s = t) < w` infer Cσ, with σ unifying s and t. */
  private instantiate(given: ActiveClause, s: number, t: number, reason: InstanceReason): void {
    const { rules } = this.deriver;
    if (!rules.unifyWithin(given, s, t)) return;
    rules.instantiate(given, this.deriver.next);
    this.conclude(given, StepKind.Unify, undefined, s, t, reason);
  }

  private chain(x: ActiveClause, i: number, y: ActiveClause, j: number): void {
    const { deriver } = this;
    if (!deriver.rules.unifyForChaining(x, i, y, j) || !this.staysMaximal(x, i, 0) || !this.staysMaximal(y, j, 1))
      return;
    deriver.rules.chain(x, i, y, j, deriver.next);
    if (!this.isNucleus(y)) {
      this.conclude(x, StepKind.ChainUp, y, i, j);
      return;
    }
    deriver.startFrom(y.id);
    deriver.record(StepKind.ChainDown, x.id, j, i);
    if (deriver.advance()) this.hyperresolve(x.fromGoal || y.fromGoal);
  }

  private superpose(x: ActiveClause, source: number, y: ActiveClause, target: number): void {
    const { rules } = this.deriver;
    const i = source & DETAIL_MASK;
    const side = source >> DETAIL_BITS;
    const j = target & DETAIL_MASK;
    const at = (target >> DETAIL_BITS) & DETAIL_MASK;
    if (target & OPAQUE && !rules.isIdentity(x.cells, i)) return;
    if (!rules.unifyForSuperposition(x, i, side, y, j, at)) return;
    if (!this.staysMaximal(x, i, 0, sideOf(x.cells, i, side)) || !this.staysMaximal(y, j, 1, at)) return;
    rules.superpose(x, i, side, y, j, at, this.deriver.next);
    this.conclude(x, StepKind.Superpose, y, 2 * i + side, j, at);
  }

  /** Whether the clause is the main premise of hyperresolution: the one whose failing atoms are chained away. */
  private isNucleus(clause: ActiveClause): boolean {
    return this.active.calculus.selection === LiteralSelection.All && clause.selects && failingAtomIn(clause) >= 0;
  }

  /**
   * Order hyperresolution closes a chain through every failing atom of the current clause, and keeps nothing between:
   *
   *     Cᵢ ∨ sᵢ < Aᵢ  (no atom fails in Cᵢ)      D ∨ A₁' < t₁ ∨ … ∨ Aₙ' < tₙ
   *     ────────────────────────────────────────────────────────────────────
   *                      (D ∨ ⋁ Cᵢ ∨ ⋁ sᵢ < tᵢ)σ
   */
  private hyperresolve(fromGoal: boolean): void {
    const { deriver } = this;
    this.work += deriver.current.length;
    if (!this.simplifier.immediate.simplify()) return;
    const j = failingAtomIn(deriver.current);
    const isTooMuch = ++this.partials > MAX_PARTIALS || this.depth > MAX_SATELLITES;
    if (j < 0 || isTooMuch) {
      this.keep(fromGoal);
      return;
    }
    const { length, variables } = deriver.current;
    const partial: PackedClause = { cells: deriver.current.cells.slice(0, length), length, variables };
    const steps = deriver.derivation.length;
    this.forEachPartner(this.active.highs, partial.cells, j + 1, this.newest, (x, i) => {
      if (!deriver.rules.unifyForChaining(x, i, partial, j) || !this.staysMaximal(x, i, 0)) return;
      deriver.rules.chain(x, i, partial, j, deriver.next);
      deriver.derivation.length = steps;
      deriver.record(StepKind.ChainDown, x.id, j, i);
      if (deriver.advance()) this.hyperresolve(fromGoal || x.fromGoal);
    });
  }

  /** Whether, under the unifier, a literal is still maximal, and the side of an equation around `at` still the greater. */
  private staysMaximal(clause: ActiveClause, literal: number, bank: number, at = -1): boolean {
    const { cells, literals, eligible } = clause;
    if (clause.variables === 0 || symbolAt(cells, literal) === Sym.Less) return true;
    const { ordering } = this.active;
    const scratch = this.deriver.next;
    const hasSides = at >= 0 && isEquation(cells, literal) && eligible[literals.indexOf(literal)] === BOTH_SIDES;
    scratch.clear();
    if (hasSides) {
      scratch.addLiteral(2 * literal + bank);
      if (scratch.overflowed) return true;
      const order = ordering.compare(scratch.cells, 2, scratch.cells, sideOf(scratch.cells, 0, 1));
      if (
        order === TermComparison.Equal ||
        order === (at < sideOf(cells, literal, 1) ? TermComparison.Less : TermComparison.Greater)
      )
        return false;
    }
    for (let k = 0; k < literals.length && !clause.selects; k++) {
      if (eligible[k] === 0 || literals[k] === literal) continue;
      if (scratch.length === 0) scratch.addLiteral(2 * literal + bank);
      const rival = scratch.length;
      scratch.addLiteral(2 * literals[k] + bank);
      if (scratch.overflowed) return true;
      if (ordering.exceeds(scratch.cells, rival, 0)) return false;
      scratch.length = rival;
    }
    return true;
  }

  /** Visits the indexed terms that may unify with the given one, in clauses whose id is at most `newest`. */
  private forEachPartner(
    index: TermIndex,
    cells: Int32Array,
    term: number,
    newest: number,
    visit: (partner: ActiveClause, detail: number) => void,
  ): void {
    const found = (this.lists[this.depth++] ??= new IntList());
    found.length = 0;
    index.find(cells, term, Retrieval.Unifiable, found);
    this.work += found.length;
    for (let i = 0; i < found.length && !this.refuted; i += 2) {
      const partner = this.active.clauses[found.items[i]];
      if (partner.id > newest || (this.needsSupport && !partner.fromGoal)) continue;
      visit(partner, found.items[i + 1]);
      this.deriver.budget.poll(20 + this.deriver.next.length);
    }
    this.depth--;
  }

  /** Records the step that has just built the deriver's next clause, and keeps that clause unless it is redundant. */
  private conclude(
    origin: ActiveClause,
    kind: StepKind,
    partner: ActiveClause | undefined,
    a: number,
    b = 0,
    c = 0,
  ): void {
    const { deriver } = this;
    deriver.startFrom(origin.id);
    deriver.record(kind, partner?.id, a, b, c);
    this.work += deriver.next.length;
    if (deriver.advance()) this.keep(origin.fromGoal || partner?.fromGoal === true);
  }

  private keep(fromGoal: boolean): void {
    const { deriver } = this;
    if (this.refuted || (this.needsSupport && !fromGoal)) return;
    this.generated++;
    this.work += 10;
    if (!this.simplifier.simplify(this.active.calculus.filtersFully)) return;
    this.conclusions.add(deriver, fromGoal);
    this.refuted = deriver.current.length === 0;
  }
}

/** The most specific literal in which a predicate fails, or −1. */
function failingAtomIn({ cells, length }: PackedClause): number {
  let best = -1;
  let bestScore = -Infinity;
  for (let literal = 0; literal < length; literal = after(cells, literal)) {
    if (symbolAt(cells, literal) !== Sym.Fails || isEquation(cells, literal)) continue;
    const symbols = symbolsIn(cells, literal);
    const score = symbols === second(cells, literal) - literal - 1 ? Infinity : symbols;
    if (score <= bestScore) continue;
    best = literal;
    bestScore = score;
  }
  return best;
}
