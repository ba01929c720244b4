import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { InputFault } from "../base/errors.js";
import { systemPath } from "../host/node/paths.js";
import { fileFault, onFile } from "./files.js";
import { faultOfLine, lineSummaryOf, type LineSummary, type ResultLine } from "./result-line.js";

const CHUNK_BYTES = 1 << 20;
const MAX_LINE_BYTES = 500 * 2 ** 20;

/** A line's outcome and the place of its bytes, line break excluded. */
export interface Stored extends LineSummary {
  start: number;
  end: number;
}

export interface Contents {
  /** The last line of each problem, by `keyOf`. */
  latest: Map<string, Stored>;
  /** Lines that a later line for the same problem replaces. */
  superseded: number;
  /** Where the last whole line ends, line break excluded; 0 if there is none. */
  end: number;
  /** The file ends in part of a line, as it does when its writer was killed. */
  torn: boolean;
}

/** Two spellings of one path are one problem. */
export function keyOf(problem: string): string {
  return resolve(problem);
}

/** Reads a results file in memory that does not grow with the models in it. */
export function readResults(file: string): Contents {
  const contents: Contents = { latest: new Map(), superseded: 0, end: 0, torn: false };
  let line = 0;
  onFile(file, "read", () => {
    for (const { text, start, end, isEnded } of linesOf(file)) {
      line++;
      if (text.trim() === "") continue;
      const value = parsed(text);
      // After a power cut, a file system may leave zeros where the last write was to go.
      if (value === undefined && !isEnded && (text[0] === "{" || text[0] === "\0")) {
        contents.torn = true;
        return;
      }
      const fault = value === undefined ? "this is no line of batch results: it is not JSON" : faultOfLine(value);
      if (fault) throw new InputFault("InputError", fault, { file, line });
      const outcome = lineSummaryOf(value as ResultLine);
      const key = keyOf(outcome.problem);
      if (contents.latest.has(key)) contents.superseded++;
      contents.latest.set(key, { ...outcome, start, end });
      contents.end = end;
    }
  });
  return contents;
}

/** The bytes of these lines, each with its line break. */
export function* bytesOf(file: string, lines: Iterable<Stored>): Generator<Buffer> {
  const descriptor = openSync(systemPath(file), "r");
  try {
    for (const { start, end } of lines) {
      const bytes = Buffer.alloc(end - start + 1, "\n");
      if (readSync(descriptor, bytes, 0, end - start, start) < end - start) {
        throw fileFault(file, "it was cut short while it was being read");
      }
      yield bytes;
    }
  } finally {
    closeSync(descriptor);
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

function* linesOf(file: string): Generator<{ text: string; start: number; end: number; isEnded: boolean }> {
  const descriptor = openSync(systemPath(file), "r");
  try {
    let pieces: Buffer[] = [];
    let start = 0;
    let position = 0;
    for (;;) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const chunk = buffer.subarray(0, readSync(descriptor, buffer));
      if (chunk.length === 0) break;
      let from = 0;
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, from)) {
        const text = Buffer.concat([...pieces, chunk.subarray(from, at)]).toString();
        yield { text, start, end: position + at, isEnded: true };
        pieces = [];
        from = at + 1;
        start = position + from;
      }
      pieces.push(chunk.subarray(from));
      position += chunk.length;
      if (position - start > MAX_LINE_BYTES) {
        throw fileFault(file, `it has a line of more than ${MAX_LINE_BYTES / 2 ** 20} MB`);
      }
    }
    yield { text: Buffer.concat(pieces).toString(), start, end: position, isEnded: false };
  } finally {
    closeSync(descriptor);
  }
}
