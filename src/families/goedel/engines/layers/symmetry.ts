import type { Formula } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { comparisonOfPair, hasValueSymmetry } from "../../semantics/value-symmetry.js";

const MAX_WORK = 500_000;

type AtomGraph = Map<Formula, Set<Formula>>;

/**
 * If a problem asks only which atoms are equal, as graph colouring does, its truth values are interchangeable. They can
 * then be numbered in the order in which a row of atoms first takes them, so the i-th atom has at most the i-th value.
 * Returns such a row of up to `count` atoms, or none if there is no such symmetry. It picks atoms that are much
 * compared with each other, since three that all differ are then fixed to the first three values.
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

function comparedAtoms(problem: GoedelProblem): AtomGraph {
  const { formulas } = problem;
  const graph: AtomGraph = new Map();
  const link = (a: Formula, b: Formula): void => void graph.set(a, (graph.get(a) ?? new Set()).add(b));
  occurring(problem).forEach((occurs, node) => {
    const comparison = occurs ? comparisonOfPair(formulas, node) : -1;
    if (comparison < 0) return;
    link(formulas.arg(comparison, 0), formulas.arg(comparison, 1));
    link(formulas.arg(comparison, 1), formulas.arg(comparison, 0));
  });
  return graph;
}
