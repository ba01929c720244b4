import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { sorted } from "../../src/base/sorting.js";
import { runNow, type Task } from "../../src/base/task.js";
import { answerText, hasLargeModel } from "../../src/cli/answer-text.js";
import { outputOf } from "../../src/cli/large-answer.js";
import { goedel } from "../../src/families/goedel/entry.js";
import { exportLines } from "../../src/families/goedel/export/export.js";
import { family } from "../../src/families/goedel/family.js";
import { evaluateModel } from "../../src/families/goedel/semantics/evaluate.js";
import { buildFromRanks, buildFromValues } from "../../src/families/goedel/semantics/model-building.js";
import { HALF } from "../../src/formula/rational.js";
import { answerQuestions } from "../../src/library/answer.js";
import type { Options } from "../../src/library/options.js";
import type { Result } from "../../src/library/result.js";
import { readProblem } from "../../src/syntax/read.js";
import { withRun } from "../support/with-run.js";
import { DEFAULT_READING } from "../syntax/support.js";

/** Counts the polls, reaches its limit at the n-th, and with `pauses` asks for a pause at each. */
class Tripwire extends Budget {
  polls = 0;

  constructor(
    private readonly last = Infinity,
    private readonly pauses = false,
  ) {
    super();
  }

  override due(): boolean {
    if (++this.polls >= this.last) throw new Stopped("Timeout");
    return this.pauses;
  }
}

const list = (n: number, item: (i: number) => string, separator = ", ") =>
  Array.from({ length: n }, (_, i) => item(i)).join(separator);
const deepTerms = (n: number) => list(2, (i) => `p(${"f(".repeat(n)}${"ab"[i]}${")".repeat(n)})`, " -> ");
const chain = (n: number, goal = `p${n}`) => `p0, ${list(n, (i) => `p${i} -> p${i + 1}`)} |- ${goal}`;
const graded = (n: number, degree: string) =>
  `0.9 -> p0, ${list(n, (i) => `p${i} & 0.${500 + ((i * 7919) % 499)} -> p${i + 1}`)} |- ${degree} -> p${n}`;
const objects = (n: number) => `${list(n, (i) => `p("o${i}")`, " & ")} -> a = b`;

/** About a dozen places from the first poll to the last. */
const placesAmong = (polls: number) =>
  new Set(Array.from({ length: 13 }, (_, i) => 1 + Math.floor((i * (polls - 1)) / 12)));

describe("a stop at the n-th poll", () => {
  it.each<[string, string, Options, string]>([
    ["deep terms", deepTerms(200), { engine: "cdcl" }, "CounterSatisfiable"],
    ["a chain", chain(100), { engine: "layers", premises: "minimal", certificate: true }, "Theorem"],
    ["a broken chain", chain(100, "q | ~q"), { engine: "cdcl", least: true }, "CounterSatisfiable"],
    ["graded rules", graded(100, "0.5"), { engine: "cdcl", premises: "minimal", certificate: true }, "Theorem"],
    ["a degree", graded(100, "0.9"), { engine: "cdcl", degree: true }, "CounterSatisfiable"],
    ["deep terms with equality", `c = d |- ${deepTerms(50)}`, { engine: "instances" }, "CounterSatisfiable"],
    ["objects", objects(4), { engine: "finite" }, "CounterSatisfiable"],
  ])("ends the work on %s at once, undecided or with the right verdict", async (_, text, options, status) => {
    const statusUnder = (budget: Budget) =>
      withRun(
        function* (run) {
          return (yield* answerQuestions(yield* readProblem({ text }, DEFAULT_READING, budget), options, run)).status;
        },
        { budget, engine: options.engine, wants: { certificate: options.certificate } },
      ).catch((error) => (error instanceof Stopped ? error.status : Promise.reject(error)));
    const whole = new Tripwire();
    expect(await statusUnder(whole)).toBe(status);
    for (const last of placesAmong(whole.polls)) {
      const budget = new Tripwire(last);
      expect(last === 1 ? ["Timeout"] : ["Timeout", status]).toContain(await statusUnder(budget));
      expect(budget.polls - last).toBeLessThan(3);
    }
  });

  it.each(goedel.targets)("ends an export to %s, within a line and between lines", (target) => {
    const texts = target === "dimacs" ? [chain(300)] : [chain(300), `forall x. q(x) | ${deepTerms(300)}`];
    for (const text of texts) {
      const whole = new Tripwire();
      const { length } = [...exportLines(parseProblem(text), target, whole)];
      expect(whole.polls).toBeGreaterThan(Math.max(300, length - 1));
      for (const last of placesAmong(whole.polls))
        expect(() => [...exportLines(parseProblem(text), target, new Tripwire(last))]).toThrow(Stopped);
    }
  });
});

