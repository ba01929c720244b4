import { expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { check, prove } from "../../../src/index.js";
import { MCCARTHY, RandomLogic } from "./support.js";

const mccarthy = { logic: "mccarthy" };

async function certificateOf(problem: string, options: object = mccarthy): Promise<string> {
  return (await prove(problem, { ...options, certificate: true })).certificate ?? "";
}

function written(kind: string, lines: unknown[]): string {
  const header = { format: "gdprove-certificate", version: 1, kind };
  return [header, ...lines, "end"].map((line) => JSON.stringify(line)).join("\n");
}

// The signs are 1 for t, 2 for f and 4 for e.
const PROOF = [
  ["atom", "p"],
  ["atom", "q"],
  ["apply", "&", [1, 2]],
  ["premise", [3, 1], 1],
  ["goal", [1, 6]],
  ["table", [3, 6, 1, 1], 3],
  ["resolve", [], [1, 2, 3]],
];

it("accepts the proof of the manual", async () => {
  expect(await check("p & q |- p", written("signed", PROOF), mccarthy)).toEqual({ accepted: true, status: "Theorem" });
});

it.each([
  [0, ["atom", "r"], "no such formula"],
  [2, ["apply", "|", [1, 2]], "no such formula"],
  [3, ["premise", [3, 2], 1], "says more than that the premise"],
  [3, ["premise", [1, 1], 1], "says more than that the premise"],
  [3, ["premise", [3, 1], 2], "no such premise"],
  [4, ["goal", [1, 2]], "says more than that the goal"],
  [4, ["goal", [1, 14]], "no set of values"],
  [4, ["goal", [1]], "no set of values"],
  [5, ["table", [3, 2, 1, 1], 3], "does not follow from the table"],
  [5, ["table", [], 1], "an atom has no table"],
  [6, ["resolve", [], [1, 2]], "no contradiction"],
  [6, ["resolve", [], [3, 1, 2]], "two formulas open"],
  [6, ["resolve", [], [4]], "no such step"],
  [6, ["resolve", [1, 1], [1, 3]], "not the empty clause"],
  [6, ["assume", []], "unknown"],
  [6, null, "a list was expected"],
])("rejects line %i as %j", async (position, line, reason) => {
  const verdict = await check("p & q |- p", written("signed", (PROOF as unknown[]).with(position, line)), mccarthy);
  expect(verdict).toEqual({ accepted: false, reason: expect.stringContaining(reason) });
});

it.each([
  [null, "no `values`"],
  [{ values: { p: "t" } }, "gives `q` no value"],
  [{ values: { p: "t", q: "1" } }, "gives `q` no value"],
  [{ values: { p: "e", q: "e" } }, "premise 1 has the value e"],
  [{ values: { p: "t", q: "f" } }, "the goal has the designated value t"],
])("rejects the model %j", async (model, reason) => {
  expect((await check("p | q |- q | p", written("model", [model]), mccarthy)).reason).toContain(reason);
});

it("judges a certificate by the tables that it is given", async () => {
  const problem = "p & q |- q & p";
  const certificate = await certificateOf(problem);
  const isAccepted = async (options: object): Promise<boolean> => (await check(problem, certificate, options)).accepted;
  expect(await isAccepted({ tables: MCCARTHY })).toBe(true);
  expect(await isAccepted({ tables: MCCARTHY.replace("&  t f e", "&  t t e") })).toBe(false);
  expect(await isAccepted({ tables: MCCARTHY.replace("designated t", "designated t e") })).toBe(false);
  expect(await isAccepted({ logic: "gd" })).toBe(false);
});

it("accepts no certificate of Gödel logic, and gives it none", async () => {
  const problem = "p | q |- q | p";
  expect((await check(problem, await certificateOf(problem, {}), mccarthy)).accepted).toBe(false);
  expect((await check(problem, await certificateOf(problem), {})).accepted).toBe(false);
});

it("accepts no proof, mutated or not, once a change of the tables has made the claim false", async () => {
  const random = new Random(2);
  for (let tried = 0; tried < 40;) {
    const logic = new RandomLogic(random, 3);
    const { text, isValid } = logic.problem();
    if (!isValid) continue;
    const changed = (value: string, offset: number): string =>
      offset > logic.text.indexOf("~") && random.below(8) === 0 ? random.pick(logic.values) : value;
    const tables = logic.text.replace(/v\d/g, changed);
    if (!(await prove(text, { tables })).model) continue;
    tried++;
    const certificate = await certificateOf(text, { tables: logic.text });
    const bodyStart = certificate.indexOf("\n");
    for (let mutation = 0; mutation < 15; mutation++) {
      const mutated = certificate.replace(/\d+/g, (number, offset) =>
        offset > bodyStart && random.below(100) < mutation ? `${random.below(8)}` : number,
      );
      expect(await check(text, mutated, { tables })).toEqual({ accepted: false, reason: expect.any(String) });
    }
  }
});
