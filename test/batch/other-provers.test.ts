import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { statusOfProcess } from "../../src/batch/processes.js";
import { ProverCommand } from "../../src/batch/prover-command.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { wantsRetry } from "../../src/batch/run.js";
import { SzsListener } from "../../src/batch/szs-listener.js";
import { GDPROVE, gdproveIn, jsonLinesOf, scratchFolder, start, until } from "../support/command.js";
import { schemaFault } from "../support/schemas.js";

/** Each problem is a shell script that plays the prover. */
const BATCH = ["batch", "set", "--out", "out.jsonl", "--prover", "sh {}"];
const linesIn = (folder: string) =>
  Object.fromEntries(jsonLinesOf<ResultLine>(folder, "out.jsonl").map((line) => [line.problem.slice(4), line]));
const isAlive = (folder: string) =>
  (statusOfProcess(Number(readFileSync(join(folder, "pid"), "utf8")))?.state ?? "Z") !== "Z";
/** `timeout` moves its child into a group of its own. */
const LINGERING =
  "timeout 600 sh -c 'echo $$ > draft; mv draft pid; exec sleep 600' & until [ -e pid ]; do sleep 0.01; done";

test.each([
  ["% SZS status Theorem for a.p\n", "Theorem"],
  ["# Proof found!\r\n# SZS status CounterSatisfiable\r\n", "CounterSatisfiable"],
  ["% (123)SZS status ContradictoryAxioms for a", "Theorem"],
  ["% SZS status GaveUp\n% SZS status Unsatisfiable\n% SZS status Timeout\n", "Unsatisfiable"],
  ["% SZS status Started\n% SZS status ResourceOut\n", "ResourceOut"],
  ["SZS status Unknown\n", "GaveUp"],
  ["% SZS status constructor\n", "GaveUp"],
  ["% SZS status Theorem\n% SZS status Satisfiable\n% SZS status Theorem\n", "Error"],
  ["% SZS status GaveUp for SZS status Theorem.p\n", "GaveUp"],
  [`reading SZS status Theorem.p\n${"x".repeat(2000)}% SZS status Theorem\n`, undefined],
])("the output %j says %s, however it is cut", (output, status) => {
  for (const pieces of [[output], [...output]]) {
    const listener = new SzsListener();
    for (const piece of pieces) listener.read(piece);
    listener.endLine();
    expect(listener.result?.status).toBe(status);
  }
});

test("a path is one argument, whatever it holds", () => {
  const command = new ProverCommand(`'/opt/my prover' -t {timeout} --in={} "a b" {}`);
  const path = "-$& {timeout} {};'";
  expect(command.wordsFor(path, 2.5)).toEqual(["/opt/my prover", "-t", "3", `--in=./${path}`, "a b", `./${path}`]);
  expect(command.name).toBe("my_prover");
});

test.each([
  ["", "must start with a program"],
  ["{}", "must start with a program"],
  ["eprover --auto", "needs `{}`"],
  ["eprover '{}", "quote"],
  ["eprover {} | tee log", "`|` has no meaning"],
  ["eprover {} 2>&1", "`2>&1` has no meaning"],
  ["sh -c 'eprover {}'", "pass it apart"],
])("the command %j is refused", (text, message) => {
  expect(() => new ProverCommand(text)).toThrow(message);
});

test("a verdict after the limit gets the second pass, as it counts as unsolved", () => {
  const settings = { timeout: 1 };
  const line = { problem: "a", prover: "sh", status: "Theorem", settings } as const;
  expect([0.9, 1.1].map((seconds) => wantsRetry({ ...line, seconds }, 5))).toEqual([false, true]);
  expect(wantsRetry({ ...line, seconds: 5.1, retryTimeout: 5 }, 5)).toBe(false);
});

test("each way in which a prover ends gives a valid line, and the report reads them", async () => {
  const folder = scratchFolder({
    "set/$(touch hit) `touch hit`;touch hit": "echo '% SZS status CounterSatisfiable'",
    "set/busy": "(i=0; while [ $i -lt 50000 ]; do i=$((i+1)); done); echo '# SZS status Theorem'; exit 7",
    "set/crash": "echo broken >&2; exit 4",
    "set/endless": LINGERING + "; wait",
    "set/talkative": "echo '% SZS status Theorem'; yes",
    "set/unfinished-line": "printf '%s' '% SZS status Theorem'; sleep 600",
  });
  const run = await gdproveIn(folder, ...BATCH, "--timeout", "2", "--jobs", "6");
  expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining("4 decided, 1 undecided, 1 error") });
  const lines = linesIn(folder);
  for (const line of Object.values(lines)) expect(schemaFault("batch-line.json", line)).toBeUndefined();
  expect(lines).toMatchObject({
    busy: { status: "Theorem", prover: "sh", settings: { command: "sh {}", timeout: 2 } },
    crash: { status: "Error", error: { message: expect.stringMatching(/exit code 4.*broken/) } },
    endless: { status: "Timeout" },
    talkative: { status: "Theorem" },
  });
  if (process.platform === "linux") expect(lines.busy.stats?.cpuSeconds).toBeGreaterThan(0);
  expect(readdirSync(folder)).not.toContain("hit");
  await until(() => !isAlive(folder));
  expect((await gdproveIn(folder, "report", "out.jsonl")).stdout).toMatch(/^total +4\/6 /m);
  const other = await gdproveIn(folder, ...BATCH.slice(0, -1), "sh -e {}", "--timeout", "2");
  expect(other).toMatchObject({ code: 2, stdout: expect.stringContaining('command is "sh {}" there') });
});

test.runIf(process.platform === "linux")("a prover that takes too much memory is stopped", async () => {
  const hungry = `"${process.execPath}" -e 'const held = Buffer.alloc(3e8, 1); setInterval(() => held, 1000)'`;
  const folder = scratchFolder({ "set/hungry": hungry });
  await gdproveIn(folder, ...BATCH, "--memory", "200");
  expect(linesIn(folder).hungry.status).toBe("MemoryOut");
});

test.each(["SIGINT", "SIGKILL"] as const)("%s to the batch leaves no process of the prover behind", async (signal) => {
  const folder = scratchFolder({ "set/endless": `${LINGERING}; wait` });
  const { child } = start(process.execPath, [GDPROVE, ...BATCH], { cwd: folder });
  await until(() => existsSync(join(folder, "pid")));
  expect(isAlive(folder)).toBe(process.platform === "linux");
  child.kill(signal);
  await until(() => !isAlive(folder));
});

test.each([
  [["no-such-prover {}"], "cannot run no-such-prover: there is no such program"],
  [["sh {}", "--check"], "`--check` is for gdprove itself"],
  [["sh {timeout} {}"], "needs `--timeout`"],
])("--prover %j stops the batch, and records nothing", async (flags, message) => {
  const folder = scratchFolder({ "set/a": "", "out.jsonl": "" });
  const run = await gdproveIn(folder, ...BATCH.slice(0, -1), ...flags);
  expect(run).toMatchObject({ code: 2, stdout: expect.stringContaining(message) });
  expect(readFileSync(join(folder, "out.jsonl"), "utf8")).toBe("");
});
