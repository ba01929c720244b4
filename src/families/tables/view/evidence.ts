import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { MAX_EXHIBIT_STEPS, type Row, type Section } from "../../../kernel/exhibit.js";
import type { Findings } from "../../../kernel/family.js";
import type { Model } from "../../../kernel/model.js";
import { printFormula } from "../../../syntax/print.js";
import type { TableProblem } from "../problem.js";
import { TableValuation } from "../semantics/evaluate.js";
import { setText } from "./model-text.js";
import { signedProofSections } from "./signed-proof.js";

/** A truth table with more rows or more premises is harder to read than a proof. */
const MAX_TRUTH_TABLE_ROWS = 81;
const MAX_TRUTH_TABLE_PREMISES = 6;
const MAX_HEADING_LENGTH = 60;
const MAX_FORMULA_LENGTH = 80;
const MAX_INDENT = 20;

/** What `--show` presents: the subformulas' values in a model, and for a theorem its truth table or its proof. */
export function* evidenceSections(
  problem: TableProblem,
  { outcome, model }: Findings,
  budget: Budget,
): Task<Section[]> {
  if (model) return yield* modelSections(problem, model, budget);
  if (outcome.verdict !== "proved") return [];
  const valuation = new TableValuation(problem);
  const rowCount = problem.logic.values.length ** valuation.atoms.length;
  if (rowCount <= MAX_TRUTH_TABLE_ROWS && problem.premises.length <= MAX_TRUTH_TABLE_PREMISES)
    return [yield* truthTable(problem, valuation, rowCount, budget)];
  if (!outcome.refutation) return [{ kind: "omitted", summary: "The truth table is too large to show." }];
  return yield* signedProofSections(problem, outcome.refutation.lines, budget);
}

function designation({ logic }: TableProblem): string {
  return `designated: ${setText(logic, logic.designated)}`;
}

function* modelSections(problem: TableProblem, model: Model, budget: Budget): Task<Section[]> {
  const { formulas, premises, goal } = problem;
  const valuation = new TableValuation(problem);
  yield* valuation.adopt(model, budget);
  const rowOf = (node: Formula, maxLength: number): Row => ({
    cells: [printFormula(formulas, node, "unicode", maxLength), valuation.nameOfValue(node)],
  });
  const waiting: { node: Formula; depth: number; note?: string }[] = premises
    .map((node, position) => ({ node, depth: 0, note: `premise ${position + 1}` }))
    .reverse();
  if (goal !== undefined) waiting.push({ node: goal, depth: 0, note: "goal" });
  // Each formula stands above its arguments. One that occurs again is not taken apart again.
  const rows: Row[] = [];
  const expanded = new Set<Formula>();
  while (waiting.length > 0 && rows.length < MAX_EXHIBIT_STEPS) {
    const { node, depth, note } = waiting.pop() as (typeof waiting)[number];
    rows.push({
      ...rowOf(node, MAX_FORMULA_LENGTH),
      depth: Math.min(depth, MAX_INDENT),
      note,
      isMarked: note === "goal",
    });
    if (formulas.kind(node) === Kind.Declared && !expanded.has(node))
      for (const arg of formulas.args(node).reverse()) waiting.push({ node: arg, depth: depth + 1 });
    expanded.add(node);
    if (budget.due(MAX_FORMULA_LENGTH)) yield;
  }
  if (rows.length === 0) return [{ kind: "omitted", summary: "The problem has no formula." }];
  const atomRows = valuation.atoms.map((atom) => rowOf(atom, Infinity));
  const sections: Section[] = [
    { kind: "table", title: `Values of the subformulas (${designation(problem)})`, head: [], rows },
  ];
  if (atomRows.length > 0) sections.unshift({ kind: "table", title: "Values of the atoms", head: [], rows: atomRows });
  if (waiting.length > 0) sections.push({ kind: "omitted", summary: "The other subformulas are left out." });
  return sections;
}

function* truthTable(
  problem: TableProblem,
  valuation: TableValuation,
  rowCount: number,
  budget: Budget,
): Task<Section> {
  const { formulas, logic, premises, goal } = problem;
  const { atoms } = valuation;
  const columns = [...new Set([...atoms, ...premises, ...(goal === undefined ? [] : [goal])])];
  const rows: Row[] = [];
  for (let row = 0; row < rowCount; row++) {
    atoms.forEach((atom, position) => {
      const stride = logic.values.length ** (atoms.length - 1 - position);
      valuation.values[atom] = Math.floor(row / stride) % logic.values.length;
    });
    yield* valuation.complete(budget);
    const failing = premises.findIndex((premise) => !valuation.isDesignated(premise));
    rows.push({
      cells: columns.map((node) => valuation.nameOfValue(node)),
      note: failing >= 0 ? `premise ${failing + 1} fails` : "the goal holds",
      isMarked: failing < 0 && premises.length > 0,
    });
  }
  const head = columns.map((node) => printFormula(formulas, node, "unicode", MAX_HEADING_LENGTH));
  return { kind: "table", title: `Truth table (${designation(problem)})`, head, rows };
}
