import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { engine as instances } from "../../../../../src/families/goedel/engines/instances/engine.js";
import {
  LiteralSelection,
  ThresholdUnification,
} from "../../../../../src/families/goedel/engines/saturation/strategy/settings.js";
import type { StrategyOptions } from "../../../../../src/families/goedel/engines/saturation/strategy/strategies.js";
import { firstOrderProblems, smallCountermodel, type Language } from "../../../../support/first-order.js";
import { problemText } from "../../../../support/problems.js";
import { modellingBy, provingBy, quantifierShifts, saturate, verdictOf } from "../../../../support/saturation.js";
import { truthTable } from "../../../../support/truth-table.js";

const numRuns = 50 * Number(process.env.EFFORT ?? 1);

const optionSets = (thresholds: ThresholdUnification[], ...more: LiteralSelection[]): fc.Arbitrary<StrategyOptions> =>
  fc.record({
    selection: fc.constantFrom(
      LiteralSelection.None,
      LiteralSelection.Specific,
      LiteralSelection.Sparing,
      LiteralSelection.All,
      ...more,
    ),
    thresholds: fc.constantFrom(...thresholds),
    filtersFully: fc.boolean(),
    slack: fc.constantFrom(-1, 8, 100),
    precedence: fc.record({
      by: fc.constantFrom("rarity" as const, "arity" as const),
      names: fc.constantFrom("lowest" as const, "highest" as const, "mixed" as const),
      tiered: fc.boolean(),
    }),
  });
const anyOptions = optionSets(
  [
    ThresholdUnification.Never,
    ThresholdUnification.IfShielded,
    ThresholdUnification.ExceptAtRoot,
    ThresholdUnification.Always,
  ],
  LiteralSelection.Backward,
);

describe("on random first-order problems", () => {
  const languages: Record<string, Language> = {
    plain: { functions: true },
    "with equality": { equality: true, functions: true, distinct: true },
    "with delta and constants": { delta: true, constants: true },
    "with everything": { equality: true, functions: true, delta: true, constants: true, inv: true },
    "in finite logics": { logics: ["cpl", "g3", "g5"], equality: true, functions: true, delta: true, inv: true },
    "classical with equality": { logics: ["cpl"], equality: true, functions: true, distinct: true, maxPremises: 5 },
  };
  it.each(Object.entries(languages))(
    "%s, proofs check, and no verdict contradicts another or a model",
    (_, language) => {
      const counts = { proved: 0, saturated: 0 };
      fc.assert(
        fc.property(firstOrderProblems(language), anyOptions, anyOptions, (problem, first, second) => {
          const engines = [provingBy(first), provingBy(second), modellingBy(first), modellingBy(second)];
          const verdicts = engines.map((engine) => saturate(engine, problem, 25).verdict);
          if (verdicts.includes("saturated")) {
            counts.saturated++;
            expect(verdictOf(instances, problem, 10)).not.toBe("proved");
          }
          if (!verdicts.includes("proved")) return;
          counts.proved++;
          expect(verdicts).not.toContain("saturated");
          expect(smallCountermodel(problem, { limit: 60 }).model).toBeUndefined();
        }),
        { numRuns },
      );
      expect(Math.min(counts.proved, counts.saturated)).toBeGreaterThan(numRuns / 50);
    },
  );
});

describe("on quantifier shifts", () => {
  it.each([[[]], [["1/2"]]])(
    "no complete strategy saturates what another engine proves (constants %j)",
    (constants) => {
      const complete = optionSets([ThresholdUnification.Never]);
      let infinite = 0;
      fc.assert(
        fc.property(quantifierShifts(constants), complete, complete, (text, first, second) => {
          if (saturate(provingBy({}), parseProblem(text, "g3"), 20).verdict !== "proved") return;
          const problem = parseProblem(text);
          if (saturate(provingBy(first), problem, 20).verdict !== "saturated") return;
          infinite++;
          for (const engine of [provingBy(second), provingBy({}), instances]) {
            expect(verdictOf(engine, problem, 20)).not.toBe("proved");
          }
        }),
        { numRuns: 4 * numRuns },
      );
      expect(infinite).toBeGreaterThan(0);
    },
  );
});

describe("on random propositional problems", () => {
  it.each([
    ["gd", {}],
    ["gd", { crisp: true, constants: ["1/3", "1/2"] }],
    ["g3", { crisp: true, inv: true }],
    ["g5", { crisp: true, inv: true, constants: ["1/4"] }],
  ])("the calculus without shortcuts proves exactly the theorems of %s with %j", (logic, language) => {
    let saturated = 0;
    fc.assert(
      fc.property(problemText({ ...language, depth: 3 }), optionSets([ThresholdUnification.Never]), (text, options) => {
        const problem = parseProblem(text, logic);
        const { verdict } = saturate(provingBy(options), problem, truthTable(problem).valid ? 20_000 : 40);
        expect(verdict === "proved").toBe(truthTable(problem).valid);
        if (verdict === "saturated") saturated++;
      }),
      { numRuns },
    );
    expect(saturated).toBeGreaterThan(numRuns / 10);
  });
});
