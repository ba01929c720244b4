import { mkdirSync } from "node:fs";
import type { Command } from "commander";
import { InputFault } from "../base/errors.js";
import { runToEnd } from "../base/task.js";
import { VERSION } from "../base/version.js";
import { onFile, printable } from "../batch/files.js";
import { ProverCommand } from "../batch/prover-command.js";
import { completeSettings, type LineSummary, type Settings } from "../batch/result-line.js";
import { exitCodeOfSummary, summaryOf, summaryText } from "../batch/summary.js";
import { systemPath } from "../host/node/paths.js";
import { choosesLogic, logicOf, logicTextOf } from "../library/logic.js";
import { LOGIC_OPTIONS, MAX_THREADS } from "../library/options.js";
import type { Status } from "../library/result.js";
import { print } from "./files.js";
import { addProveFlags, optionsFrom } from "./flags.js";

const MAX_JOBS = 4 * MAX_THREADS;
/** The limits, and what says which question a run answers. */
const FOR_ANY_PROVER: readonly string[] = ["timeout", "memory", "threads", "equality", ...LOGIC_OPTIONS];

/** What `batch` and `slurm submit` share. */
export interface BatchFlags extends Record<string, unknown> {
  jobs?: string;
  retryTimeout?: string;
  expect?: string;
  check?: boolean;
  certificate?: string;
  prover?: string;
}

export interface BatchChoices {
  prover: string;
  /** As given: a JTabWb file is refused unless the user named a logic. */
  settings: Settings;
  /** As the lines of results state them. */
  recorded: Settings;
  logicName: string;
  /** The logic's file as it was when `recorded` was made. */
  logicText?: string;
  jobs?: number;
  retryTimeout?: number;
}

export function addBatchFlags(command: Command): Command {
  command
    .option("--retry-timeout <seconds>", "give the undecided problems this long in a second pass")
    .option("--expect <file>", "fail if a verdict contradicts this table of statuses, or these earlier results")
    .option("--check", "certify every verdict and check the certificate")
    .option("--certificate <folder>", "write the certificates into this folder")
    .option("--prover <command>", "run another prover and read its SZS line; {} stands for the problem's path");
  return addProveFlags(command, undefined, {
    threads: "threads for each problem (default: 1)",
    memory: "limit on memory for each problem (default: a job's share of half the machine's)",
  });
}

/** Throws UsageError. */
export async function batchChoices(flags: BatchFlags): Promise<BatchChoices> {
  const settings: Settings = { ...optionsFrom(flags), check: flags.check };
  const logicText = logicTextOf(settings);
  const logic = await runToEnd(logicOf(settings, { logicText }));
  if (flags.certificate !== undefined) settings.certificate = true;
  const prover = flags.prover === undefined ? `gdprove ${VERSION}` : otherProverName(flags.prover, settings);
  settings.command = flags.prover;
  const retryTimeout = flags.retryTimeout === undefined ? undefined : Number(flags.retryTimeout);
  if (retryTimeout !== undefined && !(retryTimeout > (settings.timeout ?? Infinity) && retryTimeout <= 1e9)) {
    throw new InputFault("UsageError", "`--retry-timeout` needs `--timeout`, and must be a greater number of seconds");
  }
  // A logic from a file is recorded by its key, which changes with the file's contents.
  const recorded = completeSettings({
    ...settings,
    logic: choosesLogic(settings) ? (settings.logic ?? logic.key) : undefined,
  });
  return {
    prover,
    settings,
    recorded,
    logicName: logic.name,
    logicText,
    retryTimeout,
    jobs: countOf("--jobs", flags.jobs, MAX_JOBS),
  };
}

/** Throws UsageError if the command is malformed, or if a setting could not reach that prover. */
function otherProverName(text: string, settings: Settings): string {
  const command = new ProverCommand(text);
  const [own] = Object.entries(settings).filter(
    ([name, value]) => value !== undefined && !FOR_ANY_PROVER.includes(name),
  );
  if (own)
    throw new InputFault("UsageError", `\`--${own[0]}\` is for gdprove itself, and does not go with \`--prover\``);
  if (command.needsTimeout && settings.timeout === undefined) {
    throw new InputFault("UsageError", "`{timeout}` in the command of `--prover` needs `--timeout`");
  }
  return command.name;
}

export function countOf(flag: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new InputFault("UsageError", `\`${flag}\` must be an integer from 1 to ${most}, not \`${text}\``);
}

/** The statuses that `--expect` gives. Each row that is not used is reported on stderr. */
export async function expectationsOf(
  { expect }: BatchFlags,
  problems: readonly string[],
  { recorded, logicName }: BatchChoices,
): Promise<Map<string, Status> | undefined> {
  if (expect === undefined) return undefined;
  const { expectedStatuses } = await import("../batch/expected.js");
  const tell = (message: string): void => print(2, `gdprove: ${printable(message)}\n`);
  return expectedStatuses(expect, problems, recorded.logic, tell, logicName);
}

export function makeFolder(folder: string): void {
  onFile(folder, "make", () => mkdirSync(systemPath(folder), { recursive: true }));
}

/** Prints the closing summary and returns the exit code. */
export function printSummary(outcomes: readonly LineSummary[], problems: number, asJson: boolean | undefined): number {
  const summary = summaryOf(outcomes, problems);
  print(1, asJson ? `${JSON.stringify(summary)}\n` : summaryText(summary, outcomes));
  return exitCodeOfSummary(summary);
}
