import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import { HALF, ONE, ZERO, compare, complement, showRational, type Rational } from "../../../formula/rational.js";
import type { SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";

export function nodesOfKind(problem: GoedelProblem, ...kinds: Kind[]): Formula[] {
  const nodes: Formula[] = [];
  occurring(problem).forEach(
    (occurs, node) => occurs && kinds.includes(problem.formulas.kind(node)) && nodes.push(node),
  );
  return nodes;
}

/** The predicates or the functions that occur. */
export function symbolsOf(problem: GoedelProblem, kind: Kind.Atom | Kind.Function): SymbolId[] {
  return [...new Set(nodesOfKind(problem, kind).map((node) => problem.formulas.label(node)))];
}

/**
 * The truth values that the problem can name, ascending: 0, 1 and its constants. With `inv` they are closed under 1 −
 * x, and in `gd` they include 1/2.
 */
export function fixedValuesOf(problem: GoedelProblem): Rational[] {
  let values = [ZERO, ONE, ...nodesOfKind(problem, Kind.Constant).map((node) => problem.formulas.value(node))];
  if (featuresOf(problem) & Feature.Inv) {
    values = values.concat(values.map(complement), problem.logic.values === Infinity ? [HALF] : []);
  }
  return [...new Map(values.map((value) => [showRational(value), value])).values()].sort(compare);
}

/**
 * Returns a function that lists the members of a conjunction or disjunction. Those of `(a & b) & c` are a, b and c,
 * unless `a & b` is also used elsewhere: then it stays whole, so that it is encoded only once.
 */
export function memberFinder(problem: GoedelProblem): (junction: Formula) => Formula[] {
  const { formulas } = problem;
  const uses = new Int32Array(formulas.count);
  occurring(problem).forEach((occurs, node) => {
    for (let i = occurs ? formulas.arity(node) : 0; i > 0; i--) uses[formulas.arg(node, i - 1)]++;
  });
  return (junction) => {
    const members = new Set<Formula>();
    const stack = formulas.args(junction).reverse();
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (formulas.kind(node) !== formulas.kind(junction) || uses[node] > 1) members.add(node);
      else for (let i = formulas.arity(node) - 1; i >= 0; i--) stack.push(formulas.arg(node, i));
    }
    return [...members];
  };
}
