import { IntList } from "../../../../base/arrays.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";

/**
 * What is said of a formula F on a scale: twice the level of a value c for c ≤ F (F holds there), and one more for F < c
 * (F fails there). With the values 0, ½ and 1, the claims 2 and 5 together say that F is ½.
 */
export type Claim = number;

/**
 * Reduces a claim about a formula to clauses of claims about its parts. In Kripke terms a level is a world: the top
 * level is the root, and level 1 the last world. Below, c⁻ and c⁺ are the values before and after c.
 *
 *   c ≤ A ∧ B    gives  c ≤ A,  and  c ≤ B              c ≤ delta A  gives  1 ≤ A
 *   c ≤ A ∨ B    gives  c ≤ A or c ≤ B                  c ≤ inv A    gives  A ≤ 1 − c
 *   c ≤ A → B    gives  A < c or c ≤ B,  and  c⁻ ≤ A → B
 *   A → B < c    gives  B < c,  and  A → B < 1          c ≤ ¬A       gives  A < 0⁺
 *   A → B < 1    gives  B < d or d⁺ ≤ A,  for each value d
 *
 * The other claims that a formula fails are the duals, and a comparison has the clauses of an implication at the top.
 */
export class LayerRules {
  /** The number of layers. Level 0 is the value 0, and has none. */
  readonly top: number;
  /** The clauses that `unfold` has given, as a formula and a claim for each literal. The caller empties it. */
  readonly parts = new IntList();
  /** The rule of the last clause, and the formula that it works on. */
  rule = ComparisonRule.Order;
  detail: Formula = 0;

  constructor(
    private readonly formulas: Formulas,
    /** Rising, from 0 to 1. */
    readonly values: readonly Rational[],
  ) {
    this.top = values.length - 1;
  }

  /** How many clauses the claim gives. The formula is no atom. */
  clauseCount(node: Formula, claim: Claim): number {
    const { formulas, top } = this;
    const kind = formulas.kind(node);
    const fails = claim & 1;
    const level = claim >> 1;
    switch (kind) {
      case Kind.Constant:
        return +(compare(this.values[level], formulas.value(node)) > 0) ^ fails;
      case Kind.And:
      case Kind.Or:
        return +(kind === Kind.Or) === fails ? formulas.arity(node) : 1;
      case Kind.Implies:
        if (formulas.arg(node, 1) === FALSE) return 1;
        return fails ? (level === top ? top + 1 : 2) : Math.min(level, 2);
      case Kind.Delta:
      case Kind.Inv:
        return 1;
      case Kind.Less:
      case Kind.AtMost:
        return level < top ? 1 : top + (+(kind === Kind.Less) ^ fails);
      default:
        throw unexpectedKind(kind);
    }
  }

  /** Appends one of those clauses to `parts`. */
  unfold(node: Formula, claim: Claim, index: number): void {
    const { formulas, top } = this;
    const kind = formulas.kind(node);
    const fails = claim & 1;
    this.rule = ComparisonRule.Cases;
    this.detail = node;
    switch (kind) {
      case Kind.Constant:
        this.rule = ComparisonRule.Order;
        return;
      case Kind.And:
      case Kind.Or:
        if (+(kind === Kind.Or) === fails) {
          this.rule = ComparisonRule.Bound;
          return this.offer((this.detail = formulas.arg(node, index)), claim);
        }
        this.rule = ComparisonRule.Choice;
        for (let i = 0, arity = formulas.arity(node); i < arity; i++) this.offer(formulas.arg(node, i), claim);
        return;
      case Kind.Implies:
        return this.unfoldImplication(node, claim, index);
      case Kind.Delta:
        return this.offer(formulas.arg(node, 0), 2 * top + fails);
      case Kind.Inv:
        this.rule = ComparisonRule.Mirror;
        return this.offer(formulas.arg(node, 0), 2 * top + 3 - claim);
      case Kind.Less:
      case Kind.AtMost:
        if (claim < 2 * top) return this.offer(node, 2 * top + fails);
        return this.order(
          formulas.arg(node, fails),
          formulas.arg(node, 1 - fails),
          +(kind === Kind.Less) ^ fails,
          index,
        );
      default:
        throw unexpectedKind(kind);
    }
  }

  private unfoldImplication(node: Formula, claim: Claim, index: number): void {
    const antecedent = this.formulas.arg(node, 0);
    const consequent = this.formulas.arg(node, 1);
    const failsAtTop = 2 * this.top + 1;
    if (consequent === FALSE) return this.offer(antecedent, 3 - (claim & 1));
    if (claim === failsAtTop) return this.order(consequent, antecedent, 1, index);
    if (index === 1) {
      this.rule = ComparisonRule.Order;
      return this.offer(node, claim & 1 ? failsAtTop : claim - 2);
    }
    if (!(claim & 1)) this.offer(antecedent, claim + 1);
    this.offer(consequent, claim);
  }

  /** Whatever level `small` reaches, `large` reaches too, or the next one if the comparison is strict. */
  private order(small: Formula, large: Formula, strict: number, index: number): void {
    const level = this.top - index;
    if (level > 0) this.offer(small, 2 * level + 1);
    if (level + strict <= this.top) this.offer(large, 2 * (level + strict));
  }

  private offer(node: Formula, claim: Claim): void {
    this.parts.push(node);
    this.parts.push(claim);
  }
}
