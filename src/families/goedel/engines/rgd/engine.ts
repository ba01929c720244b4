import { awaited, type Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Formulas } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { buildFromRanks } from "../../semantics/model-building.js";
import { restatementOf } from "../definitions/restatement-of.js";
import { leastChain } from "./search.js";
import type { RgdSettings } from "./settings.js";

/** Rgd(G), the forward refutation calculus of Fiorentini and Ferrari (CILC 2022). Its countermodels have the fewest worlds. */
export const engine: GoedelEngine<RgdSettings> = { refusal, search };

function refusal(problem: GoedelProblem): string | undefined {
  const features = featuresOf(problem);
  if (features & Feature.Modality) return "rgd has no rules for `box` and `dia`";
  if (features & Feature.NotGround) return "rgd has no rules for quantifiers and equality";
  if (features & Feature.NotPlain) return "rgd has no rules for `delta`, `inv`, comparisons and truth constants";
  return undefined;
}

function* search(problem: GoedelProblem, context: Context<RgdSettings>): Task<Outcome> {
  const { budget, wants, stats, isRacing } = context;
  stats.rank = stats.sequents = stats.subsumed = stats.dives = stats.lessons = 0;
  // Lessons name new formulas, which must not get into a store that others use.
  const own = { ...problem, formulas: new Formulas(problem.formulas.data()) };
  // A race has replaced the definitions already, and evidence must speak of the problem as it is.
  const restatement = isRacing || wants.certificate || wants.exhibit ? undefined : yield* restatementOf(own, budget);
  const found = yield* leastChain(restatement?.problem ?? own, context);
  if ("verdict" in found) return found;
  const { heightOf, worlds } = found;
  stats.rank = worlds - 1;
  const model = yield* buildFromRanks(restatement?.problem ?? problem, heightOf, worlds, budget);
  if (restatement) return yield* restatement.originalOutcome({ verdict: "model", model });
  if (!wants.exhibit || isRacing) return { verdict: "model", model };
  const { derivationOf } = yield* awaited(import("./derivation.js"));
  return { verdict: "model", model, exhibit: yield* derivationOf(own, heightOf, worlds, budget) };
}
