import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import type { Settings } from "../../src/batch/result-line.js";
import { ResultsFile } from "../../src/batch/results-file.js";
import { runBatch } from "../../src/batch/run.js";
import { exitCodeOfSummary, summaryOf } from "../../src/batch/summary.js";
import { scratchFolder } from "../support/command.js";

async function scripted(problems: string[], settings: Settings) {
  const results = await ResultsFile.open(join(scratchFolder(), "out.jsonl"), "gdprove", settings);
  const script = resolve("test/fixtures/batch/scripted-solver.js");
  const observer = { passStarts() {}, changed() {}, ended() {} };
  return runBatch({ problems, settings, results, jobs: 1, script }, observer).finally(() => results.close());
}

test("a problem that ends its solver is one line, and is not blamed on the next", async () => {
  const outcomes = await scripted(["killed", "hoard", "poison", "innocent"], { memory: 1 });
  expect(outcomes.map(({ status }) => status)).toEqual(["Error", "MemoryOut", "Theorem", "Theorem"]);
  expect(outcomes[0].note).toBe("the solver ended with SIGKILL");
});

test("a solver that ignores its time limit is killed", async () => {
  const outcomes = await scripted(["deaf", "next"], { timeout: 0 });
  expect(outcomes.map(({ status }) => status)).toEqual(["Timeout", "Theorem"]);
});

test("a rejected certificate fails the run, and a check that could not be made is counted apart", async () => {
  const summary = summaryOf(await scripted(["sound", "forged", "saturated", "checker-dies"], { check: true }), 4);
  expect(summary).toMatchObject({ decided: 4, certificatesAccepted: 1, unchecked: 2, wrong: [{ problem: "forged" }] });
  expect(exitCodeOfSummary(summary)).toBe(3);
});
