import { Budget } from "../src/base/budget.js";
import { runNow } from "../src/base/task.js";
import { engine as finite } from "../src/families/goedel/engines/finite/engine.js";
import { engine as instances } from "../src/families/goedel/engines/instances/engine.js";
import type { GoedelEngine } from "../src/families/goedel/problem.js";
import type { Outcome } from "../src/kernel/engine.js";
import { heading, measure } from "./harness.js";
import { parseProblem } from "./parse.js";

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
const apart = (names: string[]): string[] => names.flatMap((x, i) => names.slice(0, i).map((y) => `${x} != ${y}`));

const NON_ABELIAN_GROUP = `forall x y z. m(m(x, y), z) = m(x, m(y, z)), forall x. m(e, x) = x, forall x. m(i(x), x) = e
  |- ~~(forall x y. m(x, y) = m(y, x))`;

/** A set with exactly this many members: a definition with as many variables. */
function counted(size: number): string {
  const names = range(size).map((i) => `x${i}`);
  const only = `forall z. in(z, s) -> ${names.map((x) => `z = ${x}`).join(" | ")}`;
  const body = [...names.map((x) => `in(${x}, s)`), ...apart(names), only].join(" & ");
  return `forall s. full(s) <-> (exists ${names.join(" ")}. ${body}) |- ~full(c)`;
}

/** Two ways from each point to the next, so exponentially many paths. */
function diamonds(size: number): string {
  const steps = range(size).map((i) => `a${i} = b${i} & b${i} = a${i + 1} | a${i} = c${i} & c${i} = a${i + 1}`);
  return `${steps.join(", ")} |- f(a0) = f(a${size})`;
}

/** A graded path under a transitive relation. */
function path(size: number): string {
  const steps = range(size).map((i) => `0.${5 + (i % 5)} -> r(a${i}, a${i + 1})`);
  return `forall x y z. r(x, y) & r(y, z) -> r(x, z), ${steps.join(", ")} |- 0.5 -> r(a0, a${size})`;
}

function time(name: string, engine: GoedelEngine, text: string, verdict: Outcome["verdict"]): void {
  const problem = parseProblem(text);
  measure(name, () => {
    const outcome = runNow(engine.search(problem, { budget: new Budget(), seed: 0, wants: {}, stats: {} }));
    if (outcome.verdict !== verdict) throw new Error(`${name}: ${outcome.verdict}`);
  });
}

heading("Finite countermodels");
time("a non-abelian group", finite, NON_ABELIAN_GROUP, "model");
for (const size of [4, 6]) time(`a set of ${size}`, finite, counted(size), "model");

heading("Proofs by instances");
for (const size of [10, 100]) time(`${size} equality diamonds`, instances, diamonds(size), "proved");
for (const size of [10, 30]) time(`a transitive path of ${size}`, instances, path(size), "proved");
