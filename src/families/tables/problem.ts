import { FALSE, Kind, type Formula } from "../../formula/formulas.js";
import { occurring, type Problem } from "../../formula/problem.js";
import type { TableLogic, TruthTable } from "./logics.js";

export type TableProblem = Problem<TableLogic>;

/** The premises, the goal and everything inside them, arguments first. */
export function subformulasOf(problem: TableProblem): Formula[] {
  const marks = occurring(problem);
  // `occurring` puts Gödel's `false` in the place of a missing goal. Here it has no meaning.
  if (problem.goal === undefined && !problem.premises.includes(FALSE)) marks[FALSE] = 0;
  const nodes: Formula[] = [];
  marks.forEach((occurs, node) => occurs && nodes.push(node));
  return nodes;
}

/** A function that gives the table of a formula's main connective, and undefined if it has none in this logic. */
export function tableFinder({ formulas, logic }: TableProblem): (node: Formula) => TruthTable | undefined {
  const byName = new Map(logic.tables.map((table) => [table.name, table]));
  const bySymbol = new Map<number, TruthTable | undefined>();
  return (node) => {
    if (formulas.kind(node) !== Kind.Declared) return undefined;
    const symbol = formulas.label(node);
    if (!bySymbol.has(symbol)) bySymbol.set(symbol, byName.get(formulas.symbols.name(symbol)));
    const table = bySymbol.get(symbol);
    return table?.arity === formulas.arity(node) ? table : undefined;
  };
}

/** The readers refuse such formulas with their places. This guards against a problem that was made in another way. */
export function refusal(problem: TableProblem): string | undefined {
  const { formulas, logic } = problem;
  const tableOf = tableFinder(problem);
  const hasMeaning = (node: Formula): boolean =>
    formulas.kind(node) === Kind.Atom ? formulas.arity(node) === 0 : tableOf(node) !== undefined;
  if (subformulasOf(problem).every(hasMeaning)) return undefined;
  return `${logic.name} has only atoms without arguments and the connectives of its tables, in the native syntax`;
}
