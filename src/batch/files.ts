import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { InputFault, type InputStatus } from "../base/errors.js";
import { accessFault, codeOf } from "../host/node/file-faults.js";
import { pathOf, systemPath } from "../host/node/paths.js";
import { MAX_INPUT_BYTES } from "../syntax/limits.js";

const UTF_16_MARKS: Record<string, string | undefined> = { fffe: "utf-16le", feff: "utf-16be" };

/** A fault of a whole file. Messages show the place only where there is a line, so this one names the file itself. */
export function fileFault(file: string, message: string, status: InputStatus = "InputError"): InputFault {
  return new InputFault(status, `${file}: ${message}`, { file });
}

/** Runs file operations, and turns a failure into a message such as "cannot read a.p: permission denied". */
export function onFile<T>(file: string, verb: string, operations: () => T): T {
  try {
    return operations();
  } catch (error) {
    if (error instanceof InputFault || codeOf(error) === undefined) throw error;
    throw accessFault(verb, file, error);
  }
}

/** Refuses pipes and devices, which could block a long run for ever. */
export function readRegularFile(file: string): Buffer {
  return onFile(file, "read", () => {
    const stats = statSync(systemPath(file));
    if (!stats.isFile()) throw fileFault(file, "it is not a regular file");
    if (stats.size > MAX_INPUT_BYTES) {
      throw fileFault(file, `it is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
    }
    return readFileSync(systemPath(file));
  });
}

/** The lines of a text file or pipe, as editors on any system write it. Paths in it keep bytes that are not UTF-8. */
export function readTextLines(file: string): string[] {
  const place = systemPath(file);
  const bytes = onFile(file, "read", () => (statSync(place).isFIFO() ? readFileSync(place) : readRegularFile(file)));
  const wide = UTF_16_MARKS[bytes.toString("hex", 0, 2)];
  const text = wide ? new TextDecoder(wide).decode(bytes) : pathOf(bytes);
  return text.split(/\r\n?|\n/).map((line) => line.replace(/^\ufeff/, ""));
}

/** Replaces a file in one step: a crash or a full disk leaves the old one whole. Windows needs both to be closed. */
export function replaceFile(file: string, pieces: Iterable<string | Uint8Array>): void {
  const [place, draft] = [file, `${file}.draft`].map(systemPath);
  onFile(file, "write", () => {
    const descriptor = openSync(draft, "w", statSync(place, { throwIfNoEntry: false })?.mode);
    try {
      try {
        for (const piece of pieces) writeFileSync(descriptor, piece);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(draft, place);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** Makes control characters and stray bytes visible, so that a file's name cannot drive the terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
