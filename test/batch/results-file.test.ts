import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Lock } from "../../src/batch/lock.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { ResultsFile } from "../../src/batch/results-file.js";
import { readResults } from "../../src/batch/results-reader.js";
import { jsonLinesOf, scratchFolder } from "../support/command.js";

const SETTINGS = { logic: "gd", timeout: 5 };
const open = (file: string, settings: object = SETTINGS, prover = "peer 1") => ResultsFile.open(file, prover, settings);

async function written(...problems: string[]): Promise<string> {
  const file = join(scratchFolder(), "out.jsonl");
  const results = await open(file);
  for (const problem of problems) results.append({ problem, status: "Theorem" });
  results.close();
  return file;
}

test("a file cut at any byte resumes to the same file", async () => {
  const problems = ["größe.p", "b.p"];
  const file = await written(...problems);
  const whole = readFileSync(file);
  for (let length = 0; length <= whole.length; length++) {
    writeFileSync(file, whole.subarray(0, length));
    const results = await open(file);
    for (const problem of problems) if (!results.get(problem)) results.append({ problem, status: "Theorem" });
    results.close();
    expect(readFileSync(file, "utf8")).toBe(whole.toString());
  }
});

test("a later line replaces an earlier one, also across a line longer than a read", async () => {
  const file = await written("a.p", "b.p");
  const first = await open(file);
  first.append({ problem: "big.p", status: "GaveUp", reason: "é".repeat(2 ** 21) });
  first.close();
  const second = await open(file);
  second.append({ problem: "./a.p", status: "Timeout" });
  second.close();
  const lines = jsonLinesOf<ResultLine>(file);
  expect(lines.map(({ status }) => status)).toEqual(["Timeout", "Theorem", "GaveUp"]);
  expect(lines[2].reason).toHaveLength(2 ** 21);
});

test("other settings or another prover are refused, and nothing is touched", async () => {
  const file = await written("a.p");
  appendFileSync(file, '{"version":1,"pro');
  const before = readFileSync(file);
  await expect(open(file, { logic: "gd", timeout: 6 })).rejects.toThrow("timeout is 5 there and 6 here");
  await expect(open(file, { logic: "gd" })).rejects.toThrow("timeout is 5 there and not set here");
  await expect(open(file, SETTINGS, "rival 1")).rejects.toThrow('prover is "peer" there');
  expect(readFileSync(file)).toEqual(before);
  (await open(file, { timeout: 5, logic: "gd" }, "peer 2")).close();
});

test.each([
  ["p -> p", "it is not JSON"],
  ['{"name":"package"}', "it has no `version`"],
  ['{"version":2}\n', "format version 2"],
  ['{"version":1,"problem":7}\n', "`problem`"],
  ['{"version":1,"pro\n{}\n', "it is not JSON"],
])("a file that holds %j is refused and kept", async (text, message) => {
  const file = join(scratchFolder({ out: text }), "out");
  await expect(open(file)).rejects.toMatchObject({
    message: expect.stringContaining(message),
    place: { file, line: 1 },
  });
  expect(readFileSync(file, "utf8")).toBe(text);
  expect(existsSync(`${file}.lock`)).toBe(false);
});

test("results of format version 1 are read and resumed", async () => {
  const file = join(scratchFolder(), "old.jsonl");
  copyFileSync("test/fixtures/batch/results-v1.jsonl", file);
  const stored = [...readResults(file).latest.values()];
  expect(stored.map(({ problem, status }) => `${problem} ${status}`)).toEqual([
    "set/broken.gd SyntaxError",
    "set/hard.gd Timeout",
    "set/linear.gd Theorem",
    "set/middle.gd CounterSatisfiable",
  ]);
  expect(stored[1].retryTimeout).toBe(0.4);
  expect(stored[2]).toMatchObject({ expected: "Theorem", check: { accepted: true } });
  (await open(file, stored[0].settings, "gdprove 9.0.0")).close();
  expect(readFileSync(file)).toEqual(readFileSync("test/fixtures/batch/results-v1.jsonl"));
});

test("a second writer is refused, under any name, until the first has closed", async () => {
  const file = await written();
  symlinkSync(file, `${file}.link`);
  const first = await open(file);
  await expect(open(`${file}.link`)).rejects.toThrow(`process ${process.pid} is already writing`);
  first.close();
  (await open(file)).close();
});

test("of writers that start together, one gets the file", async () => {
  const file = await written();
  const attempts = await Promise.allSettled([open(file), open(file), open(file)]);
  const winners = attempts.flatMap((attempt) => (attempt.status === "fulfilled" ? [attempt.value] : []));
  expect(winners).toHaveLength(1);
  winners[0].close();
});

test("a claim from another machine holds while its heart beats", async () => {
  const file = await written();
  const claim = join(`${file}.lock`, "elsewhere-1-1-0");
  mkdirSync(`${file}.lock`);
  writeFileSync(claim, "");
  let time = 0;
  const heart = setInterval(() => utimesSync(claim, ++time, time), 20);
  await expect(Lock.take(file)).rejects.toThrow("on another machine");
  clearInterval(heart);
  (await Lock.take(file, 150)).release();
  expect(existsSync(`${file}.lock`)).toBe(false);
});
