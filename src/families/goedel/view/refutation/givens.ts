import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, premiseLabel } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { withAntecedentsAssumed } from "../../semantics/deduction.js";
import type { Reason } from "./legend.js";
import type { Given, ProofDraft } from "./order-proof-writer.js";
import { fails, holds, isSameFact, type ProofLine } from "./proof-lines.js";

/**
 * The reason to show for each source of `given` steps that first-order and modal certificates add
 * (docs/internals/instances.md and docs/internals/modal.md).
 */
const AXIOMS: Record<string, Reason> = {
  instance: "instance",
  witness: "witness",
  attained: "attained",
  "root-witness": "full witness",
  "failing-goal": "failing goal",
  chain: "equality",
  congruence: "equality",
  distinct: "distinct objects",
  crisp: "crisp equality",
  reflexive: "reflexivity",
  uniform: "introspection",
};

/** The lines for what a refutation of a problem may assume. Each is written when it is first needed. */
export class Givens {
  private readonly written = new Map<string, ProofLine>();
  readonly antecedents: Formula[];
  readonly conclusion: Formula;

  constructor(
    readonly problem: GoedelProblem,
    protected readonly draft: ProofDraft,
  ) {
    ({ antecedents: this.antecedents, conclusion: this.conclusion } = withAntecedentsAssumed(problem));
  }

  lineOf({ fact, source, numbers, formulas }: Given): ProofLine {
    const { lines, order } = this.draft;
    if (source === "premise") return this.premise(numbers[0] - 1);
    if (source === "antecedent") return this.antecedent(formulas[0]);
    if (source === "goal") {
      const isWhole = isSameFact(order.normal(fact), order.normal(fails(conclusionOf(this.problem))));
      return isWhole ? this.goal() : this.consequent();
    }
    if (source === "symmetry") return lines.add([fact], ["symmetry"]);
    const isDisjunction = fact.small === TRUE && !fact.strict && lines.formulas.kind(fact.large) === Kind.Or;
    return lines.add(
      isDisjunction ? lines.formulas.args(fact.large).map(holds) : [fact],
      [AXIOMS[source]],
      source === "failing-goal" && this.problem.goal !== undefined ? [this.goal()] : [],
      { images: this.imagesOf(source, formulas) },
    );
  }

  premise(position: number): ProofLine {
    return this.once(`premise ${position}`, () => this.newPremise(position));
  }

  goal(): ProofLine {
    return this.once("goal", () => this.newGoal());
  }

  antecedent(formula: Formula): ProofLine {
    return this.once(`antecedent ${formula}`, () =>
      this.draft.lines.add([holds(formula)], ["antecedent"], [this.goal()]),
    );
  }

  consequent(): ProofLine {
    return this.once("consequent", () => this.draft.lines.add([fails(this.conclusion)], ["consequent"], [this.goal()]));
  }

  protected newPremise(position: number): ProofLine {
    const label = premiseLabel(this.problem, position);
    return this.draft.lines.add([holds(this.problem.premises[position])], ["premise"], [], { label, position });
  }

  protected newGoal(): ProofLine {
    return this.draft.lines.add([fails(conclusionOf(this.problem))], ["goal"], [], {
      position: this.problem.premises.length,
    });
  }

  protected once(key: string, write: () => ProofLine): ProofLine {
    const line = this.written.get(key) ?? write();
    this.written.set(key, line);
    return line;
  }

  /** The variables that a quantifier rule replaces, with their terms. */
  private imagesOf(source: string, [quantified, ...terms]: Formula[]): [Formula, Formula][] | undefined {
    if (!["instance", "witness", "attained", "root-witness"].includes(source)) return undefined;
    const { formulas } = this.draft.lines;
    let body = quantified;
    return terms.slice(source === "witness" ? 1 : 0).map((term) => {
      const variable = formulas.leaf(Kind.Variable, formulas.label(body));
      body = formulas.arg(body, 0);
      return [variable, term];
    });
  }
}
