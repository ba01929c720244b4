import type { Task } from "../../../../base/task.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { Claims } from "../../semantics/intervals/claims.js";
import { ModalReading } from "./modal-reading.js";
import { briefly } from "../short-budget.js";
import { certificateOf } from "./certificate.js";
import { loneVariablesOf } from "./fragment.js";
import { engine as intervals } from "../intervals/engine.js";
import { plainModel } from "../intervals/plain-model.js";
import { engine as modal } from "../modal/engine.js";
import { sketchOfWorlds } from "./worlds-as-sorts.js";

/** About a tenth of a second. */
const MERGING_WORK = 1_500_000;

/** Decides the one-variable fragment by `modal`. Its countermodel is infinite only if no finite one exists. */
export const engine: GoedelEngine = {
  refusal(problem) {
    const free = loneVariablesOf(problem);
    return typeof free === "string" ? `the problem is outside the fragment of \`one-variable\`: ${free}` : undefined;
  },
  search,
};

function* search(problem: GoedelProblem, context: Context): Task<Outcome> {
  const { budget } = context;
  const reading = new ModalReading(problem, loneVariablesOf(problem) as Int32Array, budget);
  const translation = yield* reading.problem();
  const outcome = yield* modal.search(translation, context);
  if (outcome.verdict === "model") {
    const sketch = yield* sketchOfWorlds(reading, translation, outcome.model, budget);
    const model = yield* plainModel(yield* Claims.of(problem, budget), sketch, budget);
    return { verdict: "model", model: yield* merged(problem, model, context) };
  }
  if (outcome.verdict !== "proved" || !outcome.refutation) return outcome;
  const premises = outcome.premises?.filter((premise) => premise < problem.premises.length);
  return {
    verdict: "proved",
    refutation: yield* certificateOf(reading, translation, outcome.refutation, budget),
    premises,
  };
}

/** Each world witnesses one quantifier, where often one interval could witness them all. */
function* merged(problem: GoedelProblem, model: Model, { budget, seed }: Context): Task<Model> {
  if ((model.intervals?.individuals.filter(Array.isArray).length ?? 0) < 2) return model;
  const other = yield* briefly(MERGING_WORK, budget, (short) =>
    intervals.search(problem, { budget: short, seed, wants: {}, stats: {} }),
  );
  return other?.verdict === "model" && JSON.stringify(other.model).length < JSON.stringify(model).length
    ? other.model
    : model;
}
