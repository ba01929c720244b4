import { IntList } from "../../../../../base/arrays.js";
import type { Budget } from "../../../../../base/budget.js";
import { Sort } from "../../../clauses/terms.js";
import type { ActiveSet } from "../indexes/active.js";
import { Retrieval } from "../indexes/term-index.js";
import type { ActiveClause } from "../terms/active-clause.js";
import {
  after,
  cellOf,
  isEquation,
  ROOT_CELL,
  same,
  second,
  sizeOf,
  Sym,
  SYMBOL_MASK,
  symbolAt,
} from "../terms/cells.js";
import { TermComparison } from "../terms/ordering.js";
import { atMost, isConstant, isLower, type ClauseSignature } from "../terms/signature.js";
import { Unifier } from "../terms/unifier.js";

const MAX_CLAUSES = 300;
const MAX_POINTS = 100;
const MAX_CHOICES = 20_000;

/**
 * A linear order of all ground thresholds. First come those of the ground clauses, called points. The others are added
 * one by one, in the term ordering. Each goes below all so far, unless its symbol is rising: then it goes as high as
 * it may. For example, `cut(X) < cut(f(X))` comes true if `cut` is rising. A threshold's mirror goes the other way.
 */
export interface ThresholdOrder {
  /** Thresholds and truth constants. A point `below(w, …)` comes after w. */
  points: Int32Array[];
  /** For each point, the position of its mirror. Empty if the clauses have no mirrors. */
  mirrors: number[];
  /** The positions of the points, from the lowest. */
  ascending: number[];
  rising: Set<number>;
}

/**
 * An order that satisfies the active clauses without atoms. A saturated set over dense thresholds has a model only if
 * there is one. There may be infinitely many thresholds, so this looks only among orders of one form.
 */
export function thresholdOrderOf(active: ActiveSet, budget: Budget): ThresholdOrder | undefined {
  const kept = active.clauses.filter(({ retired }) => !retired);
  const clauses = kept.filter(({ cells, literals }) => symbolAt(cells, literals[0]) === Sym.Less);
  if (clauses.length > MAX_CLAUSES || !areThresholdsFree(active, kept)) return undefined;
  const isGround = ({ cells }: ActiveClause): boolean => cells.every((cell) => cell >= 0);
  const graph = new PointGraph(active.signature, budget);
  const choices = clauses
    .filter(isGround)
    .map(({ cells, literals }) =>
      literals.map((at) => [at + 1, second(cells, at)].map((side) => graph.add(cells, side))),
    );
  const { points, mirrors } = graph;
  if (points.length > MAX_POINTS) return undefined;
  const rising = risingSymbols(
    active,
    clauses.filter((clause) => !isGround(clause)),
    points,
  );
  return rising && graph.choose(choices) ? { points, mirrors, ascending: graph.ascending(), rising } : undefined;
}

/**
 * Whether thresholds that are written differently may be taken to differ. Unification and the term ordering do not know
 * that `mirror(W)` is w if W is `mirror(w)`. And where equations identify individuals, they must neither rewrite a
 * threshold whose place matters, nor depend on the place of one that they might rewrite.
 */
function areThresholdsFree({ signature, sources, clauses }: ActiveSet, kept: ActiveClause[]): boolean {
  const hasMirrorInAtom = ({ cells, literals }: ActiveClause): boolean =>
    literals.some((at) => symbolAt(cells, at) !== Sym.Less && mirrorsVariable(cells, at + 1));
  // Clauses that are retired now may have been rewritten by that ordering.
  if (signature.hasMirrors && (sources.isEmpty ? kept : clauses).some(hasMirrorInAtom)) return false;
  const identifies = ({ cells, literals, eligible }: ActiveClause): boolean =>
    literals.some((at, i) => eligible[i] !== 0 && symbolAt(cells, at) === Sym.Holds && isEquation(cells, at));
  if (!kept.some(identifies)) return true;
  return kept.every(({ cells, literals }) => {
    const orderLiterals = literals.filter((at) => symbolAt(cells, at) === Sym.Less);
    const inside = orderLiterals.flatMap((at) => Array.from({ length: sizeOf(cells[at]) - 1 }, (_, i) => at + 1 + i));
    const individuals = inside.filter(
      (at) => cells[at] >= 0 && signature.sorts[symbolAt(cells, at)] === Sort.Individual,
    );
    if (orderLiterals.length < literals.length) {
      const hasPredicate = literals.some((at) => symbolAt(cells, at) !== Sym.Less && !isEquation(cells, at));
      return hasPredicate || (individuals.length === 0 && inside.every((at) => cells[at] >= 0));
    }
    const rewriters = new IntList();
    for (const at of individuals) sources.find(cells, at, Retrieval.Unifiable, rewriters);
    return rewriters.length === 0 && !individuals.some((at) => mirrorsVariable(cells, at));
  });
}

function mirrorsVariable(cells: Int32Array, term: number): boolean {
  return cells.subarray(term, after(cells, term)).some((cell, i) => isMirror(cell) && cells[term + i + 1] < 0);
}

function isMirror(cell: number): boolean {
  return cell >= 0 && (cell & SYMBOL_MASK) === Sym.Mirror;
}

/** The points, with edges that lead upwards. The mirror image of an edge is an edge. */
class PointGraph {
  readonly points: Int32Array[] = [];
  readonly mirrors: number[] = [];
  private readonly above: number[][] = [];

  constructor(
    private readonly signature: ClauseSignature,
    private readonly budget: Budget,
  ) {
    this.add(Int32Array.of(ROOT_CELL), 0);
  }