it.each(["smtlib", "kripke"] as const)("an export to %s writes each inequality, and stores none", (target) => {
  const problem = parseProblem(objects(100));
  const lines = [...exportLines(problem, target, new Budget())];
  expect(lines.filter((line) => /distinct_|^\(assert \(<= \(equal o_/.test(line))).toHaveLength((100 * 99) / 2);
  expect(problem.formulas.count).toBeLessThan(1000);
});

describe.each([
  ["atoms", chain(500, "q")],
  ["terms", deepTerms(250)],
])("a model of many %s", (_, text) => {
  function pausesOf<T>(start: (budget: Budget) => Task<T>): [pauses: number, value: T] {
    const task = start(new Tripwire(Infinity, true));
    for (let pauses = 0; ; pauses++) {
      const step = task.next();
      if (step.done) return [pauses, step.value];
    }
  }
  const problem = parseProblem(text);
  const [building, model] = pausesOf((budget) => buildFromValues(problem, () => HALF, budget));
  const result: Result = { status: "CounterSatisfiable", logic: "gd", engine: "cdcl", model, goalValue: "1/2" };

  it("is built, evaluated and printed with pauses throughout", () => {
    const phases: ((budget: Budget) => Task<unknown>)[] = [
      (budget) => buildFromRanks(problem, () => 1, 2, budget),
      (budget) => evaluateModel(problem, model, budget),
      (budget) => evaluateModel(problem, { ...model }, budget),
      (budget) => outputOf({ problem, view: family.view }, result, "input", true, budget),
      (budget) => outputOf({ problem, view: family.view }, result, "input", false, budget),
    ];
    for (const pauses of [building, ...phases.map((phase) => pausesOf(phase)[0])]) expect(pauses).toBeGreaterThan(500);
  });

  it("is printed in full", () => {
    const output = (asJson: boolean) =>
      runNow(outputOf({ problem, view: family.view }, result, "input", asJson, new Budget()));
    const entriesIn = (account: string) =>
      account.match(/^ {2}[^…\s]+ += +\S+$/gm)?.map((line) => line.replace(/ /g, ""));
    expect(JSON.parse(output(true))).toEqual(result);
    const entries = Object.entries({ ...model.functions, ...model.values }).map((entry) => entry.join("="));
    expect(entriesIn(output(false))).toEqual(entries);
    if (!model.domain) expect(output(false)).toBe(answerText({ problem, view: family.view }, result, "input"));
  });
});

it.each([true, false])("a modal model of many worlds is printed under the limits (as JSON: %s)", (asJson) => {
  const problem = parseProblem("box p", "gk");
  const worlds = Array.from({ length: 20_000 }, () => ({ values: {}, successors: [{ world: 0, degree: "1" }] }));
  const model = { values: {}, frame: { worlds } };
  const result: Result = { status: "CounterSatisfiable", logic: "gk", engine: "modal", model, goalValue: "0" };
  const reading = { problem, view: family.view };
  const output = (budget: Budget) => runNow(outputOf(reading, result, "input", asJson, budget));
  expect(hasLargeModel(problem, result)).toBe(true);
  expect(() => output(new Tripwire(worlds.length))).toThrow(Stopped);
  if (asJson) expect(JSON.parse(output(new Budget()))).toEqual(result);
  else expect(output(new Budget())).toBe(answerText(reading, result, "input"));
});

it("the sort that pauses is a stable sort", () => {
  const items = Array.from({ length: 2600 }, (_, i) => [(i * 7919) % 101, i]);
  const byKey = (a: number[], b: number[]) => a[0] - b[0];
  expect(runNow(sorted(items, byKey, new Budget()))).toEqual(items.toSorted(byKey));
});

it("a pause is not lost when a poll takes the look at the clock", () => {
  const budget = new Budget();
  budget.sliceEnd = 0;
  budget.poll(1 << 20);
  expect([budget.due(), budget.due()]).toEqual([true, false]);
});
