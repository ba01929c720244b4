import { describe, expect, it } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Random } from "../../src/base/random.js";
import { runNow } from "../../src/base/task.js";
import { Kind, type Formula } from "../../src/formula/formulas.js";
import type { DeclaredConnective, Logic } from "../../src/formula/logic.js";
import type { Problem } from "../../src/formula/problem.js";
import { DECLARABLE_SIGNS } from "../../src/syntax/declared-signs.js";
import { printFormula, type Style } from "../../src/syntax/print.js";
import { readGoal, readPremises, readProblem } from "../../src/syntax/read.js";
import { faultOf, read as readGoedel, shown } from "./support.js";

function logicOf(connectives: DeclaredConnective[]): Logic {
  return { family: "none", name: "L", key: "L", language: { constants: 0, lacksModalities: "", connectives } };
}

const WORDS = [
  { name: "nand", arity: 2 },
  { name: "ite", arity: 3 },
  { name: "u", arity: 0 },
];
const RICH = logicOf([...DECLARABLE_SIGNS.values(), ...WORDS]);
const POOR = logicOf([{ name: "&", arity: 2 }, ...WORDS]);

function read(text: string, logic = RICH): Problem {
  return runNow(readProblem({ text }, { logic }, new Budget()));
}

/** The formula in prefix notation, made without the printer. */
function tree(problem: Problem, node = problem.goal as Formula): string {
  const { formulas } = problem;
  const name = formulas.symbols.name(formulas.label(node));
  if (formulas.kind(node) === Kind.Atom) return name;
  expect(formulas.kind(node)).toBe(Kind.Declared);
  return `[${[name, ...formulas.args(node).map((arg) => tree(problem, arg))].join(" ")}]`;
}

function printed(text: string, style: Style): string {
  const { formulas, goal } = read(text);
  return printFormula(formulas, goal as Formula, style);
}

describe("a logic that declares its connectives", () => {
  it.each([
    ["~p", "[~ p]"],
    ["p <-> q", "[<-> p q]"],
    ["p == q | p > q", "[| [== p q] [> p q]]"],
    ["p ≥ ⊥", "[>= p [false]]"],
    ["p & q & r | p | q", "[| [| [& [& p q] r] p] q]"],
    ["p -> q -> r", "[-> p [-> q r]]"],
    ["p ← q", "[-> q p]"],
    ["Δ inv □p ∧ true", "[& [delta [inv [box p]]] [true]]"],
    ["nand(p & q, ~ite(u, (p), q -> r)) & u", "[& [nand [& p q] [~ [ite [u] p [-> q r]]]] [u]]"],
    ["'true' & true", "[& true [true]]"],
  ])("reads %s as it is written", (text, expected) => {
    expect(tree(read(text))).toBe(expected);
  });

  it("starts a new premise at a bracket on the next line, unless a word needs it", () => {
    const problem = read("p\n(q)\nu\n(r)\nnand\n(p,\nq) |-");
    expect(problem.premises.map((premise) => tree(problem, premise))).toEqual(["p", "q", "[u]", "r", "[nand p q]"]);
  });

  it.each([
    ["p & ~q", "Inappropriate 1:5 L has no `~`: its connectives are `&`, `nand`, `ite`, `u`"],
    ["p → q", "Inappropriate 1:3 L has no `->`"],
    ["p & true", "Inappropriate 1:5 L has no `true`"],
    ["p & 1", "Inappropriate 1:5 L has no constant `1`"],
    ["p & nor(p, q)", "Inappropriate 1:5 L has no connective `nor`"],
    ["forall x. p", "Inappropriate 1:1 L is propositional, and has no quantifiers"],
    ["a = b", "Inappropriate 1:3 L is propositional, and has no equality"],
    ["nand(p)", "SyntaxError 1:1 the connective `nand` takes 2 arguments: write `nand(A, B)`"],
    ["p & nand", "SyntaxError 1:5 the connective `nand` takes 2 arguments"],
    ["u(p)", "SyntaxError 1:1 the connective `u` takes no arguments"],
    ["nand((p, q))", "SyntaxError 1:8"],
    ["nand(p, q", "SyntaxError 1:5 this `(` is never closed"],
    ["'u'", "SemanticError 1:1 `u` is a connective of L"],
  ])("refuses %s", (text, fault) => {
    expect(faultOf(() => read(text, POOR))).toContain(fault);
  });

  it("gives a goal the connectives of its theory", () => {
    const theory = runNow(readPremises({ text: "nand(p, ~q)" }, { logic: RICH }, new Budget()));
    expect(runNow(readGoal("nand(p, ~q)", theory, new Budget())).goal).toBe(theory.premises[0]);
  });

  it("does not doubt comparisons, which need not be two-valued", () => {
    expect(read("p == q & q == r").warnings).toEqual([]);
  });

  it("prints each style", () => {
    const text = "~p & q & nand(u, delta false) -> p >= q";
    expect(printed(text, "native")).toBe(text);
    expect(printed(text, "bracketed")).toBe("(~p & q) & nand(u, delta false) -> (p >= q)");
    expect(printed(text, "unicode")).toBe("¬p ∧ q ∧ nand(u, Δ⊥) → p ≥ q");
    expect(printed(text, "tptp")).toBe("(((~p & q) & $$nand($$u,$$delta($false))) => $$greatereq(p,q))");
  });

  it("reads back what it prints", () => {
    const random = new Random(1);
    const formula = (depth: number): string => {
      if (depth === 0) return random.pick(["p", "q", "'delta'"]);
      const { name, arity } = random.pick(RICH.language.connectives ?? []);
      const args = Array.from({ length: arity }, () => `(${formula(depth - 1)})`);
      if (arity === 0) return name;
      return arity === 2 && name !== "nand" ? args.join(name) : `${name}(${args.join(",")})`;
    };
    for (let round = 0; round < 300; round++) {
      const text = formula(3);
      for (const style of ["native", "bracketed", "unicode"] as const)
        expect(tree(read(printed(text, style)))).toBe(tree(read(text)));
    }
  });

  it("needs no recursion", () => {
    const text = `${"nand(p, ".repeat(50_000)}q${")".repeat(50_000)}`;
    expect(printed(text, "native")).toBe(text);
  });
});

it("brackets an equation inside a comparison", () => {
  expect(shown(readGoedel("(a = b) < (a != c)"))).toBe("|- (a = b) < (a != c)");
});
