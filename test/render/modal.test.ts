import { expect, test } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { describeModel } from "../../src/families/goedel/view/model-text.js";
import type { Model } from "../../src/kernel/model.js";
import { show } from "../support/shown.js";

const fuzzy = parseProblem("box ~~p -> ~~box p", "gk");
const epistemic = parseProblem("box[a] p |-", "s5g");

const rounded: Model = {
  values: {},
  frame: {
    worlds: [
      { values: {}, successors: [{ world: 1, degree: "2/3" }], T: ["0", "1"] },
      { values: { p: "1/3" }, successors: [] },
    ],
  },
};

const clustered = (agent: string, atom: string): Model => ({
  values: {},
  frame: {
    worlds: [{ values: {} }, { values: { [atom]: "1" } }, { values: {} }, { values: {} }],
    clusters: [
      { agent, worlds: [0, 1] },
      { agent: "b", worlds: [1, 2, 3] },
    ],
  },
});

test("the text gives worlds, degrees and sets, and says what an F-model stands for", () => {
  const lines = describeModel(fuzzy, rounded, undefined).split("\n");
  expect(lines.slice(0, 3)).toEqual([
    "Countermodel with 2 worlds. The root is w0.",
    "  w0: every atom is 0; sees w1 to degree 2/3; T = {0, 1}",
    "  w1: p = 1/3; sees no world",
  ]);
  expect(lines.join(" ")).toMatch(/F-model, a finite description of an infinite model/);
});

test("the text gives clusters, and no word of F-models to a model without sets", () => {
  const text = describeModel(epistemic, clustered("a", "p"), undefined);
  expect(text).toMatch(/^Model with 4 worlds/);
  expect(text).toContain("Agent b cannot tell apart w1, w2, w3");
  expect(text).not.toContain("F-model");
});

test("the picture shows the same", async () => {
  const svg = await show("svg", fuzzy, { model: rounded });
  for (const part of ["2/3", "w₁: p = 1/3", "T = {0, 1}", "F&#45;model"]) expect(svg).toContain(part);
});

test("each form gives the subformulas' values in each world", async () => {
  const text = await show("text", fuzzy, { model: rounded });
  expect(text).toMatch(/□¬¬p → ¬¬□p +0 +1 +goal\n +□¬¬p +1 +1\n +¬¬p +0 +1\n +¬p +1 +0\n +p +0 +1\/3\n/);
  expect(text).toMatch(/\n +□p +0 +1\n/);
  expect(await show("latex", fuzzy, { model: rounded })).toContain("$p$ & $0$ & $1/3$");
  for (const form of ["dot", "svg"] as const)
    expect(await show(form, fuzzy, { model: rounded })).toMatch(/in each world.*>1\/3</s);
});

test("names stay text", async () => {
  const [agent, atom] = ['"];<x>\\N', "'\\\\input{x}$<b>'"];
  const problem = parseProblem(`dia['"];<x>\\\\N'] ${atom}, box[b] true |-`, "s5g");
  const evidence = { model: clustered(agent, atom) };
  const svg = await show("svg", problem, evidence);
  expect(svg).toContain("\\input{x}$&lt;b&gt;");
  expect(svg).toContain("&quot;];&lt;x&gt;");
  expect(await show("latex", problem, evidence)).not.toMatch(/\\input|\\N|<x>/);
});

test("a large picture is cut, and says so", async () => {
  const worlds = Array.from({ length: 1000 }, (_, at) => ({
    values: {},
    successors: at < 999 ? [{ world: at + 1, degree: "1" }] : [],
  }));
  const dot = await show("dot", fuzzy, { model: { values: {}, frame: { worlds } } });
  expect(dot).toContain("Only the first 48 worlds are drawn.");
  expect(dot).toContain("w₄₇");
  expect(dot).not.toContain("w₄₈");
});
