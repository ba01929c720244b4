import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { engine } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { openTheory, type TheorySolver } from "../../../../../src/library/theory.js";
import { checked } from "../../../../support/checked.js";
import { longCdcl } from "../../../../support/engine-stages.js";
import { formulaText } from "../../../../support/problems.js";
import { truthTable } from "../../../../support/truth-table.js";

describe("forward chaining at cuts", () => {
  it.each([
    ["gd", false],
    ["gd", true],
    ["g5", true],
  ])("agrees with the truth table in %s (inv: %s), with checked proofs", async (logic, inv) => {
    const leaf = fc.constantFrom("p", "q", "r", "p", "q", "r", "1/4", "1/2", "3/4");
    const junction = fc.tuple(leaf, fc.constantFrom("&", "|", "->"), leaf).map((parts) => `(${parts.join(" ")})`);
    const side = fc.oneof(leaf, junction, formulaText({ crisp: true, inv, constants: ["1/2"], depth: 2 }));
    const rule = fc.tuple(side, fc.constantFrom("->", "->", "<=", "<"), side).map((parts) => parts.join(" "));
    const property = fc.asyncProperty(fc.array(rule, { minLength: 1, maxLength: 5 }), rule, async (rules, goal) => {
      const text = `${rules.join(", ")} |- ${goal}`;
      const { verdict } = await checked(longCdcl, text, logic);
      expect(verdict === "proved").toBe(truthTable(parseProblem(text, logic)).valid);
    });
    await fc.assert(property, { numRuns: 150 });
  });

  const weight = (i: number) => `0.${500 + ((i * 7919) % 499)}`;
  const forward = (i: number) => `p${i} & ${weight(i)} -> p${i + 1}`;
  const branching = (i: number) => `p${i} & p${i >> 1} & ${weight(i)} -> p${i + 1} & q${i}`;
  const dual = (i: number) => `p${i + 1} -> p${i} | 0.${100 + ((i * 7919) % 399)}`;
  const chain = (n: number, rule: (i: number) => string, ending: string, missing = -1) =>
    [...Array.from({ length: n }, (_, i) => (i === missing ? "true" : rule(i))), ending.replace("N", `${n}`)].join();

  it.each([
    ["graded rules", forward, "0.9 -> p0 |- 0.5 -> pN"],
    ["curried rules", (i: number) => `${weight(i)} -> p${i} -> p${i + 1}`, "0.9 -> p0 |- 0.5 -> pN"],
    ["rules with several atoms", branching, "0.9 -> p0 |- 0.5 -> pN"],
    ["a goal without a fact", forward, "true |- p0 & 0.5 -> pN"],
    ["upper bounds", dual, "p0 -> 0.1 |- pN -> 0.5"],
  ])("decides %s without search, with a certificate of linear size", async (_, rule, ending) => {
    const [short, long] = [
      await checked(engine, chain(200, rule, ending), "gd"),
      await checked(engine, chain(800, rule, ending), "gd"),
    ];
    expect(long).toMatchObject({ verdict: "proved", conflicts: 0 });
    expect(long.certificate?.length).toBeLessThan(5 * (short.certificate as string).length);
    const broken = await checked(engine, chain(800, rule, ending, 400), "gd");
    expect(broken.verdict).toBe("model");
    expect(broken.conflicts).toBeLessThan(10);
  });

  it("serves the goals of an open theory", async () => {
    const theory = (await openTheory({ text: chain(600, forward, "0.9 -> p0") }, {})) as TheorySolver;
    for (const [goal, status] of [
      ["0.5 -> p600", "Theorem"],
      ["0.501 -> p600", "CounterSatisfiable"],
      ["p600 <= 0.7", "CounterSatisfiable"],
      ["p1 & 0.5 -> p300", "Theorem"],
    ])
      expect((await theory.ask(goal, { threads: 1 })).status).toBe(status);
  });
});
