import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import type { Row, Table } from "../../../kernel/exhibit.js";
import type { Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { signatureOf, type UsedSymbol } from "../semantics/signature.js";

/** Over a larger domain, a table lists its entries instead of filling a grid. */
const MAX_GRID_SIDE = 12;
const WORK_PER_ENTRY = 16;

interface Interpretation extends UsedSymbol {
  /** By key, such as `r(e0,e1)`. */
  entries: Map<string, string>;
}

/** A first-order model as tables: the symbols without arguments, those with one, then one table for each other. */
export function* structureTables(problem: GoedelProblem, model: Model, budget: Budget): Task<Table[]> {
  const domain = model.domain ?? ["e0"];
  const symbols = yield* interpretations(problem, model, budget);
  const valueOf = ({ name, entries, isPredicate }: Interpretation, ...tuple: string[]): string => {
    budget.poll(WORK_PER_ENTRY);
    const missing = !isPredicate ? domain[0] : name === "=" && tuple[0] === tuple[1] ? "1" : "0";
    return entries.get(tuple.length === 0 ? name : `${name}(${tuple.join()})`) ?? missing;
  };
  const tables: Table[] = [];
  const add = (title: string, head: string[], rows: Row[]): void => {
    if (rows.length > 0) tables.push({ kind: "table", title, head, rows });
  };
  const ofArity = (arity: number): Interpretation[] => symbols.filter((symbol) => symbol.arity === arity);

  for (const isPredicate of [false, true]) {
    const rows = ofArity(0)
      .filter((symbol) => symbol.isPredicate === isPredicate)
      .map((symbol) => ({ cells: [symbol.name, "=", valueOf(symbol)] }));
    add(isPredicate ? "Atoms" : "Constants", [], rows);
  }
  const fitsGrid = domain.length <= MAX_GRID_SIDE;
  if (fitsGrid) {
    const rows = ofArity(1).map((symbol) => ({
      cells: [`${symbol.name}(x)`, ...domain.map((x) => valueOf(symbol, x))],
    }));
    add("Symbols of one argument", ["x", ...domain], rows);
    for (const symbol of ofArity(2)) {
      const grid = domain.map((x) => ({ cells: [x, ...domain.map((y) => valueOf(symbol, x, y))] }));
      add(`${symbol.name === "=" ? "x = y" : `${symbol.name}(x, y)`}, with x down and y across`, ["", ...domain], grid);
      if (budget.due()) yield;
    }
  }
  for (const { name, arity, isPredicate, entries } of symbols) {
    if (arity <= (fitsGrid ? 2 : 0)) continue;
    const missing = isPredicate ? "0" : domain[0];
    const rows: Row[] = [];
    for (const [key, value] of entries) {
      if (value !== missing) rows.push({ cells: [key, "=", value] });
      if (budget.due(WORK_PER_ENTRY)) yield;
    }
    const rest = {
      cells: [`${name}(…)`, "=", missing],
      note: name === "=" ? "elsewhere off the diagonal" : rows.length > 0 ? "elsewhere" : "everywhere",
    };
    add(`${isPredicate ? "Predicate" : "Function"} ${name}`, [], [...rows, rest]);
  }
  return tables;
}

function* interpretations(problem: GoedelProblem, model: Model, budget: Budget): Task<Interpretation[]> {
  const predicates = new Map<string, Interpretation>();
  const functions = new Map<string, Interpretation>();
  for (const used of yield* signatureOf(problem, budget)) {
    (used.isPredicate ? predicates : functions).set(used.name, { ...used, entries: new Map() });
    if (budget.due(WORK_PER_ENTRY)) yield;
  }
  function* enter(symbols: Map<string, Interpretation>, table: Record<string, string>): Task<void> {
    for (const key of Object.keys(table)) {
      symbols.get(key.endsWith(")") ? key.slice(0, key.lastIndexOf("(")) : key)?.entries.set(key, table[key]);
      if (budget.due(WORK_PER_ENTRY)) yield;
    }
  }
  yield* enter(predicates, model.values);
  yield* enter(functions, model.functions ?? {});
  return [...functions.values(), ...predicates.values()];
}
