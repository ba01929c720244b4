import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import { ZERO, parseRational } from "../../../../formula/rational.js";
import { modelName } from "../../../../formula/symbols.js";
import { getEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { modelFromValues } from "../../semantics/propositional-model.js";

/** The form in which a model with a domain is reported. That of a propositional problem gets worlds instead. */
export function reportedModel(problem: GoedelProblem, model: Model): Model {
  if (featuresOf(problem) & (Feature.Terms | Feature.Quantifier)) return model;
  const { formulas } = problem;
  return modelFromValues(
    problem,
    (atom) => parseRational(getEntry(model.values, modelName(formulas.symbols, formulas.label(atom))) ?? "") ?? ZERO,
  );
}
