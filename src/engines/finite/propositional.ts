import { getEntry, type Model } from "../../logic/model.js";
import { Feature, featuresOf, type Problem } from "../../logic/problem.js";
import { modelFromValues } from "../../logic/propositional-model.js";
import { ZERO, parseRational } from "../../logic/rational.js";
import { modelName } from "../../logic/symbols.js";

/** A propositional problem's model has worlds in place of a domain. */
export function modelFromTable(problem: Problem, model: Model): Model {
  if (featuresOf(problem) & (Feature.Terms | Feature.Quantifier)) return model;
  const { formulas } = problem;
  return modelFromValues(
    problem,
    (atom) => parseRational(getEntry(model.values, modelName(formulas.symbols, formulas.label(atom))) ?? "") ?? ZERO,
  );
}
