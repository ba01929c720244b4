import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { generate } from "../../../../bench/families.js";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { Random } from "../../../../src/base/random.js";
import { runNow } from "../../../../src/base/task.js";
import type { CertificateFormulas } from "../../../../src/families/goedel/check/certificate-formulas.js";
import { checkRefutation } from "../../../../src/families/goedel/check/closed-set/refutation.js";
import { CLAIMS, Facts, WorldRules } from "../../../../src/families/goedel/check/closed-set/rules.js";
import { Supposition } from "../../../../src/families/goedel/check/closed-set/supposition.js";
import { engine } from "../../../../src/families/goedel/engines/rgd/engine.js";
import { Kind } from "../../../../src/formula/formulas.js";
import { withPremises } from "../../../../src/formula/problem.js";
import { prove } from "../../../../src/index.js";
import { gdproveIn, scratchFolder } from "../../../support/command.js";
import { problemText } from "../../../support/problems.js";
import { rejectionBy } from "../../../support/rejection.js";
import { runEngine } from "../../../support/run-engine.js";
import { truthTable } from "../../../support/truth-table.js";
import { nearlyDistinct, symmetricProblemText, tallProblemText } from "../engines/rgd/tall-problems.js";

const RUNS = Number(process.env.RUNS ?? 50);
const rejection = rejectionBy(checkRefutation);
const texts = fc.oneof(problemText({ atoms: 3 }), tallProblemText(4), tallProblemText(3), symmetricProblemText);
const logics = fc.constantFrom("gd", "gd", "cpl", "g3", "g4", "g5");
const searches = fc.constantFrom("ranks", "dives");

async function proofOf(text: string, logic: string, only?: string) {
  const outcome = await runEngine(engine, parseProblem(text, logic), {
    wants: { certificate: true },
    settings: { only },
  });
  return outcome.verdict === "proved" ? { lines: outcome.refutation!.lines, premises: outcome.premises! } : undefined;
}

/** Changes one number, or one sign, or drops or moves one line. */
function damaged(lines: string, random: Random): string {
  const list = lines.trimEnd().split("\n");
  const at = random.below(list.length);
  const numbers = [...list[at].matchAll(/-?\d+/g)];
  const way = numbers.length === 0 ? 0 : random.below(5);
  if (way < 2) {
    const taken = list.splice(at, 1);
    list.splice(random.below(list.length + 1), 0, ...taken.slice(way));
  } else {
    const { index, 0: old } = random.pick(numbers);
    const replacement = [-Number(old), Number(old) + random.pick([-1, 1]), random.pick([0, 1.5, "null", '"x"', 1e300])];
    list[at] = list[at].slice(0, index) + replacement[way - 2] + list[at].slice(index + old.length);
  }
  return `${list.join("\n")}\n`;
}

