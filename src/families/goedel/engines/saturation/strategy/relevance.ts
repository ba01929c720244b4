import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { Kind, type Formula } from "../../../../../formula/formulas.js";
import { conclusionOf } from "../../../../../formula/problem.js";
import { EQUALS, type SymbolId } from "../../../../../formula/symbols.js";
import type { GoedelProblem } from "../../../problem.js";

export interface RelevanceFilter {
  /** A symbol triggers a premise if it is at most this many times as common as the premise's rarest symbol. */
  readonly tolerance: number;
  /** How many such steps away from the goal a premise may be. */
  readonly depth: number;
}

/**
 * The positions of the premises that seem relevant, ascending: the SInE selection of Hoder and Voronkov. A premise is
 * triggered by its rarest symbols. The goal's symbols trigger some premises, their symbols trigger more, and so on.
 */
export function* relevantPremises(
  problem: GoedelProblem,
  { tolerance, depth }: RelevanceFilter,
  budget: Budget,
): Task<number[]> {
  const { formulas, premises } = problem;
  const visited = new Int32Array(formulas.count).fill(-1);
  const symbolsOf: SymbolId[][] = [];
  for (const [position, root] of [...premises, conclusionOf(problem)].entries()) {
    const symbols = new Set<SymbolId>();
    for (const open: Formula[] = [root]; open.length > 0;) {
      const node = open.pop() as Formula;
      if (visited[node] === position) continue;
      visited[node] = position;
      const kind = formulas.kind(node);
      if (kind === Kind.Function || (kind === Kind.Atom && formulas.label(node) !== EQUALS))
        symbols.add(formulas.label(node));
      for (let i = formulas.arity(node) - 1; i >= 0; i--) open.push(formulas.arg(node, i));
      if (budget.due(4)) yield;
    }
    symbolsOf.push([...symbols]);
  }
  let frontier = symbolsOf.pop() as SymbolId[];

  const counts = new Int32Array(formulas.symbols.count);
  for (const symbols of symbolsOf) for (const symbol of symbols) counts[symbol]++;
  const triggered: number[][] = [];
  symbolsOf.forEach((symbols, premise) => {
    const rarest = symbols.reduce((least, symbol) => Math.min(least, counts[symbol]), Infinity);
    for (const symbol of symbols) if (counts[symbol] <= tolerance * rarest) (triggered[symbol] ??= []).push(premise);
  });

  const isChosen = Uint8Array.from(symbolsOf, (symbols) => Number(symbols.length === 0));
  const choose = (premise: number): SymbolId[] => {
    if (isChosen[premise]) return [];
    isChosen[premise] = 1;
    return symbolsOf[premise];
  };
  frontier = frontier.concat(problem.focus.flatMap(choose));
  for (let step = 0; step < depth && frontier.length > 0; step++) {
    frontier = frontier.flatMap((symbol) => triggered[symbol]?.splice(0).flatMap(choose) ?? []);
  }
  return premises.map((_, premise) => premise).filter((premise) => isChosen[premise]);
}
