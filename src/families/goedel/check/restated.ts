import type { Budget } from "../../../base/budget.js";
import { Partition } from "../../../base/partition.js";
import type { Task } from "../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { Rejection, demand, parseLine } from "../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsIn } from "./assumptions.js";
import { CertificateFormulas } from "./certificate-formulas.js";
import { fragmentOf } from "./fragment.js";
import { sidesOf } from "./interchangeable-values.js";
import { checkOrderRefutation } from "./order-refutation.js";

const FIXED_ARITY_CONNECTIVES = [Kind.Implies, Kind.Delta, Kind.Inv, Kind.Less, Kind.AtMost];

/**
 * Verifies a certificate of the kind `restated` (docs/internals/certificate-format.md). It shows that some formulas
 * have equal values in every countermodel, restates the problem by putting equals for equals, and refutes the new
 * problem. So `p <-> q & r |- p -> q` may become `q & r |- q`.
 */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  demand(fragmentOf(problem).propositional, "only a propositional problem can be restated");
  const table = new CertificateFormulas(problem.formulas);
  const equals = new EqualFormulas(problem);
  for (let start = 0, end: number, number = 2; (end = lines.indexOf("\n", start)) >= 0; start = end + 1, number++) {
    let restated: GoedelProblem | undefined;
    try {
      const line = parseLine(lines.slice(start, end));
      demand(Array.isArray(line), "a line is not a list");
      if (line[0] === "equivalence") equals.takeEquivalence(table.formula(line[1]));
      else if (line[0] === "congruent") equals.takeCongruence(table.formula(line[1]), table.formula(line[2]));
      else if (line[0] === "problem" && Array.isArray(line[1])) {
        restated = equals.restated(
          line[1].map((position) => table.formula(position)),
          table.formula(line[2]),
        );
      } else demand(table.declare(line, problem.logic), "a step has an unknown rule");
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`line ${number}: ${error.message}`) : error;
    }
    if (restated) return yield* checkOrderRefutation(restated, lines.slice(end + 1), budget, {}, number + 1);
    if (budget.due(8 + end - start)) yield;
  }
  throw new Rejection("the steps do not reach a restated problem");
}

/** Classes of formulas that have one value wherever the premises and antecedents have the value 1. */
class EqualFormulas {
  private readonly formulas: Formulas;
  private readonly classes = new Partition();
  private readonly assumptions: Formula[];
  private readonly conclusion: Formula;
  /** The assumptions and their conjuncts, to any depth: all have the value 1. */
  private readonly conjuncts: Set<Formula>;

  constructor(private readonly problem: GoedelProblem) {
    const { antecedents, conclusion } = assumptionsIn(problem);
    this.formulas = problem.formulas;
    this.assumptions = [...problem.premises, ...antecedents];
    this.conclusion = conclusion;
    this.conjuncts = new Set(this.assumptions);
    for (const formula of this.conjuncts) {
      if (this.formulas.kind(formula) === Kind.And)
        for (const part of this.formulas.args(formula)) this.conjuncts.add(part);
    }
  }

  /** `A <-> B` and `A == B` are 1 only if A and B are equal. */
  takeEquivalence(formula: Formula): void {
    const { formulas } = this;
    const sides = sidesOf(formulas, formula, Kind.Implies) ?? sidesOf(formulas, formula, Kind.AtMost);
    const isAssumed = formulas.kind(formula) === Kind.And && this.conjuncts.has(formula);
    demand(sides && isAssumed, "the problem does not assume this equivalence");
    this.classes.join(sides[0], sides[1]);
  }

  takeCongruence(formula: Formula, other: Formula): void {
    demand(this.isCongruent(formula, other), "the step does not follow by its rule");
    this.classes.join(formula, other);
  }

  restated(premises: Formula[], goal: Formula): GoedelProblem {
    const assumed = this.classesOf(this.assumptions);
    demand(
      premises.every((premise) => assumed.has(this.classes.rootOf(premise))),
      "a new premise equals no premise or antecedent",
    );
    demand(this.isEqual(goal, this.conclusion), "the new goal does not equal the goal");
    return { ...this.problem, premises, premiseLabels: [], focus: [], goal };
  }

  /** One connective gives equal values for equal parts, and A → A and A ≤ A are 1. */
  private isCongruent(formula: Formula, other: Formula): boolean {
    const { formulas } = this;
    const kind = formulas.kind(formula);
    if (kind === Kind.And || kind === Kind.Or) return this.isSameJunction(kind, formulas.args(formula), other);
    if (!FIXED_ARITY_CONNECTIVES.includes(kind)) return false;
    const parts = formulas.args(formula);
    if (other === TRUE) return (kind === Kind.Implies || kind === Kind.AtMost) && this.isEqual(parts[0], parts[1]);
    return formulas.kind(other) === kind && parts.every((part, at) => this.isEqual(part, formulas.arg(other, at)));
  }

  /**
   * Whether `other` equals the conjunction or disjunction of these parts. Order and repetition do not matter. In a
   * conjunction `true` may be dropped and `false` makes the whole false, and in a disjunction the reverse.
   */
  private isSameJunction(kind: Kind, parts: Formula[], other: Formula): boolean {
    const { formulas, classes } = this;
    const [neutral, absorbing] = kind === Kind.And ? [TRUE, FALSE] : [FALSE, TRUE];
    const own = this.classesOf([neutral, ...parts]);
    const hasClassesOf = (others: Formula[]): boolean =>
      this.classesOf([neutral, ...others]).size === own.size && others.every((each) => own.has(classes.rootOf(each)));
    if (other === absorbing && own.has(classes.rootOf(absorbing))) return true;
    return hasClassesOf([other]) || (formulas.kind(other) === kind && hasClassesOf(formulas.args(other)));
  }

  private isEqual(first: Formula, second: Formula): boolean {
    return this.classes.rootOf(first) === this.classes.rootOf(second);
  }

  private classesOf(members: readonly Formula[]): Set<Formula> {
    return new Set(members.map((member) => this.classes.rootOf(member)));
  }
}
