import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { runNow } from "../../src/base/task.js";
import { checkRefutation } from "../../src/check/modal.js";
import { Rejection } from "../../src/check/rejection.js";
import { engine } from "../../src/engines/modal/engine.js";
import { GroundSolver } from "../../src/engines/sat/ground-solver.js";
import { FALSE, Kind, TRUE, type Formula } from "../../src/logic/formulas.js";
import { MODAL_LOGICS, parseLogic } from "../../src/logic/logics.js";
import type { Problem } from "../../src/logic/problem.js";
import { Role } from "../../src/logic/symbols.js";
import { parseProblem } from "../../src/syntax/read.js";
import { languageOf, modalProblemText } from "../support/modal.js";
import { runEngine } from "../support/run-engine.js";

async function certificateOf(text: string, logic: string): Promise<string | undefined> {
  const outcome = await runEngine(engine, parseProblem(text, logic), { wants: { certificate: true } });
  return outcome.verdict === "proved" ? outcome.refutation!.lines : undefined;
}

/** Undefined if the lines are accepted. */
function rejection(problem: Problem, lines: string): string | undefined {
  try {
    runNow(checkRefutation(problem, lines, new Budget()));
    return undefined;
  } catch (error) {
    if (error instanceof Rejection) return error.message;
    throw error;
  }
}

test.each(MODAL_LOGICS)("the certificates of random theorems of %s are accepted", async (logic) => {
  const texts = fc.oneof(modalProblemText(languageOf(logic, false)), modalProblemText(languageOf(logic, true)));
  let theorems = 0;
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const lines = await certificateOf(text, logic);
      if (lines === undefined) return;
      theorems++;
      expect(rejection(parseProblem(text, logic), lines)).toBeUndefined();
    }),
    { numRuns: 150 },
  );
  expect(theorems).toBeGreaterThan(20);
});

test("a certificate is rejected in every logic where the formula fails", async () => {
  const examples = ["box (p | q) -> (box p | dia q)", "box ~~p -> ~~box p", "~box ~p -> dia p", "box p -> p"];
  let rejected = 0;
  await fc.assert(
    fc.asyncProperty(modalProblemText({ extras: [] }), async (text) => {
      const proofs = await Promise.all(MODAL_LOGICS.map((logic) => certificateOf(text, logic)));
      for (const logic of MODAL_LOGICS.filter((_, at) => proofs[at] === undefined)) {
        for (const lines of proofs.filter((lines) => lines !== undefined)) {
          expect(rejection(parseProblem(text, logic), lines)).toBeTypeOf("string");
          rejected++;
        }
      }
    }),
    { numRuns: 100, examples: examples.map((text) => [text]) },
  );
  expect(rejected).toBeGreaterThan(40);
});

test("a proof that needs witnesses says so under gk", async () => {
  const text = "box ~~p -> ~~box p";
  expect(rejection(parseProblem(text, "gkc"), (await certificateOf(text, "gwc"))!)).toMatch(/needs witnessed models/);
});

test.each([
  ["gk", "box (p -> q) -> (box p -> box q)", "box (p -> q) -> (dia p -> box q)"],
  ["gwc", "dia box ~~p -> dia ~~box p", "dia dia ~~p -> dia ~~box p"],
  ["s5g", "dia[a] box[b] box[a] p -> p", "dia[a] box[b] box[b] p -> p"],
])("no change to a certificate of %s proves a refutable neighbour of %s", async (logic, theorem, neighbour) => {
  expect(await certificateOf(neighbour, logic)).toBeUndefined();
  const lines = (await certificateOf(theorem, logic))!;
  const words = ["box", "dia", "every", "reach", "attain", "approach", "uniform", "a", "b", "@"];
  const tokens = [...lines.matchAll(/-?\d+|[a-z@]+/g)];
  const edit = fc.tuple(fc.constantFrom(...tokens), fc.integer({ min: -3, max: 3 }), fc.constantFrom(...words));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      let changed = lines;
      for (const [{ 0: token, index }, step, word] of edits.sort((a, b) => b[0].index - a[0].index)) {
        const other = /\d/.test(token) ? Number(token) + step : word;
        changed = changed.slice(0, index) + other + changed.slice(index + token.length);
      }
      expect(rejection(parseProblem(neighbour, logic), changed)).toBeTypeOf("string");
    }),
    { numRuns: 600 },
  );
});

