import type { Formula, Formulas } from "../../../../formula/formulas.js";
import type { StrictClause } from "../../../../solvers/order/strict-clauses.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { Rule } from "../../../../solvers/sat/proof/proof-log.js";
import type { Comparisons } from "../propositional/comparisons.js";

/**
 * A finite set has a least member. So it is impossible that each member of a set has a clause which puts some other
 * member below it; and likewise above. The greatest such set is found in linear time, as unfounded sets are in logic
 * programs, while search may need exponentially many conflicts.
 */
export function refuteByExtremes(formulas: Formulas, comparisons: Comparisons, clauses: StrictClause[]): void {
  for (const upwards of [0, 1]) {
    if (comparisons.solver.database.contradictory) return;
    const endless = endlessSet(comparisons, clauses, upwards);
    if (endless.size >= 2) comparisons.solver.database.concludeAt(logProof(formulas, comparisons, endless, upwards));
  }
}

/** Each member, with a clause that names only members as lying beyond it. */
function endlessSet(comparisons: Comparisons, clauses: StrictClause[], upwards: number): Map<Formula, StrictClause> {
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

/** The extreme member is the conjunction or disjunction of all. It is some member, and each member in turn is not it. */
function logProof(
  formulas: Formulas,
  comparisons: Comparisons,
  endless: Map<Formula, StrictClause>,
  upwards: number,
): number {
  const { log } = comparisons;
  if (!log) return 0;
  const step = (rule: Rule, literals: Literal[], details: number[] = []): number => {
    const added = log.add(rule, literals);
    for (const detail of details) log.detail(detail);
    return added;
  };
  const members = [...endless.keys()];
  const extreme = upwards ? formulas.or(members) : formulas.and(members);
  const asFar = (a: Formula, b: Formula): Literal =>
    upwards ? comparisons.literal(b, a, 0) : comparisons.literal(a, b, 0);
  const itself = asFar(extreme, extreme);
  const reflexivity = step(Rule.Order, [itself]);
  const denials = Array.from(endless, ([member, clause]) => {
    const isExtreme = asFar(member, extreme);
    const hints = clause.literals.flatMap((literal) => {
      const beyond = comparisons.small(literal ^ upwards);
      const bounds = asFar(extreme, beyond);
      const cycle = upwards ? [literal, isExtreme, bounds] : [literal, bounds, isExtreme];
      return [
        step(Rule.Bound, [itself ^ 1, bounds], [beyond]),
        step(
          Rule.Order,
          cycle.map((fact) => fact ^ 1),
        ),
      ];
    });
    return step(Rule.Resolve, [isExtreme ^ 1], [reflexivity, ...hints, clause.step]);
  });
  const choice = step(Rule.Choice, [itself ^ 1, ...members.map((member) => asFar(member, extreme))], [extreme]);
  return step(Rule.Resolve, [], [reflexivity, ...denials, choice]);
}
