import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { MODAL_LOGICS } from "../../src/families/goedel/logics.js";
import { prove, type Options } from "../../src/index.js";
import { answerQuestions } from "../../src/library/answer.js";
import { openTheory, type Theory } from "../../src/library/theory.js";
import { languageOf, modalText } from "../support/modal.js";
import { formulaText, problemText } from "../support/problems.js";
import { withRun } from "../support/with-run.js";

const FORMS = ["text", "dot", "svg", "latex", "latex-fragment"] as const;

async function proofOf(text: string, options: Options = {}): Promise<string> {
  const { status, shown, reason } = await prove(text, { show: "text", threads: 1, ...options });
  expect([status, reason]).toEqual([expect.stringMatching(/^(Theorem|Unsatisfiable)$/), undefined]);
  return shown!;
}

interface Line {
  /** In the native syntax, with abbreviations spelled out. */
  claim: string;
  rule: string;
  parents: number[];
  depth: number;
}

/** Reads the text back, as its reader would. */
function linesIn(shown: string): Line[] {
  const table = (/\nAbbreviations:\n(.*?)\n\n/s.exec(shown)?.[1] ?? "").replace(/\n {4,}/g, " ");
  const names = new Map([...table.matchAll(/^ {2}(F\d+) +(.*)$/gm)].map(([, name, formula]) => [name, formula]));
  const spelled = (text: string): string => text.replace(/F\d+/g, (name) => `(${spelled(names.get(name)!)})`);
  return [...shown.matchAll(/^ {2}\(\d+\) +((?:│ )*)(.*?) {2,}(.*?)(?: \(([\d, ]+)\))?(?: {2}.*)?$/gm)].map(
    ([, bars, claim, rule, parents]) => ({
      claim: claim === "contradiction" ? "false" : spelled(claim.replace(/ = ([01])(?= \||$)/g, " == $1")),
      rule,
      parents: parents?.split(", ").map((number) => Number(number) - 1) ?? [],
      depth: bars.length / 2,
    }),
  );
}

/** These change the world or the countermodel, or name new constants, so they are no consequences. */
const NO_CONSEQUENCES = ["suppose", "successor", "antecedent", "symmetry"];

/** Each line follows from just the lines that it cites, which are in scope, and the legend has just the rules in use. */
async function expectSound(text: string, shown: string, logic: string): Promise<void> {
  const lines = linesIn(shown);
  const [premises, goal] = text.includes("|-") ? text.split("|-") : ["", text];
  const values = /There are (\d+) evenly spaced/.exec(shown)?.[1];
  const stepLogic = values && logic !== "k" ? `g${values}` : logic;
  expect(lines.at(-1)).toMatchObject({ claim: "false", depth: 0 });
  for (const [at, { claim, rule, parents, depth }] of lines.entries()) {
    const closesBlock = rule === "discharge" || rule === "modal lemma";
    let given = parents.map((parent) => lines[parent].claim);
    if (rule === "premise") given = premises.trim() ? [premises] : [];
    if (rule === "goal") given = [`(${goal.trim() || "false"}) < 1`];
    if (closesBlock) {
      expect(given.pop()).toBe("false");
      given = [`~(${given.join(" & ")})`];
    }
    for (const parent of parents) {
      const least = Math.min(...lines.slice(parent, at).map((line) => line.depth), depth + Number(closesBlock));
      expect([parent < at, lines[parent].depth], shown).toEqual([true, Math.min(least, lines[parent].depth)]);
    }
    expect(at === lines.length - 1 || lines.some((line) => line.parents.includes(at)), shown).toBe(true);
    if (NO_CONSEQUENCES.includes(rule)) continue;
    const { status } = await prove(`${given.join(", ")} |- ${claim}`, { logic: stepLogic, threads: 1 });
    expect(status, `line ${at + 1} of ${text}\n${shown}`).toBe("Theorem");
  }
  const explained = [...shown.split("\nNotation:\n")[1].matchAll(/^ {2}([a-z].*?) {2}/gm)].map(([, rule]) => rule);
  expect(new Set(explained)).toEqual(new Set(lines.flatMap(({ rule }) => rule.split(", "))));
}

