import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { InputFault } from "../base/errors.js";
import { builtFile } from "../host/node/built.js";
import { causeOf, codeOf } from "../host/node/file-faults.js";
import { replaceFile } from "./files.js";
import type { LineSummary } from "./result-line.js";
import { ResultsFile } from "./results-file.js";
import { bytesOf } from "./results-reader.js";
import { shardStates, type ShardPlan, type ShardState } from "./slurm-plan.js";
import { rangesOf } from "./summary.js";

/** One word for a POSIX shell, whatever is in it. */
export function shellWord(text: string): string {
  return /^[\w./:=,+@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Writes the script that each task of the array runs. Problems' names are in the list file, never in the script. */
export function writeJobScript(folder: string, plan: ShardPlan, batchFlags: readonly string[]): string {
  const inFolder = (name: string): string => shellWord(resolve(folder, name));
  const command = [process.execPath, builtFile("gdprove.js"), "batch", ...batchFlags].map(shellWord).join(" ");
  const lines = [
    "#!/bin/sh",
    "# Written by `gdprove slurm submit`. Each task runs one shard, and resumes it when run again.",
    "set -eu",
    `cd ${shellWord(plan.directory)}`,
    `exec ${command} \\`,
    `  --shard "$SLURM_ARRAY_TASK_ID"/${plan.shards} \\`,
    `  --out ${inFolder("shard-")}"$SLURM_ARRAY_TASK_ID".jsonl \\`,
    `  ${inFolder("problems.list")}`,
  ];
  const script = resolve(folder, "job.sh");
  replaceFile(script, [`${lines.join("\n")}\n`]);
  return script;
}

/** The user's own arguments come after ours, and so override them. Of their `--array`, only the `%N` counts. */
export function sbatchArguments(folder: string, shards: readonly number[], cpus: number, extra: string[]): string[] {
  // Slurm expands `%` in the path of a log unless it is doubled, and expands nothing in a path with a backslash.
  const place = resolve(folder);
  const log = place.includes("\\")
    ? join(place.replaceAll("\\", "\\\\"), "shards.log")
    : join(place.replaceAll("%", "%%"), "shard-%a.log");
  const ours = ["--job-name=gdprove", `--cpus-per-task=${cpus}`, `--output=${log}`, "--open-mode=append"];
  const { others, throttle } = withoutArray(extra);
  return ["--parsable", ...ours, ...others, `--array=${rangesOf(shards)}${throttle}`, resolve(folder, "job.sh")];
}

/** Takes `--array` out of arguments for sbatch, in any spelling, and finds its `%N`: how many tasks may run at once. */
function withoutArray(args: readonly string[]): { others: string[]; throttle: string } {
  const others: string[] = [];
  let array = process.env.SBATCH_ARRAY_INX ?? "";
  for (let at = 0; at < args.length; at++) {
    const match = /^(?:-a(.+)?|--ar(?:r|ra|ray)?(?:[= ](.*))?)$/.exec(args[at]);
    if (match) array = match[1] ?? match[2] ?? args[++at] ?? "";
    else others.push(args[at]);
  }
  return { others, throttle: /%\d+$/.exec(array)?.[0] ?? "" };
}

/** Returns the id of the job array. */
export function submit(sbatchArguments: readonly string[]): string {
  const printed = slurm("sbatch", sbatchArguments);
  const id = /^\d+/m.exec(printed)?.[0];
  if (!id) throw new InputFault("InputError", `sbatch printed no job id: ${printed.trim()}`);
  return id;
}

/** The shards that wait or run in one of the plan's job arrays. */
export function queuedShards(plan: ShardPlan): Set<number> {
  if (plan.jobs.length === 0) return new Set();
  // Asking by id is an error once Slurm has forgotten a job, so ask for all of the user's.
  // Without `--all` it leaves out hidden partitions, and the variables SQUEUE_… can filter out more.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_")));
  const tasks = slurm("squeue", ["--me", "--all", "--noheader", "--array", "--format=%F %K"], env).split("\n");
  const ours = tasks.map((task) => task.trim().split(" ")).filter(([job]) => plan.jobs.includes(job));
  return new Set(ours.map(([, index]) => Number(index)));
}

function slurm(command: string, args: readonly string[], env = process.env): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (codeOf(error) === "ENOENT") {
    throw new InputFault("UsageError", `\`${command}\` is not on the PATH: run this on a login node of the cluster`);
  }
  if (error || status !== 0) {
    throw new InputFault("InputError", `${command} failed: ${error ? causeOf(error) : stderr.trim()}`);
  }
  return stdout;
}

/** Brings the shards' lines into one results file. It can be repeated while they grow. */
export async function gather(
  folder: string,
  plan: ShardPlan,
  out: string,
): Promise<{ outcomes: LineSummary[]; shards: ShardState[] }> {
  const shards = shardStates(folder, plan);
  const results = await ResultsFile.open(out, plan.prover, plan.settings);
  try {
    for (const { file, lines } of shards) {
      const fresh = lines.filter((line) => isNews(line, results.get(line.problem)));
      if (fresh.length === 0) continue;
      let position = 0;
      for (const bytes of bytesOf(file, fresh)) results.appendBytes(fresh[position++], bytes);
    }
    return { outcomes: plan.problems.flatMap((problem) => results.get(problem) ?? []), shards };
  } finally {
    results.close();
  }
}

function isNews(line: LineSummary, gathered: LineSummary | undefined): boolean {
  if (!gathered || gathered.sha256 !== line.sha256) return true;
  return (line.retryTimeout ?? 0) > (gathered.retryTimeout ?? 0);
}
