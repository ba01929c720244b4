import { IntList, withRoom } from "../../../../../base/arrays.js";
import { Sort } from "../../../clauses/terms.js";
import { keyOf } from "../indexes/active.js";
import { SubsumptionFeatures } from "../indexes/features.js";
import { SUBSUMED, UNRELATED } from "../indexes/subsumption.js";
import { Retrieval, type TermIndex } from "../indexes/term-index.js";
import type { ClauseDeriver } from "../rules/deriver.js";
import { StepKind, STEP_WORDS } from "../rules/steps.js";
import type { ActiveClause } from "../terms/active-clause.js";
import { after, isEquation, second, sideOf, Sym, SYMBOL_MASK, symbolAt, type PackedClause } from "../terms/cells.js";
import { TermComparison } from "../terms/ordering.js";
import { isOpaque } from "../terms/signature.js";
import { ImmediateSimplifier } from "./immediate.js";

/** Forward simplification: rewrites, shortens or drops the current clause with the help of the active ones. */
export class ForwardSimplifier {
  readonly immediate: ImmediateSimplifier;
  /** Hears of each active clause that is about to change the current one, or to make it redundant. */
  beforeUsing: ((id: number) => void) | undefined = undefined;
  private readonly found = new IntList();
  private readonly features = new SubsumptionFeatures();
  private seen = new Int32Array(64);
  private pass = 0;

  constructor(private readonly deriver: ClauseDeriver) {
    this.immediate = new ImmediateSimplifier(deriver);
  }

  /** False if the clause is redundant. Unless `fully`, only units are tried for subsumption. */
  simplify(fully: boolean): boolean {
    const { deriver, immediate } = this;
    const { rewriters, unitKeys, keys } = deriver.active;
    if (!immediate.simplify()) return false;
    while (!rewriters.isEmpty && this.rewriteAll()) if (!immediate.simplify()) return false;
    for (;;) {
      const steps = deriver.derivation.length;
      this.features.read(deriver.current);
      let relation = this.findRelated(unitKeys);
      if (relation === UNRELATED && fully && this.features.literals > 1) relation = this.findRelated(keys);
      if (relation === UNRELATED || relation === SUBSUMED) return relation === UNRELATED;
      deriver.current.remove(relation, after(deriver.current.cells, relation));
      if (!immediate.simplify()) return false;
      if (deriver.derivation.length > steps + STEP_WORDS && !rewriters.isEmpty && this.rewriteAll())
        return this.simplify(fully);
    }
  }

  /**
   * Rewriting: from the unit `u < (l = r)` and `C[lσ]` infer `C[rσ]` in its place, if rσ is the smaller term. Says
   * whether the unit's side rewrites the term at `at`; the result is then in the deriver's `image`.
   */
  rewrites(
    unit: ActiveClause,
    side: number,
    target: PackedClause,
    literal: number,
    at: number,
    isBelowOpaque: boolean,
  ): boolean {
    const { deriver } = this;
    const { ordering, calculus } = deriver.active;
    const { cells } = target;
    if (isBelowOpaque && !deriver.rules.isIdentity(unit.cells, 0)) return false;
    if (!deriver.matchForRewriting(unit, side, target, literal, at)) return false;
    if (unit.oriented === 0 && ordering.compare(cells, at, deriver.image, 0) !== TermComparison.Greater) return false;
    if (!calculus.complete || symbolAt(cells, literal) !== Sym.Holds || !isEquation(cells, literal)) return true;
    // Rewriting makes a clause redundant only if the instance of the unit is smaller than the clause.
    const right = sideOf(cells, literal, 1);
    if (at !== literal + 2 && at !== right) return true;
    if (ordering.compare(cells, at === right ? literal + 2 : right, deriver.image, 0) === TermComparison.Greater)
      return true;
    for (let other = 0; other < target.length; other = after(cells, other)) {
      if (ordering.exceeds(cells, other, literal) && !isEquation(cells, other)) return true;
    }
    return false;
  }

  /** Rewrites the current clause to normal form. False if it is in normal form already. */
  private rewriteAll(): boolean {
    const { current } = this.deriver;
    let changed = false;
    for (let literal = 0; literal < current.length; literal = after(current.cells, literal)) {
      while (this.rewriteOnce(literal)) changed = true;
    }
    return changed;
  }

  private rewriteOnce(literal: number): boolean {
    const { deriver, found } = this;
    const { current, active } = deriver;
    const { signature } = active;
    const { cells } = current;
    const end = after(cells, literal);
    const thresholds = symbolAt(cells, literal) === Sym.Less ? literal : second(cells, literal);
    let opaqueEnd = 0;
    for (let at = literal + 1; at < end; at++) {
      if (cells[at] < 0) continue;
      const isBelowOpaque = at < opaqueEnd || at >= thresholds;
      if (!isBelowOpaque && isOpaque(signature, cells[at])) opaqueEnd = after(cells, at);
      if (signature.sorts[cells[at] & SYMBOL_MASK] !== Sort.Individual) continue;
      found.length = 0;
      active.rewriters.find(cells, at, Retrieval.Generalizations, found);
      for (let i = 0; i < found.length; i += 2) {
        const unit = active.clauses[found.items[i]];
        const side = found.items[i + 1];
        if (!this.rewrites(unit, side, current, literal, at, isBelowOpaque)) continue;
        this.beforeUsing?.(unit.id);
        deriver.record(StepKind.Rewrite, unit.id, literal, at, side);
        deriver.rewrite(literal, at);
        deriver.budget.poll(current.length);
        return true;
      }
    }
    return false;
  }

  /**
   * Looks for a clause that subsumes the current one or resolves a literal away. Answers as `Subsumption.relate` does.
   */
  private findRelated(index: TermIndex): number {
    if (index.isEmpty) return UNRELATED;
    const { deriver, found, features } = this;
    const { current } = deriver;
    const { clauses } = deriver.active;
    const seen = (this.seen = withRoom(this.seen, clauses.length));
    const pass = (this.pass = (this.pass + 1) | 0);
    for (let literal = 0; literal < current.length; literal = after(current.cells, literal)) {
      found.length = 0;
      index.find(current.cells, keyOf(current.cells, literal), Retrieval.Generalizations, found);
      for (let i = 0; i < found.length; i += 2) {
        const id = found.items[i];
        if (seen[id] === pass) continue;
        seen[id] = pass;
        if (!clauses[id].features.mayFitInto(features)) continue;
        const relation = deriver.relate(clauses[id], current);
        if (relation === UNRELATED) continue;
        this.beforeUsing?.(id);
        if (relation !== SUBSUMED) deriver.record(StepKind.SubsumptionResolution, id);
        return relation;
      }
    }
    return UNRELATED;
  }
}
