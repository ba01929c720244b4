import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { runNow } from "../../../../../src/base/task.js";
import { engine as chaining } from "../../../../../src/families/goedel/engines/saturation/chaining.js";
import { engine as hyperres } from "../../../../../src/families/goedel/engines/saturation/hyperres.js";
import { relevantPremises } from "../../../../../src/families/goedel/engines/saturation/strategy/relevance.js";
import type { GoedelProblem } from "../../../../../src/families/goedel/problem.js";
import type { Derivation, Several } from "../../../../../src/kernel/exhibit.js";
import { proofBy, provingBy, saturate } from "../../../../support/saturation.js";

const crisp = (problem: GoedelProblem): GoedelProblem => ({ ...problem, equality: "crisp" });
const TRANSITIVE = "forall x y z. r(x, y) & r(y, z) -> r(x, z), 0.7 -> r(a, b), 0.4 -> r(b, c)";

describe("the papers' examples", () => {
  it("chaining proves that of Baaz, Ciabattoni and Fermüller, and not its variant without delta", () => {
    expect(proofBy(chaining, parseProblem("exists x. forall y. delta p(y) -> p(x)")).tstp).toContain("chaining");
    expect(saturate(chaining, parseProblem("exists x. forall y. p(y) -> p(x)"), 100).verdict).toBe("saturated");
  });

  it("hyperres proves Guller's", () => {
    const problem = parseProblem("(forall x. q(x) -> 0.3) -> ((exists x. q(x)) -> 0.5)");
    expect(proofBy(hyperres, problem).tstp).toContain("hyperresolution");
  });
});

describe.each([
  ["chaining", chaining],
  ["hyperres", hyperres],
])("%s", (_, engine) => {
  it.each([
    ["gd", "(forall x. p(x) | q) -> (forall x. p(x)) | q"],
    ["gd", "((exists x. p(x)) -> q) <-> (forall x. p(x) -> q)"],
    ["gd", "(forall x. delta p(x)) <-> delta (forall x. p(x))"],
    ["gd", "~~(exists x. p(x)) -> (exists x. ~~p(x))"],
    ["gd", "forall x y z. (p(x) -> p(y)) | (p(y) -> p(z)) | (p(z) -> p(x))"],
    ["gd", "forall x. p(x) < 0.5 |- (exists x. p(x)) <= 0.5"],
    ["gd", `${TRANSITIVE} |- 0.4 -> r(a, c)`],
    ["gd", "forall z. exists x y. p(x, y) <-> p(f(z, z), f(x, x))"],
    ["gd", "a = b & p(f(a)) -> p(f(b))"],
    ["gd", "(a = b -> b = c -> f(c) = f(a)) | q"],
    ["gd", "0.6 -> a = b, 0.8 -> p(a) |- 0.6 -> p(b)"],
    ["gd", "forall x y z. m(m(x,y),z) = m(x,m(y,z)), forall x. m(e,x) = x, forall x. m(x,x) = e |- m(a,b) = m(b,a)"],
    ["gd", "forall x. inv p(x) -> q(x), p(a) <= 0.3 |- 0.7 -> q(a)"],
    ["gd", "inv (forall x. p(x)) <-> (exists x. inv p(x))"],
    ["gd", "forall x. p(x) & inv p(x) -> 0.5"],
    ["g3", "(forall x. ~~p(x)) -> ~~(forall x. p(x))"],
    ["g5", "exists x. p(x) -> (forall y. p(y))"],
    ["g5", "forall x. p(x) < p(f(x)) |-"],
    ["gd", "p(f(a)), ~p(f(b)) |- f(a) != f(b) | q"],
    ["g3", "p(f(a)), ~p(f(b)) |- f(a) != f(b) | q"],
    ["g1000", "(exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y))"],
    ["cpl", "forall x y. x = y | x != y"],
  ])("proves in %s: %s", (logic, text) => {
    expect(saturate(engine, parseProblem(text, logic)).verdict).toBe("proved");
  });

  // Naive Skolemization, or shifting a quantifier, proves each of these. Their countermodels are infinite.
  it.each([
    "(forall x. ~~p(x)) -> ~~(forall x. p(x))",
    "delta (exists x. p(x)) -> (exists x. delta p(x))",
    "((forall x. p(x)) -> q) -> (exists x. p(x) -> q)",
    "(q -> (exists x. p(x))) -> (exists x. q -> p(x))",
    "exists x. p(x) -> (forall y. p(y))",
    "exists x. p(x), forall y. ~delta p(y) |-",
    "forall x. p(x) < p(f(x)) |-",
  ])("refutes, by saturation: %s", (text) => {
    expect(saturate(engine, parseProblem(text), 200).verdict).toBe("saturated");
  });

  it.each([
    ["gd", "(forall y. exists x. r(x, y)) -> (exists x. forall y. r(x, y))"],
    ["gd", "forall x. p(x) | ~p(x)"],
    ["gd", `${TRANSITIVE} |- 0.5 -> r(a, c)`],
    ["gd", "forall x y. s(x) = s(y) -> x = y, forall x. s(x) != z |-"],
    ["g4", "exists x y. (0 < p(x)) & (p(x) < p(y)) & (p(y) < 1) |-"],
  ])("saturates in %s: %s", (logic, text) => {
    expect(saturate(engine, parseProblem(text, logic)).verdict).toBe("saturated");
  });

  it("proves the examples, and the rule base to no higher degree", () => {
    const [rules, nonPrenex] = ["fuzzy-rules", "non-prenex"].map((name) => readFileSync(`examples/${name}.gd`, "utf8"));
    const texts = [rules, nonPrenex, rules.replace("|- 0.6", "|- 0.7")];
    expect(texts.map((text) => saturate(engine, parseProblem(text)).verdict)).toEqual([
      "proved",
      "proved",
      "saturated",
    ]);
  });

  it("does not take a supremum for a maximum", () => {
    expect(saturate(engine, parseProblem("forall x. p(x) < 0.5 |- (exists x. p(x)) < 0.5"), 60).verdict).not.toBe(
      "proved",
    );
  });

  it("tells fuzzy equality from crisp", () => {
    for (const text of ["a = b | a != b", "a = b & delta p(a) -> delta p(b)", "a = b & inv p(a) -> inv p(b)"]) {
      expect(saturate(engine, parseProblem(text), 60).verdict).not.toBe("proved");
      expect(saturate(engine, crisp(parseProblem(text))).verdict).toBe("proved");
    }
  });

  it("does not take a witness of one individual for that of a fuzzy equal", () => {
    const text = "forall x. exists y. delta r(x, y) |- a = b -> (exists y. delta r(a, y) & delta r(b, y))";
    expect(saturate(engine, parseProblem(text), 60).verdict).not.toBe("proved");
  });

  it("keeps distinct objects apart, however many", () => {
    const many = Array.from({ length: 100 }, (_, i) => `p(${i})`).join(" & ");
    const text = `fof(a, axiom, ${many}). fof(b, axiom, ![X]: (p(X) => X = "one")). fof(c, conjecture, q).`;
    expect(saturate(engine, parseProblem(text)).verdict).toBe("proved");
    expect(saturate(engine, parseProblem('fof(c, conjecture, "a" != "b").')).verdict).toBe("proved");
  });

  it("counts a distinct object that is in no clause", () => {
    const text = `fof(a, axiom, p("one", "two") => $true). fof(b, axiom, ![Z]: "one" = Z). fof(g, conjecture, s).`;
    for (const logic of ["gd", "cpl"]) expect(saturate(engine, parseProblem(text, logic)).verdict).toBe("proved");
  });

  it("runs only the strategies that its settings ask for", () => {
    // This is a classical theorem with no finite countermodel, so only a proving strategy can saturate.
    const problem = parseProblem("(forall x. ~~p(x)) -> ~~(forall x. p(x))");
    const seeking = (seeks: string) => saturate(engine, problem, 200, { isRacing: true, settings: { seeks } });
    expect([seeking("proof").verdict, seeking("model").verdict]).toEqual(["saturated", "gaveUp"]);
  });

  it("leaves the search for a finite model to the plan", () => {
    expect(saturate(engine, parseProblem("forall x. p(x) | ~p(x)"), 200, { isRacing: true }).verdict).toBe("saturated");
  });

  it("shortens a clause of hundreds of literals", () => {
    const cases = Array.from({ length: 300 }, (_, i) => `p${i}(x)`);
    const rules = cases.map((atom) => `forall x. ${atom} -> q(x)`);
    const text = `forall x. ${cases.join(" | ")} | p0(x), ${rules.join(", ")} |- q(a)`;
    expect(saturate(engine, parseProblem(text), 20_000).verdict).toBe("proved");
  });

  it("refuses modalities, and terms past its limit", () => {
    expect(engine.refusal(parseProblem("box p -> p", "gk"))).toMatch(/modalities/);
    const deep = (depth: number): string => `(forall x. p(x)) -> p(${"f(".repeat(depth)}a${")".repeat(depth)})`;
    expect(engine.refusal(parseProblem(deep(100_000)))).toMatch(/more than 2000 symbols/);
    expect(saturate(engine, parseProblem(deep(1990))).verdict).toBe("proved");
  });
});

