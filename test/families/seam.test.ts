import { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { runToEnd } from "../../src/base/task.js";
import { FAMILIES, familyOf } from "../../src/families/index.js";
import { prove } from "../../src/index.js";
import { verify } from "../../src/kernel/certificate/verify.js";
import { answerQuestions } from "../../src/library/answer.js";
import { exportedLines } from "../../src/library/export.js";
import type { Options } from "../../src/library/options.js";
import { done, toyFamily, toyProblem } from "../support/toy-family.js";
import { withRun } from "../support/with-run.js";

describe("a logic of another family gets none of Gödel's answers", () => {
  const family = toyFamily({ own: () => done({ verdict: "model", model: { values: { p: "off" } } }) }, [
    [{ engine: "own", weight: 1 }],
  ]);
  const ask = (options: Options) =>
    withRun((run) => answerQuestions(toyProblem(), options, run), {
      engine: options.engine ?? "auto",
      familyOf: () => done(family),
    });

  it("for a tiny problem", async () => {
    expect(await ask({})).toMatchObject({ status: "CounterSatisfiable", engine: "own" });
  });

  it.each<Options>([{ least: true }, { degree: true }, { proof: true }, { engine: "cdcl" }])(
    "with %j",
    async (options) => {
      await expect(ask(options)).rejects.toMatchObject({ status: "Inappropriate" });
    },
  );

  it("from an exporter", async () => {
    await expect(withRun((run) => exportedLines(toyProblem(), "smtlib", run))).rejects.toMatchObject({
      status: "Inappropriate",
    });
  });

  it.each(["p -> p", "p"])("from the checker, with a certificate of %s", async (text) => {
    const { certificate } = await prove(text, { certificate: true });
    expect(await runToEnd(verify(family, toyProblem(text), certificate!, new Budget()))).toMatchObject({
      accepted: false,
    });
  });
});

it.each(FAMILIES.map((entry) => [entry.name, entry] as const))(
  "the entry of %s agrees with its family",
  async (name, entry) => {
    const family = await runToEnd(familyOf({ family: name }));
    expect(Object.keys(family.engines).sort()).toEqual(Object.keys(entry.engines).sort());
    expect(family.exportLines !== undefined).toBe((entry.targets ?? []).length > 0);
    for (const logic of Object.keys(entry.logics).map((known) => known.replace(/[A-Z]/, "3"))) {
      expect(FAMILIES.flatMap((other) => other.logicNamed(logic)?.family ?? [])).toEqual([name]);
    }
  },
);

describe("the linter", () => {
  const eslint = new ESLint({ ruleFilter: ({ ruleId }) => /^(imports|connectives)\//.test(ruleId) });
  const rulesBrokenBy = async (filePath: string, text: string) =>
    (await eslint.lintText(text, { filePath: `src/${filePath}` }))[0].messages.map(({ ruleId }) => ruleId);

  it.each([
    ["solvers/sat/new.ts", "../../formula/formulas.js"],
    ["portfolio/new.ts", "../families/index.js"],
    ["library/new.ts", "../families/goedel/logics.js"],
    ["families/other/new.ts", "../goedel/logics.js"],
    ["families/goedel/check/new.ts", "../engines/cdcl/engine.js"],
    ["families/goedel/semantics/new.ts", "../../../solvers/sat/solver.js"],
    ["families/goedel/engines/new.ts", "../check/modal.js"],
  ])("keeps %s from importing %s", async (file, imported) => {
    expect(await rulesBrokenBy(file, `await import("${imported}");`)).toEqual(["imports/layers"]);
  });

  it("finds a cycle", async () => {
    expect(await rulesBrokenBy("formula/formulas.ts", 'import "./problem.js";')).toEqual(["imports/no-cycle"]);
  });

  it.each([
    ["if (kind >= Kind.Forall) go();", 1],
    ["switch (kind) { case Kind.And: go(); break; default: stop(); }", 1],
    ["switch (kind) { case Kind.And: go(); }", 1],
    ["switch (kind) { case Kind.And: go(); break; default: throw unexpectedKind(kind); }", 0],
  ])("judges %s", async (text, faults) => {
    expect(await rulesBrokenBy("formula/new.ts", text)).toHaveLength(faults);
  });
});
