import { expect, test } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { propositionalLanes } from "../../../../src/families/goedel/plan/propositional.js";

/** Each lane as text, such as `layers models ×2, cdcl`. */
function lanesOf(text, logic = "gd") {
  const show = ({ engine, settings, weight }) =>
    [engine, settings?.style, settings?.lastScaleOnly && "last", weight > 1 && `×${weight}`].filter(Boolean).join(" ");
  const { lanes } = propositionalLanes(parseProblem(text, logic), 1);
  return lanes.map((lane) =>
    lane
      .filter(({ isSubstitute }) => !isSubstitute)
      .map(show)
      .join(", "),
  );
}

const range = (count) => [...Array(count).keys()];
/** Premises that add two subformulas each, and no world to the bound. */
const padding = (count) => range(count).map((i) => `a${i} | a${i + 1}`);
/** A problem whose countermodels need so many worlds. */
const needing = (worlds, premises = 60) => {
  const chain = range(worlds).map((i) => `(p${i} -> p${i + 1})`);
  return `${padding(premises).join()} |- ${["p0", ...chain.slice(0, worlds - 1), "q"].join(" | ")}`;
};

test("a small problem goes to cdcl first, unless its logic has at most three values", () => {
  expect(lanesOf("p | ~p")).toEqual(["cdcl", "layers, cdcl models"]);
  expect(lanesOf("p | ~p", "g4")).toEqual(["cdcl", "layers, cdcl models"]);
  expect(lanesOf("p | ~p", "g3")).toEqual(["layers", "cdcl, layers models ×2, layers recency last"]);
});

test.each([
  [1, ["layers", "cdcl, layers models ×6, layers recency last ×3, layers lookahead last ×6"]],
  [2, ["layers", "cdcl, layers models ×2, layers recency last, layers lookahead last ×2"]],
  [3, ["layers last", "cdcl, cdcl models, layers models, layers lookahead last"]],
  [6, ["layers last", "cdcl, cdcl models, layers models, layers lookahead last"]],
  [7, ["cdcl", "layers, cdcl models, layers last ×2, cdcl lookahead"]],
  [32, ["cdcl", "layers, cdcl models, layers last ×2, cdcl lookahead"]],
  [33, ["cdcl", "layers, cdcl models, cdcl lookahead"]],
])("the lanes where %i worlds are enough", (worlds, lanes) => {
  expect(lanesOf(needing(worlds))).toEqual(lanes);
});

test("a finite logic bounds the worlds too, and gives the last scale more time", () => {
  expect(lanesOf(needing(40), "g5")[0]).toBe("layers last");
  expect(lanesOf(needing(40), "g9")).toEqual(["layers last", "layers, cdcl models, cdcl"]);
  expect(lanesOf(needing(60), "g40")).toEqual(["cdcl", "layers, cdcl models, layers last ×6, cdcl lookahead"]);
});

test.each(["1/2", "inv q"])("with %s the bound on the worlds does not hold, and is not used", (formula) => {
  expect(lanesOf(`${needing(1)} | ${formula}`)).toEqual(["cdcl", "layers, cdcl models, cdcl lookahead"]);
  expect(lanesOf(`${needing(1)} | ${formula}`, "g5")).toEqual(["layers", "cdcl models, cdcl"]);
});

test("a large problem does without lookahead, and without a last scale of too many variables", () => {
  expect(lanesOf(needing(7, 6500))).toEqual(["cdcl", "layers, cdcl models, layers last ×2"]);
  expect(lanesOf(needing(30, 6500))).toEqual(["cdcl", "layers, cdcl models"]);
});

test("each further thread gets a search with a seed of its own, and every lane can turn to lookahead", () => {
  const { lanes, furtherLanes } = propositionalLanes(parseProblem(needing(7), "gd"), 8);
  expect(new Set(furtherLanes.map(([{ seed }]) => seed)).size).toBe(6);
  expect(new Set(furtherLanes.map(([{ engine }]) => engine))).toEqual(new Set(["cdcl", "layers"]));
  for (const lane of [...lanes, ...furtherLanes]) expect(lane.filter(({ team }) => team)).toHaveLength(1);
  expect(propositionalLanes(parseProblem(needing(7), "gd"), 2).furtherLanes).toEqual([]);
});
