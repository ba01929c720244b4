import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { findDegree } from "../../src/families/goedel/questions/degree.js";
import { conclusionOf } from "../../src/formula/problem.js";
import { naiveValue, structures } from "../support/first-order.js";
import { problemText } from "../support/problems.js";
import { withRun } from "../support/with-run.js";

const degreeOf = (text: string, logic = "gd", engine = "auto") =>
  withRun((run) => findDegree(parseProblem(text, logic), run), { engine });
const asNumber = (text: string) => Number(text.split("/")[0]) / Number(text.split("/")[1] ?? 1);

/** The least value of the goal in the truth table over evenly spaced values, or undefined if no row is a model. */
function leastOnGrid(problem: GoedelProblem, values: number): number | undefined {
  const { count, at } = structures(problem, 1, values);
  const goals = Array.from({ length: count }, (_, row) => at(row))
    .filter((model) => problem.premises.every((premise) => naiveValue(problem, model, premise) === 1))
    .map((model) => naiveValue(problem, model, conclusionOf(problem)));
  return goals.length === 0 ? undefined : Math.min(...goals);
}

describe("the degree", () => {
  it.each([
    ["g3", {}],
    ["g5", { crisp: true, inv: true, constants: ["1/4", "1/2"] }],
    ["g7", { constants: ["1/3"] }],
  ])("is the least value in the truth table of %s", async (logic, language) => {
    const property = fc.asyncProperty(problemText(language), async (text) => {
      const problem = parseProblem(text, logic);
      const least = leastOnGrid(problem, problem.logic.values);
      const found = await degreeOf(text, logic);
      expect(asNumber(found.degree!)).toBeCloseTo(least ?? 1, 9);
      expect(found.degreeAttained).toBe(least !== undefined);
      if (found.degree !== "1") expect(naiveValue(problem, found.model!, conclusionOf(problem))).toBe(least);
    });
    await fc.assert(property, { numRuns: 30 });
  });

  // Between neighbouring quarters the grid has a point for each atom and its mirror, so it shows every order of them.
  it.each([{}, { constants: ["1/4", "3/4"] }, { crisp: true, inv: true, constants: ["1/4"] }])(
    "is the infimum over the truth table of gd for %j",
    async (language) => {
      const property = fc.asyncProperty(problemText({ ...language, atoms: 2 }), async (text) => {
        const problem = parseProblem(text);
        const [coarse, fine] = [leastOnGrid(problem, 13), leastOnGrid(problem, 25)];
        const found = await degreeOf(text);
        // A least value that moves when the grid is refined is on its way to a limit, and halves its distance from it.
        expect(asNumber(found.degree!)).toBeCloseTo(coarse === undefined ? 1 : 2 * fine! - coarse, 9);
        expect(found.degreeAttained).toBe(coarse !== undefined && coarse === fine);
        if (found.degreeAttained && found.degree !== "1") expect(found.answer!.goalValue).toBe(found.degree);
      });
      await fc.assert(property, { numRuns: 30 });
    },
  );

  it.each([
    ["0.7 -> rain, rain -> wet |- wet", "gd", "7/10", true],
    ["0.7 < rain |- rain", "gd", "7/10", false],
    ["p | ~p", "gd", "0", false],
    ["p | inv p", "gd", "1/2", true],
    ["p | ~p", "g1000001", "1/1000000", true],
    ["p, ~p |- q", "gd", "1", false],
    ["forall x y z. r(x, y) & r(y, z) -> r(x, z), 0.7 -> r(a, b), 0.4 -> r(b, c) |- r(a, c)", "gd", "2/5", true],
    ["forall x. 0.3 < p(x) |- exists x. p(x)", "gd", "3/10", false],
    ["forall x. p(x) |- p(a)", "gd", "1", true],
    ["0.6 -> (a = b), 0.8 -> p(a) |- p(b)", "gd", "3/5", true],
    ["box (0.5 -> p) |- box p", "gk", "1/2", true],
  ])("of %s in %s is %s", async (text, logic, degree, degreeAttained) => {
    expect(await degreeOf(text, logic)).toMatchObject({ degree, degreeAttained });
  });

  it("is found though the named engine takes no constants, and its model keeps its worlds", async () => {
    const found = await degreeOf("p | ~p", "g4", "rgd");
    expect(found).toMatchObject({ degree: "1/3", model: { values: { p: "1/3" } } });
    expect(found.model!.worlds).toBeDefined();
  });

  it("gives true bounds wherever the search is stopped", async () => {
    const problem = parseProblem("0.1 -> p, 0.2 -> p, 0.4 -> p | q, q -> 0.3 & r, r -> 0.9 |- p | 0.05 & s");
    const seen = new Set<string>();
    for (let allowed = 1; ; allowed = Math.ceil(1.2 * allowed)) {
      let calls = 0;
      const budget = new (class extends Budget {
        override due(): boolean {
          if (++calls > allowed) throw new Stopped("Timeout");
          return false;
        }
      })();
      const found = await withRun((run) => findDegree(problem, run), { budget });
      const { lower, upper } = found.degreeBounds ?? { lower: found.degree!, upper: found.degree! };
      expect(asNumber(lower) <= 0.4 && 0.4 <= asNumber(upper)).toBe(true);
      seen.add(`${lower} ${upper}`);
      if (!found.stopped) break;
    }
    expect(seen).toContain("0 1");
    expect(seen).toContain("2/5 2/5");
    expect(seen.size).toBeGreaterThan(2);
  });
});
