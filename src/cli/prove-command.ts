import { InputFault } from "../base/errors.js";
import { failure, type Reading } from "../library/request.js";
import { exitCodeOf, type Result } from "../library/result.js";
import { solve } from "../library/solve.js";
import { undecidedLines } from "./advice.js";
import { answerText, hasLargeModel } from "./answer-text.js";
import { hastenCompiler } from "./compiler.js";
import { checkWritable, print, readSource, writeFile } from "./files.js";
import { optionsFrom } from "./flags.js";
import { signalOfProcess } from "./signals.js";
import { printFailure } from "./status-line.js";

/** The options of the library as they were typed, and these. */
export interface ProveFlags extends Record<string, unknown> {
  expression?: string;
  engine?: string;
  json?: boolean;
  certificate?: string;
  output?: string;
}

export function problemName(path: string | undefined): string {
  return path === undefined ? "input" : path === "-" ? "stdin" : (path.split(/[\\/]/).pop() as string);
}

/** Decides one problem, prints the answer and returns the exit code. */
export async function runProve(path: string | undefined, flags: ProveFlags): Promise<number> {
  const name = problemName(path);
  let reading: Reading | undefined;
  let result: Result;
  try {
    const options = { ...optionsFrom(flags), certificate: flags.certificate !== undefined };
    if ((path === undefined) === (flags.expression === undefined)) {
      throw new InputFault("UsageError", "give one problem: a file, `-` for stdin, or `-e TEXT`; see gdprove --help");
    }
    if (flags.output !== undefined && !options.show) throw new InputFault("UsageError", "`--output` needs `--show`");
    for (const target of [flags.certificate, flags.output]) if (target !== undefined) checkWritable(target, path);
    const source = path === undefined ? { text: flags.expression as string } : readSource(path);
    // `solve` reports a source that cannot be read.
    Promise.resolve(source).then(
      ({ text }) => hastenCompiler(text.length),
      () => undefined,
    );
    result = await solve(source, options, {
      signal: signalOfProcess(),
      ownsProcess: true,
      offersProof: !flags.json,
      onRead: (read) => (reading = read),
    });
  } catch (error) {
    result = failure(error);
  }
  if (result.error || !reading) {
    const exitCode = printFailure(result, name, flags.json === true);
    if (!result.error && !flags.json) print(1, `${undecidedLines(result.status).join("\n")}\n`);
    return exitCode;
  }
  const unwritten = writeFiles(result, flags);
  if (!flags.json && (result.infiniteModel ?? result.model)?.intervals) {
    const { infiniteAnswer } = await import("./infinite-answer.js");
    print(1, await infiniteAnswer(reading, result, name, optionsFrom(flags)));
  } else if (hasLargeModel(reading.problem, result)) {
    const { largeAnswer } = await import("./large-answer.js");
    const output = await largeAnswer(reading, result, name, flags.json === true, optionsFrom(flags));
    if (typeof output !== "string") return printFailure(output, name, flags.json === true);
    print(1, output);
  } else if (flags.json) print(1, `${JSON.stringify(result)}\n`);
  else print(1, answerText(reading, result, name, flags.engine));
  for (const message of unwritten) print(2, `gdprove: ${message}\n`);
  return unwritten.length > 0 ? 2 : exitCodeOf(result.status);
}

/** Moves the certificate and the picture from the result to their files. The verdict is printed even if that fails. */
function writeFiles(result: Result, flags: ProveFlags): string[] {
  const unwritten: string[] = [];
  for (const [field, path] of [
    ["certificate", flags.certificate],
    ["shown", flags.output],
  ] as const) {
    const text = result[field];
    if (path === undefined || text === undefined) continue;
    try {
      writeFile(path, text);
      result[field] = undefined;
    } catch (error) {
      unwritten.push((error as Error).message);
    }
  }
  return unwritten;
}
