import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { check, prove } from "../../../src/index.js";
import { Theory, openTheory } from "../../../src/library/theory.js";
import { LUKASIEWICZ, RandomLogic } from "./support.js";

const mccarthy = { logic: "mccarthy" };

describe("deciding", () => {
  it.each([
    ["p | q |- q | p", "CounterSatisfiable"],
    ["p & q |- q & p", "Theorem"],
    ["~(p & q) |- ~(q & p)", "CounterSatisfiable"],
    ["~(p & q) |- ~p | ~q", "Theorem"],
    ["p and not p |-", "Unsatisfiable"],
    ["|-", "Satisfiable"],
  ])("mccarthy: %s is %s", async (problem, status) => {
    expect(await prove(problem, mccarthy)).toMatchObject({ status, logic: "mccarthy", engine: "signed" });
  });

  it("names the value of every atom", async () => {
    const { model, goalValue } = await prove("__proto__ | 'a b' |- 'a b' | __proto__", mccarthy);
    expect([JSON.stringify(model), goalValue]).toEqual([`{"values":{"__proto__":"t","'a b'":"e"}}`, "e"]);
  });

  it("agrees with brute force on random tables, and each certificate is accepted", async () => {
    const random = new Random(1);
    let theorems = 0;
    for (let round = 0; round < 60; round++) {
      const logic = new RandomLogic(random);
      const tables = logic.text;
      for (let count = 0; count < 8; count++) {
        const { text, isValid, isRefutedBy } = logic.problem();
        const { status, model, certificate = "" } = await prove(text, { tables, certificate: true, seed: count % 2 });
        expect(status, `${tables}\n${text}`).toMatch(isValid ? /^(Theorem|Unsatisfiable)$/ : /Satisfiable$/);
        expect(model && isRefutedBy(model.values)).toBe(isValid ? undefined : true);
        expect(await check(text, certificate, { tables })).toEqual({ accepted: true, status });
        theorems += Number(isValid);
      }
    }
    expect(theorems).toBeGreaterThan(100);
    expect(theorems).toBeLessThan(380);
  });

  it("uses the last of 32 values", async () => {
    const values = [...Array(32).keys()];
    const tables = `values ${values.join(" ")}\ndesignated 31\nnext ${values.map((value) => (value + 1) % 32).join(" ")}`;
    const theorem = `p |- ${"next(".repeat(32)}p${")".repeat(32)}`;
    const { certificate = "" } = await prove(theorem, { tables, certificate: true });
    expect(await check(theorem, certificate, { tables })).toEqual({ accepted: true, status: "Theorem" });
    expect((await prove("next(p) |- p", { tables })).model).toEqual({ values: { p: "30" } });
  });

  it("certifies a proof that takes many conflicts", async () => {
    const [pigeons, holes] = [[...Array(8).keys()], [...Array(7).keys()]];
    const problem = `${[
      ...pigeons.map((i) => holes.map((hole) => `p${i}_${hole}`).join(" | ")),
      ...holes.flatMap((h) => pigeons.flatMap((i) => pigeons.slice(0, i).map((j) => `~p${i}_${h} | ~p${j}_${h}`))),
    ].join("\n")} |-`;
    const { certificate = "", stats } = await prove(problem, { tables: LUKASIEWICZ, certificate: true });
    expect(stats?.conflicts).toBeGreaterThan(1000);
    expect(await check(problem, certificate, { tables: LUKASIEWICZ })).toMatchObject({ accepted: true });
  });

  it("takes thousands of atoms", async () => {
    const chain = Array.from({ length: 3000 }, (_, i) => `~p${i} | p${i + 1}`).join("\n");
    expect((await prove(`p0\n${chain} |- p3000`, mccarthy)).status).toBe("Theorem");
    expect(Object.keys((await prove(`${chain} |- p3000`, mccarthy)).model?.values ?? {})).toHaveLength(3001);
  });

  it("lists the premises of a proof", async () => {
    const result = await prove("r\np\n~r | s\n~p | q\n|- q", { ...mccarthy, premises: "minimal" });
    expect(result).toMatchObject({ premises: [2, 4], premisesMinimal: true });
  });

  it("answers goals about an open theory", async () => {
    const theory = (await openTheory({ text: "p, p -> q" }, { tables: LUKASIEWICZ })) as Theory;
    expect(theory).toBeInstanceOf(Theory);
    expect((await theory.ask("r | ~r", {})).model).toEqual({ values: { p: "1", q: "1", r: "1/2" } });
    expect((await theory.ask("q <-> p", {})).status).toBe("Inappropriate");
    const { status, shown } = await theory.ask("q | (a & b & c & d)", { show: "text" });
    expect([status, shown]).toEqual(["Theorem", expect.stringContaining("{1}:(p → q)")]);
  });
});

describe("what has no meaning", () => {
  it.each([
    ["p -> p", {}],
    ["forall x. p(x)", {}],
    ["a = a", {}],
    ["box p", {}],
    ["0.5 | p", {}],
    ["min(p, q) |- p", {}],
    ["fof(a, conjecture, p | ~p).", {}],
    ["fof(a, conjecture, p).", {}],
    ["p cnf 1 1\n1 0", {}],
    ["p", { least: true }],
    ["p", { degree: true }],
    ["p", { proof: true }],
    ["p", { engine: "cdcl" }],
    ["p", { logic: "gd", engine: "signed" }],
  ])("%s with %j is Inappropriate", async (problem, options) => {
    expect((await prove(problem, { ...mccarthy, ...options })).status).toBe("Inappropriate");
  });

  it("never takes the logic's own word for a sign", async () => {
    const tables = "values t f\ndesignated t\n~ f t\nnot t f\n& t f f f";
    expect((await prove("not(p) & q |- p", { tables })).status).toBe("Theorem");
    expect((await prove("not(p) && q |- p", { tables })).status).toBe("SyntaxError");
  });

  it("recommends no sign that the logic lacks", async () => {
    expect((await prove("top & T & p |- p", { ...mccarthy, strict: true })).status).toBe("Theorem");
  });
});

describe("showing", () => {
  const shown = async (problem: string): Promise<string> =>
    ((await prove(problem, { ...mccarthy, show: "text" })).shown ?? "").replace(/ +/g, " ");

  it("gives a model's subformulas their values", async () => {
    expect(await shown("p | q |- q | p")).toContain(" q ∨ p e goal\n q e\n p t\n p ∨ q t premise 1\n");
  });

  it("gives a small theorem its truth table", async () => {
    expect(await shown("~~p |- p")).toContain(
      " p ¬¬p\n t t the goal holds\n f f premise 1 fails\n e e premise 1 fails",
    );
  });

  it("gives a larger theorem its refutation, and defines long formulas", async () => {
    const text = await shown(`${Array.from({ length: 12 }, (_, i) => `a${i}`).join(" & ")} |- a0`);
    expect(text).toMatch(/\{f, e\}:a0 goal\n.*contradiction resolve.*#1 & #2, a11\n/s);
  });
});
