import type { Budget } from "../../../base/budget.js";
import { awaited, type Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Evaluation, Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { evaluateFirstOrder } from "./first-order-model.js";
import { evaluateModal } from "./modal-model.js";
import { isBuiltFromTerms } from "./model-building.js";
import { evaluateGround } from "./propositional-model.js";

/** Evaluates the problem exactly in a model from anywhere: every premise must be 1, and the goal less. */
export function* evaluateModel(problem: GoedelProblem, model: Model, budget: Budget): Task<Evaluation> {
  if (typeof model?.values !== "object" || model.values === null) return { fault: "the model has no `values`" };
  const features = featuresOf(problem);
  if (features & Feature.Modality || problem.logic.modal) return yield* evaluateModal(problem, model, budget);
  if (model.intervals !== undefined) {
    const { evaluateIntervals } = yield* awaited(import("./intervals/claims.js"));
    return yield* evaluateIntervals(problem, model, budget);
  }
  const isGround = !(features & Feature.NotGround) && (!(features & Feature.Terms) || isBuiltFromTerms(model));
  return yield* (isGround ? evaluateGround : evaluateFirstOrder)(problem, model, budget);
}
