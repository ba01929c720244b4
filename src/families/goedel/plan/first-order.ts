import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { GoedelProblem } from "../problem.js";

/** What `auto` runs on a problem with quantifiers or equality: saturation on one thread, clause learning on another. */
export function firstOrderLanes(problem: GoedelProblem): Lanes {
  const saturating: Entrant[] = [
    { engine: "chaining", variant: "proof", weight: 10 },
    { engine: "hyperres", variant: "proof", weight: 2 },
  ];
  const learning: Entrant[] = [
    { engine: "instances", variant: "race", weight: 6 },
    { engine: "finite", variant: "race", weight: 4 },
    { engine: "chaining", variant: "model", weight: 1 },
    { engine: "hyperres", variant: "model", weight: 1 },
  ];
  // Without quantifiers there is nothing to unify, and splitting cases is what counts.
  return featuresOf(problem) & Feature.Quantifier ? [saturating, learning] : [learning, saturating];
}
