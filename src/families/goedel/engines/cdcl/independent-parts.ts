import type { Budget } from "../../../../base/budget.js";
import { Partition } from "../../../../base/partition.js";
import type { Task } from "../../../../base/task.js";
import { isTruthFunctional } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import { JunctionLeaves } from "../propositional/junction-leaves.js";
import type { GroundSolver } from "./ground-solver.js";

/** Small parts share a solver, since setting one up takes time in proportion to the whole problem. */
const MAX_SOLVERS = 128;
/** If one part has more than this share of the formulas, the rest hardly disturb it. */
const DOMINANT_SHARE = 0.8;

/**
 * Splits a problem into parts that share no atom: `p, q |- p | r` has the parts `p |- p`, `q |-` and `|- r`. The
 * problem has a countermodel just if each part has one, and their values then make one together. Smaller parts come
 * first. Undefined if splitting is of no use.
 */
export function independentParts(problem: GoedelProblem, budget: Budget): IndependentPart[] | undefined {
  const { formulas } = problem;
  const conjuncts = new JunctionLeaves(formulas, assumptionsOf(problem), Kind.And, budget);
  const disjuncts = new JunctionLeaves(formulas, [withAntecedentsAssumed(problem).conclusion], Kind.Or, budget);
  const groups = groupsOf(formulas, conjuncts.leaves.concat(disjuncts.leaves), budget);
  if (!groups) return undefined;
  const parts = Array.from({ length: groups.count }, () => new IndependentPart(problem, conjuncts, disjuncts, budget));
  for (const leaf of conjuncts.leaves) parts[groups.byNode[leaf]].holding.push(leaf);
  for (const leaf of disjuncts.leaves) parts[groups.byNode[leaf]].failing.push(leaf);
  groups.byNode.forEach(
    (group, node) => group >= 0 && formulas.kind(node) === Kind.Atom && parts[group].atoms.push(node),
  );
  return parts;
}

/** Numbers groups of formulas so that no two groups share an atom. A formula outside the roots has −1. */
function groupsOf(
  formulas: Formulas,
  roots: Formula[],
  budget: Budget,
): { count: number; byNode: Int32Array } | undefined {
  const byNode = new Int32Array(formulas.count).fill(-1);
  const classes = new Partition();
  for (const root of roots) byNode[root] = 0;
  for (let node = byNode.length - 1; node >= 0; node--) {
    if (byNode[node] < 0 || !isTruthFunctional(formulas.kind(node))) continue;
    budget.poll(8);
    for (let i = 0; i < formulas.arity(node); i++) {
      const part = formulas.arg(node, i);
      if (formulas.kind(part) === Kind.Constant) continue;
      byNode[part] = 0;
      classes.join(node, part);
    }
  }
  const sizes = new Map<number, number>();
  let total = 0;
  byNode.forEach((mark, node) => {
    if (mark < 0) return;
    sizes.set(classes.rootOf(node), (sizes.get(classes.rootOf(node)) ?? 0) + 1);
    total++;
  });
  const groupOf = new Map<number, number>();
  let [count, filled] = [0, Infinity];
  for (const [root, size] of [...sizes].sort((a, b) => a[1] - b[1])) {
    if (size > DOMINANT_SHARE * total) return undefined;
    if (filled * MAX_SOLVERS >= total) [count, filled] = [count + 1, 0];
    filled += size;
    groupOf.set(root, count - 1);
  }
  return { count, byNode: byNode.map((mark, node) => (mark < 0 ? -1 : (groupOf.get(classes.rootOf(node)) as number))) };
}

/** Some conjuncts of the premises and antecedents, and some disjuncts of the goal, that share no atom with the others. */
export class IndependentPart {
  readonly atoms: Formula[] = [];
  /** The conjuncts, which must have the value 1. */
  readonly holding: Formula[] = [];
  /** The disjuncts, which must be below 1. */
  readonly failing: Formula[] = [];

  constructor(
    private readonly problem: GoedelProblem,
    private readonly conjuncts: JunctionLeaves,
    private readonly disjuncts: JunctionLeaves,
    private readonly budget: Budget,
  ) {}

  /** States the part to an empty solver. */
  *giveTo(ground: GroundSolver): Task<void> {
    const { unfolding, comparisons } = ground;
    const holds = (formula: Formula): Literal => unfolding.literal(TRUE, formula, 0);
    const fails = (formula: Formula): Literal => holds(formula) ^ 1;
    yield* this.derive(ground, this.holding, this.conjuncts, holds, (root, premise) =>
      comparisons.give(holds(root), root, premise < this.problem.premises.length ? { premise } : "antecedent"),
    );
    yield* this.derive(ground, this.failing, this.disjuncts, fails, (root) =>
      comparisons.give(fails(root), root, "goal"),
    );
  }

  /** 1 ≤ A₁ ∧ … ∧ Aₙ gives 1 ≤ Aᵢ, and A₁ ∨ … ∨ Aₙ < 1 gives Aᵢ < 1. Only the leaves are unfolded further. */
  private *derive(
    { unfolding, comparisons }: GroundSolver,
    leaves: readonly Formula[],
    { parents }: JunctionLeaves,
    literalOf: (formula: Formula) => Literal,
    giveRoot: (root: Formula, position: number) => void,
  ): Task<void> {
    const reached = new Set(leaves);
    for (const node of reached) {
      const parent = parents.get(node) as number;
      if (parent < 0) giveRoot(node, ~parent);
      else {
        comparisons.add(ComparisonRule.Bound, node, literalOf(parent) ^ 1, literalOf(node));
        reached.add(parent);
      }
      if (this.budget.due(16)) yield;
    }
    for (const leaf of leaves) unfolding.need(literalOf(leaf));
  }
}
