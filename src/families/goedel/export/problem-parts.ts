import { InputFault } from "../../../base/errors.js";
import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import { HALF, ONE, ZERO, compare, complement, showRational, type Rational } from "../../../formula/rational.js";
import type { SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";

const FEATURE_NAMES: [Feature, string][] = [
  [Feature.Modality, "modalities"],
  [Feature.Quantifier, "quantifiers"],
  [Feature.Equality, "equality"],
  [Feature.Delta, "`delta`"],
  [Feature.Comparison, "comparisons"],
  [Feature.Inv, "`inv`"],
  [Feature.Constant, "truth constants between 0 and 1"],
];

/** Throws if the problem uses one of these features. */
export function refuseFeatures(problem: GoedelProblem, features: number, target: string): void {
  const found = FEATURE_NAMES.find(([feature]) => featuresOf(problem) & features & feature);
  if (!found) return;
  const others = found[0] === Feature.Modality ? "native" : "native, clauses, smtlib or kripke";
  throw new InputFault("Inappropriate", `--to ${target} cannot express ${found[1]}: use --to ${others}`);
}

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

/** 0, 1 and the problem's constants, ascending. With `inv` they are closed under 1 − x, and in `gd` include 1/2. */
export function landmarksOf(problem: GoedelProblem): Rational[] {
  let values = [ZERO, ONE, ...nodesOfKind(problem, Kind.Constant).map((node) => problem.formulas.value(node))];
  if (featuresOf(problem) & Feature.Inv) {
    values = values.concat(values.map(complement), problem.logic.values === Infinity ? [HALF] : []);
  }
  return [...new Map(values.map((value) => [showRational(value), value])).values()].sort(compare);
}

/** Gives the members of a conjunction or disjunction, with those of nested ones of its kind that nothing else uses. */
export function flattener(problem: GoedelProblem): (junction: Formula) => Formula[] {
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

/** What an export's first comment says about where it came from. */
export function origin(problem: GoedelProblem): string {
  const equality = featuresOf(problem) & Feature.Equality ? ` --equality ${problem.equality}` : "";
  return `--logic ${problem.logic.name}${equality}`;
}

/** How to read a solver's answer. */
export function verdicts({ goal }: GoedelProblem): string {
  return goal === undefined
    ? "unsat means Unsatisfiable, and sat Satisfiable."
    : "unsat means Theorem, and sat CounterSatisfiable.";
}
