import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";

const UNSUPPORTED: [Feature, string][] = [
  [Feature.Quantifier, "quantifiers"],
  [Feature.Modality, "modalities"],
  [Feature.Equality, "equality"],
  [Feature.Delta, "`delta`"],
  [Feature.Comparison, "comparisons"],
  [Feature.Inv, "`inv`"],
  [Feature.Constant, "truth constants between 0 and 1"],
];

/** Both calculi know atoms, `true`, `false`, `&`, `|` and `->`. */
export function plainRefusal(engine: string, problem: GoedelProblem): string | undefined {
  const found = UNSUPPORTED.find(([feature]) => featuresOf(problem) & feature);
  return found && `the calculus of \`${engine}\` has no rules for ${found[1]}`;
}

/** Formulas in an exhibit are cut at this length. */
export const MAX_FORMULA_LENGTH = 160;
