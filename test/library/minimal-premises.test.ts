import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { minimalPremises } from "../../src/library/minimal-premises.js";
import { formulaText } from "../support/problems.js";
import { truthTable } from "../support/truth-table.js";
import { withRun } from "../support/with-run.js";

const shrink = (problem: GoedelProblem, overrides = {}) =>
  withRun((run) => minimalPremises(problem, [...problem.premises.keys()], run), overrides);

describe("a minimal set of premises", () => {
  it.each([
    ["gd", {}],
    ["g4", { crisp: true, inv: true, constants: ["1/3"] }],
  ])("proves the goal in %s, and no smaller part of it does", async (logic, language) => {
    const formula = formulaText({ ...language, depth: 2 });
    let shrunk = 0;
    const premiseLists = fc.array(formula, { minLength: 3, maxLength: 8 });
    const property = fc.asyncProperty(premiseLists, formula, async (texts, goal) => {
      const problem = parseProblem(`${texts.join(", ")} |- ${goal}`, logic);
      const follows = (positions: number[]) =>
        truthTable({ ...problem, premises: positions.map((position) => problem.premises[position]) }).valid;
      if (!follows([...texts.keys()])) return;
      const { premises, minimal } = await shrink(problem);
      expect(minimal && follows(premises)).toBe(true);
      for (const dropped of premises) expect(follows(premises.filter((position) => position !== dropped))).toBe(false);
      if (premises.length > 1) shrunk++;
    });
    await fc.assert(property, { numRuns: 150 });
    expect(shrunk).toBeGreaterThan(5);
  });

  it("is picked out of many", async () => {
    const idle = Array.from({ length: 2000 }, (_, i) => `a${i} -> a${i + 1}`).join(", ");
    expect(await shrink(parseProblem(`p, ${idle}, p -> q |- q`))).toEqual({ premises: [0, 2001], minimal: true });
  });

  it("is not claimed when the search is stopped", async () => {
    const budget = new (class extends Budget {
      override due(): boolean {
        throw new Stopped("Timeout");
      }
    })();
    expect(await shrink(parseProblem("p, r, p -> q |- q"), { budget })).toEqual({
      premises: [0, 1, 2],
      minimal: false,
    });
  });
});

describe("model rotation", () => {
  class CountingBudget extends Budget {
    spent = 0;
    override due(work = 1): boolean {
      this.spent += work;
      return super.due(work);
    }
  }

  it.each([
    ["plain rules", (i: number) => `p${i} -> p${i + 1}`, "p0", (n: number) => `p${n}`],
    [
      "graded rules",
      (i: number) => `p${i} & 0.${600 + (i % 97)} -> p${i + 1}`,
      "0.9 -> p0",
      (n: number) => `0.5 -> p${n}`,
    ],
    ["ground atoms", (i: number) => `p(c${i}) -> p(c${i + 1})`, "p(c0)", (n: number) => `p(c${n})`],
  ])("keeps the work on a chain of %s near-linear", async (_, rule, fact, goal) => {
    const workOn = async (n: number) => {
      const budget = new CountingBudget();
      const problem = parseProblem(`${Array.from({ length: n }, (_, i) => rule(i)).join()}, ${fact} |- ${goal(n)}`);
      const { premises, minimal } = await shrink(problem, { budget, engine: "cdcl" });
      expect([premises.length, minimal]).toEqual([n + 1, true]);
      return budget.spent;
    };
    expect(await workOn(1000)).toBeLessThan(6 * (await workOn(250)));
  });
});
