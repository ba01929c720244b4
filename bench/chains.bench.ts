// Long chains of comparisons, from text to an answer, in a fresh process on one thread.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/base/random.js";
import { CHAIN_SHAPES, comparisonChain } from "./comparison-chains.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { GDPROVE, runTimed } from "./processes.js";

const SIZES = [300, 3000];
const ENGINES = ["hyperres", "chaining", "auto"];
const LIMIT_SECONDS = 10;

function timeOf(file: string, engine: string): string {
  const flags = ["--engine", engine, "--threads", "1", "--json"];
  const { stdout, seconds, timedOut } = runTimed([...GDPROVE, file, ...flags], LIMIT_SECONDS);
  if (timedOut) return `over ${LIMIT_SECONDS} s`;
  const result = JSON.parse(stdout) as { status: string; engine: string };
  if (result.status !== "Theorem") throw new Error(`${engine} answered ${result.status} to a theorem`);
  return showSeconds(seconds) + (engine === "auto" ? ` by ${result.engine}` : "");
}

const folder = mkdtempSync(join(tmpdir(), "gdprove-chains-"));
try {
  for (const [name, shape] of Object.entries(CHAIN_SHAPES)) {
    heading(`${name}: ${shape.about}`);
    const rows = SIZES.map((size) => {
      const file = join(folder, `${name}${size}.gd`);
      writeFileSync(file, comparisonChain(shape, size, new Random(size)));
      return [size, ...ENGINES.map((engine) => timeOf(file, engine))];
    });
    printTable([["predicates", ...ENGINES], ...rows]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
