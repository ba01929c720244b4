import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { GDPROVE, gdproveIn, jsonLinesOf, scratchFolder, start, until } from "../support/command.js";
import { schemaFault } from "../support/schemas.js";

const HARD = endlessGoal();
const SET = { "set/linear.gd": "(p -> q) | (q -> p)", "set/middle.gd": "p | ~p", "set/=1+1": "p &" };
const BATCH = ["batch", "set", "--out", "out.jsonl"];

const linesIn = (folder: string, file = "out.jsonl") => jsonLinesOf<ResultLine>(folder, file);
const statusesIn = (folder: string) =>
  linesIn(folder)
    .map(({ problem, status }) => `${problem} ${status}`)
    .sort();
const lineCount = (folder: string) =>
  existsSync(join(folder, "out.jsonl")) ? readFileSync(join(folder, "out.jsonl"), "utf8").split("\n").length - 1 : 0;

/** The processes of a group that have not ended. */
function membersOf(group: number): string[] {
  const table = execFileSync("ps", ["-A", "-o", "pgid=,stat="], { encoding: "utf8" }).split("\n");
  return table.filter((row) => parseInt(row) === group && !row.includes("Z"));
}

test("each problem gets one valid line, and a second run adds only what changed", async () => {
  const folder = scratchFolder(SET);
  const first = await gdproveIn(folder, ...BATCH, "missing.p", "/dev/null");
  expect(first).toMatchObject({
    code: 0,
    stderr: "",
    stdout: expect.stringContaining("5 problems: 2 decided, 0 undecided, 3 errors"),
  });
  expect(statusesIn(folder)).toEqual([
    "/dev/null InputError",
    "missing.p InputError",
    "set/=1+1 SyntaxError",
    "set/linear.gd Theorem",
    "set/middle.gd CounterSatisfiable",
  ]);
  for (const line of linesIn(folder)) expect(schemaFault("batch-line.json", line)).toBeUndefined();

  const kept = linesIn(folder).filter(({ problem }) => problem !== "set/=1+1");
  writeFileSync(join(folder, "set/=1+1"), "p -> p");
  const second = await gdproveIn(folder, ...BATCH, "--logic", "gd", "--jobs", "1");
  expect(second.stderr).toContain("set/=1+1 has changed");
  expect(linesIn(folder)).toHaveLength(5);
  expect(linesIn(folder)).toEqual(expect.arrayContaining(kept));
  expect(statusesIn(folder)).toContain("set/=1+1 Theorem");

  const other = await gdproveIn(folder, ...BATCH, "--logic", "g3");
  expect(other).toMatchObject({ code: 2, stderr: expect.stringContaining('logic is "gd" there and "g3" here') });

  const report = await gdproveIn(
    folder,
    "report",
    "out.jsonl",
    "--html",
    "a.html",
    "--csv",
    "a.csv",
    "--cactus",
    "a.svg",
  );
  expect(report.stdout).toMatch(/^set +3\/3/m);
  for (const file of ["a.html", "a.csv", "a.svg"]) expect(readFileSync(join(folder, file), "utf8")).toContain("out");
  expect((await gdproveIn(folder, "report", "out.jsonl", "--html", "./out.jsonl")).code).toBe(2);
  expect(linesIn(folder)).toHaveLength(5);
});

test("it refuses a second writer, leaves no process after kill -9, and resumes past a torn line", async () => {
  const folder = scratchFolder({ ...SET, "set/z.gd": HARD });
  const { child, ending } = start(process.execPath, [GDPROVE, ...BATCH], { cwd: folder, detached: true });
  await until(() => lineCount(folder) === 3);
  expect(await gdproveIn(folder, ...BATCH)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("already writing"),
  });
  expect(membersOf(child.pid!).length).toBeGreaterThan(1);
  child.kill("SIGKILL");
  await ending;
  await until(() => membersOf(child.pid!).length === 0);

  appendFileSync(join(folder, "out.jsonl"), '{"version":1,"problem":"set/z');
  writeFileSync(join(folder, "set/z.gd"), "p -> p");
  expect(await gdproveIn(folder, ...BATCH)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("3 of 4 problems"),
  });
  expect(new Set(statusesIn(folder)).size).toBe(4);
  expect(lineCount(folder)).toBe(4);
  expect(existsSync(join(folder, "out.jsonl.lock"))).toBe(false);
});

