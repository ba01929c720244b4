import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";

/** Why a problem is not one of independent atoms and connectives, if it is not. */
export function propositionalRefusal(engine: string, problem: GoedelProblem): string | undefined {
  const features = featuresOf(problem);
  if (!(features & Feature.NotGround)) return undefined;
  const what = features & Feature.Modality ? "modalities" : features & Feature.Quantifier ? "quantifiers" : "equality";
  return `the ${engine} engine decides propositional problems, and this one has ${what}: try --engine auto`;
}
