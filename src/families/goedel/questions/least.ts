import { Stopped } from "../../../base/errors.js";
import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import { modelName } from "../../../formula/symbols.js";
import type { Run } from "../../../kernel/family.js";
import type { Model } from "../../../kernel/model.js";
import { checkedAnswer } from "../../../portfolio/attempt.js";
import { decide } from "../../../portfolio/decide.js";
import { finiteLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { buildFromRanks } from "../semantics/model-building.js";

/** A countermodel with the fewest worlds, given one with `worlds`. A model with w worlds is a model in g(w + 1). */
export function* leastModel(
  problem: GoedelProblem,
  known: Model,
  run: Run,
): Task<{ model: Model; goalValue?: string }> {
  let best = known.worlds as string[][];
  if (featuresOf(problem) & Feature.Inv) {
    // With `inv`, more values need not allow more models: only an odd number of them includes 1/2.
    const stride = problem.logic.values % 2 === 0 ? 2 : 1;
    for (let worlds = 1; worlds < best.length; worlds += stride)
      best = (yield* worldsWithin(problem, worlds, run)) ?? best;
  } else {
    // The known model is often least already, so one world fewer is tried first.
    for (let tooFew = 0, worlds = best.length - 1; worlds > tooFew; worlds = (tooFew + best.length) >> 1) {
      const smaller = yield* worldsWithin(problem, worlds, run);
      if (smaller) best = smaller;
      else tooFew = worlds;
    }
  }
  const ranks = new Map(best.flatMap((atoms, world) => atoms.map((atom) => [atom, best.length - world])));
  const { formulas } = problem;
  const model = yield* buildFromRanks(
    problem,
    (atom) => ranks.get(modelName(formulas.symbols, formulas.label(atom))) ?? 0,
    best.length,
    run.budget,
  );
  const { goalValue } = yield* checkedAnswer(
    { engine: run.engine, outcome: { verdict: "model", model } },
    problem,
    run,
  );
  return { model, goalValue };
}

function* worldsWithin(problem: GoedelProblem, worlds: number, run: Run): Task<string[][] | undefined> {
  const { outcome } = yield* decide({ ...problem, logic: finiteLogic(worlds + 1) }, run);
  if (outcome.verdict === "gaveUp") throw new Stopped("ResourceOut", outcome.reason);
  return outcome.verdict === "model" ? outcome.model.worlds : undefined;
}
