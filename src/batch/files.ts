import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputFault, messageOf, type InputStatus } from "../base/errors.js";
import { MAX_INPUT_BYTES } from "../syntax/limits.js";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The system's words for an error, without Node's prefix and call name. */
export function causeOf(error: unknown): string {
  if (codeOf(error) === "ENOSPC") return "the disk is full";
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

/** A fault of a whole file. Messages show the place only where there is a line, so this one names the file itself. */
export function fileFault(file: string, message: string, status: InputStatus = "InputError"): InputFault {
  return new InputFault(status, `${file}: ${message}`, { file });
}

/** Runs file operations, and turns a failure into a message such as "a.p: cannot read it: permission denied". */
export function onFile<T>(file: string, verb: string, operations: () => T): T {
  try {
    return operations();
  } catch (error) {
    if (error instanceof InputFault || codeOf(error) === undefined) throw error;
    throw fileFault(file, `cannot ${verb} it: ${causeOf(error)}`);
  }
}

/** Refuses pipes and devices, which could block a long run for ever. */
export function readRegularFile(file: string): Buffer {
  return onFile(file, "read", () => {
    const stats = statSync(file);
    if (!stats.isFile()) throw fileFault(file, "it is not a regular file");
    if (stats.size > MAX_INPUT_BYTES) {
      throw fileFault(file, `it is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
    }
    return readFileSync(file);
  });
}

/** The lines of a text file or pipe, as editors on any system write it. */
export function readTextLines(file: string): string[] {
  const bytes = onFile(file, "read", () => (statSync(file).isFIFO() ? readFileSync(file) : readRegularFile(file)));
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
}

/** Replaces a file in one step: a crash or a full disk leaves the old one whole. */
export function replaceFile(file: string, pieces: Iterable<string | Uint8Array>): void {
  const draft = `${file}.draft`;
  onFile(file, "write", () => {
    const descriptor = openSync(draft, "w", statSync(file, { throwIfNoEntry: false })?.mode);
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
      fsyncSync(descriptor);
      renameSync(draft, file);
    } finally {
      closeSync(descriptor);
      rmSync(draft, { force: true });
    }
  });
}

/** Makes control characters visible, so that a file's name cannot drive the terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
