import { expect, test } from "vitest";
import type { Model } from "../../src/logic/model.js";
import { toSvg } from "../../src/render/graphviz.js";
import { describeModalModel, modalDot, modalLatex } from "../../src/render/modal.js";
import { parseProblem } from "../../src/syntax/read.js";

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
  const lines = describeModalModel(fuzzy, rounded).split("\n");
  expect(lines.slice(0, 3)).toEqual([
    "Countermodel with 2 worlds. The root is w0.",
    "  w0: every atom is 0; sees w1 to degree 2/3; T = {0, 1}",
    "  w1: p = 1/3; sees no world",
  ]);
  expect(lines.join(" ")).toMatch(/F-model, a finite description of an infinite model/);
});

test("the text gives clusters, and no word of F-models to a model without sets", () => {
  const text = describeModalModel(epistemic, clustered("a", "p"));
  expect(text).toMatch(/^Model with 4 worlds/);
  expect(text).toContain("Agent b cannot tell apart w1, w2, w3");
  expect(text).not.toContain("F-model");
});

test("the picture shows the same", async () => {
  const svg = await toSvg([modalDot(fuzzy, rounded)]);
  for (const part of ["w0&#45;&gt;w1", "2/3", "p = 1/3", "T = {0, 1}", "F&#45;model"]) expect(svg).toContain(part);
});

test("names stay text", async () => {
  const model = clustered('"];<x>\\N', "'\\input{x}$<b>'");
  const svg = await toSvg([modalDot(epistemic, model)]);
  expect(svg).toContain("\\input{x}$&lt;b&gt;");
  expect(svg).toContain("&quot;];&lt;x&gt;");
  expect(modalLatex(epistemic, model)).not.toMatch(/\\input|\\N|<x>/);
});

test("a large picture is cut, and says so", () => {
  const worlds = Array.from({ length: 1000 }, (_, at) => ({
    values: {},
    successors: [{ world: (at + 1) % 1000, degree: "1" }],
  }));
  const dot = modalDot(fuzzy, { values: {}, frame: { worlds } });
  expect(dot).toContain("Only the first 120 worlds are drawn.");
  expect(dot).not.toContain("w120");
});
