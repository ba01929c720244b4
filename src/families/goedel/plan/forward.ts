import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant } from "../../../kernel/plan.js";
import type { RgdSettings } from "../engines/rgd/settings.js";
import type { GoedelProblem } from "../problem.js";

/** Its forecast multiplies this by 30 where the ranks are about to end, and by 1/20 where nothing says so. */
const WEIGHT = 1;
/** Easy problems are decided by then, and never load it. */
const STARTS_AFTER_MS = 150;

/**
 * The entry of `rgd` in a propositional race, if the problem is in its fragment. Its certificates are of a kind of their
 * own, so it stays out where only an order refutation will do.
 */
export function forwardEntrants(problem: GoedelProblem, needsOrderProof: boolean): Entrant<RgdSettings>[] {
  if (needsOrderProof || featuresOf(problem) & Feature.NotPlain) return [];
  return [{ engine: "rgd", settings: { takesAnyModel: true }, weight: WEIGHT, startsAfter: STARTS_AFTER_MS }];
}
