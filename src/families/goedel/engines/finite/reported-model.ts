import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import { ZERO, parseRational } from "../../../../formula/rational.js";
import { modelName } from "../../../../formula/symbols.js";
import { getEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { modelFromValues } from "../../semantics/propositional-model.js";

/** A propositional problem's model has worlds in place of a domain. */
export function modelFromTable(problem: GoedelProblem, model: Model): Model {
  if (featuresOf(problem) & (Feature.Terms | Feature.Quantifier)) return model;
  const { formulas } = problem;
  return modelFromValues(
    problem,
    (atom) => parseRational(getEntry(model.values, modelName(formulas.symbols, formulas.label(atom))) ?? "") ?? ZERO,
  );
}
