import fc from "fast-check";
import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Random } from "../../../../src/base/random.js";
import { check, prove } from "../../../../src/index.js";
import { problemText } from "../../../support/problems.js";
import { truthTable } from "../../../support/truth-table.js";

const certify = async (text, options = {}) =>
  (await prove(text, { certificate: true, threads: 1, ...options })).certificate!;
const RULES = [
  "resolve",
  "count",
  "parity",
  "distinct",
  "given",
  "order",
  "cases",
  "bound",
  "choice",
  "mirror",
  "and",
  "or",
  "implies",
  "less",
];

function mutated(certificate, random) {
  const [header, ...lines] = certificate
    .trim()
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  const vary = (item) => {
    if (typeof item === "number") return random.pick([item + 1, item - 1, -item, 0, 1, 2]);
    if (!Array.isArray(item)) return random.pick([...RULES, "goal", "premise", "antecedent", "1/2", "p", "q", null]);
    const at = random.below(item.length);
    return random.next() < 0.25 ? item.toSpliced(at, 1) : item.toSpliced(at, 1, vary(item[at]));
  };
  let changed = lines;
  for (let count = 1 + random.below(3); count > 0; count--) changed = vary(changed);
  if (random.next() < 0.1) changed = [["values", 2 + random.below(2)], ...changed];
  return [header, ...changed, "end"].map((line) => JSON.stringify(line)).join("\n");
}

test.each([[{}], [{ crisp: true, inv: true }]])(
  "no borrowed or altered certificate proves a non-theorem, with %j",
  async (language) => {
    const random = new Random(7);
    let tried = 0;
    const property = fc.asyncProperty(
      problemText(language),
      fc.constantFrom("cdcl", "layers"),
      async (text, engine) => {
        // Near misses: the same problem where it is a theorem with few values, or with one connective changed.
        const changed = text.replace(
          random.pick([/&/, / \| /, /->/, /p/]),
          (found) => ({ "&": "|", " | ": " & ", "->": "&", p: "q" })[found],
        );
        for (const [donor, logic, victim] of [
          [text, "cpl", text],
          [text, "ht", text],
          [text, "gd", changed],
        ]) {
          if (
            victim.includes("<&") ||
            !truthTable(parseProblem(donor, logic)).valid ||
            truthTable(parseProblem(victim)).valid
          )
            continue;
          const certificate = await certify(donor, { logic, engine });
          for (let round = 0; round < 25; round++, tried++) {
            const verdict = await check(victim, round === 0 ? certificate : mutated(certificate, random));
            expect(verdict).toEqual({ accepted: false, reason: expect.any(String) });
          }
        }
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 250) });
    expect(tried).toBeGreaterThan(400);
  },
);

test("a proof in g3 is rejected in gd, with a hint", async () => {
  const text = "p | (p -> q) | ~q";
  for (const engine of ["cdcl", "layers", "rgd", "decompose", "graph"]) {
    const certificate = await certify(text, { logic: "g3", engine });
    expect(await check(text, certificate, { logic: "g3" })).toEqual({ accepted: true, status: "Theorem" });
    expect(await check(text, certificate)).toEqual({ accepted: false, reason: expect.stringContaining("--logic g3") });
  }
});

test("a countermodel is its own certificate, and only for problems that it refutes", async () => {
  const certificate = await certify("p | ~p");
  expect(await check("p | ~p", certificate)).toEqual({ accepted: true, status: "CounterSatisfiable" });
  expect((await check("p | ~p", certificate, { logic: "cpl" })).reason).toMatch(/not a truth value/);
  expect((await check("~p | ~~p", certificate)).reason).toMatch(/the goal has the value 1/);
  for (const junk of ['"3/2"', '"-1"', '"x"', "0.5", "{}", `"${"9".repeat(400)}/1"`]) {
    expect((await check("p | ~p", certificate.replace('"1/2"', junk))).reason).toMatch(/not a (truth value|fraction)/);
  }
  expect((await check("p |- q", certificate)).reason).toMatch(/premise 1 has the value 1\/2/);
});

const wrap = (...lines) =>
  [{ format: "gdprove-certificate", version: 1, kind: "order" }, ...lines, "end"]
    .map((line) => JSON.stringify(line))
    .join("\n");
const atom = (name, position) => [
  ["symbol", name, "predicate", 0],
  ["atom", position],
];

