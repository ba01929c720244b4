import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Polarity, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons } from "../propositional/comparisons.js";

/**
 * Translates formulas over a finite scale to plain SAT, with one variable for c ≤ F, for each subformula F and each
 * truth value c above 0. The variables of one c are a layer, and its level is the number of c in the scale. With the
 * values 0, ½ and 1, the formula F is ½ if it is true at level 1 and false at level 2.
 *
 * In Kripke terms a layer is a world: the top level is the root, and level 1 the last world. Clauses say what follows
 * from c ≤ F only if F may have to hold (is positive), and what follows from F < c only if it may have to fail.
 */
export class LayerEncoding {
  /** The number of layers. Level 0 is the value 0, and has none. */
  readonly top: number;
  private readonly constants: Formula[];
  /** By formula: its literal at level 1, plus one. Those of the higher levels follow it. */
  private readonly firsts: Int32Array;
  private readonly clause = new IntList();

  constructor(
    private readonly formulas: Formulas,
    private readonly comparisons: Comparisons,
    /** Rising, from 0 to 1. */
    private readonly values: readonly Rational[],
    private readonly polarities: Uint8Array,
  ) {
    this.top = values.length - 1;
    this.constants = values.map((value) => formulas.constant(value));
    this.firsts = new Int32Array(polarities.length);
  }

  /** The literal that says that the formula has at least the value of this level. */
  at(formula: Formula, level: number): Literal {
    if (globalThis.CHECKS_INVARIANTS)
      invariant(level >= 1 && level <= this.top, "only the levels from 1 to the top have literals");
    return (this.firsts[formula] ||= this.newLiterals(formula) + 1) - 1 + 2 * (level - 1);
  }

  /** The level of an atom in the solver's last model. */
  levelOf(atom: Formula): number {
    let level = this.firsts[atom] === 0 ? 0 : this.top;
    while (level > 0 && !this.comparisons.solver.isTrue(this.at(atom, level))) level--;
    return level;
  }

  /** Goes from the top of the formulas down, so that the units of the premises and the goal shorten later clauses. */
  *encode(budget: Budget): Task<void> {
    const { formulas, polarities } = this;
    for (let node = polarities.length - 1; node >= 0; node--) {
      if (polarities[node] === 0) continue;
      for (let level = this.top; level > 0; level--) {
        if (polarities[node] & Polarity.Positive) this.hold(node, level);
        if (polarities[node] & Polarity.Negative) this.fail(node, level);
        if (level > 1 && this.needsPersistence(node)) {
          this.comparisons.add(ComparisonRule.Order, 0, this.at(node, level) ^ 1, this.at(node, level - 1));
        }
        if (budget.due(16 + 8 * formulas.arity(node))) yield;
      }
    }
  }

  /** States that a formula that holds at the top level holds at all lower ones. */
  holdsBelow(formula: Formula): void {
    for (let level = this.top; level > 1; level--) {
      this.comparisons.add(ComparisonRule.Order, 0, this.at(formula, level) ^ 1, this.at(formula, level - 1));
    }
  }

  /**
   * Whether it takes clauses to say that d ≤ F gives c ≤ F for c below d. Other formulas inherit that from their parts.
   */
  private needsPersistence(node: Formula): boolean {
    const kind = this.formulas.kind(node);
    return kind === Kind.Atom || (kind === Kind.Implies && (this.polarities[node] & Polarity.Positive) !== 0);
  }

  private newLiterals(formula: Formula): Literal {
    const first = this.comparisons.unlisted(this.constants[1], formula);
    for (let level = 2; level <= this.top; level++) this.comparisons.unlisted(this.constants[level], formula);
    return first;
  }

  /** The clauses for c ≤ F. */
  private hold(node: Formula, level: number): void {
    const { formulas, comparisons } = this;
    const literal = this.at(node, level);
    if (formulas.kind(node) !== Kind.Implies) return this.unfold(node, level, literal);
    // c ≤ A → B and c ≤ A give c ≤ B.
    comparisons.add(
      ComparisonRule.Cases,
      node,
      literal ^ 1,
      this.at(formulas.arg(node, 0), level) ^ 1,
      this.at(formulas.arg(node, 1), level),
    );
  }

