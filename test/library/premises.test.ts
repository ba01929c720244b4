import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { premisesLines } from "../../src/cli/premises-text.js";
import { findDegree } from "../../src/families/goedel/questions/degree.js";
import { prove } from "../../src/index.js";
import { addPremises } from "../../src/library/premises.js";
import { isProved, type Result } from "../../src/library/result.js";
import { decide } from "../../src/portfolio/decide.js";
import { formulaText } from "../support/problems.js";
import { withRun } from "../support/with-run.js";

function listed(text: string, premises: "used" | "minimal", engine = "auto"): Promise<Result> {
  const problem = parseProblem(text);
  return withRun(
    function* (run) {
      const { outcome } = yield* decide(problem, run);
      if (outcome.verdict !== "proved") return { status: "CounterSatisfiable" };
      const result: Result = { status: "Theorem" };
      yield* addPremises(problem, outcome, { premises }, result, run);
      return result;
    },
    { engine, wants: { certificate: true } },
  );
}

const positionsIn = ({ premisePlaces = [] }: Result) => premisePlaces.map(({ position }) => position);

describe("distinct objects", () => {
  it.each(["auto", "instances", "chaining", "hyperres"])(
    "keep the premises that name them, with %s",
    async (engine) => {
      for (const premises of ["used", "minimal"] as const) {
        expect(positionsIn(await listed("p(1), p(2), q |- exists x y. x != y", premises, engine))).toEqual([1, 2]);
        expect(positionsIn(await listed('forall x y. x = y; q; p("a\\"b"); p(2) |-', premises, engine))).toEqual([
          1, 3, 4,
        ]);
      }
    },
  );

  it("do not keep a premise where the proof has no use for them", async () => {
    expect(positionsIn(await listed("p(1), p(2), a = b |- b = a", "used"))).toEqual([3]);
  });

  it("in the goal bear on whether the degree is attained", async () => {
    const attained = async (text: string) =>
      (await withRun((run) => findDegree(parseProblem(text), run))).degreeAttained;
    expect(await attained("forall x y. x = y |- 1 = 2")).toBe(false);
    expect(await attained("forall x y. x = y |- p(1) -> p(2)")).toBe(false);
    expect(await attained("forall x y. x = y |- 1 = a")).toBe(true);
  });
});

describe("the listed premises prove the goal alone, and no fewer do when they are minimal", () => {
  const withObjects = {
    premise: fc.constantFrom(
      ...["p(1)", "p(2)", 'q("c")', "p(a) | q(3)", "a = 1", "a = 2 | b = 3", "a = b", "~q(2)", "r"],
      ...["(forall x y. x = y)", "(forall x. x = a | x = b)", "(forall x. p(x) -> x = a)"],
    ),
    goal: fc.constantFrom("", "(exists x y. x != y)", "~~(exists x. x != a)", "a != 2", "p(a)", "r | q(1)"),
    runs: 40,
  };
  const graded = formulaText({ crisp: true, inv: true, constants: ["1/3"], depth: 2 });
  const ground = formulaText({ depth: 2 }).map((text) => text.replace(/\b[pqr]\b/g, "s(f($&))"));
  it.each([
    ["with distinct objects", withObjects],
    ["with constants", { premise: graded, goal: graded, runs: 80 }],
    ["with ground terms", { premise: ground, goal: ground, runs: 80 }],
  ])("%s", async (_, { premise, goal, runs }) => {
    let theorems = 0;
    const property = fc.asyncProperty(fc.array(premise, { minLength: 3, maxLength: 6 }), goal, async (texts, goal) => {
      const follows = async (positions: number[]) => {
        const text = `${["true", ...positions.map((position) => texts[position - 1])].join(", ")} |- ${goal}`;
        return isProved((await prove(text, { threads: 1 })).status);
      };
      for (const premises of ["used", "minimal"] as const) {
        const result = await listed(`${texts.join(", ")} |- ${goal}`, premises);
        if (result.status !== "Theorem") return;
        const positions = positionsIn(result);
        expect(await follows(positions)).toBe(true);
        for (const dropped of result.premisesMinimal ? positions : [])
          expect(await follows(positions.filter((position) => position !== dropped))).toBe(false);
      }
      theorems++;
    });
    await fc.assert(property, { numRuns: runs });
    expect(theorems).toBeGreaterThan(5);
  });
});

describe("each premise is identified", () => {
  it("by its column where several share a line", async () => {
    const text = "größe, r; größe → q\r\n  q -> s\n|- s";
    const result = await listed(text, "minimal");
    expect(result.premises).toEqual([1, 2]);
    expect(result.premisePlaces).toEqual([
      { position: 1, line: 1, column: 1 },
      { position: 3, line: 1, column: 11 },
      { position: 4, line: 2, column: 3 },
    ]);
    expect(premisesLines(parseProblem(text), result)).toEqual([
      "A minimal set of premises: line 1 column 1, line 1 column 11, line 2.",
    ]);
  });

  it("by its position where several share a name", async () => {
    const text = "fof(a, axiom, r). fof(a, axiom, p). fof(b, axiom, p => q). fof(c, conjecture, q).";
    expect(premisesLines(parseProblem(text), await listed(text, "used"))).toEqual(["Premises used: a (premise 2), b."]);
  });
});
