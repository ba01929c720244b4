import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { runNow } from "../../../../../src/base/task.js";
import { chainsOf } from "../../../../../src/families/goedel/engines/finite/chains.js";
import { engine } from "../../../../../src/families/goedel/engines/finite/engine.js";
import { searchChain } from "../../../../../src/families/goedel/engines/finite/search.js";
import type { GoedelProblem } from "../../../../../src/families/goedel/problem.js";
import { ONE, ZERO, rational, showRational } from "../../../../../src/formula/rational.js";
import type { Model } from "../../../../../src/kernel/model.js";
import { firstOrderProblems, isNaiveCountermodel, smallCountermodel } from "../../../../support/first-order.js";
import { runEngine } from "../../../../support/run-engine.js";

async function modelOf(problem: GoedelProblem): Promise<Model> {
  const outcome = await runEngine(engine, problem);
  if (outcome.verdict !== "model") throw new Error(`no model: ${JSON.stringify(outcome)}`);
  return outcome.model;
}

/** The least countermodel over all the values of a finite logic, if it has at most `maxSize` elements. */
function leastModel(problem: GoedelProblem, maxSize: number, eagerInstances?: number): Model | undefined {
  const { values } = problem.logic;
  const chain = Array.from({ length: values }, (_, level) => rational(level, values - 1));
  const budget = new (class extends Budget {
    override due = () => true;
  })();
  const stats: Record<string, number> = {};
  const search = searchChain(problem, chain, Infinity, { budget, seed: 0, wants: {}, stats }, eagerInstances);
  while (!(stats.domainSize > maxSize)) {
    const step = search.next();
    if (step.done) return typeof step.value === "string" ? undefined : step.value;
  }
  return undefined;
}

const inRoom = (bytes: number) => ({ budget: new Budget({ deadline: Infinity, memory: bytes }) });

