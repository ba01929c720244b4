import { createHash } from "node:crypto";
import type { CertifiedClaims } from "../library/check.js";
import type { Options } from "../library/options.js";
import { exitCodeOf, isProved, isRefuted, type Result, type Status } from "../library/result.js";

/** The version of the results format. A release reads every version up to its own: see docs/guide/batch.md. */
export const RESULTS_VERSION = 1;

/** What must be the same for two lines to share a file. */
export interface Settings extends Options {
  /** Every answer's certificate is checked. */
  check?: boolean;
  /** The command line of another prover, which ran in gdprove's place. */
  command?: string;
}

export interface CheckOutcome extends CertifiedClaims {
  /** Null if there was no certificate, or if the checker ran out of something. */
  accepted: boolean | null;
  reason?: string;
  seconds?: number;
}

/** A result, with what batch mode adds about the one problem. */
export interface ProblemResult extends Result {
  /** The path as given. */
  problem: string;
  /** Of the problem file's bytes; missing if it could not be read. */
  sha256?: string;
  /** The time limit of the second pass, on a line that it made. */
  retryTimeout?: number;
  expected?: Status;
  check?: CheckOutcome;
  certificateFile?: string;
}

export interface ResultLine extends ProblemResult {
  version: number;
  /** A name, and after a space perhaps its version. */
  prover: string;
  settings: Settings;
}

/** A line without its evidence, which can be megabytes long. */
export interface LineSummary extends Pick<
  ResultLine,
  "problem" | "status" | "engine" | "sha256" | "retryTimeout" | "expected" | "check" | "prover" | "settings"
> {
  seconds: number;
  /** Of all threads and processes. Not every line has it. */
  cpuSeconds?: number;
  /** The error's message, or the reason for no verdict. */
  note?: string;
}

const MAX_NOTE_LENGTH = 300;
const DEFAULT_SETTINGS: Settings = { logic: "gd", engine: "auto", equality: "fuzzy", seed: 0, threads: 1 };
const OTHER_PROVERS_DEFAULTS: Settings = { logic: "gd", equality: "fuzzy", threads: 1 };

export function sha256Of(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function lineOf({ problem, ...result }: ProblemResult, prover: string, settings: Settings): ResultLine {
  return { version: RESULTS_VERSION, problem, ...result, prover, settings };
}

export function lineSummaryOf(line: ResultLine): LineSummary {
  const { problem, status, engine, sha256, retryTimeout, expected, check, prover, settings } = line;
  const note = (line.error?.message ?? line.reason)?.slice(0, MAX_NOTE_LENGTH);
  const times = { seconds: line.stats?.seconds ?? 0, cpuSeconds: line.stats?.cpuSeconds };
  return { problem, status, engine, sha256, retryTimeout, expected, check, prover, settings, ...times, note };
}

/** Spells out the defaults, so that a later change of default cannot make two runs look alike. */
export function completeSettings(given: Settings): Settings {
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined && value !== false);
  return {
    ...(given.command === undefined ? DEFAULT_SETTINGS : OTHER_PROVERS_DEFAULTS),
    ...Object.fromEntries(chosen),
  };
}

/** How the settings of a stored line differ from the wanted ones, if they do. Versions of one prover may mix. */
export function differenceOf(
  stored: Pick<ResultLine, "prover" | "settings">,
  wanted: Pick<ResultLine, "prover" | "settings">,
): string | undefined {
  const [there, here] = [stored, wanted].map(({ prover, settings }): Record<string, unknown> => ({
    prover: prover.split(" ")[0],
    ...settings,
  }));
  const shown = (value: unknown): string => (value === undefined ? "not set" : JSON.stringify(value));
  const differences = Object.keys({ ...there, ...here })
    .filter((name) => shown(there[name]) !== shown(here[name]))
    .map((name) => `${name} is ${shown(there[name])} there and ${shown(here[name])} here`);
  return differences.length > 0 ? differences.join("; ") : undefined;
}

export function isDecided(status: Status): boolean {
  return exitCodeOf(status) === 0;
}

export function limitOf({ retryTimeout, settings }: LineSummary): number | undefined {
  return retryTimeout ?? settings.timeout;
}

/** Whether this is a verdict that came after its time limit. */
export function isLate(outcome: LineSummary): boolean {
  return isDecided(outcome.status) && outcome.seconds > (limitOf(outcome) ?? Infinity);
}

export function contradicts(status: Status, other: Status | undefined): boolean {
  if (other === undefined) return false;
  return (isProved(status) && isRefuted(other)) || (isRefuted(status) && isProved(other));
}

/** Why a verdict cannot be trusted, if something speaks against it. */
export function objectionTo({ status, expected, check }: LineSummary): string | undefined {
  if (contradicts(status, expected)) return `${status}, but ${expected} was expected`;
  return check?.accepted === false ? `${status}, but its certificate was rejected: ${check.reason}` : undefined;
}

const FIELD_TYPES: Record<string, (line: ResultLine) => boolean> = {
  problem: (line) => typeof line.problem === "string",
  status: (line) => typeof line.status === "string",
  prover: (line) => typeof line.prover === "string",
  settings: ({ settings }) => isRecord(settings) && isAmount(settings.timeout) && isText(settings.logic),
  stats: (line) => isAmount(line.stats?.seconds) && isAmount(line.stats?.cpuSeconds),
  retryTimeout: (line) => isAmount(line.retryTimeout),
  engine: (line) => isText(line.engine),
  sha256: (line) => isText(line.sha256),
  expected: (line) => isText(line.expected),
  reason: (line) => isText(line.reason),
  error: (line) => isText(line.error?.message),
  check: (line) => isText(line.check?.reason),
};

/** Why a parsed value is no result line. Fields that this release does not know are allowed. */
export function faultOfLine(value: unknown): string | undefined {
  if (!isRecord(value) || !Number.isInteger(value.version) || Number(value.version) < 1) {
    return "this is no line of batch results: it has no `version`";
  }
  if (Number(value.version) > RESULTS_VERSION) {
    return `these results have format version ${value.version}, and this gdprove reads up to ${RESULTS_VERSION}: upgrade it`;
  }
  const wrong = Object.keys(FIELD_TYPES).find((name) => !FIELD_TYPES[name](value as unknown as ResultLine));
  return wrong && `the field \`${wrong}\` is missing or has the wrong type`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function isText(value: unknown): boolean {
  return value === undefined || typeof value === "string";
}

function isAmount(value: unknown): boolean {
  return value === undefined || (Number.isFinite(value) && Number(value) >= 0);
}
