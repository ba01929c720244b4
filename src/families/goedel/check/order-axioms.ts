import { Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { negation, type Fact, type OrderFacts } from "./order-facts.js";

const MAX_LOCAL_LITERALS = 6;

/**
 * The rules for clauses that hold in every model. Each takes the negations of its clause's literals, as facts, and says
 * whether the rule shows them to be impossible. Below, ◁ is ≤ or <, and the same throughout a clause.
 */
export class OrderAxioms {
  private readonly parts = new Map<Formula, Set<Formula>>();

  constructor(
    private readonly formulas: Formulas,
    private readonly order: OrderFacts,
  ) {}

  /**
   * An implication, `delta` or comparison F is 1 if its condition holds, and has its other value if not. The facts must
   * be impossible in both cases. For F = `p -> q` this gives the clause `p ≤ q ∨ F ≤ q`.
   */
  cases(facts: Fact[], formula: Formula): boolean {
    const definition = this.order.definition(formula);
    if (!definition || facts.length === 0 || facts.length > MAX_LOCAL_LITERALS) return false;
    const { condition, otherwise } = definition;
    const known = this.withEquivalents(facts, [facts[0].small, facts[0].large, condition.small, condition.large]);
    const isImpossible = (given: Fact, value: Formula): boolean =>
      this.order.isImpossible([
        ...known,
        given,
        { small: formula, large: value, strict: 0 },
        { small: value, large: formula, strict: 0 },
      ]);
    return isImpossible(condition, TRUE) && isImpossible(negation(condition), otherwise);
  }

  /**
   * `inv` reverses the order: X ◁ Y gives `inv Y` ◁ `inv X`. The facts must be impossible together with these images.
   */
  mirror(facts: Fact[]): boolean {
    if (facts.length > MAX_LOCAL_LITERALS) return false;
    const once = facts.map((fact) => this.order.mirrored(fact));
    const twice = once.map((fact) => this.order.mirrored(fact));
    const all = [...facts, ...once, ...twice];
    return this.order.isImpossible(all) || all.some((fact) => all.some((other) => this.isSame(fact, negation(other))));
  }

  /**
   * A disjunction is at least each of its parts A, and a conjunction at most:
   *
   *   (… | A | …) ◁ Y  gives  A ◁ Y          X ◁ (… & A & …)  gives  X ◁ A
   *
   * The first fact is the hypothesis, and the second denies the conclusion.
   */
  bound([fact, denial]: Fact[], part: Formula): boolean {
    if (!denial) return false;
    return (
      (this.hasPart(fact.small, Kind.Or, part) && this.isSame({ ...fact, small: part }, negation(denial))) ||
      (this.hasPart(fact.large, Kind.And, part) && this.isSame({ ...fact, large: part }, negation(denial)))
    );
  }

  /**
   * A conjunction or disjunction equals one of its parts:
   *
   *   (A₁ & … & Aₙ) ◁ Y  gives  Aᵢ ◁ Y for some i          X ◁ (A₁ | … | Aₙ)  gives  X ◁ Aᵢ for some i
   *
   * The first fact is the hypothesis, and the others deny the conclusion for each i in order.
   */
  choice([fact, ...denials]: Fact[], formula: Formula): boolean {
    const kind = this.formulas.kind(formula);
    if (!fact || (kind !== Kind.And && kind !== Kind.Or) || denials.length !== this.formulas.arity(formula))
      return false;
    const side = kind === Kind.And ? "small" : "large";
    const isDenied = (denial: Fact, at: number): boolean =>
      this.isSame({ ...fact, [side]: this.formulas.arg(formula, at) }, negation(denial));
    return fact[side] === formula && denials.every(isDenied);
  }

  isSame(first: Fact, second: Fact): boolean {
    const [a, b] = [this.order.normal(first), this.order.normal(second)];
    return a.small === b.small && a.large === b.large && a.strict === b.strict;
  }

  /** The facts, and `1 ≤ F` or `F < 1` for each of these formulas where a fact says the same in other words. */
  private withEquivalents(facts: Fact[], formulas: Formula[]): Fact[] {
    const known = [...facts];
    for (const formula of formulas) {
      if (!this.order.definition(formula)) continue;
      const holds = { small: TRUE, large: formula, strict: 0 };
      for (const form of [holds, negation(holds)]) if (facts.some((fact) => this.isSame(fact, form))) known.push(form);
    }
    return known;
  }

  private hasPart(formula: Formula, kind: Kind, part: Formula): boolean {
    if (this.formulas.kind(formula) !== kind) return false;
    if (!this.parts.has(formula)) this.parts.set(formula, new Set(this.formulas.args(formula)));
    return this.parts.get(formula)?.has(part) === true;
  }
}
