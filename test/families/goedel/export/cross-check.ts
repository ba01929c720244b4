// Has other solvers decide exports of seeded random problems, and compares their verdicts with ours.
import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { exportLines } from "../../../../src/families/goedel/export/export.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { isProved, isRefuted } from "../../../../src/library/result.js";
import { solve } from "../../../../src/library/solve.js";
import { firstOrderProblems } from "../../../support/first-order.js";
import { problemText, type Language } from "../../../support/problems.js";

interface Peer {
  command: string;
  args: string[];
  target: string;
  proved: RegExp;
  refuted: RegExp;
  undecided: RegExp;
}

const Z3: Peer = {
  command: "z3",
  args: ["-in", "-t:300", "-T:5"],
  target: "smtlib",
  proved: /^unsat\n/,
  refuted: /^sat\n/,
  undecided: /^(timeout|unknown)\n/,
};
const CADICAL: Peer = {
  command: "cadical",
  args: ["-q", "-t", "10"],
  target: "dimacs",
  proved: /^s UNSAT/,
  refuted: /^s SAT/,
  undecided: /UNKNOWN/,
};
const E: Peer = {
  command: "eprover",
  args: ["--auto", "-s", "--processed-clauses-limit=1500", "--cpu-limit=1"],
  target: "kripke",
  proved: /status (Theorem|Unsatisfiable|ContradictoryAxioms)/,
  refuted: /status (Counter)?Satisfiable/,
  undecided: /status (ResourceOut|GaveUp)/,
};

const numRuns = Number(process.argv[2] ?? 40);
const exported = (problem: GoedelProblem, target: string) =>
  `${[...exportLines(problem, target, new Budget())].join("\n")}\n`;
const propositional = (logic: string, language: Language): GoedelProblem[] =>
  fc.sample(problemText(language), { numRuns, seed: 1 }).map((text) => parseProblem(text, logic));
const firstOrder = (language: Parameters<typeof firstOrderProblems>[0]): GoedelProblem[] =>
  fc.sample(firstOrderProblems(language), { numRuns, seed: 1 });

const SETS: [string, GoedelProblem[], Peer[]][] = [
  ["gd", propositional("gd", { atoms: 6, depth: 5 }), [Z3, CADICAL]],
  ["ht", propositional("ht", { atoms: 5, depth: 3 }), [Z3, CADICAL, E]],
  ["gd with delta", propositional("gd", { atoms: 4, crisp: true, depth: 3 }), [Z3, CADICAL, E]],
  [
    "gd with everything",
    propositional("gd", { crisp: true, inv: true, constants: ["0.3", "1/2"], depth: 2 }),
    [Z3, CADICAL, E],
  ],
  [
    "g4 with everything",
    propositional("g4", { crisp: true, inv: true, constants: ["1/3"], depth: 2 }),
    [Z3, CADICAL, E],
  ],
  ["first-order", firstOrder({ logics: ["gd", "ht"], functions: true }), [Z3, E]],
  ["first-order with equality", firstOrder({ equality: true, distinct: true }), [Z3, E]],
  [
    "first-order with everything",
    firstOrder({ logics: ["gd", "g3"], delta: true, constants: true, inv: true }),
    [Z3, E],
  ],
];

let disagreements = 0;
for (const [name, problems, peers] of SETS) {
  const agreed = peers.map(() => ({ proved: 0, refuted: 0 }));
  for (const problem of problems) {
    const text = exported(problem, "native");
    const { status } = await solve(
      { text },
      { logic: problem.logic.name, equality: problem.equality, timeout: 1, threads: 1 },
    );
    if (status.endsWith("Error")) throw new Error(`${status} on\n${text}`);
    if (!isProved(status) && !isRefuted(status)) continue;
    peers.forEach((peer, i) => {
      const { stdout, stderr, error } = spawnSync(peer.command, peer.args, {
        input: exported(problem, peer.target),
        encoding: "utf8",
      });
      if (error) throw new Error(`cannot run ${peer.command}: ${error.message}`);
      const verdict = isProved(status) ? "proved" : "refuted";
      if (peer[verdict].test(stdout)) agreed[i][verdict]++;
      else if (!peer.undecided.test(stdout)) {
        disagreements++;
        console.log(`We say ${status}, but ${peer.command} says\n${stdout}${stderr}on\n${text}`);
      }
    });
  }
  const counts = peers.map(
    ({ command }, i) => `${command} agrees on ${agreed[i].proved} proved and ${agreed[i].refuted} refuted`,
  );
  console.log(`${name}, ${problems.length} problems: ${counts.join("; ")}`);
}
console.log(`${disagreements} disagreements`);
process.exitCode = disagreements === 0 ? 0 : 1;
