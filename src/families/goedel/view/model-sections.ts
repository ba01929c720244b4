import type { Budget } from "../../../base/budget.js";
import { shortened } from "../../../base/shortened.js";
import { subscript } from "../../../base/subscript.js";
import type { Task } from "../../../base/task.js";
import { Feature, isQuantifier } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf, premiseLabel } from "../../../formula/problem.js";
import { ONE, compare, parseRational, showRational, type Rational } from "../../../formula/rational.js";
import type { Diagram, Section, Row, Table } from "../../../kernel/exhibit.js";
import { getEntry, type Model } from "../../../kernel/model.js";
import { note } from "../../../render/sections.js";
import { printFormula, sidesOf } from "../../../syntax/print.js";
import type { GoedelProblem } from "../problem.js";
import { valuesInStructure } from "../semantics/first-order-model.js";
import { ranksInModel } from "../semantics/propositional-model.js";
import { IntervalAccount } from "./intervals/account.js";
import { definitionRows } from "./intervals/definitions.js";
import { plotsOf } from "./intervals/plots.js";
import { headline } from "./model-text.js";
import { structureTables } from "./structure-tables.js";

export const MAX_FORMULA_LENGTH = 64;
export const MAX_INDENT = 10;
export const MAX_WORLD_COLUMNS = 12;
const MAX_WORLDS_DRAWN = 30;
const MAX_ATOMS_PER_WORLD = 12;
const MAX_TABLES = 40;
/** Evaluating a quantified formula can take long, so these bound how many subformulas are shown with a value. */
const MAX_FIRST_ORDER_ROWS = 60;
const MAX_FIRST_ORDER_STEPS = 30_000_000;

/** A propositional or first-order model for a picture: the chain of worlds or the tables, then the subformulas. */
export function* modelSections(problem: GoedelProblem, model: Model, maxRows: number, budget: Budget): Task<Section[]> {
  if (model.intervals) {
    const account = yield* IntervalAccount.of(problem, model, budget);
    const rows = definitionRows(account.structure, account.signature);
    return [
      note(account.headline),
      { kind: "table", title: "Definitions", head: [], rows },
      ...plotsOf(account, budget),
      ...account.remarks("unicode").map(note),
      ...(yield* subformulaSections(problem, model, maxRows, budget)),
    ];
  }
  const tables = model.domain ? yield* structureTables(problem, model, budget) : [];
  const sections: Section[] = model.worlds
    ? [chainDiagram(problem, model, model.worlds)]
    : [note(headline(problem, model))];
  sections.push(...tables.slice(0, MAX_TABLES));
  if (tables.length > MAX_TABLES)
    sections.push(note(`${tables.length - MAX_TABLES} more tables are left out. Try --show text.`));
  return [...sections, ...(yield* subformulaSections(problem, model, maxRows, budget))];
}

function chainDiagram(problem: GoedelProblem, model: Model, worlds: string[][]): Section {
  const title = headline(problem, model).slice(0, -1);
  if (worlds.length > MAX_WORLDS_DRAWN) return note(`${title}: too many to draw (the limit is ${MAX_WORLDS_DRAWN}).`);
  const nodes = worlds.map((atoms, world) => {
    const names = atoms.slice(0, MAX_ATOMS_PER_WORLD).map((atom) => shortened(atom, MAX_FORMULA_LENGTH));
    if (atoms.length > names.length) names.push(`… (+${atoms.length - names.length})`);
    return { label: names.length === 0 ? worldName(world) : `${worldName(world)} ⊩ ${names.join(", ")}` };
  });
  const arrows = worlds.slice(1).map((_, world) => ({ from: world, to: world + 1 }));
  const diagram: Diagram = { kind: "diagram", title, nodes, arrows, legend: [] };
  return diagram;
}

export function worldName(world: number): string {
  return `w${subscript(world)}`;
}

