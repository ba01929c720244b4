import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../formula/formulas.js";
import { dependsOnObjects } from "../../../formula/objects.js";
import { featuresOf, premiseLabel } from "../../../formula/problem.js";
import { EQUALS, Role, type SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";
import { symbolsOf } from "./problem-parts.js";

/** The axioms are quadratic in the arities and in the number of distinct objects. This bounds their terms. */
const MAX_AXIOM_TERMS = 5_000_000;

/**
 * The problem with premises that make `=` an equality, for a target that takes it for an ordinary predicate:
 *
 *   x = x     x = y -> y = x     x = y & p(…x…) -> p(…y…)     x = y -> f(…x…) = f(…y…)
 *
 * Transitivity is the congruence of `=` itself. Crisp equality adds `x = y | x != y`. The inequalities of
 * `distinctPairs` are left to the writer, since they are too many to store.
 */
export function withEqualityAxioms(problem: GoedelProblem, budget: Budget): GoedelProblem {
  if (!(featuresOf(problem) & Feature.Equality)) return problem;
  const { formulas } = problem;
  const { symbols } = formulas;
  const signature = [...symbolsOf(problem, Kind.Atom), ...symbolsOf(problem, Kind.Function)];
  const objects = signature.filter((symbol) => symbols.role(symbol) === Role.Distinct);
  if (signature.reduce((sum, symbol) => sum + symbols.arity(symbol) ** 2, objects.length ** 2) > MAX_AXIOM_TERMS) {
    throw new InputFault("Inappropriate", `the axioms of equality would hold more than ${MAX_AXIOM_TERMS} terms`);
  }
  const variables: Term[] = [];
  const variable = (i: number): Term =>
    (variables[i] ??= formulas.make(Kind.Variable, symbols.fresh("x", Role.Variable, 0)));
  const equal = (left: Term, right: Term): Formula => formulas.atom(EQUALS, [left, right]);
  const premises = [...problem.premises];
  const add = (bound: Term[], body: Formula): number =>
    premises.push(bound.reduceRight((inner, each) => formulas.unary(Kind.Forall, inner, formulas.label(each)), body));

  const [y, x] = [variable(0), variable(1)];
  add([x], equal(x, x));
  add([x, y], formulas.implies(equal(x, y), equal(y, x)));
  if (problem.equality === "crisp") add([x, y], formulas.or([equal(x, y), formulas.not(equal(x, y))]));
  for (const symbol of signature) {
    const xs = Array.from({ length: symbols.arity(symbol) }, (_, i) => variable(i + 1));
    const kind = symbols.role(symbol) === Role.Function ? Kind.Function : Kind.Atom;
    xs.forEach((changed, place) => {
      const [before, after] = [formulas.make(kind, symbol, xs), formulas.make(kind, symbol, xs.with(place, y))];
      budget.poll(8 * xs.length);
      const same = equal(changed, y);
      add(
        [...xs, y],
        kind === Kind.Atom
          ? formulas.implies(formulas.and([same, before]), after)
          : formulas.implies(same, equal(before, after)),
      );
    });
  }
  return {
    ...problem,
    premises,
    premiseLabels: premises.map((_, i) => (i < problem.premises.length ? premiseLabel(problem, i) : "equality")),
  };
}

/** Each two distinct objects whose equation has the value 0. */
export function* distinctPairs(problem: GoedelProblem): Iterable<[SymbolId, SymbolId]> {
  if (!dependsOnObjects(problem)) return;
  const objects = symbolsOf(problem, Kind.Function).filter(
    (symbol) => problem.formulas.symbols.role(symbol) === Role.Distinct,
  );
  for (let i = 0; i < objects.length; i++) for (let j = 0; j < i; j++) yield [objects[j], objects[i]];
}
