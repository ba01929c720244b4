// How the time and peak memory of a whole process grow at ten times the size.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate } from "./families.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { GDPROVE, runTimed } from "./processes.js";

const SIZES = { cycle: [1000, 10_000, 100_000], ladder: [1000, 10_000, 100_000], depth: [300, 3000, 30_000] };
const REPEATS = 3;
const LIMIT_SECONDS = 20;

interface Cost {
  seconds: number;
  megabytes: number;
}

/** The median of a few runs, or undefined past the time limit. */
function costOf(file: string, status: string): Cost | undefined {
  const [node, script] = GDPROVE;
  const probe = fileURLToPath(new URL("peak-memory.cjs", import.meta.url));
  const costs: Cost[] = [];
  while (costs.length < REPEATS) {
    const { stdout, stderr, timedOut, seconds } = runTimed([node, "-r", probe, script, "--json", file], LIMIT_SECONDS);
    if (timedOut) return undefined;
    if (JSON.parse(stdout).status !== status) throw new Error(`expected ${status}, got ${stdout.slice(0, 200)}`);
    costs.push({ seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 });
  }
  const median = (key: keyof Cost): number => costs.map((cost) => cost[key]).sort((a, b) => a - b)[REPEATS >> 1];
  return { seconds: median("seconds"), megabytes: median("megabytes") };
}

heading(`Whole processes on TPTP files, the median of ${REPEATS} runs`);
const rows = [["problem", "time", "growth", "peak memory", "growth"]];
const folder = mkdtempSync(join(tmpdir(), "gdprove-growth-"));
try {
  for (const [family, sizes] of Object.entries(SIZES)) {
    let smaller: Cost | undefined;
    for (const size of sizes) {
      const { name, text, status } = generate(family, size, 1, "tptp");
      writeFileSync(join(folder, name), text);
      const cost = costOf(join(folder, name), status);
      const growth = (key: keyof Cost): string => (cost && smaller ? `${(cost[key] / smaller[key]).toFixed(1)}×` : "");
      const label = `${family} ${size}`;
      if (!cost) rows.push([label, `over ${LIMIT_SECONDS} s`]);
      else
        rows.push([
          label,
          showSeconds(cost.seconds),
          growth("seconds"),
          `${cost.megabytes.toFixed(0)} MB`,
          growth("megabytes"),
        ]);
      smaller = cost;
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(rows);