describe("certificates of the kind closed-set", () => {
  it("are written just for theorems, and accepted with the listed premises alone", async () => {
    const words = new Set<string>();
    const property = fc.asyncProperty(texts, logics, searches, async (text, logic, only) => {
      const proof = await proofOf(text, logic, only);
      expect(proof !== undefined).toBe(truthTable(parseProblem(text, logic)).valid);
      if (!proof) return;
      expect(rejection(parseProblem(text, logic), proof.lines)).toBeUndefined();
      expect(rejection(withPremises(parseProblem(text, logic), proof.premises), proof.lines)).toBeUndefined();
      for (const line of proof.lines.trimEnd().split("\n")) words.add(JSON.parse(line)[0]);
    });
    await fc.assert(property, { numRuns: 2 * RUNS });
    expect([...words]).toEqual(expect.arrayContaining(["sequent", "uncovered", "lesson", "worlds", "succ"]));
  });

  it.each([
    ["pigeons", 12, undefined, "count"],
    ["crowded", 15, undefined, "interchangeable"],
    ["cycle", 3000, undefined, "lesson"],
    ["descent", 4, "dives", "lesson"],
    ["least", 8, "ranks", "sequent"],
  ])("cover %s at size %i", async (family, size, only, word) => {
    const { text, logic } = generate(family, size);
    const { lines } = (await proofOf(text, logic ?? "gd", only))!;
    expect(lines).toContain(`["${word}",`);
    expect(rejection(parseProblem(text, logic), lines)).toBeUndefined();
  });

  it("do not rely on what only the circuit knows of the worlds in between", async () => {
    const text = "((p -> p) -> (p -> p)) | ((p -> p) -> ~true) | r";
    expect(rejection(parseProblem(text), (await proofOf(text, "gd", "ranks"))!.lines)).toBeUndefined();
  });

  it("bound the heights of atoms in a finite logic", async () => {
    const rows = Array.from({ length: 6 }, (_, row) => [`a${row}`, `b${row}`]);
    const steps = rows
      .slice(1)
      .map((row, i) => row.map((high) => rows[i].map((low) => `((${high} -> ${low}) -> ${low})`).join(" & ")));
    const text = `${steps.map((step) => step.join(" | ")).join(", ")} |- ${rows.flat().join(" | ")}`;
    const { lines } = (await proofOf(text, "g6", "dives"))!;
    expect(lines).toContain('["reaches",');
    expect(rejection(parseProblem(text, "g6"), lines)).toBeUndefined();
    expect(rejection(parseProblem(text, "g7"), lines)).toMatch(/does not follow/);
  });

  it("are rejected for a non-theorem, whole or damaged", async () => {
    let tried = 0;
    const property = fc.asyncProperty(texts, logics, searches, fc.nat(), async (text, logic, only, seed) => {
      const proof = await proofOf(text, logic, only);
      if (!proof) return;
      const random = new Random(seed);
      const { index, 0: old } = random.pick([...text.matchAll(/->|&|\| |\bp\d?|$/g)]);
      const other = old.startsWith("p") ? "r" : old === "" ? "" : random.pick(["->", "&", "| "]);
      for (const variant of [
        [text, "gd"],
        [text.slice(0, index) + other + text.slice(index + old.length), logic],
      ]) {
        const problem = () => parseProblem(variant[0], variant[1]);
        if (variant[0].includes("<&") || variant[0].includes("<|") || truthTable(problem()).valid) continue;
        tried++;
        expect(rejection(problem(), proof.lines)).toBeDefined();
        for (let i = 0; i < 6; i++) expect(rejection(problem(), damaged(proof.lines, random))).toBeDefined();
      }
    });
    await fc.assert(property, { numRuns: 2 * RUNS });
    expect(tried).toBeGreaterThan(3);
  });

  it("need each sequent, its rank and the bound", async () => {
    const text = nearlyDistinct(5);
    const list = (await proofOf(text, "g4", "ranks"))!.lines.split("\n");
    const rejectionWith = (at: number, line: string) =>
      rejection(parseProblem(text, "g4"), list.with(at, line).join("\n"));
    const sequents = [...list.keys()].filter((at) => list[at].startsWith('["sequent"'));
    expect(sequents.length).toBeGreaterThan(3);
    for (const at of sequents) {
      const [, rank, left] = JSON.parse(list[at]);
      expect(rejectionWith(at, JSON.stringify(["sequent", rank, left.slice(1), []]))).toMatch(/does not follow/);
      expect(rejectionWith(at, list[at].replace(`${rank}`, `${rank + 1}`))).toMatch(/does not follow/);
    }
    expect(rejectionWith(list.indexOf('["worlds",3]'), '["worlds",2]')).toMatch(/too few worlds/);
  });

  it("may order only atoms that are interchangeable, and only once", () => {
    const atoms = ["a", "b", "c"].map((name, i) => `["symbol","${name}","predicate",0]\n["atom",${i}]\n`).join("");
    const reason = (text: string, ...sets: string[]) =>
      rejection(parseProblem(text), atoms + sets.map((set) => `["interchangeable",[${set}]]\n`).join(""));
    expect(reason("a | b | c", "2,3,4")).toMatch(/do not reach/);
    expect(reason("a | b | c", "2,3,4", "4,3")).toMatch(/only different atoms/);
    expect(reason("a & b -> c", "2,3,4")).toMatch(/not interchangeable/);
    expect(reason("(a -> b) | (b -> c) | (c -> a)", "2,3,4")).toMatch(/not interchangeable/);
    expect(reason("b |- a | b", "2,3")).toMatch(/not interchangeable/);
    expect(reason("delta a | b")).toMatch(/speak only of/);
  });

  it.each(['["worlds",9999]', '["interchangeable",[]]', `["sides",[${Array(5000).fill(0)}],[]]\n["sequent",0,[],[]]`])(
    "count the work of a short declaration that takes a long pass, so that limits are kept (%#)",
    (lines) => {
      const workOf = (text: string): number => {
        const budget = new Budget();
        const task = checkRefutation(parseProblem(generate("cycle", 3000).text), text, budget);
        expect(() => runNow(task)).toThrow(/do not reach/);
        return budget.work;
      };
      const again = `\n${lines.split("\n").at(-1)}`;
      expect(workOf(lines + again.repeat(5)) - workOf(lines)).toBeGreaterThan(20_000);
    },
  );

  it("have no rule that denies what is true of a countermodel", () => {
    // The goal fails just in the models below, which have three worlds. An atom's height is its number of worlds.
    const problem = parseProblem("(a -> b) -> b, on |- (a -> b) & (on | c) | a | (a & c -> c & off) & a | ~a", "g4");
    const { formulas } = problem;
    const nodes = Array.from({ length: formulas.count }, (_, node) => node);
    for (const a of nodes.slice()) for (const b of nodes.slice(0, 12)) if (a < 12) nodes.push(formulas.implies(a, b));
    const table = { formula: (position: unknown) => position } as CertificateFormulas;
    const random = new Random(1);
    for (let round = 0; round < 30 * RUNS; round++) {
      const supposition = new Supposition(problem, table, new Budget());
      const sides = [0, 1].map(() => [random.pick(nodes), random.pick(nodes)]);
      supposition.declare(["sides", ...sides]);
      for (const rank of [0, 1])
        supposition.declare(["sequent", rank, ...sides.map((side) => side.slice(random.below(3)))]);
      const heights: number[] = [];
      for (let node = 0; node < formulas.count; node++) {
        const parts = formulas.args(node).map((part) => heights[part]);
        const kind = formulas.kind(node);
        if (kind === Kind.Constant) heights.push(3 * node);
        else if (kind === Kind.Implies) heights.push(parts[0] <= parts[1] ? 3 : parts[1]);
        else if (kind !== Kind.Atom) heights.push((kind === Kind.And ? Math.min : Math.max)(...parts));
        else
          heights.push(
            { a: 2, b: random.below(2), on: 3, off: 0 }[formulas.symbols.name(formulas.label(node))] ?? random.below(4),
          );
      }
      expect(heights[supposition.conclusion]).toBe(2);
      const covers = (world: number, at: number): boolean => {
        const { rank, mustForce, mustRefute } = supposition.sequents[at];
        return (
          rank <= world &&
          [...mustForce].every((f) => heights[f] > world) &&
          [...mustRefute].every((f) => heights[f] <= world)
        );
      };
      const child = [0, 1].find((world) => !covers(world, 0) && !covers(world, 1)) ?? 2;
      const facts = new Facts();
      [child - 1, child, 1, 2].forEach((world, claim) =>
        heights.forEach((height, node) => facts.add(CLAIMS[claim], node, height > world)),
      );
      for (const at of [0, 1]) facts.add("covers", at, covers(child - 1, at));
      for (const height of [0, 1, 2, 3]) facts.add("at-height", height, child >= height);
      const rules = new WorldRules(formulas, supposition);
      const row = Array.from({ length: 1 + random.below(4) }, () => random.pick(nodes.slice(0, 14)));
      for (const formula of row) {
        const height = random.below(5);
        facts.marks.push({ formula, height, isReached: heights[formula] >= height });
      }
      const refuting = ["countermodel", "closure", "choice", "persistence", "succ", "covered", "height"].filter(
        (rule) => rules.refutes(rule, facts, [random.pick(nodes)]),
      );
      if (rules.refutes("lesson", facts, row) || rules.refutes("lesson", facts, [...row, row[0]]))
        refuting.push("lesson");
      if (supposition.sequents.some((sequent) => rules.uncovered(facts, sequent))) refuting.push("uncovered");
      expect(refuting).toEqual([]);
    }
  });

  it("are shown as sequents or lessons, and cut where they are long", async () => {
    const shown = async (text: string, logic = "gd") =>
      (await prove(text, { engine: "rgd", logic, show: "text" })).shown;
    expect(await shown("p | (p -> q) | (q -> r) | ~r", "g4")).toMatch(/p, q, r ⇏₀ .*Ax[^]*⇏₁ .*Succ[^]*up to rank 2/);
    expect(await shown(generate("cycle", 3000).text)).toMatch(/more\).*lesson/);
  });

  it("are shown in LaTeX without a sign that it lacks", async () => {
    const { shown } = await prove("(p -> q) | (q -> p)", { engine: "rgd", show: "latex" });
    expect(shown).toContain("\\Gamma  \\nRightarrow {}_{");
    expect(shown).not.toContain("U+");
  });

  it("come from the command, which also checks them", async () => {
    const folder = scratchFolder({ "a.gd": "p | (p -> q) | (q -> r) | ~r" });
    await gdproveIn(folder, "a.gd", "--engine", "rgd", "--logic", "g4", "--certificate", "a.cert");
    expect(readFileSync(join(folder, "a.cert"), "utf8")).toContain('"kind":"closed-set"');
    expect((await gdproveIn(folder, "check", "a.gd", "a.cert", "--logic", "g4")).code).toBe(0);
  });
});
