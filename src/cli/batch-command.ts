import type { Command } from "commander";
import { Stopped } from "../base/errors.js";
import { dealt, findProblems, parseShard } from "../batch/problems.js";
import { Progress } from "../batch/progress.js";
import type { LineSummary } from "../batch/result-line.js";
import { ResultsFile } from "../batch/results-file.js";
import { runBatch } from "../batch/run.js";
import {
  addBatchFlags,
  batchChoices,
  expectationsOf,
  makeFolder,
  printSummary,
  type BatchFlags,
} from "./batch-flags.js";
import { print } from "./files.js";
import { signalOfProcess } from "./signals.js";
import { statusLine } from "./status-line.js";

interface Flags extends BatchFlags {
  out: string;
  shard?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("batch")
    .description("decide many problems, with one line of results for each; run it again to resume")
    .argument("<path...>", "problem files, folders, and list files (NAME.list or @NAME)")
    .requiredOption("--out <file>", "the results, as lines of JSON")
    .option("--jobs <n>", "problems to run at once (default: the number of cores divided by --threads)")
    .option("--shard <i/n>", "run only the i-th of n parts, counting from 1")
    .option("--json", "print the summary as one JSON object");
  addBatchFlags(command).action(async (paths: string[], flags: Flags) => {
    process.exitCode = await run(paths, flags);
  });
}

async function run(paths: string[], flags: Flags): Promise<number> {
  const choices = await batchChoices(flags);
  const { prover, settings, recorded, logicText, jobs, retryTimeout } = choices;
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const all = findProblems(paths, [flags.out, flags.expect ?? flags.out]);
  const problems = shard ? dealt(all, shard.count)[shard.index - 1] : all;
  const expected = await expectationsOf(flags, all, choices);
  const certificateFolder = flags.certificate;
  if (certificateFolder !== undefined) makeFolder(certificateFolder);

  const signal = signalOfProcess();
  const results = await ResultsFile.open(flags.out, prover, recorded);
  const progress = new Progress(process.stderr);
  let outcomes: LineSummary[];
  try {
    if (results.wasTorn) progress.say(`${flags.out} ended in part of a line, which is dropped`);
    const batch = { problems, settings, logicText, results, jobs, retryTimeout, expected, certificateFolder, signal };
    outcomes = await runBatch(batch, progress);
  } finally {
    progress.stop();
    results.close();
  }
  const stop: unknown = signal.reason;
  if (stop instanceof Stopped && !flags.json) {
    print(1, statusLine({ status: stop.status, reason: `${stop.message}; run the same command to go on` }, flags.out));
  }
  return printSummary(outcomes, problems.length, flags.json) || Number(signal.aborted);
}
