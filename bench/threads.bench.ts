// How a race divides its work. Work is counted by `Budget`, not timed, so threads that share a core still show what each
// would have to do on a core of its own: the busiest thread's work then decides the time.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isProved } from "../src/library/result.js";
import { generate } from "./families.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { GDPROVE, runTimed } from "./processes.js";

/** Theorems, since the work to find a model is mostly luck. Lookahead wins the first two, and clause learning the others. */
const PROBLEMS: [family: string, size: number, seed: number][] = [
  ["ordercnf", 62, 1],
  ["boolean", 270, 1],
  ["between", 160, 2],
  ["chromatic", 110, 1],
];
const THREADS = [2, 4, 8];
const LIMIT_SECONDS = 60;

const millions = (work: number): string => (work / 1e6).toFixed(0);

heading("Work until the answer, in millions of units");
const rows = [["problem", "threads", "time", "in all", "busiest", "each thread"]];
const folder = mkdtempSync(join(tmpdir(), "gdprove-threads-"));
try {
  for (const [family, size, seed] of PROBLEMS) {
    const { name, text, logic } = generate(family, size, seed);
    const file = join(folder, name);
    writeFileSync(file, text);
    for (const threads of THREADS) {
      const flags = ["--json", "--logic", logic, "--threads", String(threads)];
      const { stdout, timedOut, seconds } = runTimed([...GDPROVE, ...flags, file], LIMIT_SECONDS);
      const { status, stats } = timedOut ? { status: "Timeout", stats: {} } : JSON.parse(stdout);
      if (!timedOut && !isProved(status)) throw new Error(`${name} is a theorem, but got ${stdout.slice(0, 400)}`);
      const each = Array.from({ length: threads }, (_, thread): number => stats[`work${thread}`] ?? 0);
      const total = each.reduce((sum, work) => sum + work);
      const work = timedOut ? [] : [millions(total), millions(Math.max(...each)), each.map(millions).join(" ")];
      rows.push([name, String(threads), timedOut ? `over ${LIMIT_SECONDS} s` : showSeconds(seconds), ...work]);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(rows);
