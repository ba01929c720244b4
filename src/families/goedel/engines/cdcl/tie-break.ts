import { invariant } from "../../../../base/invariant.js";
import { FALSE, Kind, TRUE } from "../../../../formula/formulas.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { GroundSolver } from "./ground-solver.js";
import { AsPoint } from "./unfolding.js";

/** With fewer open edges there is no search to speed up. */
const MIN_OPEN_EDGES = 4;

/**
 * Makes the order total, if the logic is gd and the clauses need only strict edges. A model of strict edges stays one
 * when its ties are broken, so ties need not be searched.
 *
 *   a < b  gives  a ≤ b
 *
 * Each edge whose source has the smaller index is weakened so. A cycle still has a strict edge, since the indexes
 * cannot rise all the way round. Now a < b and b < a have become a ≤ b and its negation: half the variables, and much
 * more propagation.
 *
 * Call it between translation and the first search, and assume nothing afterwards.
 */
export function breakTies({ formulas, logic, unfolding, comparisons, points, solver }: GroundSolver): void {
  if (globalThis.CHECKS_INVARIANTS)
    invariant(points.theory.graph.edges.length === 0, "ties are broken before the theory has an edge");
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
    if (weakened !== edge) comparisons.add(ComparisonRule.Order, 0, edge ^ 1, weakened);
    unfolding.edges.push(weakened);
  }
}
