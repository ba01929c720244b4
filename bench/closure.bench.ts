// The SAT core and the closure in WebAssembly and in JavaScript, end to end. Both runs make the same search.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "./families.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { GDPROVE, runTimed } from "./processes.js";

const PROBLEMS = [
  ["between", 160, 1],
  ["between", 180, 2],
  ["ordercnf", 70, 1],
  ["nested", 60, 2],
] as const;
const REPEATS = 3;
const LIMIT_SECONDS = 120;

heading(`Whole processes of --engine cdcl, the best of ${REPEATS} runs`);
const rows: (string | number)[][] = [["problem", "conflicts", "JavaScript", "WebAssembly", "speed-up"]];
const folder = mkdtempSync(join(tmpdir(), "gdprove-closure-"));
const [node, script] = GDPROVE;
try {
  for (const [family, size, seed] of PROBLEMS) {
    const { name, text } = generate(family, size, seed);
    writeFileSync(join(folder, name), text);
    const best = [Infinity, Infinity];
    const conflicts = new Set<number>();
    for (let run = 0; run < 2 * REPEATS; run++) {
      const flags = run % 2 === 0 ? ["--no-expose-wasm"] : [];
      const command = [node, ...flags, script, join(folder, name), "--json", "--engine", "cdcl"];
      const { stdout, seconds } = runTimed(command, LIMIT_SECONDS);
      conflicts.add(JSON.parse(stdout).stats.conflicts);
      best[run % 2] = Math.min(best[run % 2], seconds);
    }
    if (conflicts.size > 1) throw new Error("the two forms lead to different searches");
    rows.push([name, ...conflicts, ...best.map(showSeconds), (best[0] / best[1]).toFixed(2)]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(rows);