  /** The position of a ground threshold or constant, which is added if it is new. */
  add(cells: Int32Array, at: number): number {
    const { signature, points, mirrors } = this;
    if (points.length > MAX_POINTS) return 0;
    if (isMirror(cells[at])) return mirrors[this.add(cells, at + 1)];
    if (isLower(signature, cells[at])) this.add(cells, at + 1);
    const known = points.findIndex((point) => same(point, 0, cells, at));
    if (known >= 0) return known;
    const term = cells.slice(at, after(cells, at));
    const position = points.push(term) - 1;
    if (!signature.hasMirrors) return position;
    const mirror = isConstant(signature, term[0])
      ? Int32Array.of(cellOf(signature.complements[symbolAt(term, 0)], 1))
      : Int32Array.of(cellOf(Sym.Mirror, term.length + 1), ...term);
    if (mirror[0] === term[0]) mirrors.push(position);
    else mirrors.push(points.push(mirror) - 1, position);
    return position;
  }

  /** Adds the evident edges, and then one of each list, if that can be done without closing a cycle. */
  choose(choices: number[][][]): boolean {
    const { signature, points, mirrors, above } = this;
    const isEvident = (i: number, j: number): boolean => i !== j && atMost(signature, points[i], 0, points[j], 0);
    for (const i of points.keys()) {
      above.push(
        [...points.keys()].filter(
          (j) => isEvident(i, j) || (signature.hasMirrors && isEvident(mirrors[j], mirrors[i])),
        ),
      );
    }
    let left = MAX_CHOICES;
    const choose = (i: number): boolean => {
      if (i === choices.length) return true;
      if (choices[i].some(([low, high]) => low !== high && this.reachedFrom(low).has(high))) return choose(i + 1);
      return choices[i].some(([low, high]) => {
        if (--left < 0) return false;
        const edges = [[low, high], ...(signature.hasMirrors ? [[mirrors[high], mirrors[low]]] : [])];
        for (const [from, to] of edges) above[from].push(to);
        if (!this.reachedFrom(high).has(low) && choose(i + 1)) return true;
        for (const [from] of edges) above[from].pop();
        return false;
      });
    };
    choices.sort((a, b) => a.length - b.length);
    return choose(0);
  }

  ascending(): number[] {
    const counts = this.points.map((_, i) => this.reachedFrom(i).size);
    return [...counts.keys()].sort((i, j) => counts[j] - counts[i]);
  }

  private reachedFrom(start: number): Set<number> {
    const reached = new Set([start]);
    for (const point of reached) for (const next of this.above[point]) reached.add(next);
    this.budget.poll(4 * reached.size);
    return reached;
  }
}

/**
 * Rising symbols under which each of these clauses, which have variables, has a literal that comes true when the later
 * of its two sides is added.
 */
function risingSymbols(active: ActiveSet, clauses: ActiveClause[], points: Int32Array[]): Set<number> | undefined {
  const options = clauses.map((clause) => waysToSettle(active, clause, points));
  const chosen = new Set(options.flatMap(({ sinking, rising }) => (sinking.length === 0 ? rising.slice(0, 1) : [])));
  const areSettled = options.every(
    ({ sinking, rising }) => sinking.some((head) => !chosen.has(head)) || rising.some((head) => chosen.has(head)),
  );
  return areSettled ? chosen : undefined;
}

/** The symbols that make the clause true by sinking, and those that do so by rising. */
function waysToSettle(
  { signature, ordering }: ActiveSet,
  { cells, literals }: ActiveClause,
  points: Int32Array[],
): { sinking: number[]; rising: number[] } {
  const unifier = new Unifier();
  const coreOf = (side: number): number => (isMirror(cells[side]) ? side + 1 : side);
  const comesLater = (late: number, early: number): boolean => {
    if (cells[late] < 0 || isConstant(signature, cells[late])) return false;
    if (mirrorsVariable(cells, late) || mirrorsVariable(cells, early)) return false;
    const isGreater =
      isConstant(signature, cells[early]) || ordering.compare(cells, late, cells, early) === TermComparison.Greater;
    return (
      isGreater &&
      points.every((point) => (unifier.start(cells, point), !unifier.unify(2 * late, 1) && !unifier.overflowed))
    );
  };
  // Nothing rises past its ceiling: the threshold that it was chosen below, or a root that is the greatest of all.
  const isUnderCeiling = (low: number, high: number): boolean => {
    if (!signature.rooted && !isLower(signature, cells[high])) return true;
    const [terms, ceiling] = isLower(signature, cells[high]) ? [cells, high + 1] : [Int32Array.of(ROOT_CELL), 0];
    return cells[low] >= 0 && !same(cells, low, terms, ceiling) && atMost(signature, cells, low, terms, ceiling);
  };
  const makesTrueByRising = (side: number, other: number): boolean => {
    // `mirror(w) < mirror(v)` says `v < w`.
    if (isMirror(cells[side]))
      return !isLower(signature, cells[side + 1]) || (isMirror(cells[other]) && isUnderCeiling(other + 1, side + 1));
    // If `other` is too high to be passed, then a literal `s < other` may be true.
    const lows = literals.filter((at) => same(cells, second(cells, at), cells, other)).map((at) => at + 1);
    return [other, ...lows].some((low) => isUnderCeiling(low, side));
  };
  const [sinking, rising]: number[][] = [[], []];
  for (const literal of literals) {
    const sides = [literal + 1, second(cells, literal)];
    sides.forEach((side, i) => {
      const [late, other] = [coreOf(side), sides[1 - i]];
      if (!comesLater(late, coreOf(other))) return;
      if ((i === 0) === (late === side)) sinking.push(symbolAt(cells, late));
      else if (makesTrueByRising(side, other)) rising.push(symbolAt(cells, late));
    });
  }
  return { sinking, rising };
}
