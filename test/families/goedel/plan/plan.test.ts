import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget, now } from "../../../../src/base/budget.js";
import { Stopped, type StopStatus } from "../../../../src/base/errors.js";
import { runToEnd } from "../../../../src/base/task.js";
import type { GoedelLogic } from "../../../../src/families/goedel/logics.js";
import { plan } from "../../../../src/families/goedel/plan/plan.js";
import { evaluateModel } from "../../../../src/families/goedel/semantics/evaluate.js";
import { familyOf } from "../../../../src/families/index.js";
import type { Answer, Refuted } from "../../../../src/kernel/engine.js";
import type { Run } from "../../../../src/kernel/family.js";
import type { Race } from "../../../../src/kernel/plan.js";
import { decide } from "../../../../src/portfolio/decide.js";

function runWith(overrides: Partial<Run> = {}): Run {
  return { budget: new Budget(), engine: "auto", threads: 1, seed: 0, wants: {}, stats: {}, familyOf, ...overrides };
}

async function raceFor(text: string, logic = "gd", run = runWith({ wants: { certificate: true } })) {
  const problem = parseProblem(text, logic);
  const race = (await runToEnd(plan(problem, run))) as Race<GoedelLogic>;
  expect(race.kind).toBe("race");
  return { problem, race, engines: race.lanes.map((lane) => lane.map(({ engine }) => engine)) };
}

async function faultOf(text: string, { outcome }: Answer): Promise<string | undefined> {
  expect(outcome.verdict).toBe("model");
  return (await runToEnd(evaluateModel(parseProblem(text), (outcome as Refuted).model, new Budget()))).fault;
}

describe("the shortcut", () => {
  it.each([
    ["(p -> q) | (q -> p)", "proved"],
    ["p | ~p", "model"],
  ])("settles %s without a race", async (text, verdict) => {
    const settled = await runToEnd(plan(parseProblem(text), runWith()));
    expect(settled).toMatchObject({ kind: "settled", answer: { engine: "layers", outcome: { verdict } } });
  });

  it("is not taken when a certificate is wanted, or for many atoms", async () => {
    await raceFor("(p -> q) | (q -> p)");
    await raceFor(Array.from({ length: 30 }, (_, i) => `p${i}`).join(" | "), "gd", runWith());
  });
});

describe("the restatement", () => {
  const text = "d <-> p & q, r | d, r -> d |- s";

  it("drops a definition, and a model of the rest is extended to the defined atom", async () => {
    const { problem, race } = await raceFor(text);
    expect([problem.premises.length, race.problem.premises.length]).toEqual([3, 2]);
    const winner = await runToEnd(decide(race.problem, runWith({ engine: "cdcl" })));
    expect(await faultOf(text, winner)).toBeDefined();
    const answer = await runToEnd(race.conclude!(winner));
    expect([answer.engine, await faultOf(text, answer)]).toEqual(["cdcl", undefined]);
  });

  it.each(["r -> d |- r -> s", "d <-> p(a) & q, r -> d |- r -> s"])("leaves %s as it is", async (other) => {
    const { problem, race } = await raceFor(other);
    expect(race.problem).toBe(problem);
    expect(race.conclude).toBeUndefined();
  });
});

describe("the lanes", () => {
  const saturating = ["chaining", "hyperres"];
  const guided = ["chaining", "instances", "hyperres"];
  const learning = ["instances", "finite", "chaining", "hyperres"];

  it("start with saturation if there are quantifiers, and with clause learning if there is only equality", async () => {
    expect((await raceFor("forall x. p(x)")).engines).toEqual([[...guided, "one-variable"], learning]);
    expect((await raceFor("forall x. p(f(x))")).engines).toEqual([guided, [...learning, "intervals", "intervals"]]);
    expect((await raceFor("a = b -> b = a")).engines).toEqual([learning, saturating]);
  });

  it("ask each saturation engine once for a proof and once for a model", async () => {
    const { race } = await raceFor("forall x. p(x)");
    const entrants = race.lanes.flat().filter(({ engine }) => engine !== "one-variable");
    const [proof, model] = [{ seeks: "proof" }, { seeks: "model" }];
    const [guide, matching] = [{ source: "saturation" }, { source: "matching" }];
    expect(entrants.map(({ settings }) => settings)).toEqual([proof, guide, proof, matching, undefined, model, model]);
  });

  it("have only the modal engine for modalities", async () => {
    expect((await raceFor("box p -> p", "gk")).engines).toEqual([["modal"]]);
  });

  it("treat ground atoms as propositions, and start with layers only where there are few values", async () => {
    expect((await raceFor("p(a) | ~p(b)")).engines[0]).toEqual(["cdcl"]);
    expect((await raceFor("p(a) | ~p(b)", "g3")).engines[0]).toEqual(["layers"]);
  });
});

describe("the conclusion of a first-order race", () => {
  const FINITE = "forall x. p(x) | ~p(x)";
  /** A pairing function: no model is finite, and none has only linear maps of one argument. */
  const INFINITE = "forall x y u v. g(x, y) = g(u, v) -> x = u & y = v, a != b |-";
  const saturated: Answer = { engine: "chaining", outcome: { verdict: "saturated" } };
  const concluded = async (text: string, answer: Answer, run = runWith()) =>
    runToEnd((await raceFor(text, "gd", run)).race.conclude!(answer));

  class Exhausted extends Budget {
    constructor(private readonly status: StopStatus) {
      super();
    }

    override due(): boolean {
      throw new Stopped(this.status);
    }
  }

  it("trades a saturation for a finite model, and credits the engine that found it", async () => {
    const run = runWith({ stats: { given: 7 } });
    const answer = await concluded(FINITE, saturated, run);
    expect([answer.engine, await faultOf(FINITE, answer)]).toEqual(["finite", undefined]);
    expect(run.stats).not.toHaveProperty("given");
  });

  it.each([
    ["forall x. p(x) < p(f(x)) |-", "intervals"],
    ["exists x. p(x) -> forall y. p(y)", "one-variable"],
  ])("trades a saturation of %s for an infinite model", async (text, engine) => {
    const answer = await concluded(text, saturated);
    expect([answer.engine, await faultOf(text, answer)]).toEqual([engine, undefined]);
  });

  it("keeps a saturation, with its counters, if it finds no model", async () => {
    const run = runWith({ stats: { given: 7 } });
    expect(await concluded(INFINITE, saturated, run)).toBe(saturated);
    expect(run.stats).toEqual({ given: 7 });
  });

  it("searches after no other verdict", async () => {
    const gaveUp: Answer = { engine: "auto", outcome: { verdict: "gaveUp", reason: "none" } };
    expect(await concluded(FINITE, gaveUp)).toBe(gaveUp);
  });

  it.each(["Timeout", "MemoryOut", "ResourceOut"] as const)("keeps the saturation at a %s", async (status) => {
    expect(await concluded(FINITE, saturated, runWith({ budget: new Exhausted(status) }))).toBe(saturated);
  });

  it("keeps the saturation if the deadline has passed", async () => {
    const budget = new Budget({ deadline: now(), memory: Infinity });
    expect(await concluded(INFINITE, saturated, runWith({ budget }))).toBe(saturated);
  });

  it("lets the user's interrupt through", async () => {
    const run = runWith({ budget: new Exhausted("User") });
    await expect(concluded(FINITE, saturated, run)).rejects.toMatchObject({ status: "User" });
  });
});