test.each([
  ["SIGTERM", "User"],
  ["SIGXCPU", "Timeout"],
] as const)("%s gives one status line, no line for the running problem, and no process", async (signal, status) => {
  const folder = scratchFolder({ ...SET, "set/z.gd": HARD });
  const { child, ending } = start(process.execPath, [GDPROVE, ...BATCH], { cwd: folder, detached: true });
  await until(() => lineCount(folder) === 3);
  process.kill(signal === "SIGTERM" ? -child.pid! : child.pid!, signal);
  const { code, stdout } = await ending;
  expect(stdout.match(/SZS status \w+/g)).toEqual([`SZS status ${status}`]);
  expect([code, lineCount(folder), membersOf(child.pid!)]).toEqual([1, 3, []]);
});

test("when no more can be written it stops, and what was written is valid", async () => {
  const folder = scratchFolder(Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`set/${n}.gd`, "p | ~p"])));
  const limited = ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, GDPROVE, ...BATCH];
  const { code, stderr } = await start("sh", limited, { cwd: folder }).ending;
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^gdprove: out.jsonl: cannot write it: .* are intact.*\n$/),
  ]);
  expect(linesIn(folder).length).toBeGreaterThan(1);
  expect((await gdproveIn(folder, ...BATCH)).code).toBe(0);
  expect(linesIn(folder)).toHaveLength(30);
});

test("a second pass replaces the undecided lines, once", async () => {
  const folder = scratchFolder({ "set/a.gd": "p -> p", "set/z.gd": HARD });
  const args = [...BATCH, "--timeout", "0", "--retry-timeout", "0.5"];
  expect((await gdproveIn(folder, ...args)).stderr).toContain("Second pass over 2");
  expect(statusesIn(folder)).toEqual(["set/a.gd Theorem", "set/z.gd Timeout"]);
  expect(linesIn(folder).map(({ retryTimeout }) => retryTimeout)).toEqual([0.5, 0.5]);
  expect((await gdproveIn(folder, ...args)).stderr).not.toContain("Second pass");
});

test("a contradiction fails the run loudly, and fails it again on resuming", async () => {
  const folder = scratchFolder({ ...SET, "set/status.tsv": "linear.gd\tTheorem\nmiddle.gd\tTheorem\n" });
  const first = await gdproveIn(folder, ...BATCH, "--expect", "set/status.tsv");
  expect(first).toMatchObject({ code: 3, stderr: expect.stringContaining("CONTRADICTION: set/middle.gd") });
  const second = await gdproveIn(folder, ...BATCH, "--expect", "set/status.tsv", "--json");
  expect([second.code, JSON.parse(second.stdout)]).toMatchObject([
    3,
    { compared: 2, wrong: [{ problem: "set/middle.gd" }] },
  ]);
});

test("it certifies and checks every verdict, with includes from $TPTP", async () => {
  const folder = scratchFolder({
    ...SET,
    "set/t.p": "include('Axioms/a.ax'). fof(g, conjecture, p).",
    "lib/Axioms/a.ax": "fof(a, axiom, p).",
  });
  const options = { cwd: folder, env: { ...process.env, TPTP: join(folder, "lib") } };
  const { stdout } = await start(process.execPath, [GDPROVE, ...BATCH, "--check", "--certificate", "proofs"], options)
    .ending;
  expect(stdout).toContain("3 certificates accepted, 0 verdicts unchecked");
  const line = linesIn(folder).find(({ problem }) => problem === "set/linear.gd")!;
  expect(schemaFault("batch-line.json", line)).toBeUndefined();
  expect((await gdproveIn(folder, "check", line.problem, line.certificateFile!)).code).toBe(0);
});

test.each([
  [["--jobs", "0"], "`--jobs` must be"],
  [["--retry-timeout", "5"], "needs `--timeout`"],
  [["--logic", "gx"], "unknown logic"],
  [["--out", "."], "not a regular file"],
])("%j is refused before anything is written", async (flags, message) => {
  const folder = scratchFolder(SET);
  expect(await gdproveIn(folder, ...BATCH, ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(folder, "out.jsonl"))).toBe(false);
});
