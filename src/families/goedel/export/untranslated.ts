import type { Budget } from "../../../base/budget.js";
import { Feature } from "../../../formula/connectives.js";
import { premiseLabel } from "../../../formula/problem.js";
import { printFormula } from "../../../syntax/print.js";
import { tptpName } from "../../../syntax/spelling.js";
import type { GoedelProblem } from "../problem.js";
import { logicOptions } from "./header.js";
import { refuseFeatures } from "./refusal.js";

/** The problem itself in the native syntax. */
export function* nativeLines(problem: GoedelProblem, budget: Budget): Iterable<string> {
  const { formulas, premises, goal } = problem;
  yield `% Read with ${logicOptions(problem)}.`;
  for (const [position, premise] of premises.entries()) {
    const label = premiseLabel(problem, position);
    yield `${printFormula(formulas, premise, "native", Infinity, budget)}${position + 1 < premises.length ? "," : ""}${typeof label === "string" ? `  % ${label}` : ""}`;
  }
  yield goal === undefined ? "|-" : `|- ${printFormula(formulas, goal, "native", Infinity, budget)}`;
}

/** The problem itself in TPTP's FOF, whose connectives are still to be read in Gödel logic. */
export function* tptpLines(problem: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(problem, Feature.NotPlain | Feature.Modality, "tptp");
  const { formulas, premises, goal, goalLabel } = problem;
  const focus = new Set(problem.focus);
  const uses = new Map<string, number>();
  const uniqueName = (wanted: string): string => {
    let name = wanted;
    let count = uses.get(wanted) ?? 0;
    while (uses.has(name)) name = `${wanted}_${++count}`;
    uses.set(name, 0).set(wanted, count);
    return /^(0|[1-9]\d*)$/.test(name) ? name : tptpName(name);
  };
  yield `% Read with ${logicOptions(problem)}. For a classical prover, export --to kripke instead.`;
  for (const [position, premise] of premises.entries()) {
    const label = premiseLabel(problem, position);
    const name = uniqueName(typeof label === "number" ? `line_${label}` : label);
    yield `fof(${name}, ${focus.has(position) ? "hypothesis" : "axiom"}, ${printFormula(formulas, premise, "tptp", Infinity, budget)}).`;
  }
  if (goal !== undefined)
    yield `fof(${uniqueName(goalLabel)}, conjecture, ${printFormula(formulas, goal, "tptp", Infinity, budget)}).`;
  else if (premises.length === 0) yield "fof(nothing, axiom, $true).";
}
