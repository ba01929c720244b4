import type { Budget } from "../../../../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import { OpenFormulas } from "../open-formulas.js";

/**
 * A ground formula that may be taken to have the value 1. The checker rebuilds it from the rule's name and the two
 * lists of arguments.
 */
export interface GroundAxiom {
  formula: Formula;
  rule: string;
  formulas: Formula[];
  numbers?: number[];
}

export interface FailingGoal extends GroundAxiom {
  /** Every branch of the goal ends in `false`, so the axiom says only that some antecedents have the value 1. */
  isNegative: boolean;
  /** The constant that each `forall` on a branch was given. */
  opened: Map<Formula, Term>;
}

/**
 * Builds the ground axioms, with one method for each rule of docs/internals/instances.md. Below, Q is a closed
 * quantified formula, and A is its body with terms in place of the variables.
 */
export class GroundAxioms extends OpenFormulas {
  constructor(
    formulas: Formulas,
    private readonly sharedBudget: Budget,
  ) {
    super(formulas, sharedBudget);
  }

  /** The variables of the run of like quantifiers that starts at `node`, outermost first, and what follows it. */
  binders(node: Formula): { variables: SymbolId[]; body: Formula } {
    const { formulas } = this;
    const variables: SymbolId[] = [];
    let body = node;
    for (; formulas.kind(body) === formulas.kind(node); body = formulas.arg(body, 0))
      variables.push(formulas.label(body));
    return { variables, body };
  }

  /** What follows the first quantifier, with the term for its variable. */
  opened(quantified: Formula, term: Term): Formula {
    return this.substitute(this.formulas.arg(quantified, 0), [this.formulas.label(quantified)], [term]);
  }

  bodyAt(quantified: Formula, terms: readonly Term[]): Formula {
    const { variables, body } = this.binders(quantified);
    // The innermost binder of a variable is the one that counts.
    return this.substitute(body, variables.reverse(), terms.toReversed());
  }

  /**
   * An infimum is a lower bound, and a supremum an upper one.
   *
   *   ∀: Q ≤ A          ∃: A ≤ Q
   */
  instance(quantified: Formula, terms: readonly Term[], body: Formula): GroundAxiom {
    const formula = this.compared(Kind.AtMost, quantified, quantified, body);
    return { formula, rule: "instance", formulas: [quantified, ...terms] };
  }

  /**
   * An infimum can be approached: if the bound b lies above it, some instance lies below b. The constants of A are new.
   *
   *   ∀: b ≤ Q or A < b          ∃: Q ≤ b or b < A
   */
  witness(quantified: Formula, constants: readonly Term[], body: Formula, bound: Formula): GroundAxiom {
    const formula = this.formulas.or([
      this.compared(Kind.AtMost, quantified, bound, quantified),
      this.compared(Kind.Less, quantified, body, bound),
    ]);
    return { formula, rule: "witness", formulas: [quantified, bound, ...constants] };
  }

  /**
   * With finitely many truth values, some instance has the value of Q. The constants of A are new.
   *
   *   ∀: A ≤ Q          ∃: Q ≤ A
   */
  attained(quantified: Formula, constants: readonly Term[], body: Formula): GroundAxiom {
    const formula = this.compared(Kind.AtMost, quantified, body, quantified);
    return { formula, rule: "attained", formulas: [quantified, ...constants] };
  }

  /**
   * If a plain problem has a countermodel, it has one where each `exists` of the value 1 has an instance of the value
   * 1.
   *
   *   ∃: Q < 1 or A
   */
  rootWitness(quantified: Formula, constants: readonly Term[], body: Formula): GroundAxiom {
    const formula = this.formulas.or([this.formulas.binary(Kind.Less, quantified, TRUE), body]);
    return { formula, rule: "root-witness", formulas: [quantified, ...constants] };
  }

