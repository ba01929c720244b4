import type { Budget } from "../../../../base/budget.js";
import { compare, ONE, ZERO, type Rational } from "../../../../formula/rational.js";
import { OperatorForm, MIRROR, Sort, type ClauseLiteral, type ClauseTerm } from "../../clauses/terms.js";
import type { Translation } from "../../clauses/translation.js";

/**
 * What one step has established so far: a graph of facts `s ≤ t` between truth values. A literal `s < t` is known to be
 * false if a path leads from t up to s. docs/internals/first-order-certificates.md defines the terms used here.
 */
export class KnownInequalities {
  private readonly above = new Map<ClauseTerm, Set<ClauseTerm>>();
  /** The keys of `above` whose value is known. */
  private readonly valued = new Map<ClauseTerm, Rational>();

  constructor(
    private readonly translation: Translation,
    private readonly budget: Budget,
  ) {}

  /** The terms that something is known to lie above. */
  get bounded(): ClauseTerm[] {
    return [...this.above.keys()];
  }

  add(low: ClauseTerm, high: ClauseTerm): void {
    this.link(low, high);
    if (this.hasMirrors(low, high)) this.link(this.mirror(high), this.mirror(low));
  }

  /** Records that `s < t` is false. */
  deny(literal: ClauseLiteral): void {
    const [low, high] = this.translation.terms.args(literal);
    this.add(high, low);
  }

  isFalse(literal: ClauseLiteral): boolean {
    const [low, high] = this.translation.terms.args(literal);
    return this.atMost(high, low);
  }

  atMost(low: ClauseTerm, high: ClauseTerm): boolean {
    if (low === high || this.above.get(low)?.has(high) || this.reaches(low, high)) return true;
    return this.hasMirrors(low, high) && this.reaches(this.mirror(high), this.mirror(low));
  }

  private link(low: ClauseTerm, high: ClauseTerm): void {
    this.above.set(low, (this.above.get(low) ?? new Set<ClauseTerm>()).add(high));
    const value = this.valueOf(low);
    if (value) this.valued.set(low, value);
  }

  /** Whether a path leads up from `low` to `high`, through recorded facts and those that always hold. */
  private reaches(low: ClauseTerm, high: ClauseTerm): boolean {
    const { terms, rooted } = this.translation;
    const target = this.valueOf(high);
    const reached = new Set([low]);
    for (const term of reached) {
      const value = this.valueOf(term);
      if (term === high || ((value ?? target) && compare(value ?? ONE, target ?? ZERO) <= 0)) return true;
      const next = this.above.get(term) ?? new Set();
      this.budget.poll(1 + next.size + (value ? this.valued.size : 0));
      for (const other of next) reached.add(other);
      if (value) for (const [other, its] of this.valued) if (compare(value, its) <= 0) reached.add(other);
      if (terms.operatorOf(term)?.form === OperatorForm.Lower) reached.add(terms.arg(term, 0));
      if (rooted && terms.sort(term) === Sort.Threshold) reached.add(terms.root);
    }
    return false;
  }

  /** The value of a constant, a level, `t = t`, or an equation between distinct objects. */
  private valueOf(term: ClauseTerm): Rational | undefined {
    const { terms } = this.translation;
    const operator = terms.operatorOf(term);
    if (operator?.form !== OperatorForm.Equals) return operator?.value;
    const sides = terms.args(term);
    if (sides[0] === sides[1]) return ONE;
    return sides.every((side) => terms.operatorOf(side)?.form === OperatorForm.Object) ? ZERO : undefined;
  }

  private hasMirrors(low: ClauseTerm, high: ClauseTerm): boolean {
    const { terms, rooted } = this.translation;
    return !rooted && !terms.isAtom(low) && !terms.isAtom(high);
  }

  private mirror(term: ClauseTerm): ClauseTerm {
    return this.translation.terms.apply(MIRROR, [term]);
  }
}
