// The modal engine on scalable families, and beside Z3 on random formulas. `families` or `z3` runs one part.
import { spawnSync } from "node:child_process";
import { Budget, now } from "../src/base/budget.js";
import { Stopped } from "../src/base/errors.js";
import { Random } from "../src/base/random.js";
import { runNow } from "../src/base/task.js";
import { engine } from "../src/families/goedel/engines/modal/engine.js";
import { MODAL_LOGICS } from "../src/families/goedel/logics.js";
import { evaluateModal } from "../src/families/goedel/semantics/modal-model.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { MODAL_FAMILIES, randomModalProblem } from "./modal-families.js";
import { unrolled } from "./modal-unrolled.js";
import { parseProblem } from "./parse.js";

const FAMILY_SECONDS = 5;
const RANDOM_SECONDS = 10;
const FORMULA_SIZE = 60;
const FORMULAS_PER_LOGIC = 2;
const MAX_SMT_LINES = 2_000_000;

interface Attempt {
  /** Undefined if the time ran out. */
  isTheorem?: boolean;
  seconds: number;
}

/** The time covers reading, search and the evaluation of a countermodel. */
function attempt(text: string, logic: string, limit: number, stats: Record<string, number> = {}): Attempt {
  const start = now();
  const budget = new Budget({ deadline: start + 1000 * limit, memory: Infinity });
  try {
    const problem = parseProblem(text, logic);
    const outcome = runNow(engine.search(problem, { budget, seed: 0, wants: {}, stats }));
    const fault = outcome.verdict === "model" && runNow(evaluateModal(problem, outcome.model, budget)).fault;
    if (fault) throw new Error(fault);
    return { isTheorem: outcome.verdict === "proved", seconds: (now() - start) / 1000 };
  } catch (error) {
    if (error instanceof Stopped) return { seconds: limit };
    throw error;
  }
}

/** Z3's own count of its time, so that neither starting it nor writing its input is held against it. */
function attemptZ3(smt: string): Attempt {
  const { stdout } = spawnSync("z3", ["-in", "-st", `-T:${RANDOM_SECONDS}`], { input: smt, encoding: "utf8" });
  const verdict = /^(un)?sat$/m.exec(stdout ?? "");
  if (!verdict) return { seconds: RANDOM_SECONDS };
  return { isTheorem: verdict[1] !== undefined, seconds: Number(/:total-time +([\d.]+)/.exec(stdout)?.[1] ?? 0) };
}

function families(): void {
  heading(`Families (limit ${FAMILY_SECONDS} s)`);
  const rows: (string | number)[][] = [["family", "logic", "n", "verdict", "worlds", "lemmas", "time"]];
  for (const [name, family] of Object.entries(MODAL_FAMILIES)) {
    for (const size of family.sizes) {
      const stats: Record<string, number> = {};
      const { isTheorem, seconds } = attempt(family.text(size), family.logic, FAMILY_SECONDS, stats);
      if (isTheorem === !family.isTheorem) throw new Error(`wrong verdict on ${name} of size ${size}`);
      const verdict = isTheorem === undefined ? "timeout" : isTheorem ? "theorem" : "refuted";
      rows.push([name, family.logic, size, verdict, stats.worlds ?? 0, stats.lemmas ?? 0, showSeconds(seconds)]);
      if (isTheorem === undefined) break;
    }
  }
  printTable(rows);
}

function besideZ3(): void {
  heading(`Random formulas in all six logics, beside Z3 on the unrolled tree (limit ${RANDOM_SECONDS} s each)`);
  if (spawnSync("z3", ["--version"]).error) return console.log("  z3 is not installed");
  const random = new Random(Number(process.env.SEED ?? 1));
  const results: { depth: number; own: Attempt; z3: Attempt }[] = [];
  for (let depth = 3; depth <= 6; depth++) {
    for (const logic of MODAL_LOGICS) {
      for (let count = 0; count < FORMULAS_PER_LOGIC; count++) {
        const text = randomModalProblem(random, depth, FORMULA_SIZE, logic === "s5g" ? ["[a]", "[b]"] : [""]);
        const smt = unrolled(parseProblem(text, logic), MAX_SMT_LINES);
        const own = attempt(text, logic, RANDOM_SECONDS);
        const z3 = smt ? attemptZ3(smt.text) : { seconds: RANDOM_SECONDS };
        if (z3.isTheorem !== undefined && own.isTheorem === !z3.isTheorem)
          throw new Error(`Z3 disagrees in ${logic}: ${text}`);
        results.push({ depth, own, z3 });
      }
    }
  }
  const row = (label: string | number, part: typeof results): (string | number)[] => {
    const solved = (who: "own" | "z3"): number => part.filter((result) => result[who].isTheorem !== undefined).length;
    const total = (who: "own" | "z3"): number => part.reduce((sum, result) => sum + result[who].seconds, 0);
    const theorems = part.filter(({ own }) => own.isTheorem).length;
    const times = [showSeconds(total("own")), showSeconds(total("z3")), (total("z3") / total("own")).toFixed(1)];
    return [label, part.length, theorems, solved("own"), solved("z3"), ...times];
  };
  printTable([
    ["depth", "problems", "theorems", "solved", "Z3 solved", "time", "Z3 time", "ratio"],
    ...[3, 4, 5, 6].map((depth) =>
      row(
        depth,
        results.filter((result) => result.depth === depth),
      ),
    ),
    row("all", results),
  ]);
}

if (process.argv[2] !== "z3") families();
if (process.argv[2] !== "families") besideZ3();
