import { Feature, isQuantifier } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../../formula/problem.js";
import { EQUALS } from "../../../../formula/symbols.js";
import type { GoedelProblem } from "../../problem.js";

/** In place of the free variable of a node that has none. */
export const CLOSED = -1;

/** The translation says of each atom that it lies between no two neighbouring values of a finite logic. */
const MAX_FINITE_VALUES = 256;

/**
 * The free variable of each node, if the problem is in the one-variable fragment, and otherwise why it is not. There no
 * subformula has two free variables, whatever the bound ones are called, and no function is applied to a variable.
 */
export function loneVariablesOf(problem: GoedelProblem): Int32Array | string {
  const { formulas, logic } = problem;
  if (logic.modal || !(featuresOf(problem) & Feature.Quantifier)) return "it has no quantifier";
  if (logic.values > MAX_FINITE_VALUES && logic.values < Infinity)
    return `${logic.name} has more than ${MAX_FINITE_VALUES} truth values`;
  const marks = occurring(problem);
  const free = new Int32Array(marks.length).fill(CLOSED);
  let [hasEquation, hasCompound] = [false, false];
  for (let node = 0; node < marks.length; node++) {
    if (!marks[node]) continue;
    const [kind, label, arity] = [formulas.kind(node), formulas.label(node), formulas.arity(node)];
    let variable = kind === Kind.Variable ? label : CLOSED;
    for (let at = 0; at < arity; at++) {
      const inner = free[formulas.arg(node, at)];
      if (inner === CLOSED) continue;
      if (variable !== CLOSED && variable !== inner) return "a subformula has two free variables";
      variable = inner;
    }
    if (kind === Kind.Function && variable !== CLOSED) return "a function is applied to a variable";
    if (kind === Kind.Atom && label === EQUALS) hasEquation ||= formulas.arg(node, 0) !== formulas.arg(node, 1);
    else hasCompound ||= kind === Kind.Function ? arity > 0 : kind === Kind.Atom && arity > 1;
    free[node] = isQuantifier(kind) && variable === label ? CLOSED : variable;
  }
  return hasEquation && hasCompound ? "it has equality beside a function or a relation" : free;
}
