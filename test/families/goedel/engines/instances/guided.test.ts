import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { runNow } from "../../../../../src/base/task.js";
import { engine as finite } from "../../../../../src/families/goedel/engines/finite/engine.js";
import { Adviser } from "../../../../../src/families/goedel/engines/instances/adviser.js";
import { BooleanSolver } from "../../../../../src/families/goedel/engines/instances/boolean-solver.js";
import { engine } from "../../../../../src/families/goedel/engines/instances/engine.js";
import { PreparedProblem } from "../../../../../src/families/goedel/engines/instances/prepared-problem.js";
import { InstanceSearch } from "../../../../../src/families/goedel/engines/instances/search.js";
import { SaturationGuide } from "../../../../../src/families/goedel/engines/saturation/splitting/guide.js";
import { guideSchedule } from "../../../../../src/families/goedel/engines/saturation/splitting/schedules.js";
import type { GoedelEngine, GoedelProblem } from "../../../../../src/families/goedel/problem.js";
import { firstOrderProblems } from "../../../../support/first-order.js";
import { rejectionOf, within } from "../../../../support/instances.js";
import { problemText } from "../../../../support/problems.js";
import { modellingBy, provingBy, quantifierShifts, verdictOf } from "../../../../support/saturation.js";
import { truthTable } from "../../../../support/truth-table.js";

const numRuns = Number(process.env.RUNS ?? 25);

const guided = (seed = 0): GoedelEngine => ({
  refusal: (problem) => engine.refusal(problem),
  search: (problem, context) => engine.search(problem, { ...context, seed, settings: { source: "saturation" } }),
});

const LISTS = `list(nil),
  forall x. list(x) -> x = nil | (exists y. list(y) & (exists z. item(z) & cons(z, y) = x)),
  forall x. list(x) -> (forall y. item(y) -> nil != cons(y, x)),
  forall x. list(x) -> starts(x, nil)`;

describe("splitting saturation", () => {
  it.each([2, 3] as const)("refutes exactly the propositional theorems with %i values", (values) => {
    fc.assert(
      fc.property(problemText({ atoms: 4 }), fc.nat(2), (text, strategy) => {
        const problem = parseProblem(text, `g${values}`);
        const schedule = [{ ...guideSchedule(values, 0)[strategy], filter: undefined, isConfined: false }];
        const guide = new SaturationGuide(problem, { values, crisp: true }, schedule, new Budget());
        expect(runNow(guide.advance(Infinity)) !== undefined).toBe(truthTable(problem).valid);
      }),
      { numRuns: 3 * numRuns },
    );
  });

  /** Whether the suggested instances are contradictory without any from matching. Undefined if there are none. */
  function suffices(problem: GoedelProblem, seed: number): boolean | undefined {
    const context = { budget: new Budget(), seed, wants: {}, stats: {} };
    const prepared = new PreparedProblem(problem, context);
    const search = new InstanceSearch(prepared, new BooleanSolver(problem.formulas, context.budget, 0), true);
    if (!runNow(new Adviser(search, prepared, 2, [], undefined).advise(20_000))) return undefined;
    const run = search.run({
      *takeTurn() {
        yield;
      },
    });
    const step = run.next();
    return step.done === true && step.value === undefined;
  }

  it("suggests all the instances that a classical proof needs", () => {
    const outcomes: (boolean | undefined)[] = [];
    const problems = firstOrderProblems({ logics: ["cpl"], equality: true, functions: true, maxPremises: 5 });
    fc.assert(
      fc.property(problems, fc.nat(3), (problem, seed) => void outcomes.push(suffices(problem, seed))),
      { numRuns: 3 * numRuns },
    );
    const count = (outcome: boolean): number => outcomes.filter((each) => each === outcome).length;
    // A formula that occurs in the goal and elsewhere too may get one witness where it needs two.
    expect(count(true)).toBeGreaterThan(numRuns / 4 + 30 * count(false));
  });

  it("combines the instances of components that were used apart", () => {
    const text = "forall x y. p(x) | q(y), ~p(a) | ~p(b), ~q(f(a)) | ~q(f(b)) |-";
    expect(suffices(parseProblem(text, "cpl"), 0)).toBe(true);
  });
});

describe("instances guided by saturation", () => {
  async function verdictOn(problem: GoedelProblem, seed = 0, work = 300_000): Promise<string> {
    const outcome = await within(work, guided(seed), problem, { certificate: true, tstp: true });
    if (outcome.verdict === "proved") {
      expect(rejectionOf(problem, outcome.refutation!.lines)).toBeUndefined();
      expect(outcome.tstp).toContain("$false");
    }
    return outcome.verdict;
  }

  it("adds to a classical proof what fuzzy equality needs", async () => {
    // Classically u is nil at once. Here that takes the axioms by which a list is either nil or quite different.
    const problem = parseProblem(`${LISTS} |- forall u v. list(u) & list(v) -> u != nil | starts(v, u)`);
    expect(await verdictOn(problem, 0, 3e6)).toBe("proved");
  });

  it.each([
    `${LISTS} |- forall u v. list(u) & list(v) -> u != v | ~starts(u, u) | starts(v, u)`,
    "(forall x. ~~p(x)) -> ~~(forall x. p(x))",
    "exists x. p(x) -> (forall y. p(y))",
    // Most classical proofs of a negation carry over to `gd`. These need a witness of a `forall`, or `delta`.
    "forall x. ~~p(x), ~(forall x. p(x)) |-",
    "~~(exists x. p(x) -> (forall y. p(y)))",
    "forall x. ~~p(x) |- ~(exists x. ~delta p(x))",
    // This holds with any finite number of truth values.
    "exists x. (exists y. p(y)) -> p(x)",
  ])("does not prove the classical theorem %s", async (text) => {
    expect(await verdictOn(parseProblem(text, "cpl"))).toBe("proved");
    // Without a certificate the classical proof may be taken for the answer, so that is the harder test.
    expect((await within(100_000, guided(), parseProblem(text))).verdict).not.toBe("proved");
  });

  it("proves a negation whose classical proof carries over, with and without a certificate", async () => {
    const problem = parseProblem("forall x. p(x) -> q(x), exists x. ~~p(x) |- ~(forall x. ~q(x))");
    expect((await within(100_000, guided(), problem)).verdict).toBe("proved");
    expect(await verdictOn(problem)).toBe("proved");
  });

  it.each([
    ["plain problems", firstOrderProblems({ equality: true, functions: true, distinct: true })],
    [
      "richer ones",
      firstOrderProblems({ logics: ["gd", "g3", "g5"], equality: true, functions: true, delta: true, inv: true }),
    ],
    ["quantifier shifts", quantifierShifts().map((text) => parseProblem(text))],
  ])("proves nothing that another engine refutes: %s", async (_, problems) => {
    let proved = 0;
    await fc.assert(
      fc.asyncProperty(problems, fc.nat(2), async (problem, seed) => {
        const hasty = (await within(100_000, guided(seed), problem)).verdict;
        if (hasty !== "proved") return;
        proved++;
        expect(await verdictOn(problem, seed)).not.toBe("model");
        expect((await within(30_000, finite, problem)).verdict).toBe("gaveUp");
        for (const other of [provingBy({}), provingBy({ defersGuards: true }), modellingBy({})])
          expect(verdictOf(other, problem, 10)).not.toBe("saturated");
      }),
      { numRuns },
    );
    expect(proved).toBeGreaterThan(0);
  });
});
