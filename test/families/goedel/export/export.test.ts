import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { exportLines } from "../../../../src/families/goedel/export/export.js";
import { escapedName } from "../../../../src/families/goedel/export/terms.js";
import { TARGETS } from "../../../../src/families/index.js";
import { Solver } from "../../../../src/solvers/sat/solver.js";
import { problemText, type Language } from "../../../support/problems.js";
import { truthTable } from "../../../support/truth-table.js";
import { HAS_E, statusByE } from "../../../support/tstp.js";

const exported = (text: string, target: string, logic = "gd") =>
  [...exportLines(parseProblem(text, logic), target, new Budget())].join("\n");

function isSatisfiable(dimacs: string): boolean {
  const [header, ...clauses] = dimacs.split("\n").filter((line) => !line.startsWith("c "));
  const [variables, count] = header.split(" ").slice(2).map(Number);
  expect(clauses).toHaveLength(count);
  const solver = new Solver(new Budget(), {});
  for (let i = 0; i < variables; i++) solver.newVariable();
  for (const clause of clauses) {
    const literals = clause.split(" ").slice(0, -1).map(Number);
    solver.addClause(literals.map((literal) => 2 * (Math.abs(literal) - 1) + Number(literal < 0)));
  }
  return solver.solveNow()!;
}

const LANGUAGES: [string, Language][] = [
  ["gd", { atoms: 4 }],
  ["ht", { atoms: 4 }],
  ["gd", { crisp: true }],
  ["gd", { atoms: 2, crisp: true, inv: true, constants: ["0.3", "1/2"] }],
  ["g4", { crisp: true, inv: true, constants: ["1/3"] }],
  ["g9", { atoms: 2, crisp: true, inv: true }],
  ["g16", { atoms: 2, crisp: true, inv: true, constants: ["1/5"] }],
];

describe.each(LANGUAGES)("in %s with %j", (logic, language) => {
  it("DIMACS, and DIMACS of the order clauses, are satisfiable iff the truth table has a countermodel", () => {
    fc.assert(
      fc.property(problemText({ ...language, depth: 3 }), (text) => {
        const hasCountermodel = !truthTable(parseProblem(text, logic)).valid;
        expect(isSatisfiable(exported(text, "dimacs", logic))).toBe(hasCountermodel);
        if (text.length > 120) return;
        expect(isSatisfiable(exported(exported(text, "clauses", logic), "dimacs", logic))).toBe(hasCountermodel);
      }),
      { numRuns: 100 },
    );
  });
});

describe("export", () => {
  it("writes native and TPTP problems that read back as the same", () => {
    fc.assert(
      fc.property(problemText(), (text) => {
        const native = exported(text, "native");
        expect(exported(native, "native")).toBe(native);
        expect(exported(exported(text, "tptp"), "native").replace(/ {2}%.*/g, "")).toBe(native);
      }),
    );
  });

  it("gives each TPTP formula a name of its own", () => {
    expect(exported("p, q\nr |- s", "tptp").match(/(?<=fof\()\w+/g)).toEqual(["line_1", "line_1_1", "line_2", "goal"]);
  });

  it("needs no name for a formula at the top", () => {
    expect(exported("p -> q |- (q -> r) | delta s", "clauses").split("\n").slice(1)).toEqual([
      "p <= q;",
      "r < q;",
      "s < true;",
      "|-",
    ]);
    expect(exported("p -> q |- 0.5 -> q", "smtlib")).toContain("(assert (< p_q (/ 1 2)))");
  });

  it("asks for a witness only as close to an infimum as the logic can", () => {
    expect(exported("forall x. p(x)", "smtlib")).toMatch(/\(forall \(\(b Real\)\) \(=> \(< \w+ b\) \(exists/);
    expect(exported("forall x. p(x)", "smtlib", "g3")).toMatch(
      /\(assert \(exists \(\(x_x Individual\)\) \(<= \(p_p x_x\)/,
    );
  });

  it("assumes a root world only where that loses no model", () => {
    expect(exported("exists x. p(x)", "kripke")).toContain("conjecture, ? [X_x] : p_p(w0,X_x)");
    expect(exported("delta exists x. p(x)", "kripke")).toContain("conjecture, ! [U] : ? [X_x] : p_p(U,X_x)");
  });

  it("keeps each two distinct objects apart", () => {
    const text = 'fof(g, conjecture, "a" = "b" | p("c")).';
    expect(exported(text, "smtlib").match(/^\(assert \(<= \(equal o\w+ o\w+\) 0\.0\)\)$/gm)).toHaveLength(3);
    expect(exported(text, "kripke").match(/^fof\(distinct_/gm)).toHaveLength(3);
  });

  it.skipIf(!HAS_E).each([
    ["(p -> q) | (q -> p)", "gd", true],
    ["p | ~p", "gd", false],
    ["p | ~p", "cpl", true],
    ["p & inv p -> 1/2", "gd", true],
    ["a = b -> f(a) = f(b)", "gd", true],
    ['fof(g, conjecture, "a" != "b").', "gd", true],
  ])("lets E prove the Kripke translation of %s in %s: %s", (text, logic, isTheorem) => {
    expect(statusByE(exported(text, "kripke", logic), isTheorem ? undefined : 200)).toMatch(
      isTheorem ? /^(Theorem|ContradictoryAxioms)$/ : /^(CounterSatisfiable|ResourceOut)$/,
    );
  });

  it.each([
    ["delta p", "tptp", "gd", "cannot express `delta`"],
    ["0.5", "tptp", "gd", "cannot express truth constants"],
    ["forall x. p(x)", "dimacs", "gd", "cannot express quantifiers"],
    ["a = b", "dimacs", "gd", "cannot express equality"],
    ["box p", "smtlib", "gk", "cannot express modalities: use --to native"],
    ["p", "kripke", "g20000", "the limit is 10000"],
    [Array.from({ length: 6000 }, (_, i) => `(p${i} -> p${i + 1})`).join("|"), "dimacs", "gd", "use --to smtlib"],
  ] as const)("refuses case %# clearly", (text, target, logic, message) => {
    expect(() => exported(text, target, logic)).toThrow(message);
  });

  it("keeps different names different, and inside what every solver accepts", () => {
    const name = fc.string({ unit: fc.constantFrom(..."_0a5f2 |\\é"), maxLength: 4 });
    const names = new Set(fc.sample(name, 5000));
    const identifiers = new Set([...names].map((each) => escapedName("p", each)));
    expect(identifiers.size).toBe(names.size);
    for (const identifier of identifiers) expect(identifier).toMatch(/^\w+$/);
  });

  it.each(TARGETS)("is linear in nested equivalences and does not recurse, for %s", (target) => {
    const depth = 8000;
    const text = `${"(p <-> ~".repeat(depth)}q${")".repeat(depth)}`;
    expect(exported(text, target, "g3").length).toBeLessThan(2000 * depth);
  });
});
