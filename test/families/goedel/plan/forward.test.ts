import { expect, test } from "vitest";
import { generate } from "../../../../bench/families.js";
import { parseProblem } from "../../../../bench/parse.js";
import { engine } from "../../../../src/families/goedel/engines/rgd/engine.js";
import { withRgd } from "../../../../src/families/goedel/plan/forward.js";
import { prove } from "../../../../src/index.js";
import { runEngine } from "../../../support/run-engine.js";

function enginesFor(text: string, needsOrderProof = false): string[][] {
  const lanes = [[{ engine: "cdcl", weight: 1 }], [{ engine: "layers", weight: 1 }]];
  const race = withRgd({ kind: "race", problem: parseProblem(text), lanes }, needsOrderProof);
  return race.lanes.map((lane) => lane.map((entrant) => entrant.engine));
}

async function lastProgress(text: string, only?: string): Promise<number> {
  let share = 0;
  await runEngine(engine, parseProblem(text), { settings: { only }, onProgress: (done) => void (share = done) });
  return share;
}

test("rgd joins the last lane, within its fragment and where its certificate will do", () => {
  expect(enginesFor("p | ~p")).toEqual([["cdcl"], ["layers", "rgd"]]);
  expect(enginesFor("p | delta p")).toEqual([["cdcl"], ["layers"]]);
  expect(enginesFor("p | ~p", true)).toEqual([["cdcl"], ["layers"]]);
});

test("its forecast is high where the ranks near their end, and low where only dives work", async () => {
  expect(await lastProgress(generate("depth", 100).text, "ranks")).toBeGreaterThan(0.2);
  expect(await lastProgress(generate("nested", 30).text)).toBeLessThan(0.01);
});

test("in a race it takes the first countermodel, and for `least` it goes on", async () => {
  const { text } = generate("ranking", 13);
  const first = await runEngine(engine, parseProblem(text), { settings: { takesAnyModel: true, only: "dives" } });
  const { model } = await prove(text, { least: true, threads: 1 });
  expect(model).toEqual({ ...model, least: true, worlds: expect.objectContaining({ length: 8 }) });
  expect(first.verdict === "model" && first.model.worlds!.length).toBeGreaterThan(8);
});
