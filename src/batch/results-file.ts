import { closeSync, fdatasyncSync, openSync, statSync } from "node:fs";
import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf } from "../host/node/file-faults.js";
import { realPath, systemPath } from "../host/node/paths.js";
import { fileFault, onFile, replaceFile } from "./files.js";
import { Lock } from "./lock.js";
import {
  differenceOf,
  lineOf,
  lineSummaryOf,
  type LineSummary,
  type ProblemResult,
  type Settings,
} from "./result-line.js";
import { bytesOf, keyOf, readResults, type Contents } from "./results-reader.js";

/** A power cut loses at most about this much of a run. Syncing every line would cost more than solving it. */
const SYNC_MS = 1000;

/**
 * The only writer of a file of results with one prover and one set of settings.
 *
 *     const results = await ResultsFile.open("z3.jsonl", "z3 4.8.12", { logic: "gd", timeout: 10 });
 *     if (!results.get(problem)) results.append({ problem, status: "Theorem", stats: { seconds } });
 *     results.close();
 */
export class ResultsFile {
  /** Open only for appending. Windows refuses to truncate or replace the file meanwhile. */
  private descriptor?: number;
  private size: number;
  private syncTimer?: NodeJS.Timeout;

  private constructor(
    private readonly file: string,
    private readonly prover: string,
    private readonly settings: Settings,
    private readonly lock: Lock,
    private readonly contents: Contents,
  ) {
    this.size = contents.end > 0 ? contents.end + 1 : 0;
    const { size } = statSync(systemPath(file));
    if (size > this.size) truncateSync(systemPath(file), this.size);
    if (size < this.size) writeFileSync(systemPath(file), "\n", { flag: "a" });
  }

  /** Makes the file or resumes it. Nothing in it is touched unless all its lines have these settings. */
  static async open(file: string, prover: string, settings: Settings): Promise<ResultsFile> {
    const lock = await Lock.take(onFile(file, "write", () => realPathOfOutput(file)));
    try {
      const contents = readResults(file);
      for (const stored of contents.latest.values()) {
        const difference = differenceOf(stored, { prover, settings });
        if (!difference) continue;
        const message = `it holds results made with other settings (${difference}): choose another output file`;
        throw fileFault(file, message, "UsageError");
      }
      return onFile(file, "write", () => new ResultsFile(file, prover, settings, lock, contents));
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  get wasTorn(): boolean {
    return this.contents.torn;
  }

  get(problem: string): LineSummary | undefined {
    return this.contents.latest.get(keyOf(problem));
  }

  /** Adds a line, which replaces any earlier one of its problem. */
  append(result: ProblemResult): LineSummary {
    const line = lineOf(result, this.prover, this.settings);
    return this.appendBytes(lineSummaryOf(line), Buffer.from(`${JSON.stringify(line)}\n`));
  }

  /** Adds a line as another file with these settings has it. */
  appendBytes(outcome: LineSummary, bytes: Buffer): LineSummary {
    this.lock.confirm();
    try {
      writeFileSync((this.descriptor ??= openSync(systemPath(this.file), "a")), bytes);
    } catch (error) {
      onFile(this.file, "repair", () => {
        try {
          this.closeDescriptor();
        } finally {
          truncateSync(systemPath(this.file), this.size);
        }
      });
      const kept = `Its ${this.contents.latest.size} results are intact; run the same command again to go on.`;
      throw fileFault(this.file, `cannot write it: ${causeOf(error)}. ${kept}`);
    }
    const key = keyOf(outcome.problem);
    if (this.contents.latest.has(key)) this.contents.superseded++;
    this.contents.latest.set(key, { ...outcome, start: this.size, end: this.size + bytes.length - 1 });
    this.size += bytes.length;
    this.syncTimer ??= setTimeout(() => this.syncQuietly(), SYNC_MS);
    return outcome;
  }

  /** Leaves exactly one line for each problem. */
  close(): void {
    clearTimeout(this.syncTimer);
    try {
      onFile(this.file, "write", () => this.closeDescriptor());
      if (this.contents.superseded === 0) return;
      this.lock.confirm();
      replaceFile(realPath(this.file), bytesOf(this.file, this.contents.latest.values()));
    } finally {
      this.lock.release();
    }
  }

  private closeDescriptor(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    try {
      fdatasyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  private syncQuietly(): void {
    this.syncTimer = undefined;
    try {
      if (this.descriptor !== undefined) fdatasyncSync(this.descriptor);
    } catch {
      // The next write or `close` meets the same fault, and has a caller to tell.
    }
  }
}

/** All names of one file must lead to one lock. */
function realPathOfOutput(file: string): string {
  if (statSync(systemPath(file), { throwIfNoEntry: false })?.isFile() === false) {
    throw fileFault(file, "cannot write results to it: it is not a regular file", "UsageError");
  }
  mkdirSync(systemPath(dirname(file)), { recursive: true });
  closeSync(openSync(systemPath(file), "a"));
  return realPath(file);
}
