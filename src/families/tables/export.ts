import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Kind } from "../../formula/formulas.js";
import { printFormula } from "../../syntax/print.js";
import { SignedEncoding } from "./engines/encoding.js";
import type { TableProblem } from "./problem.js";
import { atomName } from "./semantics/evaluate.js";

export function* nativeLines({ formulas, logic, premises, goal }: TableProblem, budget: Budget): Iterable<string> {
  const text = (formula: number): string => printFormula(formulas, formula, "native", Infinity, budget);
  yield `% Read in the logic ${logic.name}.`;
  for (const [position, premise] of premises.entries())
    yield text(premise) + (position + 1 < premises.length ? "," : "");
  yield goal === undefined ? "|-" : `|- ${text(goal)}`;
}

/** The engine's clauses. Comments say which variables give the atoms their values. */
export function* dimacsLines(problem: TableProblem, budget: Budget): Task<Iterable<string>> {
  const { formulas, logic, goal } = problem;
  const encoding = new SignedEncoding(problem);
  const numberOf = (literal: number): number => (literal & 1 ? -1 : 1) * ((literal >> 1) + 1);
  const clauses: string[] = [];
  yield* encoding.addClauses((literals) => clauses.push([...new Set(literals.map(numberOf)), 0].join(" ")), budget);
  const claim = goal === undefined ? "the premises have a model" : "the goal has a countermodel";
  const head = [`c Satisfiable exactly if ${claim} in the logic ${logic.name}.`];
  for (const node of encoding.nodes.toReversed()) {
    if (formulas.kind(node) !== Kind.Atom) continue;
    const atom = atomName(problem, node).replace(/\p{C}/gu, "\ufffd");
    logic.values.forEach((name, value) => head.push(`c ${numberOf(encoding.literal(node, value))} ${atom} = ${name}`));
    if (budget.due(8)) yield;
  }
  return head.concat(`p cnf ${encoding.variableCount} ${clauses.length}`, clauses);
}