  /**
   * Says that the goal of a plain problem fails, more strongly than `goal < 1` does. A branch leads from the goal into
   * one part of each `&`, into the consequent of each `->` and through each `forall`, whose variable becomes a new
   * constant. On some branch, the antecedents have the value 1 and the end has not. For example:
   *
   *   forall x. p(x) -> q(x) & r     gives     (p(w) & q(w) < 1) | (p(w) & r < 1)
   *
   * The kth quantifier of every branch gets the same constant.
   */
  failingGoal(goal: Formula, newConstant: () => Term): FailingGoal {
    const { formulas } = this;
    const constants: Term[] = [];
    const ends: Formula[] = [];
    const opened = new Map<Formula, Term>();
    let isNegative = true;
    const both = (given: Formula, more: Formula): Formula => (given === TRUE ? more : formulas.and([given, more]));
    const branches = [{ node: goal, given: TRUE, depth: 0 }];
    for (const { node, given, depth } of branches) {
      this.sharedBudget.poll(16);
      const kind = formulas.kind(node);
      const args = formulas.args(node);
      if (kind === Kind.And) {
        for (const arg of args) branches.push({ node: arg, given, depth });
      } else if (kind === Kind.Implies) {
        branches.push({ node: args[1], given: both(given, args[0]), depth });
      } else if (kind === Kind.Forall) {
        const body = this.opened(node, (constants[depth] ??= newConstant()));
        opened.set(node, constants[depth]);
        branches.push({ node: body, given, depth: depth + 1 });
      } else {
        isNegative &&= node === FALSE;
        ends.push(node === FALSE ? given : both(given, formulas.binary(Kind.Less, node, TRUE)));
      }
    }
    return { formula: formulas.or(ends), rule: "failing-goal", formulas: constants, isNegative, opened };
  }

  equation(left: Term, right: Term): Formula {
    return this.formulas.atom(EQUALS, left <= right ? [left, right] : [right, left]);
  }

  /**
   * Transitivity, along a path of equations between the sides of the conclusion.
   *
   *   (s = u & … & v = t) ≤ (s = t)
   */
  chain(conclusion: Formula, path: readonly Formula[]): GroundAxiom {
    return this.fromHypotheses("chain", conclusion, path);
  }

  /**
   * Congruence, with one equation for each place where the arguments differ.
   *
   *   (s = t & …) ≤ (f(s, …) = f(t, …))          (p(s, …) & s = t & …) ≤ p(t, …)
   */
  congruence(conclusion: Formula, hypotheses: readonly Formula[]): GroundAxiom {
    return this.fromHypotheses("congruence", conclusion, hypotheses);
  }

  /**
   * Weakens a chain or congruence to "if all hypotheses are 1, so is the conclusion". That is a plain clause, for which
   * the solver need not search through the orders of the values.
   */
  atOne(axiom: GroundAxiom): GroundAxiom {
    const { formulas } = this;
    if (axiom.rule !== "chain" && axiom.rule !== "congruence") return axiom;
    const [conclusion, ...hypotheses] = axiom.formulas;
    const below = hypotheses.map((hypothesis) => formulas.binary(Kind.Less, hypothesis, TRUE));
    return { ...axiom, formula: formulas.or([...below, conclusion]), numbers: [1] };
  }

  /** For two distinct objects: ~(s = t). */
  distinct(equation: Formula): GroundAxiom {
    return { formula: this.formulas.not(equation), rule: "distinct", formulas: [equation] };
  }

  /** Under crisp equality: s = t | ~(s = t). */
  crisp(equation: Formula): GroundAxiom {
    return { formula: this.formulas.or([equation, this.formulas.not(equation)]), rule: "crisp", formulas: [equation] };
  }

  private fromHypotheses(rule: string, conclusion: Formula, hypotheses: readonly Formula[]): GroundAxiom {
    const formula = this.formulas.binary(Kind.AtMost, this.formulas.and(hypotheses), conclusion);
    return { formula, rule, formulas: [conclusion, ...hypotheses] };
  }

  /** Compares `left` with `right` by `kind` if the quantified formula is universal, and the other way round if not. */
  private compared(kind: Kind, quantified: Formula, left: Formula, right: Formula): Formula {
    const { formulas } = this;
    return formulas.kind(quantified) === Kind.Forall
      ? formulas.binary(kind, left, right)
      : formulas.binary(kind, right, left);
  }
}
