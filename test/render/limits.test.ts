import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { runNow } from "../../src/base/task.js";
import { family } from "../../src/families/goedel/family.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { valuesInStructure } from "../../src/families/goedel/semantics/first-order-model.js";
import { buildFromValues } from "../../src/families/goedel/semantics/model-building.js";
import { HALF, ONE } from "../../src/formula/rational.js";
import type { Form } from "../../src/kernel/exhibit.js";
import type { Run } from "../../src/kernel/family.js";
import type { Model } from "../../src/kernel/model.js";

/** Asks for a pause at each poll, and reaches its limit at the n-th. */
class Tripwire extends Budget {
  polls = 0;

  constructor(private readonly last = Infinity) {
    super();
  }

  override due(): boolean {
    if (++this.polls >= this.last) throw new Stopped("Timeout");
    return true;
  }
}

const SIZE = 3000;
const range = (length: number) => Array.from({ length }, (_, i) => i);

function withHalves(text: string): [GoedelProblem, Model] {
  const problem = parseProblem(text);
  return [problem, runNow(buildFromValues(problem, () => HALF, new Budget()))];
}

const deepTerms = (depth: number) => withHalves(`p(${"f(".repeat(depth)}a${")".repeat(depth)})`);
const domain = range(SIZE).map((i) => `e${i}`);
const everywhere: Model = { domain, values: Object.fromEntries(domain.map((element) => [`p(${element})`, "1/2"])) };
const path = range(SIZE).map((i) => ({ values: {}, successors: [{ world: (i + 1) % SIZE, degree: "1" }] }));
const pairs = range(SIZE / 2).map((i) => ({ agent: "", worlds: [2 * i, 2 * i + 1] }));

const MODELS: [string, GoedelProblem, Model][] = [
  [
    "many atoms",
    ...withHalves(
      range(SIZE)
        .map((i) => `p${i}`)
        .join(" | "),
    ),
  ],
  ["deep terms", ...deepTerms(SIZE)],
  ["many elements", parseProblem("forall x. p(x)"), everywhere],
  ["many worlds", parseProblem("box p", "gk"), { values: {}, frame: { worlds: path } }],
  [
    "many clusters",
    parseProblem("box p", "s5g"),
    { values: {}, frame: { worlds: path.map(() => ({ values: {} })), clusters: pairs } },
  ],
];

function sections(problem: GoedelProblem, model: Model, form: Form, budget: Budget) {
  const task = family.view.sections(problem, { outcome: { verdict: "model", model }, model }, form, { budget } as Run);
  return (async () => {
    let pauses = 0;
    let step = task.next();
    for (; !step.done; pauses++) step = task.next(step.value && (await step.value));
    return { pauses, shown: step.value };
  })();
}

describe.each(["text", "dot"] as const)("showing a model as %s", (form) => {
  it.each(MODELS)("with %s pauses throughout, and ends at the n-th poll", async (_, problem, model) => {
    const whole = new Tripwire();
    expect((await sections(problem, model, form, whole)).pauses).toBeGreaterThan(SIZE);
    for (const last of range(5).map((i) => 1 + Math.floor((i * (whole.polls - 1)) / 4))) {
      const budget = new Tripwire(last);
      await expect(sections(problem, model, form, budget)).rejects.toThrow(Stopped);
      expect(budget.polls).toBe(last);
    }
  });
});

it("a structure that is too large for tables is shown entry by entry, with a poll for each", async () => {
  const [problem, model] = deepTerms(50_001);
  const [account] = (await sections(problem, model, "text", new Budget())).shown;
  expect(account).toEqual({
    kind: "omitted",
    summary: [...family.view.largeModelLines!(problem, model, undefined)].join("\n"),
  });
  const written = new Set<string | symbol>();
  const functions = new Proxy(model.functions!, { get: (table, key) => (written.add(key), table[key as string]) });
  await expect(sections(problem, { ...model, functions }, "text", new Tripwire(100))).rejects.toThrow(Stopped);
  expect(written.size).toBeLessThan(100);
});

it.each(MODELS.slice(3))("a modal model with %s is printed line by line", (_, problem, model) => {
  const lines = [...family.view.largeModelLines!(problem, model, "0")];
  expect(lines.length).toBeGreaterThan(SIZE);
  expect(lines.at(-1)).toBe("The goal has the value 0.");
});

it("the values of first-order subformulas end where the steps are spent", () => {
  const problem = parseProblem("true, forall x. p(x) |- q");
  const valuesWithin = (steps: number) =>
    runNow(valuesInStructure(problem, everywhere, problem.premises, steps, new Budget()));
  expect(valuesWithin(100 * SIZE)).toEqual([ONE, HALF]);
  expect(valuesWithin(SIZE / 10)).toEqual([ONE]);
});
