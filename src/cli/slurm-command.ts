import { resolve } from "node:path";
import type { Command } from "commander";
import { InputFault } from "../base/errors.js";
import { printable } from "../batch/files.js";
import { Lock } from "../batch/lock.js";
import { findProblems, MAX_SHARDS } from "../batch/problems.js";
import { planFile, readPlan, settlePlan, shardStates, writePlan, type ShardPlan } from "../batch/slurm-plan.js";
import { gather, queuedShards, sbatchArguments, shellWord, submit, writeJobScript } from "../batch/slurm.js";
import { counted, rangesOf } from "../batch/summary.js";
import { hasStrayBytes, realPath } from "../host/node/paths.js";
import { logicPathIn } from "../library/logic.js";
import {
  addBatchFlags,
  batchChoices,
  countOf,
  expectationsOf,
  makeFolder,
  printSummary,
  type BatchChoices,
  type BatchFlags,
} from "./batch-flags.js";
import { print } from "./files.js";

interface SubmitFlags extends BatchFlags {
  dir: string;
  shards: string;
  sbatch?: string[];
  dryRun?: boolean;
}

export function register(program: Command): void {
  const slurm = program.command("slurm").description("run a batch as a Slurm job array");
  slurm.allowExcessArguments().action(() => {
    throw new InputFault("UsageError", "give `slurm submit` or `slurm gather`; see gdprove slurm --help");
  });
  const command = slurm
    .command("submit")
    .description("submit a batch; run it again to submit only the shards that are unfinished")
    .argument("<path...>", "problem files, folders, and list files (NAME.list or @NAME)")
    .requiredOption("--dir <folder>", "the run's folder, on a file system that the nodes share")
    .requiredOption("--shards <n>", "the number of tasks in the array")
    .option("--jobs <n>", "problems that each task runs at once (default: 1)")
    .option("--sbatch <argument>", "an argument for sbatch; may be repeated", (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .option("--dry-run", "write the run's folder and print the sbatch command, without running it");
  addBatchFlags(command).action(submitBatch);
  slurm
    .command("gather")
    .allowExcessArguments(false)
    .description("collect the shards' results in one file, and say what is missing")
    .argument("<folder>", "the run's folder")
    .requiredOption("--out <file>", "the results, as lines of JSON")
    .option("--json", "print the summary as one JSON object")
    .action(gatherBatch);
}

/** Node can pass only UTF-8 to `sbatch`. The names of problems are safe, since they travel in a list file. */
function requireUtf8(...paths: (string | undefined)[]): void {
  const odd = paths.find((path) => path !== undefined && hasStrayBytes(path));
  if (odd) throw new InputFault("UsageError", `the name ${printable(odd)} is not UTF-8, and cannot be given to Slurm`);
}

async function submitBatch(paths: string[], flags: SubmitFlags): Promise<void> {
  const choices = await batchChoices(flags);
  requireUtf8(realPath("."), flags.dir, flags.expect, flags.certificate, logicPathIn(choices.settings));
  const { prover, recorded, retryTimeout } = choices;
  const problems = findProblems(paths, [flags.dir, flags.expect ?? flags.dir]);
  const shards = Math.min(countOf("--shards", flags.shards, MAX_SHARDS) ?? 1, problems.length);
  // A fault in the table should show here, and not in every task's log.
  await expectationsOf(flags, problems, choices);
  const wanted = {
    directory: process.cwd(),
    problems,
    shards,
    prover,
    settings: recorded,
    retryTimeout,
  };
  makeFolder(flags.dir);
  const lock = await Lock.take(planFile(flags.dir));
  try {
    print(1, `${submitUnfinished(settlePlan(flags.dir, { ...wanted, jobs: [] }), choices, flags)}\n`);
  } finally {
    lock.release();
  }
}

function submitUnfinished(plan: ShardPlan, choices: BatchChoices, flags: SubmitFlags): string {
  const { dir, sbatch = [], dryRun } = flags;
  writeJobScript(dir, plan, taskFlags(choices, flags));
  const unfinished = shardStates(dir, plan).filter(({ missing }) => missing.length > 0);
  const next = `gdprove slurm gather ${shellWord(dir)} --out RESULTS.jsonl`;
  if (unfinished.length === 0) return `Every shard is finished. Collect them with: ${next}`;
  const queued = queuedShards(plan);
  const due = unfinished.filter(({ index }) => !queued.has(index));
  if (due.length === 0) return `Nothing to submit: every unfinished shard is still queued or running.`;
  const indices = due.map(({ index }) => index);
  const args = sbatchArguments(dir, indices, (choices.jobs ?? 1) * (plan.settings.threads ?? 1), sbatch);
  if (dryRun) return ["sbatch", ...args].map(shellWord).join(" ");
  const job = submit(args);
  writePlan(dir, { ...plan, jobs: [...plan.jobs, job] });
  const size = counted(due.flatMap(({ missing }) => missing).length, "problem");
  return `Submitted job ${job}: ${size} in shards ${rangesOf(indices)} of ${plan.shards}. Afterwards: ${next}`;
}

/** The flags of `gdprove batch` that make these choices again. */
function taskFlags({ settings, jobs = 1, retryTimeout }: BatchChoices, { expect, certificate }: BatchFlags): string[] {
  const { command, ...options } = settings;
  const values = {
    ...options,
    prover: command,
    jobs,
    "retry-timeout": retryTimeout,
    expect,
    certificate: certificate && resolve(certificate),
  };
  return Object.entries(values).flatMap(([name, value]) => {
    return value === undefined ? [] : [value === true ? `--${name}` : `--${name}=${value}`];
  });
}

async function gatherBatch(folder: string, { out, json }: { out: string; json?: boolean }): Promise<void> {
  const plan = readPlan(folder);
  const { outcomes, shards } = await gather(folder, plan, out);
  const unfinished = shards.filter(({ missing }) => missing.length > 0).map(({ index }) => index);
  process.exitCode = printSummary(outcomes, plan.problems.length, json) || Number(unfinished.length > 0);
  if (unfinished.length === 0) return;
  print(2, `Unfinished shards: ${rangesOf(unfinished)}. Run the same \`gdprove slurm submit\` again to finish them.\n`);
}
