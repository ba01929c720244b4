import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Stopped } from "../../../../../src/base/errors.js";
import { engine } from "../../../../../src/families/goedel/engines/rgd/engine.js";
import type { Outcome } from "../../../../../src/kernel/engine.js";
import { problemText } from "../../../../support/problems.js";
import { runEngine } from "../../../../support/run-engine.js";
import { truthTable } from "../../../../support/truth-table.js";
import { nearlyDistinct, symmetricProblemText, tallProblemText } from "./tall-problems.js";

const LOGICS = ["gd", "cpl", "ht", "g4", "gd3"];
const worldsOf = (outcome: Outcome) => (outcome.verdict === "model" ? outcome.model.worlds!.length : Infinity);
const decide = (text: string, logic = "gd", only?: string) =>
  runEngine(engine, parseProblem(text, logic), { wants: { exhibit: true }, settings: { only } });

/** Wanting the exhibit replays each model with the published rules, which throws unless they reach the goal. */
async function expectLeast(text: string, logic: string): Promise<number> {
  const { valid, leastWorlds } = truthTable(parseProblem(text, logic));
  for (const only of ["ranks", "dives"]) {
    const outcome = await decide(text, logic, only);
    expect([only, outcome.verdict, worldsOf(outcome)]).toEqual([only, valid ? "proved" : "model", leastWorlds]);
  }
  return leastWorlds;
}

