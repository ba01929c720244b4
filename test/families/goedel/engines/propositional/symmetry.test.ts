import { expect, test } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Random } from "../../../../../src/base/random.js";
import { checkOrderRefutation } from "../../../../../src/families/goedel/check/order-refutation.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { hasValueSymmetry } from "../../../../../src/families/goedel/semantics/value-symmetry.js";
import { checked } from "../../../../support/checked.js";
import { rejectionBy } from "../../../../support/rejection.js";
import { truthTable } from "../../../../support/truth-table.js";

/** Mostly equalities of atoms, and now and then something that looks like one or that tells the values apart. */
function formula(random, depth) {
  const [a, b] = random.shuffle(["p", "q", "r", "s"]);
  const equalities = [`(${a} <-> ${b})`, `(${a} == ${b})`, `(${a} < ${b} | ${b} < ${a})`];
  const others = [a, `(${a} < ${b})`, `((${a} -> ${b}) & (${b} <= ${a}))`, `((${a} -> ${b}) | (${b} -> ${a}))`];
  if (depth === 0) return random.pick(random.below(20) === 0 ? others : equalities);
  const [left, right] = [formula(random, depth - 1), formula(random, random.below(depth))];
  return random.pick([
    `(${left} | ${right})`,
    `(${left} & ${right})`,
    `(${left} -> ${right})`,
    `~${left}`,
    `delta ${left}`,
  ]);
}

test.each(["g3", "g4", "gd"])("breaking the symmetry of the values changes no verdict in %s", async (logic) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seen = new Set();
  for (let round = 0; round < Number(process.env.RUNS ?? 200); round++) {
    const text = `${formula(random, random.below(3))} |- ${formula(random, 1)} | ${formula(random, random.below(2))}`;
    const problem = parseProblem(text, logic);
    const { verdict } = await checked(layers, text, logic, { lastScaleOnly: true });
    expect(verdict, text).toBe(truthTable(problem).valid ? "proved" : "model");
    seen.add(`${verdict} ${hasValueSymmetry(problem)}`);
  }
  expect(seen.size).toBe(4);
});

test("the checker allows one atom at each place, and only where the values are interchangeable", () => {
  const rejection = (text, logic, ...steps) => {
    const declarations = [
      ["symbol", "p", "predicate", 0],
      ["symbol", "q", "predicate", 0],
      ["atom", 0],
      ["atom", 1],
      ["constant", "1/2"],
      ["at-most", 4, 2],
      ["at-most", 4, 3],
    ];
    const lines = [...declarations, ...steps].map((line) => JSON.stringify(line)).join("\n");
    return rejectionBy(checkOrderRefutation)(parseProblem(text, logic), lines);
  };
  const pIsFirst = ["given", [-1], "symmetry", [2], [0]];
  expect(rejection("p <-> q", "g3", pIsFirst)).toMatch(/do not reach the empty clause/);
  expect(rejection("p <-> q", "g3", pIsFirst, ["given", [-2], "symmetry", [3], [0]])).toMatch(/same place/);
  expect(rejection("p <-> q", "g3", ["given", [-1], "symmetry", [2], [1]])).toMatch(/does not follow/);
  expect(rejection("p <-> q", "g3", ["given", [-1], "symmetry", [4], [0]])).toMatch(/malformed/);
  expect(rejection("p <-> q", "gd", pIsFirst)).toMatch(/not interchangeable/);
  for (const text of ["p -> q", "p |- p <-> q", "p -> (p <-> q)", "~~(p <-> q) | ~(p <-> q)"])
    expect(rejection(text, "g3", pIsFirst)).toMatch(/not interchangeable/);
});
