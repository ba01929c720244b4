import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import type { Random } from "../../../../src/base/random.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { evaluateModel } from "../../../../src/families/goedel/semantics/evaluate.js";
import { Kind, type Formula } from "../../../../src/formula/formulas.js";
import { showRational } from "../../../../src/formula/rational.js";
import type { IntervalCase, IntervalModel, IntervalTerm, Model } from "../../../../src/kernel/model.js";
import { EFFORT, RandomFormulas, SEED } from "../../../support/infinite.js";
import { finish } from "../../../support/run-engine.js";

const X = { argument: 0 };
const Y = { argument: 1 };
const HALFWAY = { argument: 0, times: "1/2", plus: "1/2" };

function modelWith(parts: Partial<IntervalModel> = {}, values = {}): Model {
  return {
    values,
    intervals: { individuals: [["0", "1"]], predicates: { p: [{ value: X }] }, functions: {}, ...parts },
  };
}

async function verdictOf(problem: string | GoedelProblem, model: unknown): Promise<string> {
  const parsed = typeof problem === "string" ? parseProblem(problem) : problem;
  const evaluation = await finish(evaluateModel(parsed, model as Model, new Budget()));
  return evaluation.fault === "the goal has the value 1" ? "1" : (evaluation.fault ?? evaluation.goalValue);
}

describe("the value of a formula in an interval model", () => {
  const model = modelWith({
    individuals: [["1/2", "1"]],
    functions: { f: [{ value: HALFWAY }], a: [{ value: "2/3" }] },
  });

  it.each([
    ["forall x. p(x)", "1/2"],
    ["exists x. p(x)", "1"],
    ["exists x. delta p(x)", "0"],
    ["exists x. (p(x) -> forall y. p(y))", "1/2"],
    ["forall x. p(f(f(x)))", "7/8"],
    ["exists x. p(x) & inv p(f(x))", "1/4"],
    ["exists x. p(x) & (p(f(x)) < 0.9)", "4/5"],
    ["forall x. exists y. p(y) & (p(f(y)) < p(x)) | (p(x) <= 3/4)", "1/2"],
    ["forall x. p(x) | (p(x) < p(a)) | x = a", "2/3"],
    ["forall x. exists y. f(y) = x", "0"],
    ["forall x. 3/4 < p(x) -> exists y. f(y) = x", "1"],
  ])("%s is %s", async (text, value) => {
    expect(await verdictOf(text, model)).toBe(value);
  });

  it("needs no stack for a deep formula", async () => {
    expect(await verdictOf(`forall x. ${"inv ".repeat(20_001)} p(x)`, model)).toBe("0");
  });
});

