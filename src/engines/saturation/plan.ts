import { Feature, featuresOf, type Problem } from "../../logic/problem.js";
import type { Plan } from "../engine.js";

/** What `auto` runs on a problem with quantifiers or equality. */
export function planFirstOrder(problem: Problem): Plan {
  const isGround = !(featuresOf(problem) & Feature.Quantifier);
  return [
    [
      { engine: "chaining", variant: "proof", weight: isGround ? 1 : 3 },
      { engine: "hyperres", variant: "proof", weight: 1 },
    ],
    [
      { engine: "finite", weight: 3 },
      { engine: "chaining", variant: "model", weight: 1 },
    ],
  ];
}