describe("a forged step", () => {
  type Names = ReturnType<typeof namesIn>;
  type Step = [clause: Formula, rule: string, ...given: Formula[]];

  function namesIn({ formulas, goal }: Problem) {
    const marker = formulas.symbols.add("@", Role.Agent, 0);
    const [left, right] = formulas.args(goal!);
    return {
      left,
      right,
      body: (formula: Formula, position = 0) => formulas.arg(formula, position),
      at: (world: Formula, leaf: Formula) => formulas.unary(Kind.Box, formulas.and([world, leaf]), marker),
      atMost: (a: Formula, b: Formula) => formulas.binary(Kind.AtMost, a, b),
      less: (a: Formula, b: Formula) => formulas.binary(Kind.Less, a, b),
      or: (...parts: Formula[]) => formulas.or(parts),
      and: (...parts: Formula[]) => formulas.and(parts),
    };
  }

  /** A refutation that is right in everything but the modal steps. */
  function forged(text: string, logic: string, steps: (names: Names) => Step[]): string | undefined {
    const problem = parseProblem(text, logic);
    const solver = new GroundSolver(problem.formulas, problem.logic, new Budget(), { proof: true });
    runNow(solver.assume(problem.formulas.binary(Kind.Less, problem.goal!, TRUE), "goal"));
    for (const [clause, rule, ...formulas] of steps(namesIn(problem)))
      runNow(solver.assume(clause, { rule, formulas }));
    expect(runNow(solver.solve())).toBe(false);
    return rejection(parseProblem(text, logic), solver.refutation().lines);
  }

  test("cannot make the root its own successor outside s5g", () => {
    const steps = ({ left, right, atMost }: Names): Step[] => [[atMost(left, right), "every", TRUE, left]];
    expect(forged("box p -> p", "s5g", steps)).toBeUndefined();
    expect(forged("box p -> p", "gwc", steps)).toMatch(/no modality of the problem/);
  });

  test("cannot take the witness's own value as a threshold, which would make it attain", () => {
    const steps = ({ left, right, at, body, atMost, less, or, and }: Names): Step[] => {
      const [p, q] = [0, 1].map((position) => at(right, body(body(left), position)));
      return [
        [or(atMost(p, right), less(p, p)), "approach", right, p],
        [atMost(left, and(p, q)), "every", right, left],
      ];
    };
    expect(forged("box (p & q) -> box p", "s5g", steps)).toMatch(/a threshold must be/);
  });

  test("cannot call a body uniform that varies", () => {
    const steps = ({ right, left, atMost, and }: Names): Step[] => [
      [and(atMost(left, right), atMost(right, left)), "uniform", right],
    ];
    expect(forged("dia[a] p -> box[a] dia[a] p", "s5g", steps)).toBeUndefined();
    expect(forged("dia[b] p -> box[a] dia[b] p", "s5g", steps)).toMatch(/cannot vary/);
    expect(forged("0.5 -> dia 0.5", "gkc", steps)).toMatch(/cannot vary/);
  });

  test("cannot name a world in a second way", () => {
    const steps = ({ right, at, atMost }: Names): Step[] => [[atMost(TRUE, FALSE), "attain", at(TRUE, right)]];
    expect(forged("p -> box q", "gw", steps)).toMatch(/no world/);
  });

  test("cannot leave out an argument", () => {
    expect(forged("p -> box q", "gw", () => [[FALSE, "attain"]])).toMatch(/wrong arguments/);
  });
});

test("a problem outside the logic has no certificate", async () => {
  const text = "box[a] (p & q) -> box[a] p";
  const problem = { ...parseProblem(text, "s5g"), logic: parseLogic("gk") };
  expect(rejection(problem, (await certificateOf(text, "s5g"))!)).toMatch(/only s5g has agents/);
});

test("a problem may use the agent that names the worlds", async () => {
  const text = "box['@'] box['@@'] (p & q) -> box['@'] box['@@'] p";
  expect(rejection(parseProblem(text, "s5g"), (await certificateOf(text, "s5g"))!)).toBeUndefined();
});
