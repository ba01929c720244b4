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

it.each([[{}], [{ crisp: true }]])("enough values are enough by the truth table, with %j", (language) => {
  let tight = 0;
  const property = fc.property(problemText(language), (text) => {
    const problem = parseProblem(text);
    const { valid, leastWorlds } = truthTable(problem);
    const values = enoughValues(problem);
    if (!valid) expect(values).toBeGreaterThan(leastWorlds);
    if (values === leastWorlds + 1) tight++;
  });
  fc.assert(property, { numRuns });
  expect(tight).toBeGreaterThan(0);
});

// With few atoms, their number hides a fault in the finer bounds.
it.each([[{}], [{ crisp: true }]])("the engines, which count worlds, arrive at the same number with %j", (language) => {
  const property = fc.property(problemText({ ...language, atoms: 6 }), (text) => {
    const problem = parseProblem(text);
    expect(enoughValues(problem)).toBe(worldBound(problem) + 1);
  });
  fc.assert(property, { numRuns });
});

it.each([
  ["p | ~p", 3],
  ["p | (p -> q) | ~q", 4],
  ["(p | ~p) & (q | ~q) & (r | ~r)", 3],
  ["p | (p -> q | (q -> r | ~r))", 5],
  ["~~p |- p", 3],
  ["~~q & ((p -> q) -> p) |- p", 4],
  ["(~~q & ((p -> q) -> p)) -> p | false", 4],
  ["p | (~~q & ((p -> q) -> p) -> p)", 4],
  ["0 < p, p < q, q < 1 |-", 4],
])("%s needs all of its %i values", (text, values) => {
  const problem = parseProblem(text);
  expect([enoughValues(problem), truthTable(problem).leastWorlds + 1]).toEqual([values, values]);
});

it.each([
  "(p <-> q) -> (q <-> r) |- p == r",
  "(p -> q) & (r -> p)",
  "(p -> q) & (q -> r)",
  "~(p <-> q) |- q == r",
  "p <-> false",
])("the values of %s are not interchangeable", (text) =>
  expect(areValuesInterchangeable(parseProblem(text))).toBe(false),
);

it("interchangeable values can be permuted in every countermodel, and are those that the engines permute", () => {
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
    expect(hasValueSymmetry(problem)).toBe(true);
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
