import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Random } from "../../src/base/random.js";
import { runNow } from "../../src/base/task.js";
import { evaluateFirstOrder, groundModel } from "../../src/logic/first-order-model.js";
import { Kind } from "../../src/logic/formulas.js";
import type { Model } from "../../src/logic/model.js";
import type { Problem } from "../../src/logic/problem.js";
import { rational } from "../../src/logic/rational.js";
import { firstOrderProblems, isNaiveCountermodel, naiveValue, structures } from "../support/first-order.js";

const evaluate = (problem: Problem, model: unknown) =>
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

  it("keeps the values of a ground problem's atoms in its model", () => {
    const property = fc.property(firstOrderProblems({ quantifiers: false, maxPremises: 0 }), (problem) => {
      const atoms: number[] = [];
      const model = groundModel(problem, (atom) => (atoms.push(atom), rational(atom % 7, 6)));
      for (const atom of atoms) {
        expect(problem.formulas.kind(atom)).toBe(Kind.Atom);
        expect(naiveValue(problem, model, atom)).toBeCloseTo((atom % 7) / 6, 9);
      }
      expect(evaluate(problem, model).fault === undefined).toBe(isNaiveCountermodel(problem, model));
    });
    fc.assert(property);
  });
});
