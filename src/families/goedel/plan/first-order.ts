import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { InstancesSettings } from "../engines/instances/settings.js";
import { aboundsInComparisons } from "../engines/saturation/comparisons.js";
import type { SaturationSettings } from "../engines/saturation/strategy/settings.js";
import type { GoedelProblem } from "../problem.js";
import { reseeded } from "./further-lanes.js";

/**
 * What `auto` runs on a problem with quantifiers or equality. One lane seeks a proof by saturation. The other has the
 * engines that are built on clause learning, and gives a little time to saturations that seek a model. Each further
 * thread gets one engine under a seed of its own, from which `instances` draws other strategies for its saturations.
 */
export function firstOrderLanes(problem: GoedelProblem, threads = 2): Lanes {
  const features = featuresOf(problem);
  // A classical proof is no guide where truth constants matter.
  const guided = features & Feature.Quantifier && !(features & Feature.Constant) ? [instances("saturation", 12)] : [];
  const [matching, finite] = [instances("matching", 6), { engine: "finite", weight: 4 }];
  // `hyperres` closes a long chain of comparisons before its first given clauses, or else is no better than the others.
  const closingChains = { ...saturation("hyperres", "proof", 60), losesAfter: { counter: "given", count: 30 } };
  const saturating = aboundsInComparisons(problem)
    ? [closingChains, saturation("chaining", "proof", 8), ...guided]
    : [saturation("chaining", "proof", 8), ...guided, saturation("hyperres", "proof", 2)];
  const learning = [matching, finite, saturation("chaining", "model", 1), saturation("hyperres", "model", 1)];
  const further = reseeded([...guided, finite, ...guided, matching], threads - 2);
  // Without quantifiers there is nothing to unify, and splitting cases is what counts.
  return features & Feature.Quantifier ? [saturating, learning, ...further] : [learning, saturating, ...further];
}

function instances(source: InstancesSettings["source"], weight: number): Entrant<InstancesSettings> {
  return { engine: "instances", settings: { source }, weight };
}

function saturation(
  engine: "chaining" | "hyperres",
  seeks: SaturationSettings["seeks"],
  weight: number,
): Entrant<SaturationSettings> {
  return { engine, settings: { seeks }, weight };
}
