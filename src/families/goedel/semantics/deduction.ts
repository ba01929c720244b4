import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { conclusionOf, featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";

/**
 * The problem with the goal's antecedents taken off: the goal `A -> B -> C` has the antecedents A and B and the
 * conclusion C. By the deduction theorem, `|- A -> B` has the same verdict as `A |- B`, and a countermodel of the
 * second is one of the first. The theorem fails with `delta`, comparisons, `inv`, truth constants and modalities, so
 * there the conclusion is the whole goal.
 */
export function withAntecedentsAssumed(problem: GoedelProblem): { antecedents: Formula[]; conclusion: Formula } {
  const { formulas } = problem;
  const antecedents: Formula[] = [];
  let conclusion = conclusionOf(problem);
  if (featuresOf(problem) & (Feature.NotPlain | Feature.Modality)) return { antecedents, conclusion };
  for (; formulas.kind(conclusion) === Kind.Implies; conclusion = formulas.arg(conclusion, 1)) {
    antecedents.push(formulas.arg(conclusion, 0));
  }
  return { antecedents, conclusion };
}

/** The formulas that have the value 1 in a countermodel of the `withAntecedentsAssumed` problem: the premises, then the antecedents. */
export function assumptionsOf(problem: GoedelProblem): Formula[] {
  return problem.premises.concat(withAntecedentsAssumed(problem).antecedents);
}
