import type { Budget } from "../../../../base/budget.js";
import { compare, ONE, ZERO, type Rational } from "../../../../formula/rational.js";
import type { Reading } from "./reading.js";
import { EQUAL, isAtom, isThreshold, MIRROR, type Literal, type Term } from "./terms.js";

/**
 * What one step has established so far: a graph of facts `s ≤ t` between truth values. A literal `s < t` is known to be
 * false if a path leads from t up to s. docs/internals/first-order-certificates.md defines the terms used here.
 */
export class KnownInequalities {
  private readonly above = new Map<Term, Set<Term>>();
  /** The keys of `above` whose value is known. */
  private readonly valued = new Map<Term, Rational>();

  constructor(
    private readonly reading: Reading,
    private readonly budget: Budget,
  ) {}

  /** The terms that something is known to lie above. */
  get bounded(): Term[] {
    return [...this.above.keys()];
  }

  add(low: Term, high: Term): void {
    this.link(low, high);
    if (this.hasMirrors(low, high)) this.link(this.mirror(high), this.mirror(low));
  }

  /** Records that `s < t` is false. */
  deny({ args: [low, high] }: Literal): void {
    this.add(high, low);
  }

  isFalse({ args: [low, high] }: Literal): boolean {
    return this.atMost(high, low);
  }

  atMost(low: Term, high: Term): boolean {
    if (low === high || this.above.get(low)?.has(high) || this.reaches(low, high)) return true;
    return this.hasMirrors(low, high) && this.reaches(this.mirror(high), this.mirror(low));
  }

  private link(low: Term, high: Term): void {
    this.above.set(low, (this.above.get(low) ?? new Set<Term>()).add(high));
    const value = this.valueOf(low);
    if (value) this.valued.set(low, value);
  }

  /** Whether a path leads up from `low` to `high`, through recorded facts and those that always hold. */
  private reaches(low: Term, high: Term): boolean {
    const { root, rooted } = this.reading;
    const target = this.valueOf(high);
    const reached = new Set([low]);
    for (const term of reached) {
      const value = this.valueOf(term);
      if (term === high || ((value ?? target) && compare(value ?? ONE, target ?? ZERO) <= 0)) return true;
      const next = this.above.get(term) ?? new Set();
      this.budget.poll(1 + next.size + (value ? this.valued.size : 0));
      for (const other of next) reached.add(other);
      if (value) for (const [other, its] of this.valued) if (compare(value, its) <= 0) reached.add(other);
      if (term.head.kind === "below") reached.add(term.args[0]);
      if (rooted && isThreshold(term)) reached.add(root);
    }
    return false;
  }

  /** The value of a constant, a level, `t = t`, or an equation between distinct objects. */
  private valueOf({ head, args }: Term): Rational | undefined {
    if (head !== EQUAL) return head.value;
    if (args[0] === args[1]) return ONE;
    return args.every((side) => side.head.kind === "object") ? ZERO : undefined;
  }

  private hasMirrors(low: Term, high: Term): boolean {
    return !this.reading.rooted && !isAtom(low) && !isAtom(high);
  }

  private mirror(term: Term): Term {
    return this.reading.terms.apply(MIRROR, [term]);
  }
}
