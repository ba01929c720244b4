import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind } from "../../../formula/formulas.js";
import { modelName, type SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";
import { nodesWhere } from "./model-building.js";

/** A predicate, function or constant. */
export interface UsedSymbol {
  readonly symbol: SymbolId;
  /** As a model writes it. */
  readonly name: string;
  readonly arity: number;
  readonly isPredicate: boolean;
}

/** The symbols that a model of the problem must interpret, as they first occur. */
export function* signatureOf(problem: GoedelProblem, budget: Budget): Task<UsedSymbol[]> {
  const { formulas } = problem;
  const used = new Map<SymbolId, UsedSymbol>();
  for (const node of yield* nodesWhere(problem, (kind) => kind === Kind.Atom || kind === Kind.Function, budget)) {
    if (budget.due(4)) yield;
    const symbol = formulas.label(node);
    if (used.has(symbol)) continue;
    const name = modelName(formulas.symbols, symbol);
    used.set(symbol, { symbol, name, arity: formulas.arity(node), isPredicate: formulas.kind(node) === Kind.Atom });
  }
  return [...used.values()];
}
