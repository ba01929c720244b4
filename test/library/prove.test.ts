import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generate } from "../../bench/families.js";
import { parseProblem } from "../../bench/parse.js";
import { prove } from "../../src/index.js";
import { solve } from "../../src/library/solve.js";
import { Theory, openTheory } from "../../src/library/theory.js";
import { formulaText, problemText } from "../support/problems.js";
import { truthTable } from "../support/truth-table.js";

/** Far too hard to finish in any test. */
const ENDLESS = generate("boolean", 2000).text;

test("a countermodel has values and worlds", async () => {
  expect(await prove("((p -> q) -> p) -> p")).toEqual({
    status: "CounterSatisfiable",
    logic: "gd",
    engine: "layers",
    model: { values: { p: "1/2", q: "0" }, worlds: [[], ["p"]] },
    goalValue: "1/2",
    stats: expect.objectContaining({ seconds: expect.any(Number) }),
  });
});

test.each([
  ["~~p, ~p |-", "gd", "Unsatisfiable"],
  ["0.3 < p, p < q, q < 1/3 |-", "gd", "Satisfiable"],
  ["p |- delta p", "gd", "Theorem"],
  ["p -> delta p", "gd", "CounterSatisfiable"],
  ["0 < p, p < 1 |- p == 1/2", "g3", "Theorem"],
  ["p == inv p |-", "g4", "Unsatisfiable"],
  ["p == inv p |- p == 1/2", "gd", "Theorem"],
  ["0 < p, p < q, q < 1/1000000 |-", "g2000001", "Unsatisfiable"],
  ["r(a) -> r(f(a))", "gd", "CounterSatisfiable"],
  ["__proto__ -> constructor", "gd", "CounterSatisfiable"],
  ["p | ~p", "k", "Theorem"],
  ["p | ~p", "gk", "CounterSatisfiable"],
])("%s in %s is %s", async (text, logic, status) => {
  expect((await prove(text, { logic })).status).toBe(status);
});

test.each([
  [{ logic: "gdd" }, /the logics are gd, /],
  [{ logic: "g1" }, /2 to/],
  [{ engine: "layer" }, /did you mean `layers`/],
  [{ timout: 1 }, /did you mean `timeout`/],
  [{ timeout: "5" }, /must be a number/],
  [{ threads: 0 }, /from 1/],
])("the options %j are a usage error", async (options, message) => {
  expect(await prove("p", options)).toEqual({
    status: "UsageError",
    error: { message: expect.stringMatching(message) },
  });
});

test.each([
  ["gd", { atoms: 4 }, "auto"],
  ["g4", { atoms: 4, crisp: true }, "layers"],
  ["gd", { atoms: 4 }, "cdcl"],
  ["gd", { atoms: 4 }, "rgd"],
])("--least finds the true minimum in %s with %j by %s", async (logic, language, engine) => {
  const property = fc.asyncProperty(problemText(language), async (text) => {
    const { model } = await prove(text, { logic, engine, least: true, threads: 1 });
    expect(model?.worlds?.length ?? Infinity).toBe(truthTable(parseProblem(text, logic)).leastWorlds);
    if (model) expect(model.least).toBe(true);
  });
  await fc.assert(property, { numRuns: 150 });
});

