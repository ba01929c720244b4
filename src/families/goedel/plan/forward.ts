import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Race } from "../../../kernel/plan.js";
import type { RgdSettings } from "../engines/rgd/settings.js";
import type { GoedelLogic } from "../logics.js";

/** Its forecast multiplies this by 30 where the ranks are about to end, and by 1/20 where nothing says so. */
const WEIGHT = 1;
/** Easy problems are decided by then, and never load it. */
const STARTS_AFTER_MS = 150;

/**
 * Enters `rgd` in the last lane of a propositional race, if the problem is in its fragment. Its certificates are of a kind
 * of their own, so it stays out where only an order refutation will do.
 */
export function withRgd(race: Race<GoedelLogic>, needsOrderProof: boolean): Race<GoedelLogic> {
  if (needsOrderProof || featuresOf(race.problem) & Feature.NotPlain) return race;
  const entrant: Entrant<RgdSettings> = {
    engine: "rgd",
    settings: { takesAnyModel: true },
    weight: WEIGHT,
    startsAfter: STARTS_AFTER_MS,
  };
  const { lanes } = race;
  return { ...race, lanes: lanes.with(-1, [...lanes[lanes.length - 1], entrant]) };
}
