import { IntList } from "../../../base/arrays.js";
import type { Formula, Formulas } from "../../../logic/formulas.js";
import type { Literal } from "../arena.js";
import type { Comparisons } from "../comparisons.js";
import { Rule } from "../proof-log.js";
import type { StrictClause } from "./strict-clauses.js";

/**
 * A finite set has a least member. So it is impossible that each member of a set has a clause which puts some other
 * member below it; and likewise above. The greatest such set is found in linear time, as unfounded sets are in logic
 * programs, while search may need exponentially many conflicts.
 */
export function refuteByExtremes(formulas: Formulas, comparisons: Comparisons, clauses: StrictClause[]): void {
  for (const upwards of [0, 1]) {
    if (comparisons.solver.database.contradictory) return;
    const endless = endlessSet(comparisons, clauses, upwards);
    if (endless.size >= 2) refute(formulas, comparisons, endless, upwards);
  }
}

/** Each member, with a clause that names only members as lying beyond it. */
function endlessSet(comparisons: Comparisons, clauses: StrictClause[], upwards: number): Map<Formula, Literal[]> {
  const ownerOf = (literal: Literal): Formula => comparisons.large(literal ^ upwards);
  const owned = new Map<Formula, Set<Literal[]>>();
  const naming = new Map<Formula, Literal[][]>();
  for (const { literals } of clauses) {
    const owner = ownerOf(literals[0]);
    if (!literals.every((literal) => ownerOf(literal) === owner)) continue;
    owned.set(owner, (owned.get(owner) ?? new Set()).add(literals));
    for (const beyond of literals.map((literal) => ownerOf(literal ^ 1))) {
      if (!naming.has(beyond)) naming.set(beyond, []);
      naming.get(beyond)?.push(literals);
    }
  }
  const outside = [...naming.keys()].filter((formula) => !owned.has(formula));
  for (const formula of outside) {
    for (const literals of naming.get(formula) ?? []) {
      const owner = ownerOf(literals[0]);
      const left = owned.get(owner);
      if (left?.delete(literals) && left.size === 0 && owned.delete(owner)) outside.push(owner);
    }
  }
  return new Map([...owned].map(([owner, [literals]]) => [owner, literals]));
}

/** The extreme member is the conjunction or disjunction of all. It is some member, and each member in turn is not it. */
function refute(formulas: Formulas, comparisons: Comparisons, endless: Map<Formula, Literal[]>, upwards: number): void {
  const members = [...endless.keys()];
  const extreme = upwards ? formulas.or(members) : formulas.and(members);
  const asFar = (a: Formula, b: Formula): Literal =>
    upwards ? comparisons.literal(b, a, 0) : comparisons.literal(a, b, 0);
  const itself = asFar(extreme, extreme);
  comparisons.add(Rule.Order, 0, itself);
  const some = new IntList();
  some.push(itself ^ 1);
  for (const member of members) {
    comparisons.add(Rule.Bound, member, itself ^ 1, asFar(extreme, member));
    some.push(asFar(member, extreme));
  }
  comparisons.addAll(Rule.Choice, extreme, some);
  for (const [member, literals] of endless) {
    for (const literal of literals) {
      const [isExtreme, bounds] = [asFar(member, extreme), asFar(extreme, comparisons.small(literal ^ upwards))];
      comparisons.add(
        Rule.Order,
        0,
        literal ^ 1,
        (upwards ? isExtreme : bounds) ^ 1,
        (upwards ? bounds : isExtreme) ^ 1,
      );
    }
  }
  comparisons.solver.core.theory = undefined;
  for (const member of members) comparisons.solver.solveNow([asFar(member, extreme)]);
  if (comparisons.solver.solveNow()) throw new Error("a finite set was found to have no extreme member");
}
