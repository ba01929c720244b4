import { expect, test } from "vitest";
import { DaemonClient } from "../../bench/daemon-client.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { gdproveIn, jsonLinesOf, scratchFolder } from "../support/command.js";
import { schemaFault } from "../support/schemas.js";

const [GRADED, THEOREM] = ["0.7 < rain |- rain", "p\nr\np -> q\n|- q"];
const OF_GRADED = { accepted: true, degree: "7/10", degreeAttained: false };

test("batch --check records the degree and the premises that were certified", async () => {
  const folder = scratchFolder({ "a.gd": GRADED, "b.gd": THEOREM });
  const flags = ["--degree", "--premises", "minimal", "--check", "--jobs", "1"];
  expect((await gdproveIn(folder, "batch", "a.gd", "b.gd", "--out", "out.jsonl", ...flags)).code).toBe(0);
  const lines = jsonLinesOf<ResultLine>(folder, "out.jsonl");
  expect(lines.map(({ check }) => check)).toMatchObject([
    OF_GRADED,
    { accepted: true, degree: "1", premises: [1, 3], premisesMinimal: true },
  ]);
  for (const line of lines) expect(schemaFault("batch-line.json", line)).toBeUndefined();
});

test("the daemon says which degree was certified", async ({ onTestFinished }) => {
  const client = new DaemonClient([]);
  onTestFinished(() => void client.child.kill("SIGKILL"));
  const { certificate } = await client.call("prove", { problem: GRADED, degree: true, certificate: true });
  expect(await client.call("check", { problem: GRADED, certificate })).toEqual({
    ...OF_GRADED,
    status: "CounterSatisfiable",
  });
});
