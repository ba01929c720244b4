import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { Feature } from "../../src/formula/connectives.js";
import { Kind } from "../../src/formula/formulas.js";
import { conclusionOf, featuresOf, occurring } from "../../src/formula/problem.js";

export interface Truth {
  valid: boolean;
  /** The fewest worlds of a countermodel: one more than its atoms' values strictly between 0 and 1. */
  leastWorlds: number;
}

/** Decides a small propositional problem by trying every valuation on a grid that is fine enough. It shares no code with the product. */
export function truthTable(problem: GoedelProblem): Truth {
  const { formulas } = problem;
  const marks = occurring(problem);
  const nodes = [...marks.keys()].filter((node) => marks[node]);
  const atoms = nodes.filter((node) => formulas.kind(node) === Kind.Atom);
  const constants = nodes.filter((node) => formulas.kind(node) === Kind.Constant);
  const values = new Float64Array(marks.length);

  // Integers up to `top` stand for the truth values.
  const isFinite = problem.logic.values !== Infinity;
  const denominators = new Set(constants.map((node) => Number(formulas.value(node).denominator)));
  const top = isFinite ? problem.logic.values - 1 : [...denominators].reduce((a, b) => a * b, 2 * (atoms.length + 1));
  for (const node of constants)
    values[node] = (top * Number(formulas.value(node).numerator)) / Number(formulas.value(node).denominator);
  let grid = Array.from({ length: isFinite ? top + 1 : 0 }, (_, value) => value);
  if (!isFinite) {
    const fixed = [0, top, ...constants.map((node) => values[node])];
    if (featuresOf(problem) & Feature.Inv) fixed.push(top / 2, ...fixed.map((value) => top - value));
    const sorted = [...new Set(fixed)].sort((a, b) => a - b);
    const inGap = (at) =>
      atoms.map((_, i) => sorted[at] + ((i + 1) * (sorted[at + 1] - sorted[at])) / (atoms.length + 1));
    grid = [...sorted, ...sorted.slice(1).flatMap((_, at) => inGap(at))];
  }

  const compounds = nodes.filter((node) => formulas.kind(node) > Kind.Atom && formulas.kind(node) < Kind.Variable);
  const args = compounds.map((node) => formulas.args(node));
  const tables = {
    [Kind.And]: (parts) => Math.min(...parts),
    [Kind.Or]: (parts) => Math.max(...parts),
    [Kind.Implies]: ([a, b]) => (a <= b ? top : b),
    [Kind.Delta]: ([a]) => (a === top ? top : 0),
    [Kind.Inv]: ([a]) => top - a,
    [Kind.Less]: ([a, b]) => (a < b ? top : 0),
    [Kind.AtMost]: ([a, b]) => (a <= b ? top : 0),
  };
  let leastWorlds = Infinity;
  for (let row = 0; row < grid.length ** atoms.length && leastWorlds > 1; row++) {
    atoms.forEach((atom, i) => (values[atom] = grid[Math.floor(row / grid.length ** i) % grid.length]));
    compounds.forEach((node, i) => (values[node] = tables[formulas.kind(node)](args[i].map((arg) => values[arg]))));
    if (values[conclusionOf(problem)] === top || problem.premises.some((premise) => values[premise] < top)) continue;
    leastWorlds = Math.min(leastWorlds, new Set([0, top, ...atoms.map((atom) => values[atom])]).size - 1);
  }
  return { valid: leastWorlds === Infinity, leastWorlds };
}
