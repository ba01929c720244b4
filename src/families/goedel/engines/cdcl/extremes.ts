import type { Formula, Formulas } from "../../../../formula/formulas.js";
import type { StrictClause } from "../../../../solvers/order/strict-clauses.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ProofRule } from "../../../../solvers/sat/proof/proof-log.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons } from "../propositional/comparisons.js";

/**
 * A finite set of formulas has a member of least value. So for a set S,
 *
 *   for each A in S, a clause B₁ < A or … or Bₙ < A with all Bᵢ in S  gives  the empty clause
 *
 * and likewise with the greatest member. The largest such S is found in linear time, as unfounded sets are in logic
 * programs, while search may need exponentially many conflicts.
 */
export function refuteByExtremes(formulas: Formulas, comparisons: Comparisons, clauses: StrictClause[]): void {
  for (const upwards of [0, 1]) {
    if (comparisons.solver.database.contradictory) return;
    const unfounded = unfoundedSet(comparisons, clauses, upwards);
    if (unfounded.size >= 2)
      comparisons.solver.database.concludeAt(logProof(formulas, comparisons, unfounded, upwards));
  }
}

/**
 * Finds S, with the clause of each member. A clause belongs to its owner A. It is dropped when one of its Bᵢ turns out
 * to be outside S, and an owner without clauses is outside too.
 */
function unfoundedSet(comparisons: Comparisons, clauses: StrictClause[], upwards: number): Map<Formula, StrictClause> {
  const ownerOf = (literal: Literal): Formula => comparisons.large(literal ^ upwards);
  const owned = new Map<Formula, Set<StrictClause>>();
  const naming = new Map<Formula, StrictClause[]>();
  for (const clause of clauses) {
    const { literals } = clause;
    const owner = ownerOf(literals[0]);
    if (!literals.every((literal) => ownerOf(literal) === owner)) continue;
    owned.set(owner, (owned.get(owner) ?? new Set()).add(clause));
    for (const beyond of literals.map((literal) => ownerOf(literal ^ 1))) {
      if (!naming.has(beyond)) naming.set(beyond, []);
      naming.get(beyond)?.push(clause);
    }
  }
  const outside = [...naming.keys()].filter((formula) => !owned.has(formula));
  for (const formula of outside) {
    for (const clause of naming.get(formula) ?? []) {
      const owner = ownerOf(clause.literals[0]);
      const left = owned.get(owner);
      if (left?.delete(clause) && left.size === 0 && owned.delete(owner)) outside.push(owner);
    }
  }
  return new Map([...owned].map(([owner, [clause]]) => [owner, clause]));
}

/**
 * Proves the rule by the ordinary ones. The conjunction of all members has the least value, and equals some member. But
 * the clause of each member puts another below it. Going upwards, the disjunction takes the place of the conjunction.
 */
function logProof(
  formulas: Formulas,
  comparisons: Comparisons,
  unfounded: Map<Formula, StrictClause>,
  upwards: number,
): number {
  const { log } = comparisons;
  if (!log) return 0;
  const step = (rule: ProofRule | ComparisonRule, literals: Literal[], details: number[] = []): number => {
    const added = log.add(rule, literals);
    for (const detail of details) log.detail(detail);
    return added;
  };
  const members = [...unfounded.keys()];
  const extreme = upwards ? formulas.or(members) : formulas.and(members);
  const asFar = (a: Formula, b: Formula): Literal =>
    upwards ? comparisons.literal(b, a, 0) : comparisons.literal(a, b, 0);
  const itself = asFar(extreme, extreme);
  const reflexivity = step(ComparisonRule.Order, [itself]);
  const denials = Array.from(unfounded, ([member, clause]) => {
    const isExtreme = asFar(member, extreme);
    const hints = clause.literals.flatMap((literal) => {
      const beyond = comparisons.small(literal ^ upwards);
      const bounds = asFar(extreme, beyond);
      const cycle = upwards ? [literal, isExtreme, bounds] : [literal, bounds, isExtreme];
      return [
        step(ComparisonRule.Bound, [itself ^ 1, bounds], [beyond]),
        step(
          ComparisonRule.Order,
          cycle.map((fact) => fact ^ 1),
        ),
      ];
    });
    return step(ProofRule.Resolve, [isExtreme ^ 1], [reflexivity, ...hints, clause.step]);
  });
  const choice = step(
    ComparisonRule.Choice,
    [itself ^ 1, ...members.map((member) => asFar(member, extreme))],
    [extreme],
  );
  return step(ProofRule.Resolve, [], [reflexivity, ...denials, choice]);
}
