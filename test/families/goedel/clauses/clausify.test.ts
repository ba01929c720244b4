import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { clausify } from "../../../../src/families/goedel/clauses/clausify.js";
import { Translation } from "../../../../src/families/goedel/clauses/translation.js";
import { ClausePrinter } from "../../../support/clause-printer.js";

function clausesOf(text: string, values = Infinity): string[] {
  const problem = parseProblem(text);
  const translation = new Translation(problem, { values, crisp: false });
  const printer = new ClausePrinter(translation);
  return runNow(clausify(translation, problem.premises.keys(), new Budget())).map(({ literals }) =>
    printer.clause(literals),
  );
}

describe("the translation to order clauses", () => {
  it("makes one clause of a rule, however it is curried", () => {
    const [, ...clauses] = clausesOf("forall x. p(x) -> forall y. q(y) -> r(x, y) |- s");
    expect(clauses).toEqual(["p(X1) < W2 ∨ q(X3) < W2 ∨ W2 < r(X1,X3)"]);
  });

  it("moves the goal's antecedents to the root", () => {
    expect(clausesOf("forall x. p(x) -> q(x)")).toEqual(["root < p(sk1)", "q(sk1) < root"]);
  });

  it("gives a supremum one witness for each threshold where 1 need not be attained", () => {
    expect(clausesOf("exists x. p(x) |- q")).toContain("root < p(sk1)");
    expect(clausesOf("exists x. p(x) |- delta q")).toContain("W1 < p(sk1(W1))");
  });

  it("spells an implication out for each level of a finite logic", () => {
    expect(clausesOf("p -> q |- r", 3)).toEqual(["r < root", "p < 1/4 ∨ 1/4 < q", "p < root ∨ root < q"]);
  });

  it.each([
    ["equivalences", (i: number, rest: string) => `(forall x${i}. r(x${i}, c${i}) <-> ${rest})`],
    ["disjunctions", (i: number, rest: string) => `(p${i} | (q${i} | ${rest}))`],
    ["alternations", (i: number, rest: string) => `(p${i} | (q${i} & ${rest}))`],
    ["antecedents", (i: number, rest: string) => `((exists x. p${i}(x) & ${rest}) -> q${i})`],
    ["consequents", (i: number, rest: string) => `(p${i} -> q${i} | ${rest})`],
  ])("grows linearly with nested %s", (_, wrap) => {
    const size = (depth: number, values: number): number => {
      let text = "s";
      for (let i = 0; i < depth; i++) text = wrap(i, text);
      return clausesOf(`${text} |- ~s | ${text}`, values).join("").length;
    };
    for (const values of [Infinity, 3]) expect(size(160, values) / size(40, values)).toBeLessThan(6);
  });

  it("does not recurse on the depth of a formula", () => {
    expect(clausesOf(`${"~".repeat(30_000)}p(a)`).length).toBeGreaterThan(0);
  });
});