test.each([
  ["gd", { atoms: 4 }],
  ["gd", { atoms: 4, crisp: true }],
  ["g3", { atoms: 5, crisp: true }],
])("auto agrees with truth tables on tiny problems in %s with %j", async (logic, language) => {
  const property = fc.asyncProperty(problemText(language), async (text) => {
    const { status } = await prove(text, { logic, threads: 1 });
    expect(status).toMatch(
      truthTable(parseProblem(text, logic)).valid ? /^(Theorem|Unsatisfiable)$/ : /^(Counter)?Satisfiable$/,
    );
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
});

test.each([
  ["gd", "CounterSatisfiable"],
  ["g7", "CounterSatisfiable"],
  ["g6", "Theorem"],
])("five atoms can need seven truth values: %s gives %s", async (logic, status) => {
  expect((await prove("~a | (b -> a) | (c -> b) | (d -> c) | (e -> d) | e", { logic })).status).toBe(status);
});

test("--least keeps the symmetry that inv needs", async () => {
  const { model } = await prove("0 < p, p < inv p, q == inv p, r <= p |-", { least: true, logic: "g8" });
  expect(model).toMatchObject({ values: { p: "1/7", q: "6/7" }, least: true });
  expect(model!.worlds).toHaveLength(3);
});

test("a proof lists its premises by line or name", async () => {
  expect((await prove("p\nr\np -> q\n|- q", { premises: "used" })).premises).toEqual([1, 3]);
  const tptp = "fof(a, axiom, p). fof(b, axiom, r). fof(c, axiom, p & r). fof(g, conjecture, p).";
  expect(await prove(tptp, { premises: "minimal" })).toMatchObject({
    premises: [expect.stringMatching(/a|c/)],
    premisesMinimal: true,
  });
});

test("a degree comes with the verdict", async () => {
  expect(await prove("0.7 -> rain, rain -> wet |- wet", { degree: true })).toMatchObject({
    status: "CounterSatisfiable",
    degree: "7/10",
    degreeAttained: true,
    goalValue: "7/10",
  });
});

describe.each([1, 2])("with %i threads", (threads) => {
  test("a time limit ends the search undecided", async () => {
    expect((await prove(ENDLESS, { timeout: 0.4, threads })).status).toBe("Timeout");
  });

  test("an abort ends it too", async () => {
    expect((await prove(ENDLESS, { signal: AbortSignal.timeout(300), threads })).status).toBe("User");
  });

  test("the second lane wins where the first would take ages", async () => {
    const { text } = generate("sorter", 24);
    // The extra premises need more worlds, which puts `cdcl` first.
    const premises = "(u -> v) -> w, (v -> w) -> u,";
    expect(await prove(`${premises}\n${text}`, { threads })).toMatchObject({ status: "Theorem", engine: "layers" });
  });
});

test("an abort is seen while a large problem is still being read", async () => {
  const controller = new AbortController();
  let wasRead = false;
  const text = Array.from({ length: 400_000 }, (_, i) => `p${i} -> p${i + 1}`).join("\n") + "|- q";
  const result = solve({ text }, {}, { signal: controller.signal, onRead: () => (wasRead = true) });
  controller.abort();
  expect((await result).status).toBe("User");
  expect(wasRead).toBe(false);
});

describe("an open theory", () => {
  test.each([
    ["gd", {}],
    ["gd", { crisp: true, constants: ["1/3", "1/2"], atoms: 2 }],
    ["g4", { crisp: true, inv: true }],
  ])("answers each goal as a fresh run would, in %s with %j", async (logic, language) => {
    const goals = fc.array(formulaText({ ...language, depth: 3 }), { minLength: 8, maxLength: 8 });
    const property = fc.asyncProperty(
      fc.array(formulaText({ ...language, depth: 2 }), { minLength: 1, maxLength: 2 }),
      goals,
      async (premises, asked) => {
        const theory = (await openTheory({ text: premises.join(", ") }, { logic })) as Theory;
        for (const goal of asked) {
          const { valid } = truthTable(parseProblem(`${premises.join(", ")} |- ${goal}`, logic));
          expect((await theory.ask(goal, { threads: 1 })).status).toBe(valid ? "Theorem" : "CounterSatisfiable");
        }
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 50) });
  });

  test("survives a stopped goal and a bad one", async () => {
    const theory = await openTheory({ text: "a -> b" }, {});
    expect(theory).toBeInstanceOf(Theory);
    const hard = `~(${ENDLESS.replace("|-", "")
      .trim()
      .split(/,?\n/)
      .filter((line) => !line.startsWith("%"))
      .map((line) => `(${line})`)
      .join(" & ")})`;
    expect((await theory.ask(hard, { timeout: 0.1, threads: 1 })).status).toBe("Timeout");
    expect((await theory.ask("a &", {})).status).toBe("SyntaxError");
    expect((await theory.ask("a -> b | c", {})).status).toBe("Theorem");
  });
});
