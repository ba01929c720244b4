import { demand } from "../../../../kernel/certificate/rejection.js";
import { EQUAL, isVariable, type Clause, type Head, type Literal, type Term } from "../first-order/terms.js";
import { atomOf, holds } from "./literals.js";

/** Far above what an engine keeps, and far below where counting would become inexact. */
const MAX_SYMBOLS = 1e9;

interface Weight {
  size: number;
  occurrences: Map<Term, number>;
}

/** The certificate's Knuth-Bendix ordering, in which every symbol weighs 1. Each "greater" holds in all instances. */
export class Ordering {
  private readonly ranks = new Map<Head, { precedence: number; tier: number }>();
  private readonly weights = new Map<Term, Weight>();

  /** The symbol is greater than all that were added before it. */
  add(head: Head, tier: number): void {
    demand(!this.ranks.has(head), "a symbol is ranked twice");
    this.ranks.set(head, { precedence: this.ranks.size, tier });
  }

  isGreater(s: Term, t: Term): boolean {
    while (s !== t) {
      const [own, other] = [this.weightOf(s), this.weightOf(t)];
      for (const [variable, count] of other.occurrences) if ((own.occurrences.get(variable) ?? 0) < count) return false;
      if (own.size !== other.size) return own.size > other.size;
      if (s.head !== t.head) return this.compareRanks(s, t, "precedence") > 0;
      const { args } = t;
      const differing = s.args.findIndex((arg, i) => arg !== args[i]);
      [s, t] = [s.args[differing], args[differing]];
    }
    return false;
  }

  /**
   * Thresholds play no part. Order literals are the least. Then come equations, as the multisets {s, t} if they hold
   * and {s, s, t, t} if they fail. Other atoms compare by tier and then as terms, and failing is above holding.
   */
  exceeds(literal: Literal, other: Literal): boolean {
    const [a, b] = [atomOf(literal), atomOf(other)];
    if (!a || !b) return a !== undefined;
    if (a === b) return !holds(literal) && holds(other);
    if (a.head !== EQUAL && b.head !== EQUAL) {
      const rise = a.head === b.head ? 0 : this.compareRanks(a, b, "tier");
      return rise === 0 ? this.isGreater(a, b) : rise > 0;
    }
    if (a.head !== b.head) return b.head === EQUAL;
    const own = holds(literal) ? [...a.args] : [...a.args, ...a.args];
    const unmatched = (holds(other) ? b.args : [...b.args, ...b.args]).filter(
      (side) => !own.includes(side) || !own.splice(own.indexOf(side), 1),
    );
    return own.length > 0 && unmatched.every((side) => own.some((greater) => this.isGreater(greater, side)));
  }

  /** Whether the literal at this position may be maximal in some instance of the clause. */
  mayBeMaximal(clause: Clause, position: number): boolean {
    return !clause.some((literal) => this.exceeds(literal, clause[position]));
  }

  /** NaN, which is neither above nor below 0, if a head has no rank. Variables have none. */
  private compareRanks(s: Term, t: Term, by: "precedence" | "tier"): number {
    return (this.ranks.get(s.head)?.[by] ?? NaN) - (this.ranks.get(t.head)?.[by] ?? NaN);
  }

  private weightOf(term: Term): Weight {
    let weight = this.weights.get(term);
    if (weight) return weight;
    weight = { size: 1, occurrences: new Map(isVariable(term) ? [[term, 1]] : []) };
    for (const arg of term.args) {
      const { size, occurrences } = this.weightOf(arg);
      weight.size += size;
      for (const [variable, count] of occurrences)
        weight.occurrences.set(variable, count + (weight.occurrences.get(variable) ?? 0));
    }
    demand(weight.size <= MAX_SYMBOLS, `a term has more than ${MAX_SYMBOLS} symbols`);
    this.weights.set(term, weight);
    return weight;
  }
}