/** Checks the proofs of those texts that are theorems, and returns the rules that they used. */
async function checkTheorems(texts: fc.Arbitrary<string>, logic: string, numRuns: number): Promise<Set<string>> {
  const rules = new Set<string>();
  const property = fc.asyncProperty(texts, async (text) => {
    const { model, shown = "" } = await prove(text, { logic, show: "text", threads: 1 });
    if (model) return;
    expect(shown).toMatch(/^Proof by /);
    if (shown.startsWith("Proof by contradiction")) await expectSound(text, shown, logic);
    for (const { rule } of linesIn(shown)) rules.add(rule);
  });
  await fc.assert(property, { numRuns });
  return rules;
}

describe("each line of a shown proof follows from those that it cites", () => {
  const rich = { crisp: true, inv: true, constants: ["1/2", "1/4"] };

  it.each(["gd", "g5"])("in %s", async (logic) => {
    expect(await checkTheorems(problemText(rich), logic, 100)).toContain("def. →");
  });

  it("without constants, and with definitions", async () => {
    const part = formulaText({ depth: 3 });
    const texts = fc
      .tuple(part, part, part)
      .map(([a, b, c]) => `s <-> ${a}, t <-> (s & ${b}), delta ${c} |- t -> ${a}`);
    expect(await checkTheorems(texts, "gd", 30)).toContain("replacement");
    await checkTheorems(problemText({ crisp: true, atoms: 4 }), "g3", 60);
  });

  it.each(MODAL_LOGICS)("in %s", async (logic) => {
    const part = modalText({ ...languageOf(logic, logic !== "k"), depth: 2 });
    const texts = fc
      .tuple(part, part, fc.constantFrom("box", "dia"))
      .map(([a, b, modality]) => `box (${a} -> ${b}) |- ${modality} ${a} -> ${modality} ${b}`);
    expect(await checkTheorems(texts, logic, 12)).toContain("modal lemma");
  });
});

