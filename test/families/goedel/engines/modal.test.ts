import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { MODAL_FAMILIES } from "../../../../bench/modal-families.js";
import { goedelLogic, parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { Stopped } from "../../../../src/base/errors.js";
import { runNow } from "../../../../src/base/task.js";
import { checkRefutation } from "../../../../src/families/goedel/check/modal.js";
import { engine } from "../../../../src/families/goedel/engines/modal/engine.js";
import { PatternCache } from "../../../../src/families/goedel/engines/modal/pattern-cache.js";
import { MODAL_LOGICS, type ModalLogic } from "../../../../src/families/goedel/logics.js";
import {
  allModels,
  hasClassicalCountermodel,
  languageOf,
  modalProblemText,
  modalText,
  refutes,
} from "../../../support/modal.js";
import { problemText } from "../../../support/problems.js";
import { runEngine } from "../../../support/run-engine.js";
import { truthTable } from "../../../support/truth-table.js";

// `runEngine` evaluates every countermodel, so the oracles here mainly guard the proofs.
const isTheorem = async (text: string, logic: string) =>
  (await runEngine(engine, parseProblem(text, logic))).verdict === "proved";

async function modelOf(text: string, logic: string) {
  const outcome = await runEngine(engine, parseProblem(text, logic));
  if (outcome.verdict !== "model") throw new Error(`no countermodel of ${text}`);
  return outcome.model;
}

const read = (path: string) => readFileSync(new URL(`../../../../${path}`, import.meta.url), "utf8");

describe("on random problems", () => {
  test.each(MODAL_LOGICS)("no theorem of %s has a small countermodel", async (logic) => {
    const shapes = [
      { worlds: 2, top: 2, atoms: ["p"], sets: [[0, 2]], hasExtras: false },
      {
        worlds: 1,
        top: 3,
        atoms: ["p", "q"],
        sets: [
          [0, 3],
          [0, 1, 3],
          [0, 2, 3],
        ],
        hasExtras: false,
      },
      { worlds: 1, top: 8, atoms: ["p"], sets: [[0, 2, 4, 6, 8]], hasExtras: true },
    ];
    for (const shape of shapes) {
      const models = allModels(logic, shape);
      let theorems = 0;
      await fc.assert(
        fc.asyncProperty(
          modalProblemText({ ...languageOf(logic, shape.hasExtras), atoms: shape.atoms }),
          async (text) => {
            if (!(await isTheorem(text, logic))) return;
            theorems++;
            const problem = parseProblem(text, logic);
            expect(models.find((model) => refutes(problem, model))).toBeUndefined();
          },
        ),
        { numRuns: 60 },
      );
      expect(theorems).toBeGreaterThan(3);
    }
  });

  test("theorems grow along the inclusions", async () => {
    const inclusions: [ModalLogic, ModalLogic][] = [
      ["gk", "gkc"],
      ["gkc", "gwc"],
      ["gwc", "k"],
      ["gk", "gw"],
      ["gw", "gwc"],
      ["gkc", "s5g"],
    ];
    await fc.assert(
      fc.asyncProperty(fc.oneof(modalProblemText(), modalProblemText({ extras: [] })), async (text) => {
        const proved = new Set<ModalLogic>();
        for (const logic of MODAL_LOGICS) if (await isTheorem(text, logic)) proved.add(logic);
        expect(inclusions.filter(([weak, strong]) => proved.has(weak) && !proved.has(strong))).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });

  test("k agrees with a plain tableau", async () => {
    await fc.assert(
      fc.asyncProperty(modalProblemText({ extras: [], depth: 5 }), async (text) => {
        expect(await isTheorem(text, "k")).toBe(!hasClassicalCountermodel(parseProblem(text, "k")));
      }),
      { numRuns: 400 },
    );
  });

  test.each(MODAL_LOGICS)("%s decides problems without modalities as the propositional logic does", async (logic) => {
    const language = { atoms: 2, crisp: true, inv: true, constants: logic === "k" ? [] : ["1/3"] };
    await fc.assert(
      fc.asyncProperty(problemText(language), async (text) => {
        expect(await isTheorem(text, logic)).toBe(truthTable(parseProblem(text, logic === "k" ? "cpl" : "gd")).valid);
      }),
      { numRuns: 60 },
    );
  });
});

test("the manual's formulas separate every pair of logics", async () => {
  const rows = [...read("docs/guide/modal.md").matchAll(/^\| `(.*?)` +\|[^|]*((?:\| (?:yes|no) +){6})\|$/gm)];
  const columns = MODAL_LOGICS.map(() => "");
  for (const [, formula, claims] of rows) {
    for (const [column, claim] of claims.match(/yes|no/g)!.entries()) {
      expect(await isTheorem(formula.replaceAll("\\|", "|"), MODAL_LOGICS[column]), formula).toBe(claim === "yes");
      columns[column] += claim;
    }
  }
  expect(new Set(columns).size).toBe(MODAL_LOGICS.length);
});

test.each([
  ["gk", "p |- box p", false],
  ["gk", "box (0.5 -> p), dia true |- 0.5 -> dia p", true],
  ["gk", "box (0.5 < p) -> (0.5 <= box p)", true],
  ["gkc", "box (0.5 < p) -> (0.5 < box p)", false],
  ["gwc", "box (0.5 < p) -> (0.5 < box p)", true],
  ["gk", "dia p <-> inv box inv p", false],
  ["gkc", "dia p <-> inv box inv p", true],
  ["gk", "box r(a) -> box r(f(a, b))", false],
  ["s5g", "box p -> box[a] p", false],
  ["s5g", "dia[a] box[b] box[a] p -> p", true],
  ["s5g", "dia[a] (p -> box[a] p)", false],
  ["s5g", "box[a] (0.3 | inv dia[a] p) <-> (0.3 | inv dia[a] p)", true],
  ["s5g", "box[a] p -> box[a] dia[b] box[a] p", true],
  ["s5g", "dia[a] box[b] dia[a] p -> dia[a] p", true],
  ["s5g", `${"box[a] box[b] ".repeat(10)}p -> p`, true],
])("%s: %s", async (logic, text, expected) => {
  expect(await isTheorem(text, logic)).toBe(expected);
});

test.each([
  ["forecast", true],
  ["forecast-unaware", false],
  ["unwitnessed", false],
])("the example %s has the verdict that it claims", async (name, expected) => {
  const text = read(`examples/modal/${name}.gd`);
  expect(await isTheorem(text, /--logic (\w+)/.exec(text)![1])).toBe(expected);
});

describe("a countermodel", () => {
  test("has a set T only where a finite model would not do", async () => {
    expect((await modelOf("box ~~p -> ~~box p", "gkc")).frame).toEqual({
      worlds: [
        { values: {}, successors: [{ world: 1, degree: "1" }], T: ["0", "1"] },
        { values: { p: "1/2" }, successors: [] },
      ],
    });
    expect(JSON.stringify(await modelOf("box p -> box box p", "gk"))).not.toContain('"T"');
  });

  test("has degrees below 1 only where they matter", async () => {
    expect(JSON.stringify(await modelOf("dia q -> box box p", "gk"))).not.toContain("/");
  });

  test("is a linear Kripke model only if the problem has no modality", async () => {
    expect((await modelOf("box p | p | ~p", "gk")).worlds).toBeUndefined();
    expect((await modelOf("p | ~p", "gk")).worlds).toEqual([[], ["p"]]);
  });

  test("keeps an atom named __proto__", async () => {
    expect(JSON.stringify(await modelOf("__proto__ & dia __proto__ |-", "k"))).toMatch(
      /__proto__.*__proto__.*__proto__/,
    );
  });
});

describe("scalable families", () => {
  const work = async (name: string, size: number) => {
    const { text, logic, isTheorem } = MODAL_FAMILIES[name];
    const stats: Record<string, number> = {};
    const { verdict } = await runEngine(engine, parseProblem(text(size), logic), { stats });
    expect(verdict).toBe(isTheorem ? "proved" : "model");
    return stats;
  };

  test.each(Object.keys(MODAL_FAMILIES))("%s has the verdict that it claims", async (name) => {
    await work(name, 4);
  });

  const LINEAR = ["chain", "unwitnessed", "choices", "gossip", "introspection", "staircase", "shared", "forks"];
  test.each(LINEAR)("%s takes linear work", async (name) => {
    const { worlds, solves } = await work(name, 200);
    expect(worlds).toBeLessThanOrEqual(3 * 200);
    expect(solves).toBeLessThanOrEqual(12 * 200);
  });

  test("the worlds of a chain reuse a few answers", async () => {
    expect((await work("chain", 1000)).solves).toBeLessThan(100);
  });

  test.each(MODAL_LOGICS.filter((logic) => logic !== "s5g"))("reused answers are right in %s", async (logic) => {
    // Steps that repeat make patterns recur. A model is evaluated and a certificate checked, so no oracle is needed.
    const step = fc.constantFrom(
      "box X",
      "dia X",
      "box (p -> X)",
      "dia (p & X)",
      "box ~~X",
      "dia inv X",
      "box (X | q)",
    );
    const core = modalText({ depth: 1 });
    const asked = vi.spyOn(PatternCache.prototype, "answer");
    const solved = vi.spyOn(PatternCache.prototype as never, "solve");
    const chain = (steps: string[], inner: string) =>
      Array.from({ length: 24 }).reduce<string>((text, _, at) => steps[at % steps.length].replace("X", text), inner);
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 2 }), core, core, async (steps, left, right) => {
        const text = `${chain(steps, left)} -> ${chain(steps, `(${left} | ${right})`)}`;
        const outcome = await runEngine(engine, parseProblem(text, logic), { wants: { certificate: true } });
        if (outcome.verdict === "proved")
          runNow(checkRefutation(parseProblem(text, logic), outcome.refutation!.lines, new Budget()));
        else expect(steps).toContain("dia inv X");
      }),
      { numRuns: 8 },
    );
    const reused = asked.mock.calls.length - solved.mock.calls.length;
    vi.restoreAllMocks();
    expect(reused).toBeGreaterThan(0);
  });

  test("a deep problem of s5g gets a countermodel with one world if it has one", async () => {
    const turns = "box[a] box[b] ".repeat(200);
    expect((await modelOf(`${turns}p -> ${turns}q`, "s5g")).frame!.worlds).toHaveLength(1);
  });

  test("a chain is deeper than the call stack", async () => {
    expect(await isTheorem(`${"box ".repeat(6000)}p`, "k")).toBe(false);
  });
});

test("the engine leaves the problem's formulas as they were", async () => {
  const problem = parseProblem("box p -> box box p", "gk");
  const before = structuredClone(problem.formulas.data());
  await runEngine(engine, problem);
  expect(problem.formulas.data()).toEqual(before);
});

test("a search stops at its deadline", async () => {
  const budget = new Budget({ deadline: 0, memory: Infinity });
  await expect(runEngine(engine, parseProblem(MODAL_FAMILIES.branching.text(30), "k"), { budget })).rejects.toThrow(
    Stopped,
  );
});

test.each([
  ["forall x. p(x)", "gd", "gk", /no quantifiers/],
  ["a = b", "gd", "s5g", /no equality/],
  ["box[a] p", "s5g", "gw", /only s5g has agents/],
  ["box 0.5", "gk", "k", /1\/2 is not a truth value/],
  ["p", "gd", "gd", /gk, gkc, gw, gwc, k, s5g/],
])("%s read in %s is refused in %s", (text, readIn, logic, reason) => {
  expect(engine.refusal({ ...parseProblem(text, readIn), logic: goedelLogic(logic) })).toMatch(reason);
});
