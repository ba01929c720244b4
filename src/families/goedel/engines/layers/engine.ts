import type { Task } from "../../../../base/task.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { polaritiesOf } from "../../semantics/world-bound.js";
import { propositionalRefusal } from "../propositional/fragment.js";
import type { LayersSettings } from "../propositional/settings.js";
import { scalesFor } from "./layer-scales.js";
import { ScaleSearch } from "./scale-search.js";

/** A scale that needs more variables is not tried. In a race the limit is lower, since `cdcl` needs no layers. */
const MAX_VARIABLES = 20_000_000;
const MAX_RACE_VARIABLES = 1_500_000;
const BYTES_PER_VARIABLE = 250;
/** Before twins are swept, the plain search gets about half as many conflicts as that will take. */
const CONFLICTS_PER_TWIN = 0.25;

/**
 * Looks for a countermodel on ever larger scales, which are finite sets of truth values, by a translation to plain SAT.
 * A model on any scale is a countermodel, but only a refutation on the last scale is a proof.
 */
export const engine: GoedelEngine<LayersSettings> = {
  refusal: (problem) => propositionalRefusal("layers", problem),

  *search(problem: GoedelProblem, context: Context<LayersSettings>): Task<Outcome> {
    const { budget, settings } = context;
    const polarities = polaritiesOf(problem, assumptionsOf(problem), withAntecedentsAssumed(problem).conclusion);
    if (budget.due(problem.formulas.count)) yield;
    const subformulas = polarities.reduce((count, polarity) => count + Math.sign(polarity), 0);
    for (const scale of yield* scalesFor(problem, budget)) {
      if (!scale.isLast && settings?.lastScaleOnly) continue;
      const variables = scale.layers * subformulas;
      if (variables > (context.isRacing ? MAX_RACE_VARIABLES : MAX_VARIABLES)) break;
      budget.reserve(variables * BYTES_PER_VARIABLE);
      context.stats.layers = scale.layers;
      let search = new ScaleSearch(problem, scale, polarities, context);
      yield* search.encode();
      let found = yield* search.searchShort();
      const twins = found === undefined ? yield* search.findTwins() : [];
      if (twins.length > 0) found = yield* search.searchFor(Math.ceil(CONFLICTS_PER_TWIN * twins.length));
      if (twins.length > 0 && found === undefined) {
        search = new ScaleSearch(problem, scale, polarities, context, twins);
        yield* search.encode();
        found = yield* search.searchShort();
      }
      found ??= yield* search.searchLong();
      if (found === undefined) return { verdict: "gaveUp", reason: "the problem is too large for lookahead" };
      if (found) return { verdict: "model", model: yield* search.model() };
      if (scale.isLast) return yield* search.proof();
    }
    return { verdict: "gaveUp", reason: "the problem needs too many layers: try --engine cdcl" };
  },
};