describe("rgd", () => {
  it.each(LOGICS)("agrees with the truth tables of %s, on the verdict and the fewest worlds", async (logic) => {
    const property = fc.asyncProperty(problemText(), async (text) => void (await expectLeast(text, logic)));
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 120) });
  });

  it("agrees with them where countermodels need many worlds", async () => {
    const seen = new Set<number>();
    const logics = fc.constantFrom("gd", "gd", "g4", "g5");
    const property = fc.asyncProperty(tallProblemText(4), logics, async (text, logic) => {
      seen.add(await expectLeast(text, logic));
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
    expect([...seen]).toEqual(expect.arrayContaining([1, 2, 3, 4, Infinity]));
  });

  it("agrees with them where atoms are interchangeable, or nearly so", async () => {
    const seen = new Set<number>();
    const property = fc.asyncProperty(symmetricProblemText, fc.constantFrom("gd", "g4"), async (text, logic) => {
      seen.add(await expectLeast(text, logic));
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 25) });
    expect([...seen]).toEqual(expect.arrayContaining([3, Infinity]));
  });

  it("finds as many worlds by dives, by ranks and by both in turns", async () => {
    const property = fc.asyncProperty(tallProblemText(11), fc.constantFrom("gd", "g5"), async (text, logic) => {
      const worlds = worldsOf(await decide(text, logic));
      for (const only of ["ranks", "dives"]) expect(worldsOf(await decide(text, logic, only))).toBe(worlds);
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 25) });
  });

  it("replaces defined atoms, and still finds the fewest worlds", async () => {
    const property = fc.asyncProperty(tallProblemText(4), fc.constantFrom("&", "|", "->"), async (rest, connective) => {
      const text = `p0 <-> (p1 ${connective} p2)${rest.startsWith(" |-") ? "" : ", "}${rest}`;
      expect(worldsOf(await runEngine(engine, parseProblem(text)))).toBe(truthTable(parseProblem(text)).leastWorlds);
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
  });

  it("repeats exactly, wherever the slices of time end", async () => {
    const runWith = async (sliceEnd: number) => {
      const [budget, stats] = [Object.assign(new Budget(), { sliceEnd }), {}];
      return [await runEngine(engine, parseProblem(generate("ranking", 16).text), { budget, stats }), stats];
    };
    const [outcome, stats] = await runWith(0);
    expect(stats.lessons).toBeGreaterThan(0);
    expect(await runWith(Infinity)).toEqual([outcome, stats]);
  });

  it.each(["ladder", "depth"])("does work in proportion to the size of %s", async (family) => {
    const workAt = async (size: number): Promise<number> => {
      const budget = new Budget();
      await runEngine(engine, parseProblem(generate(family, size).text), { budget });
      return budget.work;
    };
    expect(await workAt(8000)).toBeLessThan(5 * (await workAt(2000)));
  });

  it.each([
    ["distinct", 40, 39],
    ["crowded", 20, Infinity],
    ["queues", 200, 3],
    ["ladder", 40, 39],
    ["depth", 40, 41],
    ["distinct", 7, 6],
    ["queues", 4, 3],
    ["cycle", 2000, Infinity],
    ["least", 12, Infinity],
    ["crowded", 6, Infinity],
    ["pigeons", 14, Infinity],
    ["descent", 3, Infinity],
  ])("finds the fewest worlds of %s at size %i", async (family, size, worlds) => {
    const { text, logic } = generate(family, size);
    expect(worldsOf(await decide(text, logic))).toBe(worlds);
  });

  it("refutes rank 0 by counting before it answers at rank 1", async () => {
    const text = generate("pigeons", 14).text.replace("p0_13)", "p0_13 | ~~spare)").replace("|- ", "|- spare | ");
    expect(worldsOf(await decide(text))).toBe(2);
  });

  it("shows the derivation in the paper's notation", async () => {
    const outcome = await decide("p | ~p");
    expect(outcome.verdict === "model" && outcome.exhibit).toMatchObject({
      steps: [
        { rule: "Ax", conclusion: "p ⇏₀ ·; ⊥", parents: [] },
        { rule: "R⊃", conclusion: "p ⇏₀ ·; ⊥, ¬p", parents: [0] },
        { rule: "Succ", conclusion: "· ⇏₁ p; ⊥, ¬p", parents: [1] },
      ],
    });
  });

  it("refutes the paper's example at rank 2, and not in gd1", async () => {
    const b = "((~~p & (p -> q)) -> q)";
    const text = `~(q & r) | (p -> r) | ${b} | ((${b} -> ~~p & q) -> p | ~p)`;
    const outcome = await decide(text);
    expect(outcome).toMatchObject({ model: { worlds: [[], ["q", "p"], ["r"]] } });
    expect((await decide(text, "gd1")).verdict).toBe("proved");
  });

  it("summarises a derivation that is too large to show", async () => {
    expect(await decide(generate("ladder", 400).text)).toMatchObject({ exhibit: { kind: "omitted" } });
  });

  it("takes ground atoms as opaque", async () => {
    expect((await decide("p(a) | ~p(b)")).verdict).toBe("model");
    expect((await decide("(p(a) -> p(b)) | (p(b) -> p(a))")).verdict).toBe("proved");
  });

  it.each(["delta p", "p < q", "0.5 -> p", "inv p", "forall x. p(x)", "a = b"])("refuses %s", (text) => {
    expect(engine.refusal(parseProblem(text))).toMatch(/no rules/);
  });

  it("does not recurse on depth, or unfold shared subformulas", async () => {
    expect((await runEngine(engine, parseProblem(`${"~".repeat(50_000)}p -> p`))).verdict).toBe("model");
    const nest = Array.from({ length: 200 }, (_, i) => `p${i % 2}`).reduce((inner, p) => `(${inner} <-> ${p})`);
    expect((await runEngine(engine, parseProblem(`~~(${nest})`))).verdict).toBe("proved");
  });

  it("stops when told to, and gives its shared memory back", () => {
    const stop = new Int32Array(1);
    const budget = new Budget({ deadline: Infinity, memory: Infinity, stop });
    const stats = Object.defineProperty({}, "sequents", { set: (count) => (stop[0] = Number(count > 20)) });
    const run = runEngine(engine, parseProblem(nearlyDistinct(12)), { budget, stats, settings: { only: "ranks" } });
    return expect(run.finally(() => expect(budget.sharedBytes).toBe(0))).rejects.toThrow(Stopped);
  });
});
