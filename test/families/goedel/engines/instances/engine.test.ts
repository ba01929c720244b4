import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { engine as finite } from "../../../../../src/families/goedel/engines/finite/engine.js";
import { engine } from "../../../../../src/families/goedel/engines/instances/engine.js";
import type { GoedelProblem } from "../../../../../src/families/goedel/problem.js";
import { firstOrderProblems, isNaiveCountermodel } from "../../../../support/first-order.js";
import { rejectionOf, within } from "../../../../support/instances.js";

const numRuns = Number(process.env.RUNS ?? 50);
const rich = { delta: true, inv: true, constants: true };

/** The verdict, once its evidence has been checked and it has been reached without evidence too. */
async function verdictOn(problem: GoedelProblem, work: number): Promise<string> {
  const outcome = await within(work, engine, problem, { certificate: true });
  const hasty = (await within(work, engine, problem)).verdict;
  if (outcome.verdict !== "gaveUp" && hasty !== "gaveUp") expect(hasty).toBe(outcome.verdict);
  if (outcome.verdict === "proved") expect(rejectionOf(problem, outcome.refutation!.lines)).toBeUndefined();
  if (hasty === "proved") expect((await within(30_000, finite, problem)).verdict).toBe("gaveUp");
  if (outcome.verdict === "model" && outcome.model.domain && outcome.model.domain.length <= 4) {
    expect(isNaiveCountermodel(problem, outcome.model)).toBe(true);
  }
  return outcome.verdict === "gaveUp" ? hasty : outcome.verdict;
}

