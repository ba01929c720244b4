import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { SaturationSettings } from "../engines/saturation/strategy/settings.js";
import type { GoedelProblem } from "../problem.js";

/**
 * What `auto` runs on a problem with quantifiers or equality. One lane seeks a proof by saturation. The other has the
 * engines that are built on clause learning, and gives a little time to saturations that seek a model.
 */
export function firstOrderLanes(problem: GoedelProblem): Lanes {
  const saturating = [saturation("chaining", "proof", 10), saturation("hyperres", "proof", 2)];
  const learning: Entrant[] = [
    { engine: "instances", weight: 6 },
    { engine: "finite", weight: 4 },
    saturation("chaining", "model", 1),
    saturation("hyperres", "model", 1),
  ];
  // Without quantifiers there is nothing to unify, and splitting cases is what counts.
  return featuresOf(problem) & Feature.Quantifier ? [saturating, learning] : [learning, saturating];
}

function saturation(
  engine: "chaining" | "hyperres",
  seeks: SaturationSettings["seeks"],
  weight: number,
): Entrant<SaturationSettings> {
  return { engine, settings: { seeks }, weight };
}
