import { readdirSync, statSync, type Stats } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { InputFault } from "../base/errors.js";
import { pathOf, realPath, systemPath } from "../host/node/paths.js";
import { onFile, readTextLines } from "./files.js";
import { keyOf } from "./results-reader.js";

export const MAX_PROBLEMS = 5_000_000;
export const MAX_SHARDS = 100_000;

/** What lies beside problems without being one: axiom files, tables, results, logs, notes and hidden files, gzipped or not. */
const NO_PROBLEM =
  /^\.|^(README|LICENSE|Makefile)(\.|$)|(~|\.(ax|tsv|csv|jsonl?|lock|draft|list|lst|cert|log|md|html|svg|png|pdf|sh|py|tar|tgz|zip))$/;
const LIST_FILE = /\.(list|lst)$/;

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

/** The problems that files, folders and list files name, each once, in the order given. */
export function findProblems(paths: readonly string[], excluded: readonly string[] = []): string[] {
  const problems = new Map<string, string>();
  const seen = new Set<string>();
  const skipped = new Set(excluded.map(keyOf));
  const pending = paths.toReversed();
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    const key = keyOf(path);
    if (problems.has(key) || skipped.has(key)) continue;
    const members = membersOf(path, seen);
    if (members) for (const member of members.reverse()) pending.push(member);
    else problems.set(key, path);
    if (problems.size > MAX_PROBLEMS)
      throw new InputFault("UsageError", `a batch has at most ${MAX_PROBLEMS} problems`);
  }
  if (problems.size === 0) throw new InputFault("InputError", `there is no problem in ${paths.join(", ")}`);
  return [...problems.values()];
}

/** What a folder or a list file holds; nothing if it was met before, as in a cycle of links; undefined for a problem. */
function membersOf(path: string, seen: Set<string>): string[] | undefined {
  const stats = statsOf(path);
  const isMarked = !stats && path.startsWith("@");
  if (!stats?.isDirectory() && !isMarked && !LIST_FILE.test(path)) return undefined;
  const file = isMarked ? path.slice(1) : path;
  const identity = statsOf(file)?.isFIFO() ? file : onFile(file, "read", () => realPath(file));
  if (seen.has(identity)) return [];
  seen.add(identity);
  if (!stats?.isDirectory()) return listedIn(file);
  const entries = onFile(path, "read", () => readdirSync(systemPath(path), "buffer")).map(pathOf);
  const names = entries.filter((name) => !NO_PROBLEM.test(name.replace(/\.gz$/, "")));
  return names.sort().map((name) => (path.endsWith(sep) ? path : path + sep) + name);
}

function listedIn(file: string): string[] {
  return readTextLines(file).flatMap((line, index) => {
    if (line.trim() === "" || line.startsWith("#")) return [];
    const path = line.startsWith('"') ? unquoted(line, file, index + 1) : line.trim();
    const beside = join(dirname(file), path);
    return [!isAbsolute(path) && !statsOf(path) && statsOf(beside) ? beside : path];
  });
}

function unquoted(text: string, file: string, line: number): string {
  try {
    return JSON.parse(text) as string;
  } catch {
    throw new InputFault("InputError", "a path in quotes must be a JSON string", { file, line });
  }
}

/** The text of a list file that names exactly these paths, whatever is in them. */
export function listOf(problems: readonly string[]): string {
  return problems.map((problem) => `${JSON.stringify(problem)}\n`).join("");
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(systemPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InputFault("UsageError", `--shard must be I/N with 1 <= I <= N <= ${MAX_SHARDS}, not \`${text}\``);
}

/** Deals the problems out like cards, in the order of their names, so that each family is spread over all shards. */
export function dealt(problems: readonly string[], count: number): string[][] {
  const shards = Array.from({ length: count }, (): string[] => []);
  problems.toSorted().forEach((problem, position) => shards[position % count].push(problem));
  return shards;
}
