import { expect, test } from "vitest";
import { spawnSync } from "node:child_process";
import { generate } from "../../bench/families.js";
import { Random } from "../../src/base/random.js";
import { Budget } from "../../src/base/budget.js";
import { OrderTheory } from "../../src/solvers/order/order-theory.js";
import { NO_CLAUSE } from "../../src/solvers/sat/core/core.js";
import { Solver } from "../../src/solvers/sat/solver.js";

/** By source and target: 0 for no path, 1 for a path, 2 for one with a strict edge. Floyd and Warshall. */
function pathsOf(points, edges) {
  const paths = Array.from({ length: points }, (_, row) => new Uint8Array(points).fill(1, row, row + 1));
  for (const [source, target, strict] of edges) paths[source][target] = Math.max(paths[source][target], 1 + strict);
  for (let via = 0; via < points; via++) {
    for (const row of paths.filter((each) => each[via])) {
      paths[via].forEach((path, target) => path && (row[target] = Math.max(row[target], row[via], path)));
    }
  }
  return paths;
}

/** A solver whose variable v compares the points of `pairs[v]`, counted from 2, after the constants. */
function orderOver(points, pairs, isTotal, isCompiled) {
  const solver = new Solver(new Budget());
  const theory = new OrderTheory(solver.core, undefined, false, [0, 2 ** 20]);
  theory.isTotal = isTotal;
  for (let point = 0; point < points; point++) theory.graph.addPoint();
  for (const [source, target] of pairs) theory.need(2 * solver.newVariable(), 2 + source, 2 + target);
  if (isCompiled) solver.moveToWebAssembly();
  else solver.moveToJavaScript();
  expect(solver.core.memory !== undefined).toBe(isCompiled);
  theory.prepare();
  return solver.core;
}

test.each([
  [5, false],
  [33, false],
  [70, true],
  [130, false],
])("the closure of %i points sets just the implied literals, in both forms; total: %s", (points, isTotal) => {
  const random = new Random(points + Number(process.env.SEED ?? 0));
  const drawn = Array.from({ length: 8 * points }, () => [random.below(points), random.below(points)]);
  const fit = drawn.filter(([source, target]) => (isTotal ? source < target : source !== target));
  const pairs = [...new Map(fit.map((pair) => [pair.join(), pair])).values()];
  const edgeOf = (literal) => [pairs[literal >> 1][literal & 1], pairs[literal >> 1][~literal & 1], literal & 1];
  const cores = [false, true].map((isCompiled) => orderOver(points, pairs, isTotal, isCompiled));
  const [plain, compiled] = cores;
  const trailOf = (core) => [...core.trail.subarray(0, core.trailSize)];
  const decisions = [];
  for (let step = 0; step < 8 * points; step++) {
    if (decisions.length > 0 && random.below(12) === 0) {
      decisions.length = Math.max(0, decisions.length - 1 - random.below(8));
      for (const core of cores) core.backtrack(decisions.length);
    }
    const literal = random.below(2 * pairs.length);
    if (plain.values[literal] !== 0) continue;
    decisions.push(literal);
    for (const core of cores) {
      core.decide(literal);
      expect(core.propagate()).toBe(NO_CLAUSE);
    }
    expect(trailOf(compiled).join()).toBe(trailOf(plain).join());
  }
  const paths = pathsOf(points, decisions.map(edgeOf));
  const isImplied = ([source, target, strict]) => paths[source][target] > (isTotal ? 0 : strict);
  const implied = [...Array(2 * pairs.length).keys()].filter((literal) => isImplied(edgeOf(literal)));
  expect(trailOf(compiled).sort((a, b) => a - b)).toEqual(implied);
});

test("a long search takes the same course without WebAssembly", () => {
  const [simd, plain] = [[], ["--no-expose-wasm"]].map((flags) => {
    const command = [...flags, "dist/gdprove.js", "-", "--json", "--engine", "cdcl"];
    return JSON.parse(spawnSync(process.execPath, command, { input: generate("ordercnf", 50).text }).stdout);
  });
  expect(simd.stats.conflicts).toBeGreaterThan(1000);
  expect([plain.status, plain.stats.conflicts]).toEqual([simd.status, simd.stats.conflicts]);
});

test("a small solver whose search grows long moves with its closure, and goes on rightly", () => {
  // No point is the least, though each two are ordered one way or the other.
  const points = 22;
  const pairs = [...Array(points).keys()].flatMap((high) => [...Array(high).keys()].map((low) => [low, high]));
  const solver = new Solver(new Budget());
  const theory = new OrderTheory(solver.core, undefined, false, [0, 2 ** 20]);
  const lower = Array.from({ length: points }, () => []);
  theory.isTotal = true;
  for (let point = 0; point < points; point++) theory.graph.addPoint();
  for (const [low, high] of pairs) {
    const edge = 2 * solver.newVariable();
    theory.need(edge, 2 + low, 2 + high);
    lower[high].push(edge);
    lower[low].push(edge ^ 1);
  }
  for (const clause of lower) solver.addClause(clause);
  theory.prepare();
  expect(solver.solveNow([], 2000)).not.toBe(true);
  expect(solver.core.memory).toBeDefined();
});
