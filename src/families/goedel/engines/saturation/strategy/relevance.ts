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

const DEFAULT_TOLERANCE = 1.5;

/** The positions of the premises that seem relevant, ascending. */
export function* relevantPremises(
  problem: GoedelProblem,
  { tolerance, depth }: RelevanceFilter,
  budget: Budget,
): Task<number[]> {
  const distances = yield* premiseDistances(problem, tolerance, budget);
  return [...distances.keys()].filter((premise) => distances[premise] <= depth);
}

/**
 * How many steps each premise is from the goal, as in the SInE selection of Hoder and Voronkov. A premise is triggered
 * by its rarest symbols. The goal's symbols trigger the premises at distance 1, their symbols those at 2, and so on.
 */
export function* premiseDistances(
  problem: GoedelProblem,
  tolerance: number | undefined,
  budget: Budget,
): Task<number[]> {
  const symbolsOf = yield* symbolsByFormula(problem, budget);
  let frontier = symbolsOf.pop() as SymbolId[];

  const counts = new Int32Array(problem.formulas.symbols.count);
  for (const symbols of symbolsOf) for (const symbol of symbols) counts[symbol]++;
  const triggered: number[][] = [];
  symbolsOf.forEach((symbols, premise) => {
    const rarest = symbols.reduce((least, symbol) => Math.min(least, counts[symbol]), Infinity);
    for (const symbol of symbols)
      if (counts[symbol] <= (tolerance ?? DEFAULT_TOLERANCE) * rarest) (triggered[symbol] ??= []).push(premise);
  });

  const distances = symbolsOf.map((symbols): number => (symbols.length === 0 ? 0 : Infinity));
  let distance = 0;
  const reach = (premise: number): SymbolId[] => {
    if (distances[premise] < Infinity) return [];
    distances[premise] = distance;
    return symbolsOf[premise];
  };
  frontier = frontier.concat(problem.focus.flatMap(reach));
  for (distance = 1; frontier.length > 0; distance++) {
    frontier = frontier.flatMap((symbol) => triggered[symbol]?.splice(0).flatMap(reach) ?? []);
  }
  return distances;
}

/** The positions of the premises that have no symbols but those of the goal and of the premises in focus. */
export function* confinedPremises(problem: GoedelProblem, budget: Budget): Task<Set<number>> {
  const symbolsOf = yield* symbolsByFormula(problem, budget);
  const known = new Set([problem.premises.length, ...problem.focus].flatMap((position) => symbolsOf[position]));
  return new Set([...problem.premises.keys()].filter((at) => symbolsOf[at].every((symbol) => known.has(symbol))));
}

/** The functions and predicates, other than `=`, of each premise and then of the goal. */
function* symbolsByFormula(problem: GoedelProblem, budget: Budget): Task<SymbolId[][]> {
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
  return symbolsOf;
}
