import type { Budget } from "../../../../../base/budget.js";
import type { ActiveSet } from "../indexes/active.js";
import type { ActiveClause } from "../terms/active-clause.js";
import { after, ROOT_CELL, second, Sym, symbolAt } from "../terms/cells.js";
import { TermComparison } from "../terms/ordering.js";
import { atMost, isConstant, isLower } from "../terms/signature.js";
import { Unifier } from "../terms/unifier.js";

const MAX_CLAUSES = 300;
const MAX_POINTS = 100;
const MAX_CHOICES = 20_000;

/**
 * Whether some linear order of all ground thresholds satisfies the active clauses that have no atoms. A saturated set
 * over dense thresholds has a model only then. There may be infinitely many thresholds, so this looks only among orders
 * of one form, and false means "none found".
 *
 * First come the thresholds of the ground clauses, called points, in an order that is searched for. The others are
 * added one by one, in the term ordering. Each goes below all so far, unless its head symbol is chosen to be rising:
 * then it goes above all, except for a root that is the greatest threshold. For example, `cut(X) < cut(f(X))` comes
 * true if `cut` is rising.
 */
export function hasThresholdOrder(active: ActiveSet, budget: Budget): boolean {
  const clauses = active.clauses.filter(
    ({ retired, cells, literals }) => !retired && symbolAt(cells, literals[0]) === Sym.Less,
  );
  if (clauses.length > MAX_CLAUSES) return false;
  const isGround = ({ cells }: ActiveClause): boolean => cells.every((cell) => cell >= 0);
  const points = [Int32Array.of(ROOT_CELL)];
  const pointAt = (cells: Int32Array, at: number): number => {
    if (isLower(active.signature, cells[at]) && points.length <= MAX_POINTS) pointAt(cells, at + 1);
    const term = cells.slice(at, after(cells, at));
    const known = points.findIndex(
      (point) => point.length === term.length && point.every((cell, i) => cell === term[i]),
    );
    return known >= 0 ? known : points.push(term) - 1;
  };
  const choices = clauses
    .filter(isGround)
    .map(({ cells, literals }) => literals.map((at) => [pointAt(cells, at + 1), pointAt(cells, second(cells, at))]));
  if (points.length > MAX_POINTS) return false;
  const above = points.map((low) =>
    points.flatMap((high, j) => (low !== high && atMost(active.signature, low, 0, high, 0) ? [j] : [])),
  );
  return (
    areSettledLater(
      active,
      clauses.filter((clause) => !isGround(clause)),
      points,
    ) && canChoose(choices, above, budget)
  );
}

/** Whether one edge of each list can be added to the graph without closing a cycle. */
function canChoose(choices: number[][][], above: number[][], budget: Budget): boolean {
  let left = MAX_CHOICES;
  const reaches = (from: number, to: number): boolean => {
    const reached = new Set([from]);
    for (const point of reached) for (const next of above[point]) reached.add(next);
    budget.poll(4 * reached.size);
    return reached.has(to);
  };
  const choose = (i: number): boolean => {
    if (i === choices.length) return true;
    if (choices[i].some(([low, high]) => reaches(low, high))) return choose(i + 1);
    return choices[i].some(([low, high]) => {
      if (--left < 0 || reaches(high, low)) return false;
      above[low].push(high);
      const isDone = choose(i + 1);
      above[low].pop();
      return isDone;
    });
  };
  choices.sort((a, b) => a.length - b.length);
  return choose(0);
}

/**
 * Whether rising symbols can be chosen so that each of these clauses, which have variables, has a literal that comes
 * true when the later of its two sides is added.
 */
function areSettledLater({ signature, ordering }: ActiveSet, clauses: ActiveClause[], points: Int32Array[]): boolean {
  const unifier = new Unifier();
  const comesLater = (cells: Int32Array, side: number, other: number): boolean => {
    if (cells[side] < 0 || isConstant(signature, cells[side])) return false;
    const isGreater =
      isConstant(signature, cells[other]) || ordering.compare(cells, side, cells, other) === TermComparison.Greater;
    return (
      isGreater &&
      points.every((point) => (unifier.start(cells, point), !unifier.unify(2 * side, 1) && !unifier.overflowed))
    );
  };
  // Nothing rises past the threshold that it was chosen below, nor past the root, for which a variable may stand.
  const risesToRoot = (cells: Int32Array, literals: number[], low: number, high: number): boolean => {
    if (isLower(signature, cells[high]) && cells[high + 1] !== ROOT_CELL) return false;
    return (
      cells[low] >= 0 || literals.some((other) => cells[other + 1] >= 0 && cells[second(cells, other)] === cells[low])
    );
  };
  const options = clauses.map(({ cells, literals }) => {
    const [sinking, rising]: number[][] = [[], []];
    for (const literal of literals) {
      const [low, high] = [literal + 1, second(cells, literal)];
      if (comesLater(cells, low, high)) sinking.push(symbolAt(cells, low));
      const canRise = signature.rooted ? risesToRoot(cells, literals, low, high) : !isLower(signature, cells[high]);
      if (canRise && comesLater(cells, high, low)) rising.push(symbolAt(cells, high));
    }
    return { sinking, rising };
  });
  const risers = new Set(options.flatMap(({ sinking, rising }) => (sinking.length === 0 ? rising.slice(0, 1) : [])));
  return options.every(
    ({ sinking, rising }) => sinking.some((head) => !risers.has(head)) || rising.some((head) => risers.has(head)),
  );
}
