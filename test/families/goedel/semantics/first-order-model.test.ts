import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { Random } from "../../../../src/base/random.js";
import { runNow } from "../../../../src/base/task.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { evaluateFirstOrder } from "../../../../src/families/goedel/semantics/first-order-model.js";
import { groundModel } from "../../../../src/families/goedel/semantics/model-building.js";
import { Kind } from "../../../../src/formula/formulas.js";
import { rational } from "../../../../src/formula/rational.js";
import type { Model } from "../../../../src/kernel/model.js";
import { firstOrderProblems, isNaiveCountermodel, naiveValue, structures } from "../../../support/first-order.js";

const evaluate = (problem: GoedelProblem, model: unknown) =>
  runNow(evaluateFirstOrder(problem, model as Model, new Budget()));
const asNumber = (text: string) => Number(text.split("/")[0]) / Number(text.split("/")[1] ?? 1);

describe("evaluation in a first-order model", () => {
  it.each([
    { depth: 5, maxPremises: 0 },
    { depth: 4, delta: true, inv: true, constants: true, maxPremises: 0 },
    { depth: 2, equality: true, distinct: true, maxPremises: 1 },
  ])("agrees with the definitions for %j", (language) => {
    const property = fc.property(firstOrderProblems(language), fc.nat(), (problem, seed) => {
      const random = new Random(seed);
      for (const size of [1, 2, 2, 3]) {
        const model = structures(problem, size, 2 + random.below(3)).build((options) => random.below(options));
        const evaluation = evaluate(problem, model);
        expect(evaluation.fault === undefined).toBe(isNaiveCountermodel(problem, model));
        if (evaluation.fault !== undefined) continue;
        expect(asNumber(evaluation.goalValue)).toBeCloseTo(naiveValue(problem, model, problem.goal!), 9);
      }
    });
    fc.assert(property, { numRuns: 250 });
  });

  const two = ["e0", "e1"];
  const three = [...two, "e2"];
  const half = { "=(e0,e1)": "1/2", "=(e1,e0)": "1/2" };
  it.each<[string, unknown]>([
    ["must be an object", null],
    ["non-empty list", { values: {}, domain: [] }],
    ["non-empty list", { values: {}, domain: "e0" }],
    ["in order", { values: {}, domain: ["e0", "e0"] }],
    ["to strings", { values: { "p(e0)": 1 } }],
    ["to strings", { values: {}, functions: ["e0"] }],
    ["no truth value", { values: { "p(e0)": "3/2" } }],
    ["no truth value", { values: { "p(e0)": "1/3" } }],
    ["no element", { values: {}, functions: { a: "e1" } }],
    ["as arguments", { values: { "p(e1)": "1" } }],
    ["as arguments", { values: { "p(e00)": "1" } }],
    ["as arguments", { values: { "p(e0,e0)": "1" } }],
    ["must be 1", { values: { "=(e0,e0)": "1/2" } }],
    ["not symmetric", { values: { "=(e0,e1)": "1/2" }, domain: two }],
    ["differ more", { values: { ...half, "=(e1,e2)": "1", "=(e2,e1)": "1" }, domain: three }],
    ["differ more", { values: { ...half, "p(e1)": "1" }, domain: two }],
    ["differ more", { values: half, domain: three, functions: { "f(e1)": "e2" } }],
  ])("rejects a model: %s", (reason, model) => {
    expect(evaluate(parseProblem("p(f(a)) & a = a", "g3"), model).fault).toContain(reason);
  });

  it("keeps crisp equality two-valued and distinct objects apart", () => {
    const model = { values: half, domain: two, functions: { '"b"': "e1", b: "e1" } };
    expect(evaluate(parseProblem("a = b"), model)).toEqual({ goalValue: "1/2" });
    expect(evaluate({ ...parseProblem("a = b"), equality: "crisp" }, model).fault).toContain("crisp");
    const objects = parseProblem('fof(g, conjecture, "a" = "b").');
    expect(evaluate(objects, model).fault).toContain("distinct objects");
    expect(evaluate(objects, { ...model, values: {} })).toEqual({ goalValue: "0" });
  });

  it("reads names that need quotes or that objects inherit", () => {
    const problem = parseProblem("fof(g, conjecture, 'p(x)'('a, b') | '__proto__' | constructor).");
    const model = JSON.parse(`{"domain": ["e0", "e1"], "functions": {"'a, b'": "e1"},
      "values": {"'p(x)'(e1)": "1/3", "__proto__": "1/2"}}`);
    expect(evaluate(problem, model)).toEqual({ goalValue: "1/2" });
    expect(evaluate(problem, { ...model, values: { "'p(x)'(e1)": "1/3" } })).toEqual({ goalValue: "1/3" });
  });

  it("takes long prefixes, deep nests and shared subformulas", () => {
    const model = { domain: three, values: { "r(e0,e1)": "1/2", "r(e1,e2)": "1", "r(e2,e0)": "2/3" } };
    const variables = Array.from({ length: 3000 }, (_, i) => `x${i}`);
    const path = variables.slice(1).map((variable, i) => `r(x${i}, ${variable})`);
    for (const goal of [
      `exists ${variables.join(" ")}. ${path.join(" & ")}`,
      `forall x. ${"exists y. r(x, y) & exists x. r(y, x) & ".repeat(5000)} true`,
      `forall x. exists y. ${"(r(x, x) -> q) <-> (".repeat(100)}r(x, y)${")".repeat(100)}`,
    ]) {
      expect(evaluate(parseProblem(goal), model)).toEqual({ goalValue: "1/2" });
    }
  });

  it("keeps the values of a ground problem's atoms in its model", () => {
    const property = fc.property(firstOrderProblems({ quantifiers: false, maxPremises: 0 }), (problem) => {
      const atoms: number[] = [];
      const model = runNow(groundModel(problem, (atom) => (atoms.push(atom), rational(atom % 7, 6)), new Budget()));
      for (const atom of atoms) {
        expect(problem.formulas.kind(atom)).toBe(Kind.Atom);
        expect(naiveValue(problem, model, atom)).toBeCloseTo((atom % 7) / 6, 9);
      }
      expect(evaluate(problem, model).fault === undefined).toBe(isNaiveCountermodel(problem, model));
    });
    fc.assert(property);
  });
});
