import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { engine as cdcl } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { family } from "../../../../../src/families/goedel/family.js";
import { Feature } from "../../../../../src/formula/connectives.js";
import { featuresOf } from "../../../../../src/formula/problem.js";
import { verify } from "../../../../../src/kernel/certificate/verify.js";
import { certificateOf } from "../../../../../src/kernel/certificate/write.js";
import { longCdcl, longLayers, sparseCdcl, sweptLayers } from "../../../../support/engine-stages.js";
import { problemText } from "../../../../support/problems.js";
import { finish, runEngine } from "../../../../support/run-engine.js";
import { truthTable } from "../../../../support/truth-table.js";

const RUNS = Number(process.env.RUNS ?? 120);

const LANGUAGES = [
  ["gd", { atoms: 4 }],
  ["gd", { crisp: true }],
  ["gd", { crisp: true, constants: ["1/3", "1/2"] }],
  ["gd", { crisp: true, inv: true }],
  ["gd", { atoms: 2, crisp: true, inv: true, constants: ["0.3"] }],
  ["cpl", { atoms: 4, crisp: true, inv: true }],
  ["ht", { atoms: 4 }],
  ["g4", { atoms: 4, crisp: true }],
  ["g4", { crisp: true, inv: true, constants: ["1/3"] }],
  ["gd3", { crisp: true, inv: true, constants: ["1/2", "1/4"] }],
];

/** Pairs of an engine and its settings. */
const SEARCHES = {
  cdcl: [[cdcl], [cdcl, { style: "models" }], [cdcl, { style: "lookahead" }], [longCdcl], [sparseCdcl]],
  layers: [
    [layers],
    [layers, { lastScaleOnly: true }],
    [layers, { style: "models" }],
    [layers, { style: "recency", lastScaleOnly: true }],
    [layers, { style: "lookahead", lastScaleOnly: true }],
    [longLayers],
    [sweptLayers],
  ],
};

describe.each(Object.entries(SEARCHES))("%s", (name, searches) => {
  test.each(LANGUAGES)(
    "agrees with truth tables in %s with %j, and its proofs are accepted",
    async (logic, language) => {
      const verdicts = new Set();
      const property = fc.asyncProperty(
        problemText(language),
        fc.constantFrom(...searches),
        async (text, [engine, settings]) => {
          const problem = parseProblem(text, logic);
          const { valid } = truthTable(problem);
          const outcome = await runEngine(engine, problem, { wants: { certificate: true }, settings });
          expect(outcome.verdict).toBe(valid ? "proved" : "model");
          verdicts.add(outcome.verdict);
          const isUneven =
            name === "layers" && logic === "gd" && featuresOf(problem) & (Feature.Constant | Feature.Inv);
          if (!valid || isUneven) return;
          const certificate = certificateOf(problem, outcome.refutation);
          expect(await finish(verify(family, parseProblem(text, logic), certificate, new Budget()))).toMatchObject({
            accepted: true,
          });
          expect(truthTable({ ...problem, premises: outcome.premises.map((at) => problem.premises[at]) }).valid).toBe(
            true,
          );
        },
      );
      await fc.assert(property, { numRuns: RUNS });
      expect(verdicts.size).toBe(2);
    },
  );
});