test.each([
  ["too few worlds", "p | ~p", [["values", 2]], /too few truth values/],
  ["a bound on worlds beside constants", "0.5 -> p", [["values", 3]], /no bound/],
  [
    "the deduction theorem beside delta",
    "p -> delta p",
    [...atom("p", 0), ["at-most", 1, 2], ["given", [1], "antecedent", 2]],
    /line 5/,
  ],
  [
    "a symmetry that the problem lacks",
    "p | ~p",
    [["values", 3], ...atom("p", 0), ["at-most", 1, 2], ["given", [-1], "symmetry", [2], [0]]],
    /not interchangeable/,
  ],
  [
    "a symmetry of all of [0,1]",
    "p <-> q",
    [...atom("p", 0), ["at-most", 1, 2], ["given", [-1], "symmetry", [2], [0]]],
    /not interchangeable/,
  ],
  [
    "a place for a compound formula",
    "p <-> q",
    [
      ["values", 4],
      ["at-most", 1, 1],
      ["given", [-1], "symmetry", [1], [0]],
    ],
    /malformed/,
  ],
  [
    "two atoms in one place",
    "p <-> q",
    [
      ["values", 4],
      ...["p", "q"].flatMap(atom),
      ["constant", "1/3"],
      ["at-most", 4, 2],
      ["at-most", 4, 3],
      ["given", [-1], "symmetry", [2], [0]],
      ["given", [-2], "symmetry", [3], [0]],
    ],
    /same place/,
  ],
  ["a constant outside the logic", "p", [["constant", "3/2"]], /not a truth value/],
  ["counting nothing", "p", [["count", [], []]], /does not follow/],
  ["counting empty holes", "p", [["count", [], [0, 0]]], /does not follow/],
  ["distinctness of nothing", "p", [["distinct", [], []]], /does not follow/],
  ["an empty chain", "p", [["order", []]], /does not follow/],
  ["a step that cites itself", "p", [["resolve", [], [1]]], /unknown step/],
  [
    "no empty clause",
    "p",
    [
      ["at-most", 0, 1],
      ["order", [1]],
    ],
    /empty clause/,
  ],
])("%s is rejected", async (_, text, lines, reason) => {
  expect(await check(text, wrap(...lines))).toEqual({ accepted: false, reason: expect.stringMatching(reason) });
});

test("three formulas that differ pairwise are a contradiction only with two values", async () => {
  const certificate = wrap(
    ...["p", "q", "r"].flatMap(atom),
    ...[
      ["at-most", 3, 2],
      ["at-most", 4, 3],
      ["at-most", 4, 2],
    ],
    ...[1, 2, 3].map((number) => ["given", [-number], "premise", number]),
    ["distinct", [], [1, 2, 3]],
  );
  const reasonIn = async (logic) => (await check("p < q, q < r, p < r |- false", certificate, { logic })).reason;
  expect(await reasonIn("cpl")).toBeUndefined();
  for (const logic of ["g3", "gd"]) expect(await reasonIn(logic)).toMatch(/line 14: .*does not follow/);
});

test("a damaged or newer file gets a clear rejection", async () => {
  const text = "(p -> q) | (q -> p)";
  const certificate = await certify(text);
  const reasonFor = async (changed) => (await check(text, changed)).reason;
  expect(await reasonFor(certificate.slice(0, -20))).toMatch(/truncated/);
  expect(await reasonFor(certificate.replace('"version":1', '"version":2'))).toMatch(/version 2.*upgrade/);
  expect(await reasonFor(certificate.replace('["at-most"', "[at-most"))).toMatch(/line \d+: .*not JSON/);
  expect(await reasonFor("")).toMatch(/not a gdprove certificate/);
  expect((await check(text, `\uFEFF${certificate.replaceAll("\n", "\r\n")}`)).accepted).toBe(true);
});

// Never regenerate these: they stand for what users have stored.
test.each(readdirSync("test/fixtures/certificates/v1").filter((name) => name.endsWith(".gd")))(
  "the stored version 1 certificate of %s is accepted",
  async (name) => {
    const path = `test/fixtures/certificates/v1/${name}`;
    const certificate = readFileSync(path.replace(/gd$/, "cert"), "utf8");
    const { logic } = JSON.parse(certificate.split("\n")[0]);
    expect((await check(readFileSync(path), certificate, { logic })).accepted).toBe(true);
  },
);
