// The main module of a solver process: see solver-process.ts.
import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { InputFault } from "../base/errors.js";
import { hasStrayBytes } from "../host/node/paths.js";
import { checkCertificate, type CertifiedClaims } from "../library/check.js";
import { READING_OPTIONS, type Options } from "../library/options.js";
import { failure } from "../library/request.js";
import type { Result } from "../library/result.js";
import { solve } from "../library/solve.js";
import type { Source } from "../syntax/read.js";
import { fileFault, readRegularFile, replaceFile } from "./files.js";
import { runOtherProver } from "./other-prover.js";
import { killQuietly, killSession } from "./processes.js";
import { ProverCommand } from "./prover-command.js";
import { isDecided, sha256Of, type CheckOutcome, type ProblemResult } from "./result-line.js";
import type { SolverRequest, Reply } from "./solver-process.js";

let last: { source: Source; result: ProblemResult; certificate: string; logicText?: string } | undefined;
let leadsSession = false;

async function solveFile(order: SolverRequest & { kind: "solve" }): Promise<Reply> {
  const { problem, options, command, logicText, certificateFile } = order;
  last = undefined;
  let source: Source;
  try {
    source = { text: readRegularFile(problem), file: problem };
    if (command && hasStrayBytes(problem)) throw fileFault(problem, "its name is not UTF-8, and cannot be passed on");
  } catch (error) {
    return { solved: { problem, ...failure(error) }, hasCertificate: false };
  }
  try {
    leadsSession = command !== undefined;
    const { certificate, ...rest } = await (command === undefined
      ? withCpuTime(() => solve(source, options, { logicText }))
      : runOtherProver(new ProverCommand(command).wordsFor(problem, options.timeout), options));
    const result: ProblemResult = { problem, ...rest, sha256: sha256Of(source.text) };
    if (certificate === undefined) return { solved: result, hasCertificate: false };
    last = { source, result, certificate, logicText };
    if (certificateFile) replaceFile((result.certificateFile = certificateFile), [certificate]);
    return { solved: result, hasCertificate: true };
  } catch (error) {
    if (error instanceof InputFault) return { fatal: error.message };
    throw error;
  }
}

/** This process solves one problem at a time, so all its threads work for that one. */
async function withCpuTime(work: () => Promise<Result>): Promise<Result> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { ...result, stats: result.stats && { ...result.stats, cpuSeconds: (user + system) / 1e6 } };
}

async function checkLast(given: Options): Promise<CheckOutcome> {
  if (!last) return { accepted: null, reason: "the solver ended before the check" };
  const { source, result, certificate, logicText } = last;
  const started = performance.now();
  const options = Object.fromEntries(
    [...READING_OPTIONS, "timeout", "memory"].map((name) => [name, given[name as keyof Options]]),
  );
  const { accepted, status, reason, ...claims } = await checkCertificate(source, certificate, options, { logicText });
  const seconds = Math.round(1000 * (performance.now() - started)) / 1e6;
  if (status !== undefined && !isDecided(status)) return { accepted: null, reason, seconds };
  if (!accepted) return { accepted, reason, seconds };
  const shown = status === result.status ? disagreement(claims, result) : status;
  return shown ? { accepted: false, reason: `it shows ${shown}`, seconds } : { accepted, ...claims, seconds };
}

/** What a certificate shows that the result does not say, if anything. It may show less than the result. */
function disagreement(
  { degree, degreeAttained, premisePlaces }: CertifiedClaims,
  result: ProblemResult,
): string | undefined {
  if (degree !== undefined && degree !== result.degree) return `the degree ${degree}`;
  if (degreeAttained !== undefined && degreeAttained !== result.degreeAttained)
    return `that the degree is ${degreeAttained ? "" : "not "}attained`;
  return premisePlaces && !isDeepStrictEqual(premisePlaces, result.premisePlaces) ? "other premises" : undefined;
}

let wasSuspended = false;
process.on("SIGCONT", () => (wasSuspended = true));

process.on("message", async (order: SolverRequest) => {
  wasSuspended = false;
  const reply = order.kind === "solve" ? await solveFile(order) : { checked: await checkLast(order.options) };
  // A resumed search sees its deadline before the event loop sees the signal. Two turns include a look for signals.
  await nextTurn();
  await nextTurn();
  process.send?.({ ...reply, wasSuspended }, () => {});
});
// Even `kill -9` of the run leaves no solver behind.
process.on("disconnect", () => {
  if (leadsSession) {
    killSession(process.pid);
    killQuietly(-process.pid);
  }
  process.exit();
});
// A terminal or a scheduler signals the whole group. The run decides what happens, or it might record a crash.
for (const signal of ["SIGINT", "SIGTERM", "SIGALRM", "SIGHUP"]) process.on(signal, () => {});
