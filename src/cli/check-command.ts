import type { Command } from "commander";
import type { Problem } from "../formula/problem.js";
import { checkCertificate, type CheckResult } from "../library/check.js";
import { READING_OPTIONS } from "../library/options.js";
import { failure, type Control } from "../library/request.js";
import { exitCodeOf } from "../library/result.js";
import { degreeLines } from "./answer-text.js";
import { print, readSource } from "./files.js";
import { addProveFlags, optionsFrom } from "./flags.js";
import { premisesLines } from "./premises-text.js";
import { signalOfProcess } from "./signals.js";
import { oneLine, printFailure } from "./status-line.js";

export function register(program: Command): void {
  const command = program
    .command("check")
    .description("verify a certificate against a problem")
    .argument("<problem>", "the problem's file, or - for stdin")
    .argument("<certificate>", "a file written by --certificate")
    .option("--json", "print one JSON object");
  addProveFlags(command, [...READING_OPTIONS, "timeout", "memory"]).action(
    async (problem: string, certificate: string, flags: Record<string, unknown>) => {
      let read: Problem | undefined;
      const result = await checkFiles(problem, certificate, flags, (reading) => (read = reading.problem));
      const claims = read ? [...degreeLines(result), ...premisesLines(read, result)] : [];
      process.exitCode = report(result, claims, problem, flags.json === true);
    },
  );
}

async function checkFiles(
  problem: string,
  certificate: string,
  flags: Record<string, unknown>,
  onRead: Control["onRead"],
): Promise<CheckResult> {
  try {
    const options = optionsFrom(flags);
    const source = await readSource(problem);
    const text = decoded((await readSource(certificate)).text);
    return await checkCertificate(source, text, options, { signal: signalOfProcess(), ownsProcess: true, onRead });
  } catch (thrown) {
    const { status, error } = failure(thrown);
    return { accepted: false, status, reason: error?.message, error };
  }
}

/** A certificate is written as UTF-8, but a Windows shell or editor may have saved it again as UTF-16. */
function decoded(bytes: Uint8Array): string {
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8").decode(bytes);
}

function report(result: CheckResult, claims: string[], name: string, asJson: boolean): number {
  const { accepted, status, reason, error } = result;
  if (asJson) print(1, `${JSON.stringify(result)}\n`);
  else if (accepted)
    print(1, [`% SZS status ${status} for ${oneLine(name)}`, "The certificate is accepted.", ...claims, ""].join("\n"));
  else if (status) printFailure({ status, reason, error }, name, false);
  else print(1, `% SZS status Unknown for ${oneLine(name)}\nThe certificate is rejected: ${oneLine(reason ?? "")}.\n`);
  return accepted ? 0 : status ? exitCodeOf(status) : 1;
}
