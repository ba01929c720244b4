import { InputFault } from "../../../base/errors.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";

const FEATURE_NAMES: [Feature, string][] = [
  [Feature.Modality, "modalities"],
  [Feature.Quantifier, "quantifiers"],
  [Feature.Equality, "equality"],
  [Feature.Delta, "`delta`"],
  [Feature.Comparison, "comparisons"],
  [Feature.Inv, "`inv`"],
  [Feature.Constant, "truth constants between 0 and 1"],
];

/** Throws if the problem uses one of these features. */
export function refuseFeatures(problem: GoedelProblem, features: number, target: string): void {
  const found = FEATURE_NAMES.find(([feature]) => featuresOf(problem) & features & feature);
  if (!found) return;
  const others = found[0] === Feature.Modality ? "native" : "native, clauses, smtlib or kripke";
  throw new InputFault("Inappropriate", `--to ${target} cannot express ${found[1]}: use --to ${others}`);
}
