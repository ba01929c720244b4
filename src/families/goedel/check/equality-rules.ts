import { Kind, TRUE, type Formula, type Term } from "../../../formula/formulas.js";
import { occurring } from "../../../formula/problem.js";
import { EQUALS, Role } from "../../../formula/symbols.js";
import { demand } from "../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../problem.js";
import type { AxiomSource } from "./order-refutation.js";

/** Instances of the equality axioms. An equation may stand either way round. */
export function equalityRules(problem: GoedelProblem): Record<string, AxiomSource> {
  const { formulas } = problem;
  const inProblem = occurring(problem);
  const isEquation = (node: Formula): boolean => formulas.kind(node) === Kind.Atom && formulas.label(node) === EQUALS;
  const sidesOf = (node: Formula | undefined): Term[] => {
    demand(node !== undefined && isEquation(node), "an equation is missing");
    return formulas.args(node);
  };
  const across = (equation: Formula | undefined, side: Term): Term => {
    const [left, right] = sidesOf(equation);
    demand(side === left || side === right, "an equation does not fit");
    return side === left ? right : left;
  };
  // A step asserts `hypotheses ≤ conclusion`. If it lists the number 1, it asserts only that the conclusion is 1 if
  // all the hypotheses are.
  const entailed = (conclusion: Formula, hypotheses: Formula[], [form]: number[]): Formula =>
    form === 1
      ? formulas.or([...hypotheses.map((hypothesis) => formulas.binary(Kind.Less, hypothesis, TRUE)), conclusion])
      : formulas.binary(Kind.AtMost, formulas.and(hypotheses), conclusion);

  return {
    // s = t₁ & t₁ = t₂ & … & tₙ = t  ≤  s = t
    chain([conclusion, ...path], numbers) {
      const [start, end] = sidesOf(conclusion);
      const reached = path.reduce((term, equation) => across(equation, term), start);
      demand(reached === end, "the equations do not join the sides");
      return entailed(conclusion, path, numbers);
    },

    // s₁ = t₁ & … & sₙ = tₙ  ≤  f(s₁,…,sₙ) = f(t₁,…,tₙ)        p(s₁,…,sₙ) & s₁ = t₁ & … & sₙ = tₙ  ≤  p(t₁,…,tₙ)
    congruence([conclusion, ...hypotheses], numbers) {
      demand(conclusion !== undefined && formulas.kind(conclusion) === Kind.Atom, "a congruence concludes no atom");
      const [left, right] = isEquation(conclusion) ? sidesOf(conclusion) : [hypotheses[0] ?? 0, conclusion];
      const isAlike = formulas.kind(left) === formulas.kind(right) && formulas.label(left) === formulas.label(right);
      demand(isAlike, "a congruence joins different symbols");
      let next = isEquation(conclusion) ? 0 : 1;
      formulas.args(left).forEach((arg, place) => {
        const other = formulas.arg(right, place);
        demand(arg === other || across(hypotheses[next++], arg) === other, "an equation does not fit");
      });
      demand(next === hypotheses.length, "a congruence has hypotheses to spare");
      return entailed(conclusion, hypotheses, numbers);
    },

    // ~("a" = "b")
    // Only the problem's own objects are known to differ: the domain may have no room for more.
    distinct([equation]) {
      const [left, right] = sidesOf(equation);
      const isObject = (term: Term): boolean =>
        inProblem[term] === 1 && formulas.symbols.role(formulas.label(term)) === Role.Distinct;
      demand(left !== right && isObject(left) && isObject(right), "the sides are not distinct objects of the problem");
      return formulas.not(equation);
    },

    // s = t | ~(s = t)
    crisp([equation]) {
      sidesOf(equation);
      demand(problem.equality === "crisp", "equality is not crisp");
      return formulas.or([equation, formulas.not(equation)]);
    },
  };
}
