import { Partition } from "../../../../base/partition.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf } from "../../semantics/deduction.js";
import { equatedBy, equivalencesIn } from "../../semantics/equivalences.js";
import { Declarations } from "./declarations.js";
import { Givens } from "./givens.js";
import type { ProofDraft } from "./order-proof-writer.js";
import { fails, holds, type ProofLine } from "./proof-lines.js";

/** Reads the first part of a `restated` certificate, and returns what the refutation after it may assume. */
export function* restatedGivens(original: Givens, draft: ProofDraft): Task<Givens> {
  const { formulas } = draft.lines;
  const declarations = new Declarations(formulas);
  const { nodes } = declarations;
  const classes = new Partition();
  const equivalences: Formula[] = [];
  for (;;) {
    const entry = draft.cursor.next();
    const [head, first, second] = entry as [string, number, number];
    if (head === "problem") {
      const premises = (entry[1] as number[]).map((position) => nodes[position]);
      const problem = { ...original.problem, premises, goal: nodes[second] };
      return new RestatedGivens(problem, draft, original, classes, equivalences);
    }
    if (head === "congruent") classes.join(nodes[first], nodes[second]);
    else if (head === "equivalence") {
      classes.join(...(equatedBy(formulas, nodes[first]) as [Formula, Formula]));
      equivalences.push(nodes[first]);
    } else declarations.take(entry);
    if (draft.budget.due(64)) yield;
  }
}

/**
 * The lines for the premises and goal of a restated problem. Each cites the user's formula that it equals, and the
 * equivalences that were used to replace atoms in it.
 */
class RestatedGivens extends Givens {
  private readonly assumptions: Formula[];
  /** For each class of equal formulas, the position in `assumptions` of one that is in it. */
  private readonly origins = new Map<Formula, number>();
  /** For each equivalence, the position in `assumptions` of the one that has it as a conjunct. */
  private readonly holders: Map<Formula, number>;
  /** For each atom that the restated problem no longer has, the equivalences that it is a side of. */
  private readonly definitions = new Map<Formula, Formula[]>();

  constructor(
    problem: GoedelProblem,
    draft: ProofDraft,
    private readonly original: Givens,
    private readonly classes: Partition,
    equivalences: Formula[],
  ) {
    super(problem, draft);
    const { formulas } = problem;
    this.assumptions = assumptionsOf(original.problem);
    this.assumptions.forEach((assumption, position) => this.origins.set(classes.rootOf(assumption), position));
    this.holders = equivalencesIn(formulas, this.assumptions);
    const remains = occurring(problem);
    for (const equivalence of equivalences) {
      for (const side of equatedBy(formulas, equivalence) ?? []) {
        if (formulas.kind(side) !== Kind.Atom || remains[side]) continue;
        if (!this.definitions.get(side)?.push(equivalence)) this.definitions.set(side, [equivalence]);
      }
    }
  }

  protected override newPremise(position: number): ProofLine {
    const premise = this.problem.premises[position];
    const origin = this.origins.get(this.classes.rootOf(premise)) as number;
    const parents = [this.assumption(origin), ...this.equivalencesFor(this.assumptions[origin])];
    return this.draft.lines.add([holds(premise)], ["replacement"], parents);
  }

  protected override newGoal(): ProofLine {
    const parents = [this.original.consequent(), ...this.equivalencesFor(this.original.conclusion)];
    return this.draft.lines.add([fails(conclusionOf(this.problem))], ["replacement"], parents);
  }

  private assumption(position: number): ProofLine {
    const { original } = this;
    const isPremise = position < original.problem.premises.length;
    return isPremise ? original.premise(position) : original.antecedent(this.assumptions[position]);
  }

  private equivalencesFor(formula: Formula): ProofLine[] {
    const { lines, budget } = this.draft;
    const found = new Set<Formula>();
    const reached = new Set([formula]);
    for (const node of reached) {
      budget.poll(16);
      for (const part of lines.formulas.args(node)) reached.add(part);
      for (const equivalence of this.definitions.get(node) ?? []) {
        found.add(equivalence);
        reached.add(equivalence);
      }
    }
    return [...found].map((equivalence) =>
      this.once(`equivalence ${equivalence}`, () =>
        lines.add([holds(equivalence)], ["def. ∧"], [this.assumption(this.holders.get(equivalence) as number)]),
      ),
    );
  }
}