describe("a search that has not seen everything", () => {
  const premises = Array.from({ length: 20 }, (_, i) => `forall x. p${i}(x) -> p${i + 1}(x)`).join(", ");

  it("never answers saturated after filtering", () => {
    const problem = parseProblem(`${premises}, p0(a) |- p20(a)`, "cpl");
    expect(saturate(provingBy({ filter: { tolerance: 2, depth: 2 } }), problem).verdict).toBe("gaveUp");
    expect(saturate(provingBy({ filter: { tolerance: 2, depth: 30 } }), problem).verdict).toBe("proved");
  });

  it("never answers saturated after dropping a large clause", () => {
    const steps = Array.from({ length: 13 }, (_, i) => `forall x. p${i}(x) -> p${i + 1}(g(x, x))`).join(", ");
    expect(saturate(provingBy({}), parseProblem(`${steps}, p0(a) |- exists x. p13(x)`, "cpl")).verdict).not.toBe(
      "saturated",
    );
  });

  it("selects premises by their rarest symbols", () => {
    const problem = parseProblem("p(a) -> q(a), r(a) -> p(a), s(a), t(b) |- q(a)");
    const within = (depth: number) => runNow(relevantPremises(problem, { tolerance: 2, depth }, new Budget()));
    expect([within(1), within(2)]).toEqual([[0], [0, 1]]);
  });
});

describe("evidence", () => {
  const text = `fof('two words', axiom, ![X]: ('It\\'s'(X) => less(X, root))). fof(unused, axiom, q).
    fof(c1, axiom, ?[X]: 'It\\'s'(X)). fof(goal, conjecture, ?[X]: less(X, root)).`;
  const proof = () => proofBy(chaining, parseProblem(text));

  it("names the premises used", () => {
    expect(proof().premises).toEqual([0, 2]);
  });

  it("shows a derivation from the input to the empty clause", () => {
    const { steps } = (proof().exhibit as Several).parts[0] as Derivation;
    expect(steps.map(({ rule }) => rule).slice(0, 3)).toEqual(["premise", "premise", "goal"]);
    expect(steps.every(({ parents }, i) => parents.every((parent) => parent < i))).toBe(true);
    expect(steps.at(-1)!.conclusion).toBe("contradiction");
  });
});