describe("finite", () => {
  it.each([
    { logics: ["g2", "g3", "g4"], maxPremises: 3 },
    { logics: ["g2", "g3"], equality: true, distinct: true, maxPremises: 3 },
    { logics: ["g3", "g4"], delta: true, inv: true, constants: true, equality: true, maxPremises: 3 },
  ])("finds a countermodel of the least size, as enumeration does, for %j", (language) => {
    let found = 0;
    const property = fc.property(firstOrderProblems(language), (problem) => {
      const model = leastModel(problem, 3);
      if (model) expect(isNaiveCountermodel(problem, model)).toBe(true);
      const lazily = leastModel(problem, 3, 1);
      if (lazily) expect(isNaiveCountermodel(problem, lazily)).toBe(true);
      expect(lazily?.domain).toEqual(model?.domain);
      const maxSize = Math.min(2, model ? model.domain!.length - 1 : 2);
      expect(smallCountermodel(problem, { maxSize, limit: 100 }).model).toBeUndefined();
      if (model && model.domain!.length > 1) found++;
    });
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
    expect(found).toBeGreaterThan(5);
  });

  it("refutes in gd whatever has a small countermodel", async () => {
    const language = { delta: true, inv: true, constants: true, equality: true };
    let refuted = 0;
    const property = fc.asyncProperty(firstOrderProblems(language), async (problem) => {
      if (!smallCountermodel(problem, { values: 7, limit: 30 }).model) return;
      refuted++;
      expect((await runEngine(engine, problem)).verdict).toBe("model");
    });
    await fc.assert(property, { numRuns: 150 });
    expect(refuted).toBeGreaterThan(20);
  });

  it.each([
    ["forall x. p(x) | ~p(x)", 1],
    ["a = b | a != b", 2],
    ["forall x. f(x) != x, forall x. f(f(f(f(f(x))))) = x |-", 5],
    ["forall x. f(x) != x, forall x. f(f(x)) = x, a != b, f(a) != b |-", 4],
    [
      `forall x y z. m(m(x, y), z) = m(x, m(y, z)), forall x. m(e, x) = x, forall x. m(i(x), x) = e
       |- ~~(forall x y. m(x, y) = m(y, x))`,
      6,
    ],
  ])("refutes %s with %i elements", async (text, size) => {
    expect((await modelOf(parseProblem(text))).domain).toHaveLength(size);
  });

  it("reaches models that need many truth values", async () => {
    const steps = Array.from({ length: 12 }, (_, i) => `forall x. p${i}(x) < p${i + 1}(x)`).join(", ");
    for (const logic of ["gd", "g13", "g1000000"]) await modelOf(parseProblem(`${steps} |-`, logic));
    expect(await runEngine(engine, parseProblem(`${steps} |-`, "g12"))).toMatchObject({ verdict: "gaveUp" });
  });

  it("uses chains that hold the constants, are symmetric under inv, and end with a finite logic", () => {
    const chains = (text: string, logic: string) =>
      [...chainsOf(parseProblem(text, logic))].map((chain) => chain.map(showRational).join(" "));
    expect(chains("forall x. p(x)", "g4")).toEqual(["0 1", "0 1/3 1", "0 1/3 2/3 1"]);
    expect(chains("forall x. inv p(x)", "g6")).toEqual(["0 1", "0 1/5 4/5 1", "0 1/5 2/5 3/5 4/5 1"]);
    expect(chains("inv p -> 1/3", "gd")).toEqual([
      "0 1/3 2/3 1",
      "0 1/3 1/2 2/3 1",
      "0 1/6 1/3 5/12 1/2 7/12 2/3 5/6 1",
    ]);
  });

  it("gives up within its memory where all countermodels are infinite", async () => {
    const outcome = await runEngine(engine, parseProblem("forall x. ~~p(x), ~(forall x. p(x)) |-"), inRoom(1e5));
    expect(outcome).toEqual({ verdict: "gaveUp", reason: expect.stringContaining("memory") });
  });

  it("leaves more memory to others in a race", async () => {
    const problem = parseProblem("forall x. f(x) != x, forall x. f(f(f(f(f(x))))) = x |-", "cpl");
    const verdict = async (bytes: number, isRacing: boolean) =>
      (await runEngine(engine, problem, { ...inRoom(bytes), isRacing })).verdict;
    let enough = 10_000;
    while ((await verdict(enough, false)) !== "model") enough *= 2;
    expect(await verdict(enough, true)).toBe("gaveUp");
    expect(await verdict(4 * enough, true)).toBe("model");
  });

  it("splits a clause with many variables", async () => {
    const variables = Array.from({ length: 40 }, (_, i) => `x${i}`);
    const path = variables.slice(1).map((variable, i) => `r(x${i}, ${variable})`);
    const model = await modelOf(
      parseProblem(`r(a, b), r(b, c), r(c, d) |- exists ${variables.join(" ")}. ${path.join(" & ")}`, "cpl"),
    );
    expect(model.domain).toHaveLength(4);
  });

  it("grounds a wide clause only where it is violated", () => {
    const pairs = (names: string) => [...names].flatMap((x, i) => [...names.slice(0, i)].map((y) => [x, y]));
    const wide = (head: string) =>
      `forall u v w x y z. ${pairs("uvwxyz")
        .map((pair) => `${head}(${pair.join()})`)
        .join(" | ")}`;
    const apart = pairs("abcde").map((pair) => pair.join(" != "));
    const problem = parseProblem(`${[...apart, wide("r"), wide("~s")].join("\n")}\n|-`, "cpl");
    const search = (eagerInstances?: number) =>
      runNow(
        searchChain(problem, [ZERO, ONE], 4e6, { budget: new Budget(), seed: 0, wants: {}, stats: {} }, eagerInstances),
      );
    expect(search(Infinity)).toBe("too large");
    expect(isNaiveCountermodel(problem, search() as Model)).toBe(true);
  });

  it("finds the least model of a wide definition", async () => {
    const names = [..."abcde"];
    const apart = names.flatMap((x, i) => names.slice(0, i).map((y) => `${x} != ${y}`));
    const members = names.map((x) => `in(${x}, s)`);
    const only = `forall z. in(z, s) -> ${names.map((x) => `z = ${x}`).join(" | ")}`;
    const text = `forall s. five(s) <-> (exists ${names.join(" ")}. ${[...members, ...apart, only].join(" & ")})
      |- ~five(hand)`;
    expect((await modelOf(parseProblem(text, "cpl"))).domain).toHaveLength(5);
  });

  it("does not capture the arguments of a Skolem function", async () => {
    const text = `a != b, forall x y. r(x, y) <-> x = y
      forall x. exists u v w. r(x, u) & r(u, v) & r(v, w) & r(w, u) & r(x, v) & r(x, w) & (forall x. r(u, x) -> q(x, v, w))
      exists x y. ~q(x, y, y) |-`;
    expect((await modelOf(parseProblem(text, "cpl"))).domain).toHaveLength(2);
  });

  it("takes deep terms and formulas", async () => {
    const depth = 10_000;
    await modelOf(parseProblem(`forall x. p(${"f(".repeat(depth)}x${")".repeat(depth)}) |- q`));
    await modelOf(parseProblem(`${"forall x. q(x) | exists x. p(x) & ".repeat(depth / 4)} r`));
  });

  it("gives a propositional problem a model with worlds", async () => {
    expect(await modelOf(parseProblem("p | ~p"))).toEqual({ values: { p: "1/2" }, worlds: [[], ["p"]] });
  });

  it("refutes the example", async () => {
    const problem = parseProblem(fs.readFileSync("examples/finite-countermodel.gd", "utf8"));
    expect(isNaiveCountermodel(problem, await modelOf(problem))).toBe(true);
  });
});
