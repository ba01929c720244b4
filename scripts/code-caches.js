// Makes the code caches of dist/gdprove.script, by running it on a few problems.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";

const TRIVIAL = "a -> b | c, c & d -> e |- (a -> e) | ~(f <-> b)";
const FIRST_ORDER = `fof(order, axiom, ![X, Y, Z]: ((r(X, Y) & r(Y, Z)) => r(X, Z))).
  fof(step, axiom, ![X]: (r(X, f(X)) & (p(X) => ~p(f(X))))).
  fof(goal, conjecture, ![X]: ?[Y]: (r(f(X), Y) & ~~(p(Y) | X = f(Y)))).`;
/** Between them these reach the long searches of both propositional engines, a proof and a model. */
const GENERATED = [
  ["ordercnf", 50, 1, "tptp"],
  ["missorter", 32, 1, "native"],
];
/** The searches need not end: they only have to touch their code. */
const BRIEFLY = ["--threads", "1", "--timeout", "0.6"];

export async function writeCodeCaches() {
  const { outputFiles } = await build({
    entryPoints: ["bench/families.ts"],
    bundle: true,
    format: "esm",
    write: false,
  });
  const { generate } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  run("brief", ["-e", TRIVIAL, "--threads", "1"]);
  for (const problem of GENERATED) run("full", ["-", ...BRIEFLY], generate(...problem).text);
  run("full", ["-", "--json", ...BRIEFLY], FIRST_ORDER);
}

function run(cacheName, args, input) {
  const { status, stderr } = spawnSync(process.execPath, ["scripts/write-code-cache.js", cacheName, ...args], {
    input,
  });
  // An undecided problem ends with 1.
  if (status !== 0 && (status !== 1 || stderr.length > 0))
    throw new Error(`a run for the code cache failed: ${stderr.subarray(-2000)}`);
}
