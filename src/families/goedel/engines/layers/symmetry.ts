import type { Formula } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { comparisonOfPair, hasValueSymmetry } from "../../semantics/value-symmetry.js";

const MAX_WORK = 500_000;

type Graph = Map<Formula, Set<Formula>>;

/**
 * If the truth values are interchangeable, they can be numbered in the order in which some atoms first take them: the
 * i-th atom then has at most the i-th value. Returns up to `count` atoms for that, or none if there is no such symmetry.
 * The more they are compared with each other, the more of the values this fixes.
 */
export function leadingAtoms(problem: GoedelProblem, count: number): Formula[] {
  if (!hasValueSymmetry(problem)) return [];
  const graph = comparedAtoms(problem);
  const degreeOf = (atom: Formula): number => graph.get(atom)?.size ?? 0;
  let best: Formula[] = [];
  let bestScore = -1;
  let work = 0;
  for (const start of [...graph.keys()].sort((a, b) => degreeOf(b) - degreeOf(a))) {
    const chosen = new Set<Formula>();
    const links = new Map([[start, 0]]);
    let score = 0;
    while (chosen.size < count && links.size > 0 && work < MAX_WORK) {
      const weightOf = (atom: Formula): number => (links.get(atom) ?? 0) * graph.size + degreeOf(atom);
      const next = [...links.keys()].reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
      score += weightOf(next);
      work += links.size + degreeOf(next);
      chosen.add(next);
      links.delete(next);
      for (const other of graph.get(next) ?? []) if (!chosen.has(other)) links.set(other, (links.get(other) ?? 0) + 1);
    }
    if (score > bestScore) [best, bestScore] = [[...chosen], score];
    if (work >= MAX_WORK) break;
  }
  return best;
}

function comparedAtoms(problem: GoedelProblem): Graph {
  const { formulas } = problem;
  const graph: Graph = new Map();
  const link = (a: Formula, b: Formula): void => void graph.set(a, (graph.get(a) ?? new Set()).add(b));
  occurring(problem).forEach((occurs, node) => {
    const comparison = occurs ? comparisonOfPair(formulas, node) : -1;
    if (comparison < 0) return;
    link(formulas.arg(comparison, 0), formulas.arg(comparison, 1));
    link(formulas.arg(comparison, 1), formulas.arg(comparison, 0));
  });
  return graph;
}
