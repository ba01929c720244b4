// Reading speed and memory on problems of 50 MB. Each runs in a process of its own, as a user's would.
import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/base/random.js";
import { printFormula } from "../src/syntax/print.js";
import { heading, measure, printTable } from "./harness.js";
import { parseProblem } from "./parse.js";

const MEGABYTE = 1e6;
const LARGE = 50 * MEGABYTE;

const random = new Random(1);
const atom = (): string => `p${random.below(100_000)}`;

/** A problem is its start, pieces numbered from 0, and its end. */
const SHAPES: Record<string, [string, (i: number) => string, string]> = {
  "native, every atom new": ["", (i) => `(p${i} -> p${i + 1}) | `, "q"],
  "native, random premises": ["", () => `${atom()} & ${atom()} -> ${atom()} | ~${atom()}\n`, "|- q"],
  "native, Unicode": ["", () => `${atom()} ∧ größe${random.below(1000)} → ¬${atom()}\n`, "⊢ q"],
  "TPTP, a chain of premises": ["", (i) => `fof(a${i}, axiom, (p${i} => p${i + 1})).\n`, "fof(g, conjecture, q)."],
  "TPTP, every atom new": ["fof(goal,conjecture,", (i) => `(p${i} => p${i + 1}) | `, "q)."],
  "TPTP, first-order axioms": [
    "",
    (i) =>
      `fof(ax${i},axiom,\n  ! [X,Y] : (${atom()}(X,Y) => ${atom()}(f${random.below(100)}(X),c${random.below(1000)}))).\n`,
    "",
  ],
};

function* chunks([start, piece, end]: (typeof SHAPES)[string], length: number): Iterable<string> {
  yield start;
  for (let i = 0, written = 0; written < length;) {
    const chunk = Array.from({ length: 1000 }, () => piece(i++)).join("");
    written += Buffer.byteLength(chunk);
    yield chunk;
  }
  yield end;
}

function measureLarge(): void {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-parsing-"));
  const file = join(folder, "problem");
  const reader = join(folder, "reader.mjs");
  try {
    // Bundled as the product is, since that inlines the enumerations.
    const entryPoints = [join(import.meta.dirname, "read-once.ts")];
    buildSync({ entryPoints, outfile: reader, bundle: true, format: "esm", platform: "node", target: "node20" });
    const rows = Object.entries(SHAPES).map(([name, shape]) => {
      const descriptor = openSync(file, "w");
      for (const chunk of chunks(shape, LARGE)) writeSync(descriptor, chunk);
      closeSync(descriptor);
      const child = spawnSync(process.execPath, [reader, file], { encoding: "utf8" });
      if (child.status !== 0) throw new Error(child.stderr);
      return [name, ...(JSON.parse(child.stdout) as string[])];
    });
    heading("Reading 50 MB, from a cold start");
    printTable([["", "MB/s", "MB per CPU second", "peak memory ÷ size"], ...rows]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measureSmall(): void {
  heading("Small problems, warm");
  measure("read Peirce's law", () => parseProblem("((p -> q) -> p) -> p"));
  const text = [...chunks(SHAPES["native, every atom new"], MEGABYTE)].join("");
  const work = { amount: text.length / MEGABYTE, unit: "MB" };
  measure("read 1 MB", () => parseProblem(text), { work });
  const { formulas, goal = 0 } = parseProblem(text);
  measure("print 1 MB", () => printFormula(formulas, goal), { work });
}

measureLarge();
measureSmall();
