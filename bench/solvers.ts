import { closeSync, openSync, readFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import type { Result, Status } from "../src/library/result.js";
import { GDPROVE, runTimed, type Finished } from "./processes.js";

export type Encoding = "smtlib" | "dimacs" | "kripke";

export interface Peer {
  /** What `gdprove export --to` must give it. */
  encoding: Encoding;
  command: string[];
}

export const PEERS: Record<string, Peer> = {
  z3: { encoding: "smtlib", command: ["z3", "-smt2"] },
  cvc5: { encoding: "smtlib", command: ["cvc5", "--lang=smt2"] },
  yices: { encoding: "smtlib", command: ["yices-smt2"] },
  cadical: { encoding: "dimacs", command: ["cadical", "-q", "-n"] },
  eprover: { encoding: "kripke", command: ["eprover", "--auto", "--silent"] },
};

/** Translation is not charged to the peer, but it has to end. */
const EXPORT_SECONDS = 120;

const ANSWERS: [RegExp, Status][] = [
  [/^(unsat|s UNSATISFIABLE)$/m, "Unsatisfiable"],
  [/^(sat|s SATISFIABLE)$/m, "Satisfiable"],
  [/SZS status (Theorem|Unsatisfiable|ContradictoryAxioms)\b/, "Theorem"],
  [/SZS status (Counter)?Satisfiable\b/, "CounterSatisfiable"],
  [/^unknown$|SZS status /m, "GaveUp"],
];

/** Undefined if the command is not on the PATH. */
export function versionOf([command, ...args]: string[]): string | undefined {
  const { stdout, error } = spawnSync(command, [...args, "--version"], { encoding: "utf8" });
  return error ? undefined : (/\d+(\.\d+)+|\w*\d{4}/.exec(stdout)?.[0] ?? "unknown");
}

/** Writes the problem for a peer. The result, if there is one, says why that failed. */
export function exportProblem(problem: string, logic: string, encoding: Encoding, file: string): Result | undefined {
  const descriptor = openSync(file, "w");
  try {
    const run = runTimed(
      [...GDPROVE, "export", "--to", encoding, "--logic", logic, "--", problem],
      EXPORT_SECONDS,
      descriptor,
    );
    if (run.exitCode === 0) return undefined;
    const [, status = "ResourceOut", cause = "it takes too long or too much memory to write"] = run.timedOut
      ? []
      : (/^% SZS status (\w+) .*? : (.*)$/m.exec(readFileSync(file, "utf8")) ?? []);
    // Counting our own failure against the peers would flatter gdprove.
    if (status === "UsageError" || status === "Error") throw new Error(`gdprove export failed: ${cause}`);
    return { status: status as Status, reason: `no ${encoding} encoding: ${cause}`, stats: { seconds: 0 } };
  } finally {
    closeSync(descriptor);
  }
}

export function runPeer({ command }: Peer, file: string, timeout: number): Result {
  return resultOf(runTimed([...command, file], timeout), (stdout) => {
    // A solver goes on after a line that it rejects, and then answers another question.
    const status = /^\(error/m.test(stdout) ? undefined : ANSWERS.find(([pattern]) => pattern.test(stdout))?.[1];
    return status && { status };
  });
}

/** As a whole process, under the same clock as the peers. */
export function runGdprove(problem: string, logic: string, flags: string[], timeout: number): Result {
  return resultOf(
    runTimed([...GDPROVE, "prove", "--json", "--logic", logic, ...flags, "--", problem], timeout),
    (stdout) => {
      if (!stdout.endsWith("}\n")) return undefined;
      const { status, engine, reason, error } = JSON.parse(stdout) as Result;
      return { status, engine, reason, error };
    },
  );
}

function resultOf(
  { stdout, stderr, timedOut, seconds, cpuSeconds }: Finished,
  read: (stdout: string) => Result | undefined,
): Result {
  const stats: Result["stats"] = Number.isNaN(cpuSeconds) ? { seconds } : { seconds, cpuSeconds };
  const failure: Result = { status: "Error", reason: `no verdict: ${(stderr || stdout).trim().slice(0, 200)}` };
  return { ...(timedOut ? { status: "Timeout" } : (read(stdout) ?? failure)), stats };
}
