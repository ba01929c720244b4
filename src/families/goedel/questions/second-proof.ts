import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";

/** The engine to prove a theorem again when its steps are wanted. */
export function refutingEngine(problem: GoedelProblem): string {
  const features = featuresOf(problem);
  // With truth constants or `inv`, `layers` might win the race and again write no steps.
  return !(features & Feature.NotGround) && features & (Feature.Constant | Feature.Inv) ? "cdcl" : "auto";
}
