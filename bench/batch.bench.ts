// What `gdprove batch` costs beyond the solving: start-up, reading, hashing, messages and writing.
import { strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Summary } from "../src/batch/summary.js";
import { builtFile } from "../src/host/node/built.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { smallProblems } from "./small-problems.js";

const FILES = 10_000;
const cwd = mkdtempSync(join(tmpdir(), "gdprove-bench-"));

function timed(jobs: number): { wall: number; solving: number } {
  const args = [builtFile("gdprove.js"), "batch", "set", "--out", `${jobs}.jsonl`, "--jobs", String(jobs), "--json"];
  const start = performance.now();
  const printed = execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe" });
  const wall = (performance.now() - start) / 1000;
  const { decided, seconds } = JSON.parse(printed) as Summary;
  strictEqual(decided, FILES);
  return { wall, solving: seconds };
}

try {
  mkdirSync(join(cwd, "set"));
  smallProblems(FILES).forEach((text, number) => writeFileSync(join(cwd, "set", `${number}.gd`), text));
  heading(`${FILES} small files (wanted: at most 2 ms a file beyond the solving)`);
  const rows = [1, 2].map((jobs) => {
    const { wall, solving } = timed(jobs);
    return [`--jobs ${jobs}`, ...[wall, solving, (jobs * wall - solving) / FILES].map(showSeconds)];
  });
  const resumed = ["resuming, all done", showSeconds(timed(1).wall)];
  printTable([["", "wall time", "solving", "beyond, per file"], ...rows, resumed]);
} finally {
  rmSync(cwd, { recursive: true });
}
