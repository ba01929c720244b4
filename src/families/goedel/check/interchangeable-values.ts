import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsIn } from "./assumptions.js";
import { fragmentOf } from "./fragment.js";

/**
 * Whether every permutation of the truth values, applied to the atoms, takes a countermodel of `assumptionsIn` to
 * another. Stored certificates rely on it, so a later release may accept more problems but never fewer.
 *
 * Call a formula _steady_ if no permutation changes whether it is 1, and _rigid_ if it is also two-valued.
 *
 *   steady   p <-> q        A & B and A | B, of steady parts     R -> A, for a rigid R and a steady A
 *   rigid    p == q         A & B and A | B, of rigid parts      R -> A, for a rigid R and a rigid A
 *            p < q | q < p  true and false                       delta A, for a steady A
 */
export function areValuesInterchangeable(problem: GoedelProblem): boolean {
  if (!fragmentOf(problem).ordinal) return false;
  const { formulas } = problem;
  const [steady, rigid] = [new Uint8Array(formulas.count), new Uint8Array(formulas.count)];
  for (let node = 0; node < formulas.count; node++) {
    const [kind, parts] = [formulas.kind(node), formulas.args(node)];
    const isPair = (junction: Kind, relation: Kind): boolean =>
      kind === junction &&
      sidesOf(formulas, node, relation)?.every((side) => formulas.kind(side) === Kind.Atom) === true;
    const inherits = (property: Uint8Array): boolean =>
      kind === Kind.Implies
        ? rigid[parts[0]] === 1 && property[parts[1]] === 1
        : (kind === Kind.And || kind === Kind.Or) && parts.every((part) => property[part]);
    const isTwoValued = isPair(Kind.And, Kind.AtMost) || isPair(Kind.Or, Kind.Less) || kind === Kind.Constant;
    rigid[node] = +(isTwoValued || (kind === Kind.Delta && steady[parts[0]] === 1) || inherits(rigid));
    steady[node] = rigid[node] || +(isPair(Kind.And, Kind.Implies) || inherits(steady));
  }
  const { antecedents, conclusion } = assumptionsIn(problem);
  return [...problem.premises, ...antecedents, conclusion].every((formula) => steady[formula]);
}

/** A and B, if the formula's arguments are just `A ◁ B` and `B ◁ A`, where ◁ is the relation. */
export function sidesOf(formulas: Formulas, node: Formula, relation: Kind): Formula[] | undefined {
  const halves = formulas.arity(node) === 2 ? formulas.args(node) : [];
  if (halves.length !== 2 || halves.some((half) => formulas.kind(half) !== relation)) return undefined;
  const [[a, b], [c, d]] = halves.map((half) => formulas.args(half));
  return a === d && b === c ? [a, b] : undefined;
}