/** The value of each subformula, the goal's first, and the worlds that force it. */
export function* subformulaSections(
  problem: GoedelProblem,
  model: Model,
  maxRows: number,
  budget: Budget,
): Task<Section[]> {
  const { formulas } = problem;
  const isFirstOrder = model.domain ?? model.intervals;
  const limit = isFirstOrder ? Math.min(maxRows, MAX_FIRST_ORDER_ROWS) : maxRows;
  const { entries, hasMore } = outline(problem, limit);
  const values = yield* valuesOf(
    problem,
    model,
    entries.map(({ node }) => node),
    budget,
  );
  const isComplete = !hasMore && values.length === entries.length;
  const thresholds = thresholdsOf(problem, model);
  const rows: Row[] = [];
  for (const [row, value] of values.entries()) {
    const { node, depth, role } = entries[row];
    if (budget.due(MAX_FORMULA_LENGTH)) yield;
    const forcing = thresholds.map((threshold) => (compare(value, threshold) >= 0 ? "●" : "·"));
    const cells = [printFormula(formulas, node, "unicode", MAX_FORMULA_LENGTH), showRational(value), ...forcing];
    rows.push({ cells, depth: Math.min(depth, MAX_INDENT), note: role, isMarked: role === "goal" });
  }
  const head = ["formula", "value", ...thresholds.map((_, world) => worldName(world))];
  const title = `${isFirstOrder ? "Closed subformulas" : "Subformulas"}${thresholds.length > 0 ? " (● forced)" : ""}`;
  const table: Table = { kind: "table", title, head, rows };
  const sections: Section[] = rows.length > 0 ? [table] : [];
  return isComplete
    ? sections
    : [...sections, note(`The problem is too large to show more than ${rows.length} of its subformulas.`)];
}

/**
 * For each world, the least value of a formula that it forces. Empty if the table gets no column for each world: there
 * are too many, or `inv` makes forcing meaningless.
 */
function thresholdsOf(problem: GoedelProblem, { worlds, values }: Model): Rational[] {
  if (!worlds || worlds.length > MAX_WORLD_COLUMNS || featuresOf(problem) & Feature.Inv) return [];
  const thresholds = worlds.map((atoms, world) =>
    world === 0 ? ONE : parseRational(getEntry(values, atoms[0] ?? "") ?? ""),
  );
  return thresholds.includes(undefined) ? [] : (thresholds as Rational[]);
}

/** With quantifiers, the list may end before the formulas do. */
function* valuesOf(problem: GoedelProblem, model: Model, nodes: Formula[], budget: Budget): Task<Rational[]> {
  if (model.intervals) return yield* (yield* IntervalAccount.of(problem, model, budget)).valuesOf(nodes, budget);
  if (model.domain && featuresOf(problem) & Feature.NotGround)
    return yield* valuesInStructure(problem, model, nodes, MAX_FIRST_ORDER_STEPS, budget);
  const { scale, ranks } = yield* ranksInModel(problem, model, budget);
  return nodes.map((node) => scale.values[ranks[node]]);
}

interface OutlineEntry {
  node: Formula;
  depth: number;
  /** For the goal or a premise: which one it is. */
  role?: string;
}

/**
 * The first `limit` rows of a table of subformulas: the goal and each premise, each followed by its parts. The parts of
 * a shared formula are listed only once, and those of a quantified formula not at all.
 */
export function outline(problem: GoedelProblem, limit: number): { entries: OutlineEntry[]; hasMore: boolean } {
  const entries: OutlineEntry[] = [];
  const { formulas, goal, premises } = problem;
  const opened = new Set<Formula>();
  for (let position = goal === undefined ? 0 : -1; position < premises.length; position++) {
    const label = premiseLabel(problem, position);
    const role =
      position < 0 ? "goal" : typeof label === "number" ? `premise, line ${label}` : `premise ${shortened(label, 40)}`;
    const stack = [{ node: position < 0 ? (goal as Formula) : premises[position], depth: 0 }];
    for (let entry = stack.pop(); entry; entry = stack.pop()) {
      const { node, depth } = entry;
      if (entries.length === limit) return { entries, hasMore: true };
      entries.push({ node, depth, role: depth === 0 ? role : undefined });
      if (opened.has(node)) continue;
      opened.add(node);
      for (const part of partsOf(formulas, node).reverse()) stack.push({ node: part, depth: depth + 1 });
    }
  }
  return { entries, hasMore: false };
}

function partsOf(formulas: Formulas, node: Formula): Formula[] {
  const kind = formulas.kind(node);
  if (kind === Kind.Atom || isQuantifier(kind)) return [];
  const parts = sidesOf(formulas, node, Kind.Implies) ?? sidesOf(formulas, node, Kind.AtMost) ?? formulas.args(node);
  return parts.filter((part) => part !== FALSE && part !== TRUE && formulas.kind(part) !== Kind.Constant);
}
