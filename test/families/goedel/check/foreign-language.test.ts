import { describe, expect, it } from "vitest";
import { ROLE_NAMES } from "../../../../src/formula/notation.js";
import { check, prove } from "../../../../src/index.js";

const GOEDEL_ROLES = ["predicate", "function", "variable", "distinct", "agent", "equality"];
const OTHER_ROLES = [
  ...ROLE_NAMES.filter((role) => !GOEDEL_ROLES.includes(role)),
  "connective",
  "constructor",
  6,
  null,
];

describe.each([
  ["order", "(p -> q) | (q -> p)", { engine: "cdcl" }],
  ["restated", "p <-> q & r |- p -> q", {}],
  ["instances", "forall x. p(x) |- p(a)", { engine: "instances" }],
  ["modal", "box (p & q) -> box p", { logic: "gk" }],
  ["first-order", "forall x. p(x) |- p(a)", { engine: "chaining" }],
])("a certificate of the kind %s", (kind, text, options: { engine?: string; logic?: string }) => {
  /** A right certificate, and the verdicts on it with some more lines among its declarations. */
  async function verdictsWith(insertions: unknown[][][]) {
    const lines =
      kind === "restated"
        ? RESTATED
        : (await prove(text, { ...options, certificate: true, threads: 1 })).certificate!.split("\n");
    expect(JSON.parse(lines[0]).kind).toBe(kind);
    const verdictOn = (some: string[]) => check(text, some.join("\n"), { logic: options.logic });
    expect((await verdictOn(lines)).accepted).toBe(true);
    // After the last declaration, so that the numbers of the others stay as they are.
    const at =
      kind === "first-order"
        ? lines.indexOf('"end"')
        : lines.findIndex((line) => /^\["(given|order|cases|bound|choice|equivalence)"/.test(line));
    const verdicts = [];
    for (const more of insertions)
      verdicts.push(await verdictOn(lines.toSpliced(at, 0, ...more.map((line) => JSON.stringify(line)))));
    return verdicts;
  }
  const rejection = (reason: RegExp) => ({
    accepted: false,
    reason: expect.stringMatching(kind === "first-order" ? /no kind/ : reason),
  });

  it("is rejected if it declares a connective of another logic", async () => {
    const insertions = [
      [["declared"]],
      [["declared", 0]],
      [["declared", 0, 0, 1]],
      ...range(4).map((symbol) => [
        ["symbol", "v", "variable", 0],
        ["declared", symbol],
      ]),
    ];
    for (const verdict of await verdictsWith(insertions))
      expect(verdict).toEqual(rejection(/no formula of the kind `declared`/));
  });

  it("is rejected if a symbol has a role that Gödel logics lack", async () => {
    for (const verdict of await verdictsWith(OTHER_ROLES.map((role) => [["symbol", "nand", role, 2]])))
      expect(verdict).toEqual(rejection(/a symbol is malformed/));
  });
});

function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** For `p <-> q & r |- p -> q`: the antecedent p equals `q & r`, which is at most q. */
const RESTATED = [
  { format: "gdprove-certificate", version: 1, kind: "restated" },
  ...["p", "q", "r"].flatMap((name, symbol) => [
    ["symbol", name, "predicate", 0],
    ["atom", symbol],
  ]),
  ...[
    ["and", 3, 4],
    ["implies", 2, 5],
    ["implies", 5, 2],
    ["and", 6, 7],
    ["equivalence", 8],
    ["problem", [5], 3],
  ],
  ...["q", "r"].flatMap((name, symbol) => [
    ["symbol", name, "predicate", 0],
    ["atom", symbol],
  ]),
  ...[
    ["and", 2, 3],
    ["at-most", 1, 4],
    ["at-most", 1, 2],
  ],
  ...[
    ["given", [1], "premise", 1],
    ["given", [-2], "goal"],
    ["bound", [-1, 2], 2],
    ["resolve", [], [1, 2, 3]],
  ],
  "end",
].map((line) => JSON.stringify(line));