describe("a damaged interval model", () => {
  const p = (...cases: unknown[]) => modelWith({ predicates: { p: cases as IntervalCase[] } });
  const f = (...cases: IntervalCase[]) => modelWith({ functions: { f: cases } });
  const equal = (...cases: IntervalCase[]) => modelWith({ predicates: { "=": cases, p: [{ value: X }] } });
  const least: IntervalCase[] = [{ if: [[X, "<", Y]], value: X }, { value: Y }];

  it.each([
    [{ values: {}, intervals: null }, "`intervals` must be an object"],
    [modelWith({ individuals: [] }), "there must be an individual"],
    [modelWith({ individuals: [["1", "1"]] }), "does not ascend at 1"],
    [modelWith({ individuals: [["0", "1"], "1/2"] }), "does not ascend at 1/2"],
    [modelWith({ individuals: ["0", "0"] }), "does not ascend at 0"],
    [modelWith({ individuals: [["0", "2"]] }), "case 1 of `p` can yield what is no truth value of gd"],
    [p({ value: "-1/2" }), "no truth value"],
    [p({ value: 0.5 }), "where a fraction in quotes must be"],
    [p({ value: Y }), "uses an argument that the symbol does not have"],
    [p({ if: [[X, ">", "0"]], value: X }), "a condition in case 1 of `p`"],
    [p(null), "case 1 of `p` must be an object"],
    [modelWith(), "`f` needs a last case without conditions"],
    [f({ if: [[X, "<", "1/2"]], value: X }), "`f` needs a last case without conditions"],
    [f({ value: { argument: 0, plus: "1/2" } }), "case 1 of `f` can yield what is no individual"],
    [f({ value: "1" }), "no individual"],
  ])("is rejected: %#", async (model, reason) => {
    expect(await verdictOf("forall x. p(x) & p(f(x))", model)).toContain(reason);
  });

  it("is rejected in a finite logic if a value moves", async () => {
    expect(await verdictOf(parseProblem("forall x. p(x)", "g5"), modelWith())).toContain("no truth value of g5");
  });

  it("must obey the laws of equality", async () => {
    const text = "forall x y. x = y | p(x)";
    expect(await verdictOf(text, equal(...least))).toBe("0");
    expect(await verdictOf({ ...parseProblem(text), equality: "crisp" }, equal(...least))).toBe("`=` is not crisp");
    expect(await verdictOf(text, equal({ value: X }))).toBe("`=` is not symmetric");
    expect(await verdictOf(text, equal({ if: [[X, "<", Y]], value: Y }, { value: X }))).toBe("`=` is not transitive");
    expect(await verdictOf(text, equal({ value: "1/2" }))).toContain("`p` differs more than");
    const halving = equal(...least);
    halving.intervals!.functions.f = [{ value: { argument: 0, times: "1/2" } }];
    expect(await verdictOf("forall x y. f(x) = y", halving)).toContain("`f` differs more than");
  });

  it("must keep distinct objects apart", async () => {
    const objects = (two: string) =>
      modelWith({ functions: { '"one"': [{ value: "1/2" }], '"two"': [{ value: two }] } });
    const text = 'fof(g, conjecture, ![X]: (p(X) & p("one") & p("two"))).';
    expect(await verdictOf(text, objects("1/3"))).toBe("0");
    expect(await verdictOf(text, objects("1/2"))).toContain("equals another");
  });
});

/** Functions map [0, 1] into itself, and are the identity unless that is all of the domain. */
function randomModel(random: Random): Model {
  const isWhole = random.below(2) === 0;
  const individuals: IntervalModel["individuals"] = isWhole
    ? random.pick([[["0", "1"]], ["0", ["0", "1"], "1"]])
    : random.pick([[["1/3", "2/3"]], ["0", ["1/3", "1"]], [["0", "1/3"], "1/2", ["1/2", "1"]]]); // prettier-ignore
  const shapes = [{}, {}, { times: "-1", plus: "1" }, { times: "1/2" }, HALFWAY, { times: "-1/3", plus: "2/3" }];
  const moving = (arity: number): IntervalTerm => ({ ...random.pick(shapes), argument: random.below(arity) });
  const term = (arity: number) => (random.below(3) > 0 ? moving(arity) : random.pick(["0", "1/3", "1/2", "1"]));
  const cases = (arity: number, value: (arity: number) => IntervalTerm): IntervalCase[] => [
    ...Array.from({ length: random.pick([0, 1, 2, 6]) }, (): IntervalCase => ({
      if: [[term(arity), random.pick(["<", "<", "="] as const), term(arity)]],
      value: value(arity),
    })),
    { value: value(arity) },
  ];
  const predicates = { p: cases(1, term), q: cases(1, term), r: cases(2, term) };
  const functions = { f: isWhole ? cases(1, moving) : [{ value: X }], a: [{ value: "1/2" }], b: [{ value: "3/5" }] };
  return modelWith({ individuals, predicates, functions }, { s: "1/3" });
}

