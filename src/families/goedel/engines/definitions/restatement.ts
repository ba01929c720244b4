import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import type { Outcome, Refutation } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { equatedBy } from "../../semantics/equivalences.js";
import { buildFromValues } from "../../semantics/model-building.js";
import { ranksIn } from "../../semantics/propositional-model.js";
import { FormulaDeclarations } from "../formula-table.js";
import { Substitution } from "./substitution.js";

/**
 * Replaces the atoms that a propositional problem defines by equivalences: `x <-> p & q, x |- p` becomes `p & q |- p`.
 * The new problem has a countermodel just if the original has. Undefined if no atom can be replaced.
 */
export function* restate(
  original: GoedelProblem,
  equivalences: ReadonlyMap<Formula, number>,
  budget: Budget,
): Task<Restatement | undefined> {
  const substitution = new Substitution(original.formulas, equivalences.keys(), budget);
  const removesAtoms = (): boolean => substitution.reasons.some((reason) => reason >= 0);
  if (removesAtoms()) yield* substitution.run(occurring(original));
  return removesAtoms() ? new Restatement(original, equivalences, substitution, budget) : undefined;
}

/** A problem without its defined atoms, and the way from its models and proofs back to those of the original. */
export class Restatement {
  readonly problem: GoedelProblem;
  private readonly assumptions: Formula[];
  private readonly conclusion: Formula;
  /** For each premise of `problem`, the position of the assumption that it comes from. */
  private readonly origins: number[] = [];

  constructor(
    private readonly original: GoedelProblem,
    private readonly equivalences: ReadonlyMap<Formula, number>,
    private readonly substitution: Substitution,
    private readonly budget: Budget,
  ) {
    const { images } = substitution;
    this.assumptions = assumptionsOf(original);
    this.conclusion = withAntecedentsAssumed(original).conclusion;
    this.assumptions.forEach((assumption, position) => images[assumption] !== TRUE && this.origins.push(position));
    const premises = this.origins.map((position) => images[this.assumptions[position]]);
    this.problem = { ...original, premises, premiseLabels: this.origins, focus: [], goal: images[this.conclusion] };
  }

  /** What an outcome for `problem` says about the original. */
  *originalOutcome(outcome: Outcome): Task<Outcome> {
    if (outcome.verdict === "model") return { verdict: "model", model: yield* this.originalModel(outcome.model) };
    if (outcome.verdict !== "proved") return outcome;
    const { refutation, premises } = outcome;
    return {
      verdict: "proved",
      refutation: refutation && (yield* this.originalRefutation(refutation)),
      premises: premises && (yield* this.originalPremises(premises)),
    };
  }

  /** Each atom takes the value of its image. */
  private *originalModel(model: Model): Task<Model> {
    const { formulas } = this.original;
    const { images } = this.substitution;
    const made = new Uint8Array(formulas.count);
    for (const image of images) if (image >= 0) made[image] = 1;
    const nodes: Formula[] = [];
    made.forEach((isMade, node) => isMade && nodes.push(node));
    const { scale, ranks } = yield* ranksIn(formulas, nodes, model, this.budget);
    return yield* buildFromValues(this.original, (atom) => scale.values[ranks[images[atom]]], this.budget);
  }

  /** The steps from each formula to its image, the new problem, and then its refutation (docs/internals/certificate-format.md). */
  private *originalRefutation({ lines }: Refutation): Task<Refutation> {
    const { formulas } = this.original;
    const { images, reasons, changed } = this.substitution;
    const table = new FormulaDeclarations(formulas, this.budget);
    const [given, congruent]: string[][] = [[], []];
    for (const node of changed.view()) {
      if (this.budget.due(32)) yield;
      if (formulas.kind(node) === Kind.Atom) given.push(`["equivalence",${table.numberOf(reasons[node])}]\n`);
      else congruent.push(`["congruent",${table.numberOf(node)},${table.numberOf(images[node])}]\n`);
    }
    const premises = this.problem.premises.map((premise) => table.numberOf(premise));
    const last = `${JSON.stringify(["problem", premises, table.numberOf(images[this.conclusion])])}\n`;
    return { kind: "restated", lines: table.lines.join("") + given.join("") + congruent.join("") + last + lines };
  }

  /** The premises behind those that were used, and those that define an atom in them or in the goal. */
  private *originalPremises(used: readonly number[]): Task<number[]> {
    const { formulas, premises } = this.original;
    const positions = new Set(used.map((position) => this.origins[position]));
    const reached = new Set([this.conclusion, ...[...positions].map((position) => this.assumptions[position])]);
    for (const node of reached) {
      if (this.budget.due(8)) yield;
      const reason = this.substitution.reasons[node];
      if (reason >= 0) positions.add(this.equivalences.get(reason) as number);
      for (const next of reason >= 0 ? (equatedBy(formulas, reason) ?? []) : formulas.args(node)) reached.add(next);
    }
    return [...positions].filter((position) => position < premises.length).sort((a, b) => a - b);
  }
}
