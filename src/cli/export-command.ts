import type { Command } from "commander";
import { InputFault } from "../base/errors.js";
import { TARGETS } from "../families/index.js";
import { checkTarget, exportedLines } from "../library/export.js";
import { READING_OPTIONS } from "../library/options.js";
import { failure, readSettings, serveRequest } from "../library/request.js";
import { readProblem } from "../syntax/read.js";
import { print, readSource } from "./files.js";
import { addProveFlags, optionsFrom } from "./flags.js";
import { printFailure, warningLines } from "./status-line.js";

const CHUNK_LENGTH = 1 << 16;

type ExportFlags = { to: string; expression?: string } & Record<string, unknown>;

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("write a problem for another solver")
    .argument("[file]", "the problem's file, or - for stdin")
    .option("-e, --expression <text>", "the problem itself")
    .requiredOption("--to <target>", TARGETS.join(", "));
  addProveFlags(command, [...READING_OPTIONS, "strict", "timeout", "memory"]).action(
    async (path: string | undefined, flags: ExportFlags) => {
      try {
        await runExport(path, flags);
      } catch (error) {
        process.exitCode = printFailure(failure(error), path ?? "input", false);
      }
    },
  );
}

async function runExport(path: string | undefined, flags: ExportFlags): Promise<void> {
  checkTarget(flags.to);
  const options = optionsFrom(flags);
  if ((path === undefined) === (flags.expression === undefined)) {
    throw new InputFault("UsageError", "give one problem: a file, - for stdin, or -e TEXT");
  }
  const source = path === undefined ? { text: flags.expression ?? "" } : await readSource(path);
  await serveRequest(options, { ownsProcess: true }, function* (run) {
    const problem = yield* readProblem(source, yield* readSettings(options, {}), run.budget);
    print(2, warningLines(problem.warnings ?? []));
    let chunk = "";
    for (const line of yield* exportedLines(problem, flags.to, run)) {
      if ((chunk += `${line}\n`).length < CHUNK_LENGTH) continue;
      print(1, chunk);
      chunk = "";
    }
    print(1, chunk);
  });
}
