import fc from "fast-check";
import { expect, test } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { checkRefutation } from "../../../../src/families/goedel/check/restated.js";
import { check, prove } from "../../../../src/index.js";
import { formulaText } from "../../../support/problems.js";
import { rejectionBy } from "../../../support/rejection.js";
import { truthTable } from "../../../support/truth-table.js";

/** Definitions may be circular, repeated, inside a conjunction, or antecedents of the goal. */
function problemWithDefinitions(language) {
  const small = formulaText({ ...language, depth: 2 });
  const atom = fc.constantFrom(...["p", "q", "r", "s"].slice(0, language.atoms));
  const definition = fc
    .tuple(atom, fc.constantFrom("<->", ...(language.crisp ? ["=="] : [])), fc.oneof(atom, small, small), fc.boolean())
    .map(([name, sign, body, isReversed]) => `(${(isReversed ? [body, sign, name] : [name, sign, body]).join(" ")})`);
  const assumptions = fc.array(fc.oneof(definition, definition, definition, small), { minLength: 1, maxLength: 4 });
  return fc
    .tuple(assumptions, formulaText({ ...language, depth: 3 }), fc.nat(3))
    .map(
      ([parts, goal, form]) =>
        [
          `${parts.join("\n")} |- ${goal}`,
          `${parts.join(" & ")} |- ${goal}`,
          `${parts.join(" -> ")} -> ${goal}`,
          `${parts.join("\n")} |-`,
        ][form],
    );
}

test.each([
  ["gd", { atoms: 4 }],
  ["g3", { atoms: 4, crisp: true }],
  ["gd", { atoms: 2, crisp: true, inv: true, constants: ["1/3"] }],
  ["g4", { atoms: 3, inv: true, constants: ["1/3"] }],
])("replacing defined atoms changes no verdict in %s with %j", async (logic, language) => {
  const seen = new Set();
  const property = fc.asyncProperty(problemWithDefinitions(language), async (text) => {
    const problem = parseProblem(text, logic);
    const result = await prove(text, { logic, threads: 1, certificate: true, premises: "used" });
    expect(result.model === undefined).toBe(truthTable(problem).valid);
    expect(await check(text, result.certificate, { logic })).toMatchObject({ accepted: true, status: result.status });
    seen.add(JSON.parse(result.certificate.split("\n")[0]).kind);
    if (result.model) return;
    const used = problem.premises.filter((_, at) => result.premises.includes(problem.premiseLabels[at]));
    expect(truthTable({ ...problem, premises: used }).valid).toBe(true);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
  expect([...seen]).toEqual(expect.arrayContaining(["restated", "model"]));
});

test("two copies of a circuit are equal without search, and unused definitions are not cited", async () => {
  const copy = (name, order) =>
    Array.from({ length: 300 }, (_, i) => {
      const inputs = [1, 2 + (i % 7)].map((back) => (i < back ? `x${back - i}` : `${name}${i - back}`));
      return `${name}${i} <-> (${i % 3 === 0 ? inputs.join(" -> ") : order(inputs).join(i % 3 === 1 ? " & " : " | ")})`;
    });
  const premises = ["unused <-> a7 & b9", ...copy("a", (inputs) => inputs), ...copy("b", (inputs) => inputs.reverse())];
  const result = await prove(`${premises.join("\n")} |- a299 <-> b299`, { threads: 1, premises: "used" });
  expect(result).toMatchObject({ status: "Theorem", stats: { conflicts: 0 } });
  expect(result.premises).toEqual(premises.map((_, at) => at + 1).slice(1));
});

test("the checker takes only assumed equivalences, true congruences and equal problems", () => {
  const [p, q, r, pq, qp, pIffQ, pAndR, qAndR, qOrR, pLessQ, pAndQ] = Array.from({ length: 11 }, (_, at) => at + 2);
  const declarations = [
    ...["p", "q", "r"].map((name) => ["symbol", name, "predicate", 0]),
    ...[0, 1, 2].map((symbol) => ["atom", symbol]),
    ["implies", p, q],
    ["implies", q, p],
    ["and", pq, qp],
    ["and", p, r],
    ["and", r, q],
    ["or", q, r],
    ["less", p, q],
    ["and", p, q],
  ];
  const rejection = (text, ...steps) =>
    rejectionBy(checkRefutation)(
      parseProblem(text),
      [...declarations, ...steps].map((line) => `${JSON.stringify(line)}\n`).join(""),
    );
  const given = ["equivalence", pIffQ];
  const follows = (step) => /reach a restated problem/.test(rejection("p <-> q |- r", given, step));
  for (const [from, to] of [
    [pAndR, qAndR],
    [pq, 1],
    [pAndQ, p],
    [pq, qp],
  ])
    expect(follows(["congruent", from, to])).toBe(true);
  for (const [from, to] of [
    [pAndR, qOrR],
    [pAndR, p],
    [pAndR, 0],
    [pAndQ, pAndR],
    [qOrR, 1],
    [pLessQ, 1],
    [pq, pLessQ],
    [p, r],
    [p, 1],
  ])
    expect(follows(["congruent", from, to])).toBe(false);
  expect(rejection("r |- r", ["congruent", pq, 1])).toMatch(/does not follow/);
  for (const text of ["p <-> q", "r | (p <-> q) |- r", "(p <-> q) -> delta r"])
    expect(rejection(text, given)).toMatch(/does not assume/);
  expect(rejection("p & r |- q", ["equivalence", pAndR])).toMatch(/does not assume/);
  expect(rejection("p <-> q, p |- r", given, ["problem", [q], r])).toMatch(/do not reach the empty clause/);
  expect(rejection("p <-> q, p |- r", given, ["problem", [r], r])).toMatch(/new premise/);
  expect(rejection("p <-> q, p |- r", given, ["problem", [q], q])).toMatch(/new goal/);
  expect(rejection("p <-> q |- forall x. s(x)", given)).toMatch(/only a propositional/);
});
