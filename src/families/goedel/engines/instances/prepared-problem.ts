import { Feature } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, occurring } from "../../../../formula/problem.js";
import { Role } from "../../../../formula/symbols.js";
import type { Context } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import { GroundAxioms, type FailingGoal } from "./axioms.js";
import { schemaOf, type MatchSchema } from "./triggers.js";

/** The problem, with what the classical search and the search in its own logic both need. */
export class PreparedProblem {
  readonly axioms: GroundAxioms;
  readonly features: number;
  /** It has no `delta`, comparison, `inv` or truth constant between 0 and 1. */
  readonly isPlain: boolean;
  readonly failingGoal: FailingGoal | undefined;
  /** The ground terms of the problem, if it has no quantifiers, and otherwise its constants. There is at least one. */
  readonly terms: Term[];
  private readonly schemas = new Map<Formula, MatchSchema>();

  constructor(
    readonly problem: GoedelProblem,
    readonly context: Context,
  ) {
    const { formulas } = problem;
    this.axioms = new GroundAxioms(formulas, context.budget);
    this.features = featuresOf(problem);
    this.isPlain = !(this.features & Feature.NotPlain);
    const marks = occurring(problem);
    const isListed = (node: Term): boolean => !(this.features & Feature.Quantifier) || formulas.arity(node) === 0;
    this.terms = [...marks.keys()].filter(
      (node) => marks[node] && formulas.kind(node) === Kind.Function && isListed(node),
    );
    if (this.isPlain) this.failingGoal = this.axioms.failingGoal(conclusionOf(problem), () => this.newConstant());
    if (this.terms.length === 0) this.terms.push(this.failingGoal?.formulas[0] ?? this.newConstant());
  }

  newConstant(): Term {
    const { formulas } = this.problem;
    return formulas.make(Kind.Function, formulas.symbols.fresh("w", Role.Function, 0));
  }

  schemaOf(quantified: Formula): MatchSchema {
    let schema = this.schemas.get(quantified);
    if (!schema) this.schemas.set(quantified, (schema = schemaOf(this.axioms, quantified)));
    return schema;
  }
}
