// Runs gdprove and its peers side by side, one process at a time, and ends in the page of `gdprove report`.
import { Command, InvalidArgumentError } from "commander";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { InputFault } from "../src/base/errors.js";
import { findProblems } from "../src/batch/problems.js";
import { contradicts, isDecided, sha256Of, type LineSummary } from "../src/batch/result-line.js";
import { ResultsFile } from "../src/batch/results-file.js";
import type { Result, Status } from "../src/library/result.js";
import { goedelLogic } from "./parse.js";
import { writeProblemSet } from "./problem-set.js";
import { GDPROVE } from "./processes.js";
import { exportProblem, PEERS, runGdprove, runPeer, versionOf, type Encoding } from "./solvers.js";

const BEST_PEER = "best-peer";

interface Flags {
  out: string;
  timeout: number;
  logic: string;
  peers?: string;
  families?: string[];
  seed: number;
  engine?: string;
  threads?: string;
}

interface Case {
  problem: string;
  logic: string;
  expected?: Status;
}

/** A status.tsv beside a problem gives its logic and its expected status. */
function casesOf(problems: string[], defaultLogic: string): Case[] {
  const rows = new Map<string, Omit<Case, "problem">>();
  for (const folder of new Set(problems.map(dirname))) {
    const table = join(folder, "status.tsv");
    const lines = existsSync(table) ? readFileSync(table, "utf8").trim().split(/\r?\n/) : [""];
    const [header, ...body] = lines.map((line) => line.split("\t"));
    for (const cells of body) {
      const [name, logic, status] = ["problem", "logic", "status"].map((column) => cells[header.indexOf(column)]);
      const expected = /^(Theorem|Unsatisfiable|(Counter)?Satisfiable)$/.test(status) ? (status as Status) : undefined;
      if (name) rows.set(resolve(folder, name), { logic: logic || defaultLogic, expected });
    }
  }
  return problems.map((problem) => ({ problem, logic: defaultLogic, ...rows.get(resolve(problem)) }));
}

/** Each chosen peer, or else each that is installed, with its version. */
function peerVersions(chosen: string | undefined): Map<string, string> {
  const versions = new Map<string, string>();
  for (const name of chosen?.split(",") ?? Object.keys(PEERS)) {
    if (!Object.hasOwn(PEERS, name)) {
      throw new InputFault("UsageError", `unknown peer \`${name}\`: choose from ${Object.keys(PEERS).join(", ")}`);
    }
    const [program] = PEERS[name].command;
    const version = versionOf([program]);
    if (version !== undefined) versions.set(name, version);
    else if (chosen) throw new InputFault("UsageError", `\`${program}\` is not on the PATH`);
    else console.log(`Skipping ${name}: \`${program}\` is not on the PATH.`);
  }
  if (versions.size === 0) throw new InputFault("UsageError", "no peer is installed");
  return versions;
}

/** Runs every solver that has no result for the problem yet. False if two verdicts conflict. */
function runCase(
  { problem, logic, expected }: Case,
  files: Map<string, ResultsFile>,
  flags: Flags,
  scratch: string,
): boolean {
  const sha256 = sha256Of(readFileSync(problem));
  const exported = new Map<Encoding, Result | undefined>();
  const outcomes = new Map<string, LineSummary>();
  const resultOf = (name: string): Result => {
    if (name === "gdprove") {
      const own = (["engine", "threads"] as const).flatMap((flag) => (flags[flag] ? [`--${flag}`, flags[flag]] : []));
      return runGdprove(problem, logic, own, flags.timeout);
    }
    if (name === BEST_PEER)
      return fastestOf(
        [...outcomes].filter(([other]) => other !== "gdprove"),
        flags.timeout,
      );
    const { encoding } = PEERS[name];
    if (!exported.has(encoding))
      exported.set(encoding, exportProblem(problem, logic, encoding, join(scratch, encoding)));
    return exported.get(encoding) ?? runPeer(PEERS[name], join(scratch, encoding), flags.timeout);
  };
  for (const [name, file] of files) {
    const earlier = file.get(problem);
    const isCurrent = earlier?.sha256 === sha256 && name !== BEST_PEER;
    outcomes.set(name, isCurrent ? earlier : file.append({ problem, sha256, expected, ...resultOf(name), logic }));
  }

  const cells = [...outcomes].map(
    ([name, { status, seconds }]) => `${name} ${isDecided(status) ? seconds.toFixed(2) : status}`,
  );
  const statuses = [...outcomes.values()].map(({ status }) => status);
  const conflict = statuses.some((status) => [expected, ...statuses].some((other) => contradicts(status, other)));
  console.log(`${problem}  ${cells.join("  ")}${conflict ? "  CONFLICTING VERDICTS" : ""}`);
  return !conflict;
}

