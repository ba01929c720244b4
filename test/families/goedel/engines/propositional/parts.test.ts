import fc from "fast-check";
import { expect, test } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Random } from "../../../../../src/base/random.js";
import { engine as cdcl } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { independentParts } from "../../../../../src/families/goedel/engines/cdcl/independent-parts.js";
import { checked } from "../../../../support/checked.js";
import { longLayers, splitCdcl } from "../../../../support/engine-stages.js";
import { formulaText } from "../../../../support/problems.js";
import { truthTable } from "../../../../support/truth-table.js";

const numRuns = Number(process.env.RUNS ?? 60);

test.each([
  ["gd", {}],
  ["g4", { crisp: true }],
  ["gd", { atoms: 2, crisp: true, inv: true, constants: ["1/3"] }],
  ["g5", { inv: true, constants: ["1/4"] }],
])("a problem in %s with %j is a theorem just if one of its independent parts is", async (logic, language) => {
  const formula = formulaText({ ...language, depth: 3 });
  const seen = new Set();
  const pairs = fc.array(fc.tuple(formula, formula), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(pairs, fc.constantFrom(", ", " & "), async (parts, joint) => {
    const side = (at) => parts.map((part, number) => part[at].replace(/\b[pqr]\b/g, `$&${number}`));
    const text = `${side(0).join(joint)} |- ${side(1).join(" | ")}`;
    const isTheorem = parts.some((part) => truthTable(parseProblem(part.join(" |- "), logic)).valid);
    const { verdict } = await checked(splitCdcl, text, logic);
    expect(verdict).toBe(isTheorem ? "proved" : "model");
    if (independentParts(parseProblem(text, logic), new Budget())) seen.add(verdict);
  });
  await fc.assert(property, { numRuns });
  expect(seen.size).toBe(2);
});

test("hard parts, of which one may have no model, agree with a search of the whole", async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seen = new Set();
  for (let round = 0; round < 12; round++) {
    const clauses = ["a", "b", "c"].flatMap((name) => {
      const literal = () => `${name}${random.below(20)} < ${name}${random.below(20)}`;
      return Array.from({ length: 40 + 5 * round }, () => `${literal()} | ${literal()}`);
    });
    const text = `${clauses.join("\n")} |-`;
    const { verdict } = await checked(splitCdcl, text, "gd");
    // This style keeps the problem whole.
    expect((await checked(cdcl, text, "gd", { style: "models" })).verdict).toBe(verdict);
    seen.add(verdict);
  }
  expect(seen.size).toBe(2);
});

test("the conjuncts of a goal, one at a time, agree with truth tables", async () => {
  const formula = formulaText({ depth: 2 });
  const conjunct = fc.oneof(
    formula,
    ...["->", "->", "<->"].map((sign) => formula.map((text) => `(${text} ${sign} ${text})`)),
  );
  const seen = new Set();
  const property = fc.asyncProperty(
    formula,
    fc.array(conjunct, { minLength: 2, maxLength: 5 }),
    async (premise, parts) => {
      const text = `${premise} |- ${parts.join(" & ")}`;
      const { verdict } = await checked(longLayers, text, "gd");
      expect(verdict).toBe(truthTable(parseProblem(text)).valid ? "proved" : "model");
      seen.add(verdict);
    },
  );
  await fc.assert(property, { numRuns });
  expect(seen.size).toBe(2);
});
