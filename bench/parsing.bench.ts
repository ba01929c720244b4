// Reading speed and memory on problems of 50 MB. Each runs in a process of its own, as a user's would.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Budget } from "../src/base/budget.js";
import { Random } from "../src/base/random.js";
import { runNow } from "../src/base/task.js";
import { printFormula } from "../src/syntax/print.js";
import { parseProblem, readProblem } from "../src/syntax/read.js";
import { heading, measure, printTable } from "./harness.js";

const MEGABYTE = 1e6;
const LARGE = 50 * MEGABYTE;

const random = new Random(1);
const atom = (): string => `p${random.below(100_000)}`;

/** A problem is its start, pieces numbered from 0, and its end. */
const SHAPES: Record<string, [string, (i: number) => string, string]> = {
  "native, every atom new": ["", (i) => `(p${i} -> p${i + 1}) | `, "q"],
  "native, random premises": ["", () => `${atom()} & ${atom()} -> ${atom()} | ~${atom()}\n`, "|- q"],
  "native, Unicode": ["", () => `${atom()} ∧ größe${random.below(1000)} → ¬${atom()}\n`, "⊢ q"],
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

function readOnce(file: string): void {
  const memoryBefore = process.memoryUsage.rss();
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const text = readFileSync(file);
  runNow(readProblem({ text }, {}, new Budget()));
  const { user, system } = process.cpuUsage(cpuStart);
  const rates = [(performance.now() - start) * 1000, user + system].map((microseconds) =>
    (text.length / microseconds).toFixed(1),
  );
  const memory = (1024 * process.resourceUsage().maxRSS - memoryBefore) / text.length;
  console.log(JSON.stringify([...rates, memory.toFixed(1)]));
}

function measureLarge(): void {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-parsing-"));
  const file = join(folder, "problem");
  try {
    const rows = Object.entries(SHAPES).map(([name, shape]) => {
      const descriptor = openSync(file, "w");
      for (const chunk of chunks(shape, LARGE)) writeSync(descriptor, chunk);
      closeSync(descriptor);
      const child = spawnSync(process.execPath, [...process.execArgv, import.meta.filename, "--read", file], {
        encoding: "utf8",
      });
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

if (process.argv[2] === "--read") readOnce(process.argv[3]);
else {
  measureLarge();
  measureSmall();
}
