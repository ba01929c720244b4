import type { Formula } from "../../../../formula/formulas.js";
import type { StrictClause } from "../../../../solvers/order/strict-clauses.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons } from "../propositional/comparisons.js";

const MAX_WORK = 3_000_000;

/**
 * In a logic with n truth values,
 *
 *   A < B or B < A  for each pair among n + 1 formulas  gives  the empty clause
 *
 * This looks greedily for such formulas, where clause learning would try every arrangement of them.
 */
export function refuteByDistinctness(comparisons: Comparisons, clauses: StrictClause[], values: number): void {
  const differences = new Map<Formula, Map<Formula, number>>();
  for (const { literals, step } of clauses) {
    const [a, b] = [comparisons.small(literals[0]), comparisons.large(literals[0])];
    const isOfPair = literals
      .slice(1)
      .every((other) => comparisons.small(other) === b && comparisons.large(other) === a);
    if (a === b || !isOfPair) continue;
    differences.set(a, (differences.get(a) ?? new Map()).set(b, step));
    differences.set(b, (differences.get(b) ?? new Map()).set(a, step));
  }
  const othersOf = (formula: Formula): Map<Formula, number> => differences.get(formula) as Map<Formula, number>;
  const candidatesAmong = (formulas: Iterable<Formula>): Formula[] =>
    [...formulas]
      .filter((formula) => othersOf(formula).size >= values)
      .sort((a, b) => othersOf(b).size - othersOf(a).size);
  let work = 0;
  for (const first of candidatesAmong(differences.keys())) {
    const clique = [first];
    for (const next of candidatesAmong(othersOf(first).keys())) {
      if ((work += clique.length) > MAX_WORK) return;
      if (clique.every((member) => othersOf(next).has(member))) clique.push(next);
      if (clique.length <= values) continue;
      const { log, solver } = comparisons;
      solver.database.concludeAt(log?.add(ComparisonRule.Distinct, []) ?? 0);
      clique.forEach((member, at) =>
        clique.slice(0, at).forEach((other) => log?.detail(othersOf(member).get(other) as number)),
      );
      return;
    }
  }
}
