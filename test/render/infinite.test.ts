import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { runNow } from "../../src/base/task.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { describeIntervals } from "../../src/families/goedel/view/intervals/text.js";
import { check, prove } from "../../src/index.js";
import type { IntervalModel, Model } from "../../src/kernel/model.js";
import { gdproveIn, scratchFolder } from "../support/command.js";
import { ONE_VARIABLE, SEVERAL_VARIABLES } from "../support/infinite.js";
import { schemaFault } from "../support/schemas.js";
import { show } from "../support/shown.js";

const DRINKER = "exists x. (p(x) -> forall y. p(y))";
const X = { argument: 0 };
const Y = { argument: 1 };

function modelWith(parts: Partial<IntervalModel>): Model {
  return {
    values: {},
    intervals: { individuals: [["1/2", "1"]], predicates: { p: [{ value: X }] }, functions: {}, ...parts },
  };
}

function describeModel(problem: GoedelProblem, model: Model, goalValue?: string, forRemarks?: Budget): string {
  return runNow(describeIntervals(problem, model, goalValue, new Budget(), forRemarks));
}

describe("the account of an interval model", () => {
  it("does without remarks that there is no time for", () => {
    const problem = parseProblem(`forall x. ${"inv ".repeat(400)} p(x)`);
    const spent = new Budget({ deadline: 0, memory: Infinity });
    expect(describeModel(problem, modelWith({}), "1/2")).toContain("which no individual attains");
    expect(describeModel(problem, modelWith({}), "1/2", spent)).toMatch(/p\(x\) {2}= {2}x\nThe goal has/);
  });

  it("is a comment before the saturated clauses of `--proof`", async () => {
    const { stdout } = await gdproveIn(scratchFolder({}), "-e", DRINKER, "--proof", "--threads", "1");
    expect(stdout).toMatch(/^% Countermodel whose[^]*^% SZS output start Saturation[^]*^cnf\(/m);
  });

  it("names the bound that is not attained, and no other", () => {
    expect(describeModel(parseProblem(DRINKER), modelWith({}), "1/2").split("\n")).toEqual([
      "Countermodel whose individuals are the rationals strictly between 1/2 and 1.",
      "  p(x)  =  x",
      "So `forall y. p(y)` is 1/2, which no individual attains.",
      "The goal has the value 1/2.",
    ]);
  });

  it.each<[IntervalModel["individuals"], string]>([
    [["0", ["0", "1/2"], "1/2", ["1/2", "1"], "1"], "the rationals between 0 and 1 (both included)."],
    [[["0", "1/2"], ["1/2", "1"], "1"], "strictly between 0 and 1/2 or between 1/2 and 1 (only 1 included)."],
    [["0", ["1/3", "1/2"], "1"], "strictly between 1/3 and 1/2, and the numbers 0, 1."],
  ])("joins the pieces %j", (individuals, words) => {
    expect(describeModel(parseProblem(DRINKER), modelWith({ individuals }), undefined)).toContain(words);
  }); // prettier-ignore

  it("writes cases as chains and linear terms, over variables that are not the problem's names", () => {
    const r: IntervalModel["predicates"][string] = [
      { if: [["2/3", "<", X], [X, "<", Y]], value: { argument: 1, times: "-2/3", plus: "1" } },
      { if: [[X, "=", Y]], value: { argument: 0, times: "3/2", plus: "-3/4" } },
    ]; // prettier-ignore
    const model = modelWith({ predicates: { r }, functions: { x: [{ value: "3/4" }] } });
    expect(describeModel(parseProblem("exists y. r(x, y)"), model, undefined).split("\n").slice(1, 5)).toEqual([
      "  r(y, z)  =  1 − 2z/3    if 2/3 < y < z",
      "              3y/2 − 3/4  if y = z",
      "              0           otherwise",
      "  x        =  3/4",
    ]);
  });

  it("has a plot in SVG and LaTeX, where a name stays text", async () => {
    const name = "'</text>&$%'";
    const problem = parseProblem(DRINKER.replaceAll("p(", `${name}(`));
    const model = modelWith({ predicates: { [name]: [{ value: X }] } });
    const [svg, latex, dot] = await Promise.all(
      (["svg", "latex", "dot"] as const).map((form) => show(form, problem, { model })),
    );
    expect(svg).toContain('<polyline points="56,116 196,46"');
    expect(svg.match(/<circle[^>]*fill="white"/g)).toHaveLength(2);
    expect(svg).not.toContain("'</text>");
    expect(latex).toContain("(0.000,0.500) -- (1.000,1.000);");
    expect(latex).not.toContain("&$%");
    expect(dot).toContain("which no individual attains");
  });
});

describe("the result for a problem without a finite countermodel", () => {
  it.each([...ONE_VARIABLE, ...SEVERAL_VARIABLES].filter((_, at) => at % 4 === 2))(
    "has a certificate for %s",
    async (text) => {
      const result = await prove(text, { certificate: true, threads: 1 });
      expect(schemaFault("result.json", result)).toBeUndefined();
      expect(result).toMatchObject({ saturated: true, infiniteModel: { intervals: {} } });
      expect(result).not.toHaveProperty("model");
      expect(await check(text, result.certificate!)).toEqual({ accepted: true, status: result.status });
    },
  );

  it("has the model in `model` for a program that knows intervals", async () => {
    const result = await prove(DRINKER, { infinite: true, threads: 1 });
    expect(result).toMatchObject({ model: { intervals: { individuals: [["0", "1"]] } }, goalValue: "0" });
    expect(Object.keys(result).filter((key) => key === "saturated" || key === "infiniteModel")).toEqual([]);
  });

  it("still has the saturated clauses in `proof`", async () => {
    const { proof, saturated } = await prove(DRINKER, { proof: true, threads: 1 });
    expect([saturated, proof]).toEqual([true, expect.stringMatching(/^(cnf|tcf|tff|fof)\(/m)]);
  });

  it("does not wait for `one-variable` where the laws of equality are too many", async () => {
    const facts = Array.from({ length: 60 }, (_, at) => `q(c${at})`);
    const result = await prove(`${facts}, forall x. x = c0 -> q(x) |- ${DRINKER}`, { threads: 1 });
    expect(result).toMatchObject({ engine: "intervals", infiniteModel: { intervals: {} } });
  });

  it("has a degree that the model attains", async () => {
    const result = await prove("forall x. 0.3 < p(x) |- forall x. p(x)", { degree: true, threads: 1 });
    expect(result).toMatchObject({ degree: "3/10", degreeAttained: true, goalValue: "3/10", saturated: true });
  });
});

describe("a theorem that `one-variable` proves", () => {
  it("is shown in its modal reading, and gets a TSTP derivation from another engine", async () => {
    const options = { engine: "one-variable", show: "text", proof: true, premises: "used", threads: 1 } as const;
    const result = await prove("forall x. p(x) -> q(x)\ns\np(a)\n|- exists y. q(y)", options);
    expect(result).toMatchObject({ status: "Theorem", premises: [1, 3] });
    expect(result.shown).toMatch(/read □ as ∀x[^]*□\(p\(x\) → q\(x\)\)/);
    expect(result.proof).toContain("$false");
  });
});
