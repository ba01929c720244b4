import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { CdclSettings, LayersSettings } from "../engines/propositional/settings.js";
import type { GoedelProblem } from "../problem.js";
import { worldBound } from "../semantics/world-bound.js";

/** If this many worlds are enough for a countermodel, the problem is close to plain SAT. */
const FEW_WORLDS = 2;
/** Up to this many worlds, `layers` still propagates better than `cdcl`. */
const SOME_WORLDS = 6;
/** Up to this many worlds and this many variables, the last scale of `layers` is worth a try from the start. */
const MANY_WORLDS = 32;
const LAST_SCALE_VARIABLES = 300_000;
/** Up to this many subformulas, computing the bound on the worlds costs more than it saves. */
const SMALL_PROBLEM = 100;
/** Above this many subformulas, lookahead has no hope of finishing. */
const LOOKAHEAD_NODES = 12_000;

/**
 * Picks the entrants for a propositional problem. `cdcl` wins where countermodels need many truth values, and `layers`
 * where a few worlds are enough. The likelier winner gets the first lane to itself.
 */
export function propositionalLanes(problem: GoedelProblem): Lanes {
  const { count } = problem.formulas;
  const isBounded = count > SMALL_PROBLEM && !(featuresOf(problem) & (Feature.Constant | Feature.Inv));
  const worlds = Math.min(problem.logic.values - 1, isBounded ? worldBound(problem) : Infinity);
  const ifLookaheadFits = (entrant: Entrant): Entrant[] =>
    count > SMALL_PROBLEM && count <= LOOKAHEAD_NODES ? [entrant] : [];
  if (worlds <= FEW_WORLDS) {
    // With one world the problem is plain SAT, so `cdcl` gets a smaller share.
    const unit = worlds === 1 ? 3 : 1;
    return [
      [layers()],
      [
        layers({ style: "models" }, 2 * unit),
        layers({ style: "recency", lastScaleOnly: true }, unit),
        cdcl(),
        ...ifLookaheadFits(layers({ style: "lookahead", lastScaleOnly: true }, 2 * unit)),
      ],
    ];
  }
  const isLastAffordable = isBounded && worlds <= MANY_WORLDS && worlds * count <= LAST_SCALE_VARIABLES;
  if (worlds <= SOME_WORLDS && count > SMALL_PROBLEM) {
    if (!isLastAffordable) return [[layers()], [cdcl(), cdcl({ style: "models" })]];
    return [
      [layers({ lastScaleOnly: true })],
      [
        cdcl(),
        cdcl({ style: "models" }),
        layers({ style: "models" }),
        ...ifLookaheadFits(layers({ style: "lookahead", lastScaleOnly: true })),
      ],
    ];
  }
  const last = isLastAffordable ? [layers({ lastScaleOnly: true }, problem.logic.values === Infinity ? 2 : 6)] : [];
  return [[cdcl()], [layers(), cdcl({ style: "models" }), ...last, ...ifLookaheadFits(cdcl({ style: "lookahead" }))]];
}

function layers(settings?: LayersSettings, weight = 1): Entrant<LayersSettings> {
  return { engine: "layers", settings, weight };
}

function cdcl(settings?: CdclSettings): Entrant<CdclSettings> {
  return { engine: "cdcl", settings, weight: 1 };
}