function fastestOf(peers: [string, LineSummary][], timeout: number): Result {
  const [best] = peers.filter(([, { status }]) => isDecided(status)).sort(([, a], [, b]) => a.seconds - b.seconds);
  if (!best) return { status: "Timeout", stats: { seconds: timeout } };
  const [engine, { status, seconds, cpuSeconds }] = best;
  return { status, engine, stats: cpuSeconds === undefined ? { seconds } : { seconds, cpuSeconds } };
}

async function compare(paths: string[], flags: Flags): Promise<void> {
  goedelLogic(flags.logic);
  const versions = new Map([["gdprove", versionOf(GDPROVE) ?? ""], ...peerVersions(flags.peers), [BEST_PEER, ""]]);
  if (paths.length === 0 || flags.families) {
    paths.push(join(flags.out, "problems"));
    writeProblemSet(join(flags.out, "problems"), flags.families ?? [], flags.seed, "tptp");
  }
  const cases = casesOf(findProblems(paths), flags.logic);
  const missing = cases.find(({ problem }) => !existsSync(problem));
  if (missing) throw new InputFault("InputError", "there is no such file or folder", { file: missing.problem });
  const fileOf = (name: string): string => join(flags.out, `${name}.jsonl`);
  const files = new Map<string, ResultsFile>();
  const scratch = mkdtempSync(join(tmpdir(), "gdprove-peers-"));
  try {
    for (const [name, version] of versions) {
      const { logic, timeout, engine, threads } = flags;
      const own = name === "gdprove" ? ({ engine, threads: threads && Number(threads) } as object) : {};
      files.set(name, await ResultsFile.open(fileOf(name), `${name} ${version}`.trim(), { logic, timeout, ...own }));
    }
    for (const each of cases) if (!runCase(each, files, flags, scratch)) process.exitCode = 1;
  } finally {
    for (const file of files.values()) file.close();
    rmSync(scratch, { recursive: true });
  }
  const [node, script] = GDPROVE;
  const page = join(flags.out, "report.html");
  const report = spawnSync(node, [script, "report", ...[...files.keys()].map(fileOf), "--html", page], {
    stdio: "inherit",
  });
  process.exitCode ||= report.status ?? 3;
}

function positive(text: string): number {
  if (!(Number(text) > 0 && Number(text) < Infinity)) throw new InvalidArgumentError("Expected a positive number.");
  return Number(text);
}

const command: Command = new Command("peers")
  .argument("[paths...]", "problem files and folders (default: the generated families)")
  .option(
    "--out <folder>",
    "where results go; an earlier run there is resumed",
    join("build", "peers", new Date().toISOString().replace(/\W|\.\d+Z/g, "")),
  )
  .option("--timeout <seconds>", "for each process", positive, 10)
  .option("--logic <logic>", "for problems that no status.tsv names", "gd")
  .option(
    "--peers <names>",
    `a comma-separated choice of ${Object.keys(PEERS).join(", ")} (default: all that are installed)`,
  )
  .option("--families <choices...>", "generate only these: FAMILY or FAMILY:SIZE,SIZE")
  .option("--seed <n>", "seed of the generated problems", positive, 1)
  .option("--engine <engine>", "gdprove's engine")
  .option("--threads <n>", "gdprove's threads")
  .action(compare);
try {
  await command.parseAsync();
} catch (error) {
  if (!(error instanceof InputFault || error instanceof RangeError)) throw error;
  const file = error instanceof InputFault && error.place.file ? `${error.place.file}: ` : "";
  command.error(`error: ${file}${error.message}`, { exitCode: 2 });
}