describe("a theorem has a proof", () => {
  it.each([
    ["(p -> q) | (q -> p)", {}, "cycle"],
    ["(p -> q) | (q -> p)", { engine: "rgd" }, "sequent"],
    ["p, ~p |-", { engine: "layers" }, "cycle"],
    ["0.7 -> rain, rain -> wet |- 0.5 -> wet", {}, "contradiction"],
    ["box (p & q) -> box p", { logic: "gk" }, "successor"],
    ["(forall x. p(x)) -> exists x. p(x)", { engine: "instances" }, "instance"],
    ["a = b, p(a) |- p(b)", { engine: "instances" }, "equality"],
    ["(forall x. p(x)) -> exists x. p(x)", { engine: "hyperres" }, "translation"],
  ])("in each form: %s with %o", async (text, options, word) => {
    for (const show of FORMS) expect(await proofOf(text, { ...options, show })).toContain(word);
  });

  it("when the named engine's own is too large for the form", async () => {
    const text = `${Array.from({ length: 120 }, (_, i) => `p${i} -> p${i + 1}`).join(", ")} |- p0 -> p120`;
    const dot = await proofOf(text, { engine: "graph", show: "dot" });
    expect(dot).toContain("too large to show");
    expect(dot).toContain("Proof by contradiction");
  });

  it("from an open theory, with only the premises that it needs", async () => {
    const theory = (await openTheory({ text: "0.7 -> rain, snow -> cold, rain -> wet" }, {})) as Theory;
    const { shown } = await theory.ask("0.5 -> wet", { show: "text" });
    expect(shown).toContain("7/10 ≤ rain ≤ wet < 1/2");
    expect(shown).not.toContain("snow");
  });

  it("that names long formulas, by names that the problem does not use", async () => {
    const long = Array.from({ length: 30 }, (_, i) => `p${i}`).join(" & ");
    expect(await proofOf(`delta (${long}) -> F1 | p7`)).toMatch(/Abbreviations:\n {2}F1F +p0 ∧ p1 ∧/);
  });

  it("that is cut where it is too long, and says so", async () => {
    const text = `0.5 -> p0, ${Array.from({ length: 400 }, (_, i) => `p${i} -> p${i + 1}`).join(", ")} |- 0.5 -> p400`;
    expect(await proofOf(text, { show: "latex" })).toMatch(/Only the first 300 of \d+ lines are shown/);
    expect(await proofOf(text)).toContain("contradiction  ");
  });

  it.each([
    ["cdcl", "", "def. →"],
    ["chaining", "(a)", "translation"],
  ])("whose beginning shows reasoning, though %s needs hundreds of premises", async (engine, args, rule) => {
    const rules = Array.from({ length: 350 }, (_, i) => `p${i}${args} -> p${i + 1}${args}`);
    const dot = await proofOf(`${rules.join(", ")} |- p0${args} -> p350${args}`, { engine, show: "dot" });
    expect(dot).toContain("Only the first 300");
    expect(dot.split(`>${rule} (`).length).toBeGreaterThan(50);
  });

  it.each(["gd", "gkc"])("whose blocks stay whole when it is long, in %s", async (logic) => {
    const box = logic === "gd" ? "" : "box ";
    const rules = Array.from(
      { length: 14 },
      (_, i) => `${box}(p${i} -> q${i} | p${i + 1}), ${box}(q${i} -> p${i + 1})`,
    );
    const text = `${rules.join(", ")} |- delta ${box}p0 -> ${box}p14`;
    const shown = await proofOf(text, { logic });
    expect(linesIn(shown).length).toBeGreaterThan(60);
    await expectSound(text, shown, logic);
  });

  it("that names each definition that a line uses", async () => {
    const lines = linesIn(await proofOf("delta p | ~delta p"));
    expect(lines).toContainEqual(expect.objectContaining({ claim: "p < 1", rule: "def. ∨, def. Δ" }));
    expect(lines).toContainEqual(expect.objectContaining({ claim: "0 < Δp", rule: "def. ∨, def. ¬" }));
  });

  it("that states the parts of a failing goal one by one", async () => {
    const goal = "(forall x. p(x) -> q(x)) -> (exists x. p(x)) -> exists x. q(x)";
    const parts = linesIn(await proofOf(goal, { engine: "instances" })).filter(({ rule }) => rule === "failing goal");
    expect(parts.map(({ claim }) => claim).sort()).toEqual([
      "(∀x. p(x) → q(x)) == 1",
      "(∃x. p(x)) == 1",
      "(∃x. q(x)) < 1",
    ]);
  });

  it("whose premises' names stay text in LaTeX", async () => {
    const text = "fof('x = y z', axiom, ![X]: p(X)). fof(g, conjecture, p(a)).";
    expect(await proofOf(text, { show: "latex" })).toContain("\\quad x = y z");
  });

  it("but no TSTP derivation in a modal logic, and says so", async () => {
    const { proof, reason } = await prove("box (p & q) -> box p", { logic: "gk", proof: true });
    expect([proof, reason]).toEqual([undefined, expect.stringContaining("no TSTP derivation")]);
  });

  it("as a LaTeX fragment that names its packages", async () => {
    const fragment = await proofOf("(p -> q) | (q -> p)", { show: "latex-fragment" });
    expect(fragment).toMatch(/^% Needs \\usepackage\{amsmath,amssymb,graphicx,longtable,bussproofs\}\n/);
    expect(fragment).not.toMatch(/documentclass|begin\{document|section/);
  });
});

it("keeps the verdict wherever a limit stops the proof", async () => {
  class StoppingBudget extends Budget {
    polls = 0;
    constructor(private readonly last: number) {
      super();
    }
    override due(): boolean {
      if (++this.polls >= this.last) throw new Stopped("Timeout");
      return false;
    }
  }
  const answer = (budget: Budget, options: Options) =>
    withRun((run) => answerQuestions(parseProblem("box (p & q) -> box p", "gk"), options, run), { budget });
  const [search, whole] = [new StoppingBudget(Infinity), new StoppingBudget(Infinity)];
  await answer(search, {});
  await answer(whole, { show: "text" });
  expect(whole.polls).toBeGreaterThan(search.polls);
  for (let last = search.polls + 1; last <= whole.polls; last += 7) {
    const result = await answer(new StoppingBudget(last), { show: "text" });
    expect(result).toMatchObject({ status: "Theorem", reason: "the picture is missing: Timeout" });
  }
});
