import { Feature } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";

/** Fewer comparisons make no chain that is long enough to matter. */
const MIN_COMPARISONS = 16;

/** Whether there is a comparison for every other premise. The search for chains in `hyperres` then often ends the matter. */
export function aboundsInComparisons(problem: GoedelProblem): boolean {
  if (!(featuresOf(problem) & Feature.Comparison)) return false;
  const { formulas, premises } = problem;
  const isComparison = (node: number): boolean =>
    formulas.kind(node) === Kind.Less || formulas.kind(node) === Kind.AtMost;
  const count = occurring(problem).reduce((sum, occurs, node) => sum + Number(occurs && isComparison(node)), 0);
  return count >= Math.max(MIN_COMPARISONS, premises.length / 2);
}
