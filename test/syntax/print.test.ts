import fc from "fast-check";
import { expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { runNow } from "../../src/base/task.js";
import { quoted } from "../../src/formula/symbols.js";
import { printFormula } from "../../src/syntax/print.js";
import { readGoal } from "../../src/syntax/read.js";

const pick = fc.constantFrom;
const oddName = fc
  .string({ unit: pick(..."aX1_ '\"\\%<(Δéß中→’\u200b\ufe0f"), minLength: 1, maxLength: 3 })
  .map(quoted);

function formulaText(infixes: string[], prefixes: string[], constants: string[]): fc.Arbitrary<string> {
  const leaf = pick("X", "Y", "c", "'X'", "'forall'", '"a\\"b"', "-3", "0.5");
  const term = fc.oneof(
    leaf,
    fc.tuple(leaf, leaf).map(([s, t]) => `f(${s}, ${t})`),
  );
  let formula = fc.oneof(
    pick("p", "q", "'delta'", "fof", "true", "false", ...constants),
    oddName.filter((name) => name !== "'X'"),
    term.map((t) => `r(${t})`),
    fc.tuple(term, pick("=", "!="), term).map((parts) => parts.join(" ")),
  );
  for (let level = 0; level < 4; level++) {
    formula = fc.oneof(
      formula,
      fc.tuple(formula, pick(...infixes), formula).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(pick(" & ", " | "), formula, formula, formula).map(([sign, ...parts]) => `(${parts.join(sign)})`),
      fc.tuple(pick(...prefixes), formula).map((parts) => `(${parts.join(" ")})`),
    );
  }
  return formula;
}

const INFIXES = ["&", "|", "->", "<->"];
const PREFIXES = ["~", "forall X.", "exists Y.", "forall Y."];

it.each(["native", "unicode"] as const)("prints %s text that reads back as the same formula", (style) => {
  const prefixes = [...PREFIXES, "delta", "inv", "box", "dia[a]", "box['a b']", "dia[2]"];
  fc.assert(
    fc.property(formulaText([...INFIXES, "<", "<=", "==", ">"], prefixes, ["1/3"]), (text) => {
      const problem = parseProblem(text, "s5g");
      const printed = printFormula(problem.formulas, problem.goal!, style);
      expect(runNow(readGoal(printed, problem, new Budget())).goal).toBe(problem.goal);
    }),
    { numRuns: 1000 },
  );
});

it("prints TPTP that reads back as the same formula", () => {
  fc.assert(
    fc.property(formulaText(INFIXES, PREFIXES, []), (text) => {
      const problem = parseProblem(text);
      const printed = `fof(a, conjecture, ${printFormula(problem.formulas, problem.goal!, "tptp")}).`;
      expect(runNow(readGoal(printed, problem, new Budget())).goal).toBe(problem.goal);
    }),
    { numRuns: 1000 },
  );
});

it("keeps variables apart when TPTP needs capitals", () => {
  const { formulas, goal } = parseProblem("forall x X ä. r(x, X, ä)");
  expect(printFormula(formulas, goal!, "tptp")).toMatch(/^! \[X,(X_\d+),(V\d+)\] : r\(X,\1,\2\)$/);
});

it("cuts a formula whose text would be astronomically long", () => {
  const { formulas, goal } = parseProblem("p");
  let node = goal!;
  for (let i = 0; i < 200; i++) node = formulas.or([node, node]);
  expect(printFormula(formulas, node, "native", 10)).toBe("(((((((((…");
});
