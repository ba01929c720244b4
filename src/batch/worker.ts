// The main module of a solver process: see solver-process.ts.
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputFault } from "../base/errors.js";
import { checkCertificate } from "../library/check.js";
import { READING_OPTIONS, type Options } from "../library/options.js";
import { failure } from "../library/request.js";
import { solve } from "../library/solve.js";
import type { Source } from "../syntax/read.js";
import { readRegularFile, replaceFile } from "./files.js";
import { isDecided, sha256Of, type CheckOutcome, type ProblemResult } from "./result-line.js";
import type { SolverRequest, Reply } from "./solver-process.js";

let last: { source: Source; result: ProblemResult; certificate: string; logicText?: string } | undefined;

async function solveFile(order: SolverRequest & { kind: "solve" }): Promise<Reply> {
  const { problem, options, logicText, certificateFile } = order;
  last = undefined;
  let source: Source;
  try {
    source = { text: readRegularFile(problem), file: problem };
  } catch (error) {
    return { solved: { problem, ...failure(error) }, hasCertificate: false };
  }
  const { certificate, ...rest } = await solve(source, options, { logicText });
  const result: ProblemResult = { problem, ...rest, sha256: sha256Of(source.text) };
  if (certificate === undefined) return { solved: result, hasCertificate: false };
  last = { source, result, certificate, logicText };
  try {
    if (certificateFile) replaceFile((result.certificateFile = certificateFile), [certificate]);
  } catch (error) {
    if (error instanceof InputFault) return { fatal: error.message };
    throw error;
  }
  return { solved: result, hasCertificate: true };
}

async function checkLast(given: Options): Promise<CheckOutcome> {
  if (!last) return { accepted: null, reason: "the solver ended before the check" };
  const { source, result, certificate, logicText } = last;
  const started = performance.now();
  const options = Object.fromEntries(
    [...READING_OPTIONS, "timeout", "memory"].map((name) => [name, given[name as keyof Options]]),
  );
  const { accepted, status, reason } = await checkCertificate(source, certificate, options, { logicText });
  const seconds = Math.round(1000 * (performance.now() - started)) / 1e6;
  if (status !== undefined && !isDecided(status)) return { accepted: null, reason, seconds };
  if (!accepted || status === result.status) return { accepted, reason, seconds };
  return { accepted: false, reason: `it shows ${status}`, seconds };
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
process.on("disconnect", () => process.exit());
// A terminal or a scheduler signals the whole group. The run decides what happens, or it might record a crash.
for (const signal of ["SIGINT", "SIGTERM", "SIGALRM", "SIGHUP"]) process.on(signal, () => {});
