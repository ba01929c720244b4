import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { goedelLogic, parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { Random } from "../../../../src/base/random.js";
import { runNow } from "../../../../src/base/task.js";
import { MODAL_LOGICS } from "../../../../src/families/goedel/logics.js";
import { evaluateModal } from "../../../../src/families/goedel/semantics/modal-model.js";
import { conclusionOf } from "../../../../src/formula/problem.js";
import { rational, showRational } from "../../../../src/formula/rational.js";
import type { Model } from "../../../../src/kernel/model.js";
import { asModel, chosenModel, languageOf, modalProblemText, plainValue, refutes } from "../../../support/modal.js";

const evaluate = (text: string, logic: string, model: unknown) =>
  runNow(evaluateModal(parseProblem(text, logic), model as Model, new Budget()));

test.each(MODAL_LOGICS)("evaluation follows the definition in random models of %s", (logic) => {
  const sets = [
    [0, 2, 4, 6, 8],
    [0, 1, 2, 4, 6, 7, 8],
  ];
  fc.assert(
    fc.property(modalProblemText(languageOf(logic, true)), fc.integer(), (text, seed) => {
      const random = new Random(seed);
      const shape = { worlds: 1 + random.below(4), top: 8, atoms: ["p", "q"], sets };
      const model = chosenModel(logic, shape, (count) => random.below(count));
      const problem = parseProblem(text, logic);
      const goalValue = showRational(rational(plainValue(problem, model, conclusionOf(problem)), 8));
      expect(evaluate(text, logic, asModel(logic, model))).toEqual(
        refutes(problem, model) ? { goalValue } : { fault: expect.stringMatching(/has the value/) },
      );
    }),
    { numRuns: 400 },
  );
});

describe("a model from outside", () => {
  const SHIFT = "box ~~p -> ~~box p";
  const loop = (world: object = {}) => ({
    values: { p: "1/2" },
    frame: { worlds: [{ values: { p: "1/2" }, successors: [{ world: 0, degree: "1" }], T: ["0", "1"], ...world }] },
  });
  const clustered = (...clusters: unknown[]) => ({
    values: {},
    frame: { worlds: [{ values: {} }, { values: {} }], clusters },
  });

  test("is rounded into T", () => {
    expect(evaluate(SHIFT, "gkc", loop())).toEqual({ goalValue: "0" });
    expect(evaluate(SHIFT, "gkc", loop({ T: undefined })).fault).toMatch(/the goal has the value 1/);
  });

  test("has one world without successors if it has no frame", () => {
    expect(evaluate("box p -> p", "gk", { values: { p: "1/3" } })).toEqual({ goalValue: "1/3" });
    expect(evaluate("box p -> p", "s5g", { values: { p: "1/3" } }).fault).toMatch(/the goal has the value 1/);
  });

  test("may be a first-order one if the problem has no modality", () => {
    const model = { domain: ["e0", "e1"], functions: { a: "e0", b: "e1" }, values: { "p(e0)": "1" } };
    expect(evaluate("p(a) -> p(b)", "gk", model)).toEqual({ goalValue: "0" });
  });

  test.each([
    [SHIFT, "gw", loop(), /has a set T/],
    [SHIFT, "gwc", loop(), /has a set T/],
    ["box p", "k", loop({ T: undefined }), /not a truth value of k/],
    [SHIFT, "gkc", loop({ successors: [{ world: 0, degree: "1/2" }] }), /must be 0 or 1/],
    [SHIFT, "gk", loop({ T: ["1"] }), /lacks 0/],
    [SHIFT, "gk", loop({ T: ["0"] }), /lacks 1/],
    ["box 0.3 -> 0.3", "gk", loop(), /lacks 3\/10/],
    ["box inv p", "gk", loop(), /lacks 1\/2/],
    ["box inv p", "gk", loop({ T: ["0", "1/5", "1/2", "1"] }), /lacks 4\/5/],
    [SHIFT, "gk", loop({ T: ["0", "1", "3/2"] }), /not a truth value/],
    [SHIFT, "gk", loop({ T: "01" }), /must be a list/],
    [SHIFT, "gk", loop({ values: { p: "1/3" } }), /disagree on p/],
    [SHIFT, "gk", loop({ values: { p: "1/2", q: "1" } }), /disagree on q/],
    [SHIFT, "gk", loop({ values: { p: 0.5 } }), /not a fraction/],
    [SHIFT, "gk", loop({ successors: [{ world: 1, degree: "1" }] }), /not the position of a world/],
    [SHIFT, "gk", loop({ successors: [{ world: "0", degree: "1" }] }), /not the position of a world/],
    [SHIFT, "gk", loop({ successors: [0, 0].map((world) => ({ world, degree: "1" })) }), /twice/],
    [SHIFT, "gk", loop({ reflexive: true }), /cannot have the field `reflexive`/],
    [SHIFT, "s5g", loop(), /cannot have the field `successors`/],
    [SHIFT, "gk", clustered(), /cannot have the field `clusters`/],
    [SHIFT, "s5g", clustered({ agent: "", worlds: [0, 1] }, { agent: "", worlds: [1] }), /twice/],
    [SHIFT, "s5g", clustered({ worlds: [0] }), /agent/],
    [SHIFT, "gk", { values: {}, frame: { worlds: [] } }, /no world/],
    [SHIFT, "gk", { values: {}, frame: null }, /not an object/],
  ])("is refused: %s in %s (%#)", (text, logic, model, fault) => {
    expect(evaluate(text, logic, model).fault).toMatch(fault);
  });

  test("never throws, whatever it holds", () => {
    const junk = fc.jsonValue({ maxDepth: 2 });
    const world = fc.record({ values: junk, successors: fc.array(junk), T: junk }, { requiredKeys: [] });
    const models = fc.oneof(world.map(loop), junk.map(clustered), fc.record({ values: junk, frame: junk }));
    fc.assert(
      fc.property(models, fc.constantFrom("gk", "s5g"), (model, logic) => {
        expect(evaluate("box (p -> p)", logic, model).fault).toBeTypeOf("string");
      }),
      { numRuns: 500 },
    );
  });

  test("cannot give a meaning to a problem outside the logic", () => {
    const problem = { ...parseProblem("box[a] p", "s5g"), logic: goedelLogic("gk") };
    expect(runNow(evaluateModal(problem, loop(), new Budget())).fault).toMatch(/only s5g has agents/);
  });
});
