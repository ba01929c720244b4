import { getEntry, type Model } from "../../../../kernel/model.js";
import { Feature, featuresOf, type Problem } from "../../../../formula/problem.js";
import { modelFromValues } from "../../semantics/propositional-model.js";
import { ZERO, parseRational } from "../../../../formula/rational.js";
import { modelName } from "../../../../formula/symbols.js";

/** A propositional problem's model has worlds in place of a domain. */
export function modelFromTable(problem: Problem, model: Model): Model {
  if (featuresOf(problem) & (Feature.Terms | Feature.Quantifier)) return model;
  const { formulas } = problem;
  return modelFromValues(
    problem,
    (atom) => parseRational(getEntry(model.values, modelName(formulas.symbols, formulas.label(atom))) ?? "") ?? ZERO,
  );
}