/** Says in linear arithmetic that the goal has exactly this value, by the definitions of infimum and supremum. */
function claimInArithmetic({ formulas, goal }: GoedelProblem, { values, intervals }: Model, value: string): string {
  const { individuals, predicates, functions } = intervals!;
  const number = (text: string): string => text.replace(/^-(.*)/, "(- $1)").replace(/(\d+)\/(\d+)/, "(/ $1 $2)");
  const linear = (term: IntervalTerm, args: string[]): string =>
    typeof term === "string"
      ? number(term)
      : `(+ (* ${number(term.times ?? "1")} ${args[term.argument]}) ${number(term.plus ?? "0")})`;
  const valueOf = (node: Formula): string => {
    if (formulas.kind(node) === Kind.Constant) return number(showRational(formulas.value(node)));
    const name = formulas.symbols.name(formulas.label(node));
    if (formulas.kind(node) === Kind.Variable) return name;
    const args = formulas.args(node).map(valueOf);
    if (name === "=") return `(ite (= ${args.join(" ")}) 1.0 0.0)`;
    return (predicates[name] ?? functions[name] ?? [{ value: values[name] }]).reduceRight(
      (rest, { if: tests = [], value }) => {
        const all = tests.map(([left, sign, right]) => `(${sign} ${linear(left, args)} ${linear(right, args)})`);
        return `(ite (and true ${all.join(" ")}) ${linear(value, args)} ${rest})`;
      },
      "0.0",
    );
  };
  const isIndividual = (x: string): string =>
    `(or ${individuals.map((piece) => (Array.isArray(piece) ? `(< ${number(piece[0])} ${x} ${number(piece[1])})` : `(= ${x} ${number(piece)})`)).join(" ")})`;
  let count = 0;
  const forAll = (body: (u: string) => string, u = `u${count++}`): string => `(forall ((${u} Real)) ${body(u)})`;
  const isAtMost = (a: Formula, b: Formula): string => forAll((u) => `(=> ${atLeast(a, u)} ${atLeast(b, u)})`);
  const crisp = (holds: string, t: string): string => `(or (<= ${t} 0) (and (<= ${t} 1) ${holds}))`;
  const atMost = (node: Formula, t: string): string => forAll((u) => `(=> (< ${t} ${u}) (not ${atLeast(node, u)}))`);
  const atLeast = (node: Formula, t: string): string => {
    const [kind, [a, b]] = [formulas.kind(node), formulas.args(node)];
    const x = formulas.symbols.name(formulas.label(node));
    if (kind === Kind.Atom || kind === Kind.Constant) return `(<= ${t} ${valueOf(node)})`;
    if (kind === Kind.And || kind === Kind.Or)
      return `(${kind === Kind.And ? "and" : "or"} ${formulas
        .args(node)
        .map((arg) => atLeast(arg, t))
        .join(" ")})`;
    if (kind === Kind.Implies) return `(or ${crisp(isAtMost(a, b), t)} ${atLeast(b, t)})`;
    if (kind === Kind.Forall) return forAll(() => `(=> ${isIndividual(x)} ${atLeast(a, t)})`, x);
    if (kind === Kind.Exists)
      return forAll((u) => `(=> (< ${u} ${t}) (exists ((${x} Real)) (and ${isIndividual(x)} ${atLeast(a, u)})))`);
    if (kind === Kind.Inv) return atMost(a, `(- 1 ${t})`);
    return crisp(
      kind === Kind.Delta ? atLeast(a, "1") : kind === Kind.Less ? `(not ${isAtMost(b, a)})` : isAtMost(a, b),
      t,
    );
  };
  return `(and ${atLeast(goal!, number(value))} ${atMost(goal!, number(value))})`;
}

describe.skipIf(spawnSync("z3", ["--version"]).error)("beside Z3", () => {
  it("random formulas have the same values in random interval models", { timeout: 30_000 * EFFORT }, async () => {
    const formulas = new RandomFormulas(SEED, { extended: true, equality: "crisp" });
    const cases = [];
    for (let count = 0; count < 60 * EFFORT; count++) {
      const text = `${formulas.random.pick(["forall", "exists"])} x. ${formulas.formula(["x"], 2)}`;
      const [problem, model] = [formulas.parse(text), randomModel(formulas.random)];
      const value = await verdictOf(problem, model);
      const script = `(push) (assert ${claimInArithmetic(problem, model, value)}) (check-sat-using (try-for (then simplify qsat) 300)) (pop)`;
      cases.push({ text, model, value, script });
    }
    const input = cases.map(({ script }) => script).join("\n");
    const answers = spawnSync("z3", ["-in"], { input, encoding: "utf8" }).stdout.trim().split("\n");
    expect(answers).toHaveLength(cases.length);
    expect(cases.filter((_, at) => answers[at] === "unsat")).toEqual([]);
    expect(answers.filter((answer) => answer === "sat").length).toBeGreaterThan(0.8 * cases.length);
    expect(new Set(cases.map(({ value }) => value)).size).toBeGreaterThan(4);
  });
});