describe("instances", () => {
  it.each([{ logics: ["gd", "g2", "g3"] }, { logics: ["gd", "g4"], ...rich }])(
    "decides ground problems with equality for %j",
    async (language) => {
      const problems = firstOrderProblems({
        ...language,
        quantifiers: false,
        equality: true,
        distinct: true,
        maxPremises: 6,
      });
      const property = fc.asyncProperty(problems, async (problem) => {
        expect(["proved", "model"]).toContain(await verdictOn(problem, Infinity));
      });
      await fc.assert(property, { numRuns });
    },
  );

  it("derives equations along long paths, either way round", async () => {
    const constant = fc.constantFrom(..."abcdeghk");
    const term = fc.oneof(
      constant,
      constant,
      constant.map((name) => `f(${name})`),
    );
    const equation = fc.tuple(term, term).map((sides) => sides.join(" = "));
    const premise = fc.oneof(
      equation,
      equation,
      fc.tuple(equation, equation).map((parts) => parts.join(" | ")),
    );
    const premises = fc.array(premise, { minLength: 8, maxLength: 12 });
    const property = fc.asyncProperty(premises, term, term, async (given, left, right) => {
      const problem = parseProblem(`${given.join(", ")}, p(${left}) |- p(${right})`);
      expect(["proved", "model"]).toContain(await verdictOn(problem, Infinity));
    });
    await fc.assert(property, { numRuns });
  });

  it.each([
    { logics: ["gd"] },
    { logics: ["gd", "g2", "g3"], equality: true, distinct: true },
    { logics: ["gd", "gd", "g4"], equality: true, ...rich },
  ])("proves only theorems, and proves many, for %j", async (language) => {
    let proved = 0;
    const property = fc.asyncProperty(firstOrderProblems({ ...language, maxPremises: 4 }), async (problem) => {
      if ((await verdictOn(problem, 50_000)) === "proved") proved++;
    });
    await fc.assert(property, { numRuns });
    expect(proved).toBeGreaterThan(numRuns / 10);
  });

  it.each([
    ["exists x. forall y. delta p(y) -> p(x)", "gd"],
    ["(forall x. p(x) | q) -> ((forall x. p(x)) | q)", "gd"],
    ["(forall x. ~~p(x)) -> ~~(forall x. p(x))", "g3"],
    ["(forall x. delta p(x)) <-> delta (forall x. p(x))", "gd"],
    ["((exists x. p(x)) -> q) <-> (forall x. p(x) -> q)", "gd"],
    ["exists x. p(x) -> (forall y. p(y))", "g5"],
    ["~~(exists x. p(x)) -> (exists x. ~~p(x))", "gd"],
    ["(exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y))", "gd"],
    ["0.1 | ((exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y)))", "gd"],
    ["forall x. p(x) < p(f(x)) |-", "g5"],
    ["(forall x. q(x) -> 0.3) -> ((exists x. q(x)) -> 0.5)", "gd"],
    ["forall x. p(x) < 0.5 |- (exists x. p(x)) <= 0.5", "gd"],
    ["inv (forall x. p(x)) <-> (exists x. inv p(x))", "gd"],
    ["forall x y z. r(x, y) & r(y, z) -> r(x, z), 0.7 -> r(a, b), 0.4 -> r(b, c) |- 0.4 -> r(a, c)", "gd"],
    ["(a = b & p(f(a)) -> p(f(b))) | q", "gd"],
    ["f(f(f(a))) = a & f(f(f(f(f(a))))) = a -> f(a) = a", "gd"],
    ["forall x. exists x. forall y x. r(x, y) |- r(a, b)", "gd"],
    ["forall x. m(e, x) = x, forall x y. m(x, y) = m(y, x) |- forall x. p(m(x, e)) -> p(x)", "gd"],
  ])("proves %s in %s", async (text, logic) => {
    const problem = parseProblem(text, logic);
    const outcome = await within(2_000_000, engine, problem, { certificate: true });
    expect(outcome.verdict === "proved" ? rejectionOf(problem, outcome.refutation!.lines) : outcome).toBeUndefined();
  });

  it.each([
    "exists x. forall y. p(y) -> p(x)",
    "(forall x. ~~p(x)) -> ~~(forall x. p(x))",
    "delta (exists x. p(x)) -> (exists x. delta p(x))",
    "((forall x. p(x)) -> q) -> (exists x. p(x) -> q)",
    "(q -> (exists x. p(x))) -> (exists x. q -> p(x))",
    "exists x. p(x) -> (forall y. p(y))",
    "exists x. (exists y. p(y)) -> p(x)",
    "exists x. p(x), forall y. ~delta p(y) |-",
    "forall x. ~~p(x), ~(forall x. p(x)) |-",
    "forall x. p(x) < p(f(x)) |-",
    "forall x. p(x) < 0.5 |- (exists x. p(x)) < 0.5",
  ])("leaves %s undecided, whose countermodels are infinite", async (text) => {
    expect(await verdictOn(parseProblem(text), 200_000)).toBe("gaveUp");
  });

  it("spreads values to similar elements in a model of fuzzy equality", async () => {
    const text = "a = b == 1/2, b = c == 1/4, r(f(a), a), ~r(d, d), g(a, b) = d |- r(f(c), b) | g(c, c) = d";
    expect(await verdictOn(parseProblem(text.replace(/(\w = \w) ==/g, "($1) ==")), Infinity)).toBe("model");
  });

  it("names the premises that it used", async () => {
    const problem = parseProblem("s, forall x. p(x) -> q(f(x)), forall x. t(x), p(a) |- exists y. q(y)");
    expect(await within(Infinity, engine, problem, { certificate: true })).toMatchObject({ premises: [1, 3] });
  });

  it("has a manual whose example is a valid certificate", () => {
    const page = fs.readFileSync("docs/internals/instances.md", "utf8");
    const lines = page.match(/^\["\S+/gm)!;
    const problem = parseProblem("forall x. p(x) -> q(x), p(a) |- q(a)");
    expect(rejectionOf(problem, `${lines.join("\n")}\n`)).toBeUndefined();
  });

  it("takes deep terms", async () => {
    const deep = (inner: string) => `${"f(".repeat(6000)}${inner}${")".repeat(6000)}`;
    for (const text of [`a = b |- ${deep("a")} = ${deep("b")}`, `forall x. p(${deep("x")}) |- p(${deep("a")})`]) {
      expect((await within(Infinity, engine, parseProblem(text))).verdict).toBe("proved");
    }
  });
});
