import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import type { Equality } from "../../../../formula/problem.js";
import { EQUALS, Role } from "../../../../formula/symbols.js";
import type { UsedSymbol } from "../signature.js";

/** A closed formula that must have the value 1, and what is wrong with a model in which it has not. */
export interface EqualityLaw {
  formula: Formula;
  breach: string;
}

/**
 * What `=` must obey besides reflexivity, with one congruence law for each argument place:
 *
 *   x = y -> y = x      x = y & y = z -> x = z      x = y & p(…x…) -> p(…y…)      x = y -> f(…x…) = f(…y…)
 *
 * Distinct objects are unequal, and crisp equality has x = y | x != y.
 */
export function* equalityLaws(
  formulas: Formulas,
  signature: readonly UsedSymbol[],
  equality: Equality,
  budget: Budget,
): Task<EqualityLaw[]> {
  const { symbols } = formulas;
  const count = signature.reduce((most, { arity }) => Math.max(most, arity + 2), 3);
  const variables = Array.from({ length: count }, () =>
    formulas.leaf(Kind.Variable, symbols.add("x", Role.Variable, 0)),
  );
  const [x, y, z] = variables;
  const equal = (left: Term, right: Term): Formula => formulas.atom(EQUALS, [left, right]);
  const laws: EqualityLaw[] = [];
  const state = (body: Formula, arity: number, breach: string): void => {
    const bound = variables.slice(0, arity).map((variable) => formulas.label(variable));
    laws.push({ formula: bound.reduce((inner, label) => formulas.unary(Kind.Forall, inner, label), body), breach });
  };

  state(formulas.implies(equal(x, y), equal(y, x)), 2, "`=` is not symmetric");
  state(formulas.implies(formulas.and([equal(x, y), equal(y, z)]), equal(x, z)), 3, "`=` is not transitive");
  if (equality === "crisp") state(formulas.or([equal(x, y), formulas.not(equal(x, y))]), 2, "`=` is not crisp");
  const objects: Term[] = [];
  for (const { symbol, name, arity, isPredicate } of signature) {
    if (symbols.role(symbol) === Role.Distinct) {
      const object = formulas.leaf(Kind.Function, symbol);
      const unequal = objects.map((other) => formulas.not(equal(other, object)));
      state(formulas.and(unequal), 0, `the distinct object ${name} equals another`);
      objects.push(object);
      if (budget.due(16 * objects.length)) yield;
    }
    for (let place = 0; place < arity && symbol !== EQUALS; place++) {
      const [left, right] = [x, y].map((changed) =>
        formulas.make(
          isPredicate ? Kind.Atom : Kind.Function,
          symbol,
          variables.slice(2, arity + 1).toSpliced(place, 0, changed),
        ),
      );
      const conclusion = isPredicate ? formulas.implies(left, right) : equal(left, right);
      state(
        formulas.implies(equal(x, y), conclusion),
        arity + 1,
        `\`${name}\` differs more than the equality of its arguments allows`,
      );
      if (budget.due(16 * arity)) yield;
    }
  }
  return laws;
}
