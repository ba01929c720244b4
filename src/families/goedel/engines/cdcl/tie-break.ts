import { FALSE, Kind, TRUE } from "../../../../formula/formulas.js";
import { Rule } from "../../../../solvers/sat/proof/proof-log.js";
import type { GroundSolver } from "./ground-solver.js";
import { AsPoint } from "./unfolding.js";

/** With fewer open edges there is no search to speed up. */
const MIN_OPEN_EDGES = 4;

/**
 * If the clauses need only strict edges, ties can be broken by the formulas' indexes. `a < b` is weakened to `a ≤ b`
 * where a has the smaller index. That is sound, and a cycle still has a strict edge. It leaves one variable for each
 * pair, whose negation is the reverse edge: half the variables, and much more propagation.
 *
 * Call it between translation and the first search, and assume nothing afterwards.
 */
export function breakTies({ formulas, logic, unfolding, comparisons, points, solver }: GroundSolver): void {
  const edges = unfolding.edges.view().filter((edge) => solver.core.values[edge] >= 0);
  const isInner = (formula: number): boolean => formula > TRUE && formulas.kind(formula) === Kind.Constant;
  if (logic.values !== Infinity || unfolding.usesInv) return;
  if (edges.some((edge) => !(edge & 1) || isInner(comparisons.small(edge)) || isInner(comparisons.large(edge)))) return;
  if (edges.filter((edge) => solver.core.values[edge] === 0).length < MIN_OPEN_EDGES) return;
  points.theory.isTotal = true;
  unfolding.edges.length = 0;
  for (const edge of edges) {
    const [small, large] = [comparisons.small(edge), comparisons.large(edge)];
    // The model will put every point strictly between 0 and 1.
    if (small === FALSE || large === TRUE) continue;
    const weakened = small < large ? unfolding.literal(small, large, 0, AsPoint.Both) : edge;
    if (weakened !== edge) comparisons.add(Rule.Order, 0, edge ^ 1, weakened);
    unfolding.edges.push(weakened);
  }
}
