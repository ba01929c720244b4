import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { checkRefutation } from "../../../../src/families/goedel/check/one-variable.js";
import { engine as finite } from "../../../../src/families/goedel/engines/finite/engine.js";
import { engine as instances } from "../../../../src/families/goedel/engines/instances/engine.js";
import { engine as intervals } from "../../../../src/families/goedel/engines/intervals/engine.js";
import { engine as oneVariable } from "../../../../src/families/goedel/engines/one-variable/engine.js";
import { engine as chaining } from "../../../../src/families/goedel/engines/saturation/chaining.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import type { Proved, Refuted } from "../../../../src/kernel/engine.js";
import { isNaiveCountermodel } from "../../../support/first-order.js";
import {
  EFFORT,
  ONE_VARIABLE,
  RandomFormulas,
  SEED,
  SEVERAL_VARIABLES,
  type Dialect,
} from "../../../support/infinite.js";
import { rejectionBy } from "../../../support/rejection.js";
import { runEngine } from "../../../support/run-engine.js";
import { verdictOf } from "../../../support/saturation.js";

const CERTIFIED = { wants: { certificate: true } };
const FIRST_ROUND = { settings: { endRound: 1 } };
const rejection = rejectionBy(checkRefutation);

const DIALECTS: Dialect[] = [
  {},
  { extended: true },
  { extended: true, equality: "fuzzy" },
  { equality: "crisp" },
  { extended: true, equality: "fuzzy", logic: "g4" },
];

function isProvedByOthers(problem: GoedelProblem): boolean {
  return [chaining, instances].some((engine) => verdictOf(engine, problem, 20) === "proved");
}

describe("intervals", () => {
  it.each([...ONE_VARIABLE, ...SEVERAL_VARIABLES])("refutes %s", async (text) => {
    expect(await runEngine(intervals, parseProblem(text))).toHaveProperty("model.intervals");
  });

  it.each(SEVERAL_VARIABLES.slice(-2))("refutes %s classically", async (text) => {
    expect(await runEngine(intervals, parseProblem(text, "cpl"))).toHaveProperty("model.intervals");
  });

  it("keeps only the cases that the countermodel needs", async () => {
    const { model } = (await runEngine(intervals, parseProblem("exists x. (p(f(x)) -> p(x))"))) as Refuted;
    expect(model.intervals).toEqual({
      individuals: [["0", "1/2"]],
      predicates: { p: [{ value: { argument: 0 } }] },
      functions: { f: [{ value: { argument: 0, times: "1/2", plus: "1/4" } }] },
    });
  });

  it("gives a finite model if no interval is needed", async () => {
    const { model } = (await runEngine(intervals, parseProblem("forall x. p(f(x)) | ~p(x)"))) as Refuted;
    expect(model).toEqual({ values: { "p(e0)": "1/2" }, domain: ["e0"], functions: { "f(e0)": "e0" } });
  });

  it("gives up on a theorem", async () => {
    const outcome = await runEngine(intervals, parseProblem("(forall x. p(x)) -> p(a)"), FIRST_ROUND);
    expect(outcome.verdict).toBe("gaveUp");
  });

  it.each(DIALECTS)("refutes no random formula that is proved: %j", { timeout: 20_000 * EFFORT }, async (dialect) => {
    const formulas = new RandomFormulas(SEED, dialect);
    let refuted = 0;
    for (let count = 0; count < 6 * EFFORT; count++) {
      const { text, problem } = formulas.problem();
      if (intervals.refusal(problem)) continue;
      const outcome = await runEngine(intervals, problem, FIRST_ROUND);
      if (outcome.verdict !== "model") continue;
      refuted++;
      expect(
        outcome.model.domain ? isNaiveCountermodel(problem, outcome.model) : !isProvedByOthers(problem),
        text,
      ).toBe(true);
    }
    expect(refuted).toBeGreaterThan(EFFORT);
  });
});

