import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { runNow } from "../../../../../src/base/task.js";
import { engine as decompose } from "../../../../../src/families/goedel/engines/readable/decompose.js";
import { engine as graph } from "../../../../../src/families/goedel/engines/readable/graph.js";
import { Hypersequents } from "../../../../../src/families/goedel/engines/readable/hypersequents.js";
import { Tableau } from "../../../../../src/families/goedel/engines/readable/tableau.js";
import { conclusionOf } from "../../../../../src/formula/problem.js";
import type { Diagram } from "../../../../../src/kernel/exhibit.js";
import { sectionsOf } from "../../../../../src/render/sections.js";
import { problemText } from "../../../../support/problems.js";
import { runEngine } from "../../../../support/run-engine.js";
import { truthTable } from "../../../../support/truth-table.js";

const logics = fc.constantFrom("gd", "gd", "cpl", "ht", "g4", "gd3");
const problems = problemText({ atoms: 4, depth: 3 });
const wants = { exhibit: true };
const derivationsOf = async (text: string, logic = "gd") =>
  sectionsOf(await exhibitOf(decompose, text, logic)).filter((section) => section.kind === "derivation");

const exhibitOf = async (engine, text: string, logic = "gd") =>
  ((await runEngine(engine, parseProblem(text, logic), { wants })) as { exhibit: unknown }).exhibit;

describe.each([
  ["decompose", decompose],
  ["graph", graph],
])("%s", (name, engine) => {
  it("agrees with truth tables", async () => {
    await fc.assert(
      fc.asyncProperty(problems, logics, fc.boolean(), async (text, logic, exhibit) => {
        const problem = parseProblem(text, logic);
        const truth = truthTable(problem);
        const outcome = await runEngine(engine, problem, { wants: { exhibit } });
        expect(outcome.verdict).toBe(truth.valid ? "proved" : "model");
        if (name === "graph" && outcome.verdict === "model")
          expect(outcome.model.worlds).toHaveLength(truth.leastWorlds);
        if (outcome.verdict !== "proved" || !outcome.premises) return;
        const premises = outcome.premises.map((position) => problem.premises[position]);
        expect(truthTable({ ...problem, premises }).valid).toBe(true);
      }),
      { numRuns: 400 },
    );
  });

  it.each([2, 3, 4, 5, 6])("needs %i + 1 values to refute a descending chain", async (length) => {
    const text = ["p0", ...Array.from({ length: length - 1 }, (_, i) => `(p${i} -> p${i + 1})`)].join(" | ");
    expect((await runEngine(engine, parseProblem(text, `g${length}`))).verdict).toBe("proved");
    expect((await runEngine(engine, parseProblem(text, `g${length + 1}`))).verdict).toBe("model");
  });

  it.each(["delta p", "p < q", "0.5", "inv p", "forall x. p(x)", "a = b"])("refuses %s", (text) => {
    expect(engine.refusal(parseProblem(text))).toContain("has no rules for");
  });

  it("summarises a long proof, and does not recurse", async () => {
    const depth = 20000;
    const nested = Array.from({ length: depth }, (_, i) => `(q${i} & `).join("") + "p" + ")".repeat(depth);
    expect(JSON.stringify(await exhibitOf(engine, `${nested} |- p`))).toContain("too large");
  });
});

describe("GLC*", () => {
  it("agrees with truth tables", () => {
    fc.assert(
      fc.property(problemText({ depth: 3 }), logics, (text, logic) => {
        const problem = parseProblem(text, logic);
        const calculus = new Hypersequents(problem.formulas);
        const root = calculus.component(problem.premises, conclusionOf(problem));
        const verdict = runNow(new Tableau(calculus, problem, false, new Budget()).decide(root, 20000));
        fc.pre(verdict !== undefined);
        expect(verdict!.isClosed).toBe(truthTable(problem).valid);
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ["p | ~p", "g2", "⊥ < p < ⊤"],
    ["p | (p -> q) | ~q", "g3", "⊥ < q < p < ⊤"],
  ])("closes %s in %s by the bound below ⊤", async (text, logic, chain) => {
    const [, proof] = await derivationsOf(text, logic);
    expect(proof.steps[0]).toMatchObject({ rule: "chain", note: chain });
  });
});

describe("exhibits", () => {
  it("show only lines that are valid by themselves in a closed tree", async () => {
    await fc.assert(
      fc.asyncProperty(problemText({ depth: 2 }), logics, async (text, logic) => {
        fc.pre(truthTable(parseProblem(text, logic)).valid);
        const [tree, proof] = await derivationsOf(text, logic);
        for (const { conclusion } of tree.steps) {
          const disjuncts = conclusion
            .split(", ")
            .map((item) => `${item[0] === "F" ? "~" : ""}delta (${item.slice(2)})`);
          expect(truthTable(parseProblem(disjuncts.join(" | "), logic)).valid).toBe(true);
        }
        for (const { conclusion } of proof.steps) {
          const components = conclusion.split(" | ").map((each) => each.replace(/^⇒/, "⊤ ⇒"));
          const disjuncts = components.map((each) => `((${each.replaceAll(", ", ") & (").replace("⇒", ") -> (")}))`);
          expect(truthTable(parseProblem(disjuncts.join(" | "), logic)).valid).toBe(true);
        }
      }),
      { numRuns: 100 },
    );
  });

  it("show the open leaf of Peirce's law", async () => {
    const [{ steps }] = await derivationsOf("((p -> q) -> p) -> p");
    expect(steps.find(({ rule }) => rule === "open")).toMatchObject({
      conclusion: "T p, T p → q, F q → p",
      note: "⊥ = q < p < ⊤",
    });
  });

  it("put an instance in rows where red arrows climb and green ones never descend", async () => {
    const { nodes, arrows, rows } = (await exhibitOf(graph, "p | (p -> q) | ~q")) as Diagram;
    expect(rows).toEqual(["0", "1/3", "2/3", "1"]);
    for (const { from, to, colour } of arrows) {
      expect(nodes[to].row! - nodes[from].row!).toBeGreaterThanOrEqual(colour === "red" ? 1 : 0);
    }
    expect(arrows.filter(({ isMarked, colour }) => isMarked && colour === "red")).toHaveLength(3);
  });

  it("list cycles whose clauses contradict each other", async () => {
    const { legend } = (await exhibitOf(graph, "(p -> q) | (q -> p)")) as Diagram;
    const clauses = legend.filter(([words]) => words === "Its clause:").map(([, clause]) => clause);
    expect(clauses).toHaveLength(3);
    expect(truthTable(parseProblem(`${clauses.join(", ")} |-`, "cpl")).valid).toBe(true);
  });
});
