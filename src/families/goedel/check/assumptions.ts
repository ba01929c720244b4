import { Kind, type Formula } from "../../../formula/formulas.js";
import { conclusionOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { fragmentOf } from "./fragment.js";

/**
 * If the problem has a countermodel, it has one in which the `antecedents` are 1 too, and the `conclusion` is below 1.
 *
 * Where the goal `A -> B` fails, A is above B. Raise all values above that of B to 1. This commutes with the plain
 * connectives, so the premises stay 1, A becomes 1, and B stays below it. With quantifiers, raise those above a number
 * between B and A that is no formula's value.
 */
export function assumptionsIn(problem: GoedelProblem): { antecedents: Formula[]; conclusion: Formula } {
  const { formulas } = problem;
  const found = { antecedents: [] as Formula[], conclusion: conclusionOf(problem) };
  const { plain } = fragmentOf(problem);
  while (plain && formulas.kind(found.conclusion) === Kind.Implies) {
    const [antecedent, consequent] = formulas.args(found.conclusion);
    found.antecedents.push(antecedent);
    found.conclusion = consequent;
  }
  return found;
}
