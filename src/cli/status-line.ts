import type { Warning } from "../base/errors.js";
import { exitCodeOf, type Result } from "../library/result.js";
import { print } from "./files.js";

/** Control characters in a name or message would break the line, or drive the terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
}

/** The SZS status line, and a line for each warning. */
export function statusLine({ status, reason, error, warnings = [] }: Result, name: string): string {
  const detail = error ? describeError(error) : reason;
  return `% SZS status ${status} for ${oneLine(name)}${detail ? ` : ${oneLine(detail)}` : ""}\n${warningLines(warnings)}`;
}

export function warningLines(warnings: readonly Warning[]): string {
  return warnings.map((warning) => `% Warning: ${oneLine(describeError(warning))}\n`).join("");
}

export function describeError({ message, file, line, column }: NonNullable<Result["error"]>): string {
  return line === undefined
    ? message
    : `${[file ?? "input", line, column].filter((part) => part !== undefined).join(":")}: ${message}`;
}

/** Reports a result that has no account. An error goes to stderr too, unless that would show it twice on one screen. */
export function printFailure(result: Result, name: string, asJson: boolean): number {
  print(1, asJson ? `${JSON.stringify(result)}\n` : statusLine(result, name));
  const isOneScreen = process.getBuiltinModule("node:tty").isatty(1);
  if (result.error && !asJson && !isOneScreen) print(2, `gdprove: ${oneLine(describeError(result.error))}\n`);
  return exitCodeOf(result.status);
}
