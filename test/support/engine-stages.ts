// The engines settle a small problem in their short search, before most of their techniques start. These engines call
// the later stages directly, so that truth tables can judge those too.
import { Random } from "../../src/base/random.js";
import * as cdcl from "../../src/families/goedel/engines/cdcl/engine.js";
import { propagateBounds } from "../../src/families/goedel/engines/cdcl/forward-chaining.js";
import { independentParts } from "../../src/families/goedel/engines/cdcl/independent-parts.js";
import { searchLong } from "../../src/families/goedel/engines/cdcl/long-search.js";
import { breakTies } from "../../src/families/goedel/engines/cdcl/tie-break.js";
import { engine as layers } from "../../src/families/goedel/engines/layers/engine.js";
import { scalesFor } from "../../src/families/goedel/engines/layers/layer-scales.js";
import { ScaleSearch } from "../../src/families/goedel/engines/layers/scale-search.js";
import type { Twins } from "../../src/families/goedel/engines/layers/twins.js";
import type { GoedelEngine } from "../../src/families/goedel/problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../src/families/goedel/semantics/deduction.js";
import { polaritiesOf } from "../../src/families/goedel/semantics/world-bound.js";
import { Polarity } from "../../src/formula/connectives.js";

function cdclBy(decide): GoedelEngine {
  return {
    refusal: cdcl.engine.refusal,
    *search(problem, context) {
      const ground = yield* cdcl.solverFor(problem, context);
      yield* ground.translate();
      if (yield* decide(ground, problem)) return { verdict: "model", model: yield* cdcl.modelOf(problem, ground) };
      return yield* cdcl.proofBy(ground, context);
    },
  };
}

/** Forward chaining, and then the long search. */
export const longCdcl = cdclBy(function* (ground, problem) {
  if (!ground.solver.database.contradictory) yield* propagateBounds(problem, ground);
  yield* ground.translate();
  breakTies(ground);
  // A search of no conflicts only hands the edges to the order theory.
  yield* ground.solveWithin([], 0);
  return yield* searchLong(ground);
});

/** The order theory without its closure matrix, as in problems with many points. */
export const sparseCdcl = cdclBy(function* (ground) {
  ground.points.theory.isSparse = ground.points.theory.guidesPhases = true;
  breakTies(ground);
  return yield* ground.solve();
});

/** A solver for each independent part, wherever the problem has such parts. */
export const splitCdcl: GoedelEngine = {
  refusal: cdcl.engine.refusal,
  search(problem, context) {
    const parts = independentParts(problem, context.budget);
    return parts ? cdcl.searchApart(problem, parts, context) : cdcl.engine.search(problem, context);
  },
};

/** The long search on each scale, after sweeping some guesses. */
function layersBy(guess: (polarities: Uint8Array) => Twins[]): GoedelEngine {
  return {
    refusal: layers.refusal,
    *search(problem, context) {
      const polarities = polaritiesOf(problem, assumptionsOf(problem), withAntecedentsAssumed(problem).conclusion);
      for (const scale of yield* scalesFor(problem, context.budget)) {
        const search = new ScaleSearch(problem, scale, polarities, context, guess(polarities));
        yield* search.encode();
        if (yield* search.searchLong()) return { verdict: "model", model: yield* search.model() };
        if (scale.isLast) return yield* search.proof();
      }
      throw new Error("no scale is the last");
    },
  };
}

export const longLayers = layersBy(() => []);

/** Takes arbitrary subformulas for twins, so that most guesses are wrong. */
export const sweptLayers = layersBy((polarities) => {
  const random = new Random(polarities.length);
  const [holding, failing] = [Polarity.Positive, Polarity.Negative].map((sign) =>
    [...polarities.keys()].filter((node) => polarities[node] & sign),
  );
  return holding.slice(0, 12).map(() => [random.pick(holding), random.pick(failing)]);
});
