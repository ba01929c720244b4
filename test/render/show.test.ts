import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { engine as decompose } from "../../src/families/goedel/engines/readable/decompose.js";
import { engine as graph } from "../../src/families/goedel/engines/readable/graph.js";
import { describeModel } from "../../src/families/goedel/view/model-text.js";
import { quoted } from "../../src/formula/symbols.js";
import type { Derivation } from "../../src/kernel/exhibit.js";
import type { Model } from "../../src/kernel/model.js";
import { latexMath, latexText } from "../../src/render/escape.js";
import { toSvg } from "../../src/render/graphviz.js";
import { runEngine } from "../support/run-engine.js";
import { show } from "../support/shown.js";

const FORMS = ["text", "dot", "svg", "latex"] as const;
const peirce = parseProblem("((p -> q) -> p) -> p");
const peirceModel: Model = { values: { p: "1/2", q: "0" }, worlds: [[], ["p"]], least: true };

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };
const textsOf = (svg: string): string[] =>
  [...svg.matchAll(/<text [^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text.replace(/&(#?)(\w+);/g, (_, hash, name) => (hash ? String.fromCharCode(Number(name)) : ENTITIES[name])),
  );

describe("the account of a model", () => {
  it("gives the worlds, the values and the goal's value", () => {
    expect(describeModel(peirce, peirceModel, "1/2").split("\n")).toEqual([
      "Countermodel with 2 worlds, the fewest possible.",
      "Worlds, root first, with the atoms that become true there:",
      "  w0: (none)",
      "  w1: p",
      "Values:",
      "  p = 1/2",
      "  q = 0",
      "The goal has the value 1/2.",
    ]);
  });

  it("fills in the entries that a first-order model leaves out", () => {
    const model = { domain: ["e0", "e1"], values: { "r(e0,e1)": "1/2" }, functions: { "f(e0)": "e1" } };
    const text = describeModel(parseProblem("r(c, f(c)) & c = c"), model, "1/2");
    expect(text).toContain("  c  =  e0");
    expect(text).toContain("  f(x)  e1  e0");
    expect(text).toContain("r(x, y), with x down and y across:\n      e0  e1\n  e0  0   1/2\n  e1  0   0");
    expect(text).toContain("x = y, with x down and y across:\n      e0  e1\n  e0  1   0\n  e1  0   1");
  });

  it("is complete and linear for a large model, even beside one huge name", () => {
    const atoms = ["a".repeat(50_000), ...Array.from({ length: 100_000 }, (_, i) => `p${i}`)];
    const model = { values: Object.fromEntries(atoms.map((atom) => [atom, "1"])), worlds: [atoms] };
    const text = describeModel(peirce, model, "0");
    expect(text.match(/p\d+/g)).toHaveLength(200_000);
    expect(text.length).toBeLessThan(3_000_000);
  });
});

describe("show", () => {
  it("gives each subformula its value and its worlds", async () => {
    const text = await show("text", peirce, { model: peirceModel });
    expect(text).toMatch(/\(\(p → q\) → p\) → p +1\/2 +· +● +goal\n +\(p → q\) → p +1 +● +●\n +p → q +0 +· +·/);
  });

  it("evaluates closed subformulas in a first-order model", async () => {
    const model = { domain: ["e0", "e1"], values: { "p(e0)": "1", "p(e1)": "1/3" } };
    const text = await show("text", parseProblem("(exists x. p(x)) -> (forall x. p(x))"), { model });
    expect(text).toMatch(/\n +∃x\. p\(x\) +1\n +∀x\. p\(x\) +1\/3\n/);
  });

  describe.each([
    ["decompose", decompose],
    ["graph", graph],
  ])("keeps hostile names as text, from %s", (_, engine) => {
    const name = quoted("\\N\"<b>&amp;%_$#{}]'^~");
    it.each([`${name} | ~${name}`, `${name} -> ${name}`])("in %s", async (text) => {
      const problem = parseProblem(text);
      const evidence = (await runEngine(engine, problem, { wants: { exhibit: true } })) as Parameters<typeof show>[2];
      expect(await show("text", problem, evidence)).toContain(name);
      const svg = await show("svg", problem, evidence);
      const texts = textsOf(svg).filter((each) => each.includes("amp") && !each.includes("…"));
      expect(texts.length).toBeGreaterThan(1);
      for (const each of texts) expect(each).toContain(name);
      expect(svg).not.toContain("<b>");
      const latex = await show("latex", problem, evidence);
      expect(latex).toContain(latexMath(name));
      expect(latex).toMatch(/^[\n -~]*$/);
    });
  });

  it("escapes everything that TeX acts on", () => {
    expect(latexText("\\{}$&#^_%~ö中")).toBe(
      String.raw`\texttt{\char92}\texttt{\char123}\texttt{\char125}\texttt{\char36}\&\#\texttt{\char94}\texttt{\char95}\%\texttt{\char126}\"{o}{[}U+4E2D{]}`,
    );
    expect(latexMath("¬p ⇏₂ rain")).toBe(String.raw`\lnot p \nRightarrow {}_{2}\;\mathit{rain}`);
  });

  const derivation = (length: number): Derivation => ({
    kind: "derivation",
    title: "Proof",
    layout: "tree",
    steps: Array.from({ length }, (_, i) => ({ conclusion: `p${i}`, rule: "step", parents: i > 0 ? [i - 1, 0] : [] })),
  });

  it("numbers the lines of a proof that uses a step twice", async () => {
    expect(await show("text", peirce, { exhibit: derivation(3) })).toContain("(3)  p2  step (2, 1)");
    expect(await show("latex", peirce, { exhibit: derivation(3) })).toContain("\\begin{longtable}");
  });

  it("gives up a layout that does not end", async () => {
    const edges = Array.from({ length: 3000 }, (_, i) => `${i} -> ${i + 1}; ${i} -> ${(i * i) % 3001};`);
    await expect(toSvg([`digraph { ${edges.join(" ")} }`], { seconds: 0.3 })).rejects.toThrow("too large to draw");
  });

  it.each(FORMS)("says in %s when something is too large, or missing", async (form) => {
    expect(await show(form, peirce, { exhibit: derivation(6000) })).toContain("too large to show");
    expect(await show(form, peirce, {})).toContain("no proof to show");
    const problem = parseProblem(Array.from({ length: 3000 }, (_, i) => `p${i}`).join(" | "));
    expect(await show(form, problem, { model: { values: {}, worlds: [[]] } })).toContain("too large to show more than");
  });
});
