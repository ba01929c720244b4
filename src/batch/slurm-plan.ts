import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileFault, readTextLines, replaceFile } from "./files.js";
import { dealt, listOf, MAX_SHARDS } from "./problems.js";
import { differenceOf, isRecord, type Settings } from "./result-line.js";
import { keyOf, readResults, type Stored } from "./results-reader.js";
import { wantsRetry } from "./run.js";

const PLAN_VERSION = 1;

/** A batch cut into shards, as stored in its run folder. */
export interface ShardPlan {
  /** The folder that relative paths start from. */
  directory: string;
  problems: string[];
  shards: number;
  prover: string;
  settings: Settings;
  retryTimeout?: number;
  /** The id of every job array that was submitted. */
  jobs: string[];
}

export interface ShardState {
  index: number;
  file: string;
  lines: Stored[];
  /** Problems without a line, or still due for the second pass. */
  missing: string[];
}

export function planFile(folder: string): string {
  return join(folder, "plan.json");
}

export function readPlan(folder: string): ShardPlan {
  const file = planFile(folder);
  const text = readTextLines(file).join("\n");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw fileFault(file, "it is not JSON");
  }
  if (isRecord(value) && Number(value.version) > PLAN_VERSION) {
    throw fileFault(file, `its version is ${value.version}: upgrade gdprove`);
  }
  if (!isPlan(value)) throw fileFault(file, "it is no plan of `gdprove slurm submit`");
  return value;
}

function isPlan(value: unknown): value is ShardPlan {
  if (!isRecord(value)) return false;
  const { directory, problems, shards, prover, settings, jobs } = value;
  const areTexts = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === "string");
  const isCount = Number.isInteger(shards) && Number(shards) >= 1 && Number(shards) <= MAX_SHARDS;
  return areTexts([directory, prover]) && areTexts(problems) && areTexts(jobs) && isCount && isRecord(settings);
}

export function writePlan(folder: string, plan: ShardPlan): void {
  replaceFile(planFile(folder), [`${JSON.stringify({ version: PLAN_VERSION, ...plan }, null, 1)}\n`]);
}

/** Starts a run folder, or goes on with one whose plan is the wanted one. */
export function settlePlan(folder: string, wanted: ShardPlan): ShardPlan {
  let jobs: string[] = [];
  if (existsSync(planFile(folder))) {
    const stored = readPlan(folder);
    const difference = differenceOfPlans(stored, wanted);
    if (difference) {
      const message = `it holds another batch (${difference}): choose another folder`;
      throw fileFault(folder, message, "UsageError");
    }
    jobs = stored.jobs;
  } else {
    if (readdirSync(folder).some((name) => !name.startsWith("plan.json."))) {
      throw fileFault(folder, "a run needs a new or empty folder", "UsageError");
    }
  }
  const plan = { ...wanted, jobs };
  writePlan(folder, plan);
  replaceFile(join(folder, "problems.list"), [listOf(plan.problems)]);
  return plan;
}

function differenceOfPlans(stored: ShardPlan, wanted: ShardPlan): string | undefined {
  if (stored.shards !== wanted.shards) return `it has ${stored.shards} shards`;
  if (stored.directory !== wanted.directory) return `it was submitted from ${stored.directory}`;
  if (listOf(stored.problems.toSorted()) !== listOf(wanted.problems.toSorted())) return "its problems differ";
  return differenceOf(stored, wanted);
}

export function shardStates(folder: string, plan: ShardPlan): ShardState[] {
  return dealt(plan.problems, plan.shards).map((problems, position) => {
    const file = resolve(folder, `shard-${position + 1}.jsonl`);
    const latest = existsSync(file) ? readResults(file).latest : new Map<string, Stored>();
    const lines = problems.flatMap((problem) => latest.get(keyOf(problem)) ?? []);
    const difference = lines.map((line) => differenceOf(line, plan)).find(Boolean);
    if (difference) throw fileFault(file, `it was not made by this plan (${difference})`);
    const missing = problems.filter((problem) => {
      const stored = latest.get(keyOf(problem));
      return !stored || wantsRetry(stored, plan.retryTimeout ?? 0);
    });
    return { index: position + 1, file, lines, missing };
  });
}
