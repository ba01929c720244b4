import type { Budget } from "../../../../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import { OpenFormulas } from "../open-formulas.js";

/** A formula that may be taken to have the value 1, with the rule and arguments that `check/instances.ts` rebuilds it from. */
export interface Axiom {
  formula: Formula;
  rule: string;
  formulas: Formula[];
  numbers?: number[];
}

export interface FailingGoal extends Axiom {
  /** Every branch ends in `false`, so it says only that some formulas are 1. */
  isNegative: boolean;
}

/** The rules of docs/internals/instances.md. Below, Q is a quantified formula and A its body with terms for the variables. */
export class Axioms extends OpenFormulas {
  constructor(
    formulas: Formulas,
    private readonly limits: Budget,
  ) {
    super(formulas, limits);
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

  bodyAt(quantified: Formula, terms: readonly Term[]): Formula {
    const { variables, body } = this.binders(quantified);
    // The innermost binder of a variable is the one that counts.
    return this.substitute(body, variables.reverse(), terms.toReversed());
  }

  /** ∀: Q ≤ A.  ∃: A ≤ Q. */
  instance(quantified: Formula, terms: readonly Term[], body: Formula): Axiom {
    const formula = this.compared(Kind.AtMost, quantified, quantified, body);
    return { formula, rule: "instance", formulas: [quantified, ...terms] };
  }

  /** ∀: b ≤ Q or A < b.  ∃: Q ≤ b or b < A. */
  witness(quantified: Formula, constants: readonly Term[], body: Formula, bound: Formula): Axiom {
    const formula = this.formulas.or([
      this.compared(Kind.AtMost, quantified, bound, quantified),
      this.compared(Kind.Less, quantified, body, bound),
    ]);
    return { formula, rule: "witness", formulas: [quantified, bound, ...constants] };
  }

  /** In a finite logic, ∀: A ≤ Q.  ∃: Q ≤ A. */
  attained(quantified: Formula, constants: readonly Term[], body: Formula): Axiom {
    const formula = this.compared(Kind.AtMost, quantified, body, quantified);
    return { formula, rule: "attained", formulas: [quantified, ...constants] };
  }

  /** In a plain problem, ∃: Q < 1 or A. */
  rootWitness(quantified: Formula, constants: readonly Term[], body: Formula): Axiom {
    const formula = this.formulas.or([this.formulas.binary(Kind.Less, quantified, TRUE), body]);
    return { formula, rule: "root-witness", formulas: [quantified, ...constants] };
  }

  /**
   * In a plain problem, some branch of the goal through `&`, `forall` and consequents has antecedents of the value 1 and
   * an end below 1. The kth quantifier on a branch gets the kth constant.
   */
  failingGoal(goal: Formula, newConstant: () => Term): FailingGoal {
    const { formulas } = this;
    const constants: Term[] = [];
    const ends: Formula[] = [];
    let isNegative = true;
    const both = (given: Formula, more: Formula): Formula => (given === TRUE ? more : formulas.and([given, more]));
    const branches = [{ node: goal, given: TRUE, depth: 0 }];
    for (const { node, given, depth } of branches) {
      this.limits.poll(16);
      const kind = formulas.kind(node);
      const args = formulas.args(node);
      if (kind === Kind.And) {
        for (const arg of args) branches.push({ node: arg, given, depth });
      } else if (kind === Kind.Implies) {
        branches.push({ node: args[1], given: both(given, args[0]), depth });
      } else if (kind === Kind.Forall) {
        const body = this.substitute(args[0], [formulas.label(node)], [(constants[depth] ??= newConstant())]);
        branches.push({ node: body, given, depth: depth + 1 });
      } else {
        isNegative &&= node === FALSE;
        ends.push(node === FALSE ? given : both(given, formulas.binary(Kind.Less, node, TRUE)));
      }
    }
    return { formula: formulas.or(ends), rule: "failing-goal", formulas: constants, isNegative };
  }

  equation(left: Term, right: Term): Formula {
    return this.formulas.atom(EQUALS, left <= right ? [left, right] : [right, left]);
  }

  /** The equations form a path between the sides of the conclusion. */
  chain(conclusion: Formula, path: readonly Formula[]): Axiom {
    return this.fromHypotheses("chain", conclusion, path);
  }

  /** From an equation for each place where the arguments differ: `f(…) = f(…)`, or with `p(…)` first, `p(…)`. */
  congruence(conclusion: Formula, hypotheses: readonly Formula[]): Axiom {
    return this.fromHypotheses("congruence", conclusion, hypotheses);
  }

  /** The weaker form of a chain or congruence that speaks only of the value 1. It needs no search over orders. */
  atOne(axiom: Axiom): Axiom {
    const { formulas } = this;
    if (axiom.rule !== "chain" && axiom.rule !== "congruence") return axiom;
    const [conclusion, ...hypotheses] = axiom.formulas;
    const below = hypotheses.map((hypothesis) => formulas.binary(Kind.Less, hypothesis, TRUE));
    return { ...axiom, formula: formulas.or([...below, conclusion]), numbers: [1] };
  }

  distinct(equation: Formula): Axiom {
    return { formula: this.formulas.not(equation), rule: "distinct", formulas: [equation] };
  }

  crisp(equation: Formula): Axiom {
    return { formula: this.formulas.or([equation, this.formulas.not(equation)]), rule: "crisp", formulas: [equation] };
  }

  private fromHypotheses(rule: string, conclusion: Formula, hypotheses: readonly Formula[]): Axiom {
    const formula = this.formulas.binary(Kind.AtMost, this.formulas.and(hypotheses), conclusion);
    return { formula, rule, formulas: [conclusion, ...hypotheses] };
  }

  /** `left ◁ right` for a universal formula, and the reverse for an existential one. */
  private compared(kind: Kind, quantified: Formula, left: Formula, right: Formula): Formula {
    const { formulas } = this;
    return formulas.kind(quantified) === Kind.Forall
      ? formulas.binary(kind, left, right)
      : formulas.binary(kind, right, left);
  }
}
