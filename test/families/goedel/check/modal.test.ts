import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { goedelLogic, parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { checkRefutation } from "../../../../src/families/goedel/check/modal.js";
import { certified } from "../../../../src/families/goedel/engines/modal/certificate.js";
import { engine } from "../../../../src/families/goedel/engines/modal/engine.js";
import {
  Lemmas,
  type ClusterAxiom,
  type Law,
  type LemmaTerm,
} from "../../../../src/families/goedel/engines/modal/lemmas.js";
import { Subformulas } from "../../../../src/families/goedel/engines/modal/subformulas.js";
import { MODAL_LOGICS } from "../../../../src/families/goedel/logics.js";
import { parseRational } from "../../../../src/formula/rational.js";
import { languageOf, modalProblemText } from "../../../support/modal.js";
import { rejectionBy } from "../../../support/rejection.js";
import { runEngine } from "../../../support/run-engine.js";

async function certificateOf(text: string, logic: string): Promise<string | undefined> {
  const outcome = await runEngine(engine, parseProblem(text, logic), { wants: { certificate: true } });
  return outcome.verdict === "proved" ? outcome.refutation!.lines : undefined;
}

const rejection = rejectionBy(checkRefutation);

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
    { numRuns: 100 },
  );
  expect(theorems).toBeGreaterThan(10);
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
  const words = ["body", "same", "inv", "<", "<=", "lemma", "reflexive", "uniform", "root"];
  const tokens = [...lines.matchAll(/-?\d+|[a-z]+|<=?/g)];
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
    { numRuns: 400 },
  );
});

// Each forgery is a true propositional refutation from the lemma, so only the modal conditions can reject it.
// Leaves are numbered from 1 in the order of the text.
describe("a forged lemma", () => {
  type Forged = [small: unknown, relation: "<" | "<=", large: unknown];

  function forged(text: string, logic: string, witness: number, denies: Forged[], axioms: ClusterAxiom[] = []) {
    const problem = parseProblem(text, logic);
    const subformulas = new Subformulas(problem, new Budget());
    runNow(subformulas.measure());
    const leaf = (number: number) => subformulas.numbers.indexOf(number);
    const term = (given): LemmaTerm =>
      typeof given === "string"
        ? parseRational(given)!
        : { modality: leaf(given.at(-1)), isPinned: given.includes("same"), isMirrored: given[0] === "inv" };
    const comparisons = denies.map(([a, relation, b]) => ({
      small: term(a),
      large: term(b),
      isStrict: relation === "<",
    }));
    const lemmas = new Lemmas();
    const laws: Law[] = axioms.map(({ kind, modality }) => ({ kind, modality: leaf(modality) }));
    if (witness)
      laws.push(lemmas.add({ witness: leaf(witness), comparisons, known: [], knownCount: 0, assumesWitness: false }));
    const context = { budget: new Budget(), seed: 0, wants: {}, stats: {} };
    return rejection(problem, runNow(certified(subformulas, laws, lemmas, context)).refutation!.lines);
  }

  test("cannot bound a modality from the wrong side unless it is the witness", () => {
    const denies: Forged[] = [[["body", 4], "<", ["body", 1]]];
    expect(forged("box (p & q) -> box p", "gk", 4, denies)).toBeUndefined();
    expect(forged("dia (p & q) -> box p", "gkc", 4, denies)).toMatch(/wrong side/);
  });

  test("cannot hide the wrong side under inv", () => {
    const denies: Forged[] = [[["inv", "body", 1], "<", ["inv", "body", 4]]];
    expect(forged("box (p & q) -> box p", "gkc", 4, denies)).toBeUndefined();
    expect(forged("dia (p & q) -> box p", "gkc", 4, denies)).toMatch(/wrong side/);
  });

  test("cannot have the witness attain its value in an unwitnessed logic", () => {
    const denies: Forged[] = [
      ["0", "<", ["body", 1]],
      [["body", 3], "<=", "0"],
    ];
    expect(forged("box ~~p -> ~~box p", "gwc", 3, denies)).toBeUndefined();
    for (const logic of ["gkc", "s5g"])
      expect(forged("box ~~p -> ~~box p", logic, 3, denies)).toMatch(/needs witnessed/);
  });

  test("cannot mix agents", () => {
    expect(forged("box[a] p -> box[b] p", "s5g", 3, [[["body", 3], "<", ["body", 1]]])).toMatch(/another agent/);
    expect(forged("box[a] p -> box[b] box[a] p", "s5g", 3, [[["body", 3], "<", ["same", 1]]])).toMatch(/another agent/);
  });

  test("cannot pass a modality on to a successor outside s5g", () => {
    const denies: Forged[] = [[["body", 3], "<", ["same", 1]]];
    expect(forged("box p -> box box p", "s5g", 3, denies)).toBeUndefined();
    expect(forged("box p -> box box p", "gwc", 3, denies)).toMatch(/only in s5g/);
  });

  test("cannot assume reflexivity outside s5g", () => {
    const axioms: ClusterAxiom[] = [{ kind: "reflexive", modality: 1 }];
    expect(forged("box p -> p", "s5g", 0, [], axioms)).toBeUndefined();
    expect(forged("box p -> p", "gwc", 0, [], axioms)).toMatch(/need not see themselves/);
  });

  test("cannot call a body uniform that varies", () => {
    const axioms: ClusterAxiom[] = [{ kind: "uniform", modality: 3 }];
    expect(forged("dia[a] p -> box[a] dia[a] p", "s5g", 0, [], axioms)).toBeUndefined();
    expect(forged("dia[b] p -> box[a] dia[b] p", "s5g", 0, [], axioms)).toMatch(/may vary/);
    expect(forged("p -> box p", "s5g", 0, [], [{ kind: "uniform", modality: 2 }])).toMatch(/may vary/);
  });
});

test("a lemma must be proved before it is used, and the root must be refuted", async () => {
  const text = "box box (p & q) -> box box p";
  const blocks = (await certificateOf(text, "gk"))!.split(/^(?=\{)/m);
  expect(blocks).toHaveLength(3);
  const verdictOn = (...order: number[]) => rejection(parseProblem(text, "gk"), order.map((at) => blocks[at]).join(""));
  expect(verdictOn(0, 1, 2)).toBeUndefined();
  expect(verdictOn(1, 0, 2)).toMatch(/lemma 1 has not been proved/);
  expect(verdictOn(0, 2)).toMatch(/lemma 2 has not been proved/);
  expect(verdictOn(0, 1)).toMatch(/no block refutes the root/);
});

test("a proof names the premises that it uses", async () => {
  const problem = parseProblem("box p, dia q, box (p -> r) |- box r", "gk");
  expect(await runEngine(engine, problem, { wants: { certificate: true } })).toMatchObject({ premises: [0, 2] });
});

test("a problem outside the logic has no certificate", async () => {
  const text = "box[a] (p & q) -> box[a] p";
  const problem = { ...parseProblem(text, "s5g"), logic: goedelLogic("gk") };
  expect(rejection(problem, (await certificateOf(text, "s5g"))!)).toMatch(/only s5g has agents/);
});