describe("one-variable", () => {
  it.each(ONE_VARIABLE)("refutes %s with one interval", async (text) => {
    const { model } = (await runEngine(oneVariable, parseProblem(text))) as Refuted;
    expect(model.intervals?.individuals.filter(Array.isArray)).toHaveLength(1);
  });

  it.each([
    ["forall x y. r(x, y)", "two free variables"],
    ["forall x. p(f(x))", "a function is applied to a variable"],
    ["forall x. r(x, a) | x = a", "equality beside"],
    ["p(a)", "no quantifier"],
  ])("refuses %s", (text, reason) => {
    expect(oneVariable.refusal(parseProblem(text))).toContain(reason);
  });

  it.each(DIALECTS)(
    "decides random problems as the other engines do: %j",
    { timeout: 20_000 * EFFORT },
    async (dialect) => {
      const formulas = new RandomFormulas(SEED, { ...dialect, oneVariable: true });
      const counts = { proved: 0, model: 0 };
      for (let count = 0; count < 18 * EFFORT; count++) {
        const { text, problem } = formulas.problem();
        if (!/forall|exists/.test(text)) continue;
        const outcome = await runEngine(oneVariable, problem, CERTIFIED);
        counts[outcome.verdict as keyof typeof counts]++;
        if (outcome.verdict === "model") {
          expect(
            outcome.model.domain ? isNaiveCountermodel(problem, outcome.model) : !isProvedByOthers(problem),
            text,
          ).toBe(true);
          if (outcome.model.intervals) expect(verdictOf(finite, problem, 20), text).toBe("gaveUp");
        } else {
          runNow(checkRefutation(formulas.parse(text), (outcome as Proved).refutation!.lines, new Budget()));
          for (const refuter of [finite, intervals]) expect(verdictOf(refuter, problem, 20), text).toBe("gaveUp");
        }
      }
      expect(Math.min(counts.proved, counts.model)).toBeGreaterThan(EFFORT);
    },
  );
});

describe("the certificate of a one-variable theorem", () => {
  const linesFor = async (problem: GoedelProblem) =>
    ((await runEngine(oneVariable, problem, CERTIFIED)) as Proved).refutation!.lines;
  const crisp = (text: string): GoedelProblem => ({ ...parseProblem(text), equality: "crisp" });

  it.each([
    ["forall x. p(x) |- p(a)", "exists x. p(x) |- p(a)"],
    ["forall x. p(x) |- p(a)", "forall x. p(x) |- p(b) & p(a)"],
    ["forall x. p(x) -> forall y. p(x)", "forall x. p(x) -> forall y. p(y)"],
    ["forall x. r(x, x) -> exists y. r(y, y)", "forall x. r(x, x) -> exists y. r(y, x)"],
    ["exists x. x = x", "forall x. x = a"],
    ["forall x. p(x) |- forall x. p(x)", "forall x. p(x)"],
  ])("for %s does not prove %s", async (theorem, other) => {
    const lines = await linesFor(parseProblem(theorem));
    expect(rejection(parseProblem(theorem), lines)).toBeUndefined();
    expect(rejection(parseProblem(other), lines)).toMatch(/reading|fragment|name/);
  });

  it.each([
    [crisp("forall x. x = a | x != a"), parseProblem("forall x. x = a | x != a")],
    [parseProblem("forall x. p(x) | ~p(x)", "cpl"), parseProblem("forall x. p(x) | ~p(x)", "g3")],
    [parseProblem("forall x. p(x) | ~p(x)", "cpl"), parseProblem("forall x. p(x) | ~p(x)")],
  ])("may use only the laws of its own logic: %#", async (theorem, other) => {
    const lines = await linesFor(theorem);
    expect(rejection(theorem, lines)).toBeUndefined();
    expect(rejection(other, lines)).toContain("no law");
  });

  it("knows that distinct objects differ, and that constants need not", async () => {
    const problem = (one: string, two: string) => parseProblem(`fof(g, conjecture, ?[X]: (X != ${one} | p(${two}))).`);
    const lines = await linesFor(problem('"a"', '"b"'));
    expect(rejection(problem('"a"', '"b"'), lines)).toBeUndefined();
    expect(rejection(problem("a", "b"), lines.replace(/"\\"(.)\\"","distinct"/g, '"$1","function"'))).toContain(
      "no law",
    );
  });

  it("is rejected, or still right, when any number in its reading is changed", async () => {
    const [theorem, other] = ["forall x. x = a & p(x) -> p(a)", "forall x. x = a & p(x) -> p(b)"].map((text) =>
      parseProblem(text),
    );
    const lines = await linesFor(theorem);
    const numbers = [...lines.slice(0, lines.indexOf("\n{")).matchAll(/\d+/g)];
    const damaged = numbers.map(
      ({ 0: digits, index }) => `${lines.slice(0, index)}${Number(digits) + 1}${lines.slice(index + digits.length)}`,
    );
    expect(damaged.filter((each) => rejection(theorem, each)).length).toBeGreaterThan(0.9 * damaged.length);
    expect(damaged.filter((each) => !rejection(other, each))).toEqual([]);
  });
});
