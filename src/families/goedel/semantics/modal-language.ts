import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import { HALF, ONE, ZERO, complement, showRational, type Rational } from "../../../formula/rational.js";
import { modelName } from "../../../formula/symbols.js";
import { MODAL_LOGICS } from "../logics.js";
import type { GoedelProblem } from "../problem.js";

/** Why the problem has no meaning in a modal logic, or undefined if it has one. */
export function modalRefusal(problem: GoedelProblem): string | undefined {
  const { logic } = problem;
  const features = featuresOf(problem);
  if (!logic.modal) return `${logic.name} has no modalities: the modal logics are ${MODAL_LOGICS.join(", ")}`;
  if (features & (Feature.Quantifier | Feature.Equality)) {
    const what = features & Feature.Quantifier ? "quantifiers" : "equality";
    const hint = features & Feature.Modality ? "" : `; without modalities, use ${logic.modal === "k" ? "cpl" : "gd"}`;
    return `the modal logics are propositional: ${logic.name} has no ${what}${hint}`;
  }
  if (features & Feature.Agent && logic.modal !== "s5g") {
    return `${logic.name} has one accessibility relation: only s5g has agents, as in \`box[a]\``;
  }
  const stray = constantsOf(problem).find((value) => !isTruthValue(logic, value));
  return stray && `${showRational(stray)} is not a truth value of ${logic.name}`;
}

/**
 * The values that every rounding set T must hold, without repeats: 0, 1, the problem's constants, and with `inv` also
 * 1/2 and 1 − c for each constant c.
 *
 * A finite model with sets T (an F-model) stands for an infinite one, in which each successor has many copies. The
 * copies' values are moved by order-preserving maps that fix the members of T. Such a map commutes with the problem's
 * constants and `inv` only if it fixes these values.
 */
export function roundingAnchors(problem: GoedelProblem): Rational[] {
  const anchors = [ZERO, ONE, ...constantsOf(problem)];
  const mirrors =
    featuresOf(problem) & Feature.Inv && problem.logic.values > 2 ? [HALF, ...anchors.map(complement)] : [];
  return [...new Map([...anchors, ...mirrors].map((value) => [showRational(value), value])).values()];
}

function constantsOf(problem: GoedelProblem): Rational[] {
  if (!(featuresOf(problem) & Feature.Constant)) return [];
  const { formulas } = problem;
  const constants: Rational[] = [];
  occurring(problem).forEach((occurs, node) => {
    if (occurs && formulas.kind(node) === Kind.Constant) constants.push(formulas.value(node));
  });
  return constants;
}

/** An atom as a key of `values`: `p`, or `r(a,f(b))` for a ground atom, which counts as one more letter. */
export function atomKey(formulas: Formulas, atom: Formula): string {
  let key = "";
  const pending: (Formula | string)[] = [atom];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (typeof item === "string") key += item;
    else {
      key += modelName(formulas.symbols, formulas.label(item));
      const arity = formulas.arity(item);
      if (arity > 0) pending.push(")");
      for (let i = arity - 1; i >= 0; i--) pending.push(formulas.arg(item, i), i > 0 ? "," : "(");
    }
  }
  return key;
}