  /** The clauses for F < c. */
  private fail(node: Formula, level: number): void {
    const { formulas, comparisons } = this;
    const literal = this.at(node, level);
    if (formulas.kind(node) !== Kind.Implies) return this.unfold(node, level, literal ^ 1);
    // A → B < c gives B < c; and c ≤ A, unless the implication fails at a later world too.
    comparisons.add(ComparisonRule.Cases, node, literal, this.at(formulas.arg(node, 1), level) ^ 1);
    comparisons.add(
      ComparisonRule.Cases,
      node,
      literal,
      this.at(formulas.arg(node, 0), level),
      level > 1 ? this.at(node, level - 1) ^ 1 : -1,
    );
  }

  /**
   * The kinds whose clauses for c ≤ F and for F < c mirror each other. `literal` is the first, or if it is odd, the
   * second.
   *
   *   c ≤ A ∧ B  gives  c ≤ A, and c ≤ B        c ≤ delta A  gives  1 ≤ A
   *   c ≤ A ∨ B  gives  c ≤ A or c ≤ B          c ≤ inv A    gives  A ≤ 1 − c
   */
  private unfold(node: Formula, level: number, literal: Literal): void {
    const { formulas, comparisons, clause, values } = this;
    const kind = formulas.kind(node);
    const negated = literal & 1;
    switch (kind) {
      case Kind.Atom:
        return;
      case Kind.Constant:
        if (compare(values[level], formulas.value(node)) > 0 !== (negated === 1))
          comparisons.add(ComparisonRule.Order, 0, literal ^ 1);
        return;
      case Kind.And:
      case Kind.Or:
        clause.length = 0;
        clause.push(literal ^ 1);
        for (let i = 0; i < formulas.arity(node); i++) {
          const part = this.at(formulas.arg(node, i), level) ^ negated;
          if ((kind === Kind.Or) === (negated === 1))
            comparisons.add(ComparisonRule.Bound, formulas.arg(node, i), literal ^ 1, part);
          else clause.push(part);
        }
        if (clause.length > 1) comparisons.addAll(ComparisonRule.Choice, node, clause);
        return;
      case Kind.Delta:
        return comparisons.add(
          ComparisonRule.Cases,
          node,
          literal ^ 1,
          this.at(formulas.arg(node, 0), this.top) ^ negated,
        );
      case Kind.Inv:
        return comparisons.add(
          ComparisonRule.Mirror,
          0,
          literal ^ 1,
          this.at(formulas.arg(node, 0), this.top + 1 - level) ^ negated ^ 1,
        );
      case Kind.Less:
      case Kind.AtMost:
        return this.compareArguments(node, level, literal);
      default:
        throw unexpectedKind(kind);
    }
  }

  /** A comparison has one value at all levels. Whatever level A reaches, B reaches too if A ≤ B, and the next if A < B. */
  private compareArguments(node: Formula, level: number, literal: Literal): void {
    const { formulas, comparisons } = this;
    const negated = literal & 1;
    if (level > 1) return comparisons.add(ComparisonRule.Cases, node, literal ^ 1, this.at(node, 1) ^ negated);
    const [small, large] = [formulas.arg(node, negated), formulas.arg(node, 1 - negated)];
    if ((formulas.kind(node) === Kind.Less) === (negated === 1)) {
      for (let each = 1; each <= this.top; each++) {
        comparisons.add(ComparisonRule.Cases, node, literal ^ 1, this.at(small, each) ^ 1, this.at(large, each));
      }
      return;
    }
    for (let each = 0; each <= this.top; each++) {
      comparisons.add(
        ComparisonRule.Cases,
        node,
        literal ^ 1,
        each > 0 ? this.at(small, each) ^ 1 : -1,
        each < this.top ? this.at(large, each + 1) : -1,
      );
    }
  }
}
