import fc from "fast-check";
import { expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { enoughValues } from "../../../../src/families/goedel/check/enough-values.js";
import { areValuesInterchangeable } from "../../../../src/families/goedel/check/interchangeable-values.js";
import { assumptionsIn } from "../../../../src/families/goedel/check/assumptions.js";
import { hasValueSymmetry } from "../../../../src/families/goedel/semantics/value-symmetry.js";
import { worldBound } from "../../../../src/families/goedel/semantics/world-bound.js";
import { naiveValue } from "../../../support/first-order.js";
import { problemText } from "../../../support/problems.js";
import { truthTable } from "../../../support/truth-table.js";

const numRuns = Number(process.env.RUNS ?? 400);

it.each([[{}], [{ crisp: true }]])("enough values are enough, and the engines take no fewer, with %j", (language) => {
  let tight = 0;
  const property = fc.property(problemText(language), (text) => {
    const problem = parseProblem(text);
    const { valid, leastWorlds } = truthTable(problem);
    const values = enoughValues(problem);
    if (!valid) expect(values).toBeGreaterThan(leastWorlds);
    if (values === leastWorlds + 1) tight++;
    expect(values).toBeLessThanOrEqual(worldBound(problem) + 1);
  });
  fc.assert(property, { numRuns });
  expect(tight).toBeGreaterThan(0);
});

it.each([
  ["p -> p", 2],
  ["p | ~p", 3],
  ["p | (p -> q) | ~q", 4],
  ["(p | ~p) & (q | ~q) & (r | ~r)", 3],
  ["(p -> q) | (q -> r) | (r -> p)", 4],
  ["p | (p -> q | (q -> r | ~r))", 5],
])("%s needs at most %i values", (text, values) => {
  expect(enoughValues(parseProblem(text))).toBe(values);
});

it("interchangeable values can be permuted in every countermodel, and include all that the engines permute", () => {
  const atom = fc.constantFrom("p", "q", "r");
  const leaf = fc.tuple(atom, atom, fc.nat(11)).map(([a, b, shape]) => {
    const pairs = [`${a} <-> ${b}`, `${a} == ${b}`, `${a} < ${b} | ${b} < ${a}`];
    const others = [
      `${a} -> ${b}`,
      `(${a} -> ${b}) | (${b} -> ${a})`,
      `${a} < ${b} & ${b} < r`,
      `${a} <-> false`,
      a,
      "false",
    ];
    return `(${[...pairs, ...pairs, ...others][shape]})`;
  });
  const joined = (part: fc.Arbitrary<string>) =>
    fc.oneof(
      part,
      part.map((text) => `(delta ${text})`),
      fc.tuple(part, fc.constantFrom("&", "|", "->"), part).map((parts) => `(${parts.join(" ")})`),
    );
  const VALUES = ["0", "1/2", "1"];
  let interchangeable = 0;
  const property = fc.property(joined(leaf), joined(joined(leaf)), (premise, goal) => {
    const problem = parseProblem(`${premise} |- ${goal}`, "g3");
    if (!areValuesInterchangeable(problem)) return !hasValueSymmetry(problem);
    interchangeable++;
    const { antecedents, conclusion } = assumptionsIn(problem);
    const refutes = (levels: number[]): boolean => {
      const model = { values: { p: VALUES[levels[0]], q: VALUES[levels[1]], r: VALUES[levels[2]] } };
      const holds = (formula: number): boolean => naiveValue(problem, model, formula) === 1;
      return [...problem.premises, ...antecedents].every(holds) && !holds(conclusion);
    };
    for (let row = 0; row < 27; row++) {
      const levels = [row % 3, Math.floor(row / 3) % 3, Math.floor(row / 9)];
      // These two generate all permutations.
      expect([refutes(levels.map((level) => (level + 1) % 3)), refutes(levels.map((level) => 2 - level))]).toEqual([
        refutes(levels),
        refutes(levels),
      ]);
    }
  });
  fc.assert(property, { numRuns });
  expect(interchangeable).toBeGreaterThan(30);
});
