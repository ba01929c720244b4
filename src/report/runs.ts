import { basename, dirname } from "node:path";
import { InputFault } from "../base/errors.js";
import { logicKey } from "../batch/expected.js";
import { fileFault } from "../batch/files.js";
import { contradicts, differenceOf, objectionTo, type LineSummary } from "../batch/result-line.js";
import { keyOf, readResults } from "../batch/results-reader.js";
import { shortNames } from "./names.js";
import { bestOf, isSolved, scoreOf, type Score } from "./scores.js";

export const MAX_RUNS = 100;

/** The results of one prover with one set of settings. */
export interface RecordedRun {
  name: string;
  outcomes: LineSummary[];
}

/** One problem, and its outcome in each run that has it. */
export interface ComparisonRow {
  problem: string;
  family: string;
  outcomes: (LineSummary | undefined)[];
}

export interface Comparison {
  runs: RecordedRun[];
  rows: ComparisonRow[];
  /** With several runs: the best of their outcomes on each problem. */
  virtualBest?: RecordedRun;
  /** Each family's score in each run, and then in the virtual best. */
  families: { name: string; scores: Score[] }[];
  totals: Score[];
  /** For each run, the problems that it solved and on which every other run that has them failed. */
  solvedAlone: string[][];
  disagreements: { problem: string; account: string }[];
  /** What makes the runs less comparable than they look. */
  caveats: string[];
}

/** Each file is a run, but files with the same settings and no problem in common are shards of one. */
export function readRuns(files: readonly string[]): RecordedRun[] {
  const groups: { files: string[]; outcomes: Map<string, LineSummary> }[] = [];
  for (const file of files) {
    const outcomes = [...readResults(file).latest];
    const first = outcomes[0]?.[1];
    const difference = outcomes.map(([, outcome]) => differenceOf(outcome, first)).find(Boolean);
    if (difference) throw fileFault(file, `it mixes results of other settings (${difference})`);
    if (!first) continue;
    const names = new Set(outcomes.map(([, outcome]) => contentName(outcome)));
    let group = groups.find((known) => {
      const [sample] = known.outcomes.values();
      if (differenceOf(sample, first) || outcomes.some(([key]) => known.outcomes.has(key))) return false;
      // The same problems under other paths are another run.
      for (const outcome of known.outcomes.values()) if (!names.has(contentName(outcome))) return true;
      return false;
    });
    if (!group) groups.push((group = { files: [], outcomes: new Map() }));
    group.files.push(file);
    for (const [key, outcome] of outcomes) group.outcomes.set(key, outcome);
    if (groups.length > MAX_RUNS) throw new InputFault("UsageError", `a report compares at most ${MAX_RUNS} runs`);
  }
  if (groups.length === 0) throw new InputFault("InputError", `there are no results in ${files.join(", ")}`);
  const short = shortNames(groups.map(({ files }) => files[0]));
  const taken = new Set<string>();
  return groups.map(({ files, outcomes }, position) => {
    let name = short[position] + (files.length > 1 ? ` and ${files.length - 1} more` : "");
    if (taken.has(name)) name += ` (${position + 1})`;
    taken.add(name);
    return { name, outcomes: [...outcomes.values()] };
  });
}

function contentName({ problem, sha256 }: LineSummary): string {
  return `${basename(problem)}/${sha256 ?? problem}`;
}

/** `SYJ202` for `SYJ202+1.005.p`, `SET` for `SET014+3.p`, `cycle` for `cycle-1000.p`, and otherwise the folder. */
export function familyOf(problem: string): string {
  const name = basename(problem);
  const match =
    /^([A-Z]{3}\d{3})[-+^_=]\d+\.\d+/.exec(name) ??
    /^([A-Z]{3})\d{3}/.exec(name) ??
    /^(\p{L}+(?:[-_]\p{L}+)*)[-_.]?\d/u.exec(name);
  return match?.[1] ?? (basename(dirname(problem)) || ".");
}

export function compare(runs: RecordedRun[]): Comparison {
  const rows = rowsOf(runs);
  const byFamily = new Map<string, ComparisonRow[]>();
  for (const row of rows) {
    if (!byFamily.get(row.family)?.push(row)) byFamily.set(row.family, [row]);
  }
  const best = (some: ComparisonRow[]): LineSummary[] => some.map((row) => bestOf(presentIn(row)));
  const virtualBest = runs.length > 1 ? { name: "virtual best", outcomes: best(rows) } : undefined;
  const scores = (some: ComparisonRow[]): Score[] => [
    ...runs.map((_, run) => scoreOf(some.flatMap((row) => row.outcomes[run] ?? []))),
    ...(virtualBest ? [scoreOf(best(some))] : []),
  ];
  return {
    runs,
    rows,
    virtualBest,
    families: [...byFamily].sort(([a], [b]) => byName(a, b)).map(([name, some]) => ({ name, scores: scores(some) })),
    totals: scores(rows),
    solvedAlone: solvedAloneIn(rows, runs),
    disagreements: rows.flatMap((row) => {
      return disagreementsIn(row, runs).map((account) => ({ problem: row.problem, account }));
    }),
    caveats: caveatsOf(runs, rows),
  };
}

/** The runs, and then their virtual best: what `totals` and `families` have scores for. */
export function scoredRuns({ runs, virtualBest }: Comparison): RecordedRun[] {
  return virtualBest ? [...runs, virtualBest] : runs;
}

function presentIn({ outcomes }: ComparisonRow): LineSummary[] {
  return outcomes.filter((outcome) => outcome !== undefined);
}

function solvedAloneIn(rows: readonly ComparisonRow[], runs: readonly RecordedRun[]): string[][] {
  const lists = runs.map((): string[] => []);
  for (const row of rows) {
    const present = presentIn(row);
    const solved = present.filter(isSolved);
    if (solved.length === 1 && present.length > 1) lists[row.outcomes.indexOf(solved[0])].push(row.problem);
  }
  return lists;
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** Matches problems by path, or else by name and content, since runs may come from different machines. */
function rowsOf(runs: readonly RecordedRun[]): ComparisonRow[] {
  const rows: ComparisonRow[] = [];
  const byPath = new Map<string, ComparisonRow>();
  const byContent = new Map<string, ComparisonRow>();
  runs.forEach(({ outcomes }, run) => {
    const isKnown = (outcome: LineSummary): boolean => byPath.has(keyOf(outcome.problem));
    for (const outcome of [...outcomes.filter(isKnown), ...outcomes.filter((outcome) => !isKnown(outcome))]) {
      const { problem } = outcome;
      let row = byPath.get(keyOf(problem)) ?? byContent.get(contentName(outcome));
      if (!row || row.outcomes[run]) {
        row = { problem, family: familyOf(problem), outcomes: runs.map(() => undefined) };
        rows.push(row);
      }
      row.outcomes[run] = outcome;
      byPath.set(keyOf(problem), row);
      byContent.set(contentName(outcome), row);
    }
  });
  return rows.sort((a, b) => byName(a.problem, b.problem));
}

function questionOf({ settings }: LineSummary): string {
  return `${logicKey(settings.logic)} ${settings.equality ?? "fuzzy"}`;
}

function isSameFile(a: LineSummary, b: LineSummary): boolean {
  return !a.sha256 || !b.sha256 || a.sha256 === b.sha256;
}

function disagreementsIn({ outcomes }: ComparisonRow, runs: readonly RecordedRun[]): string[] {
  const present = outcomes.flatMap((outcome, run) => (outcome ? [{ outcome, name: runs[run].name }] : []));
  const objections = present.flatMap(({ outcome, name }) => {
    const objection = objectionTo(outcome);
    return objection ? [`${name}: ${objection}`] : [];
  });
  const opposed = present.filter(({ outcome: a }) =>
    present.some(({ outcome: b }) => {
      return contradicts(a.status, b.status) && questionOf(a) === questionOf(b) && isSameFile(a, b);
    }),
  );
  if (opposed.length === 0) return objections;
  return [opposed.map(({ outcome, name }) => `${name}: ${outcome.status}`).join(", but "), ...objections];
}

function caveatsOf(runs: readonly RecordedRun[], rows: readonly ComparisonRow[]): string[] {
  const caveats = runs
    .filter(({ outcomes }) => outcomes.length < rows.length)
    .map(
      ({ name, outcomes }) => `${name} has ${outcomes.length} of the ${rows.length} problems; its scores cover those.`,
    );
  const differIn = (feature: (outcome: LineSummary) => unknown): boolean =>
    new Set(runs.map(({ outcomes }) => feature(outcomes[0]))).size > 1;
  if (differIn(questionOf)) caveats.push("The runs differ in logic or equality, so their verdicts may rightly differ.");
  if (differIn(({ settings }) => settings.timeout)) caveats.push("The runs have different time limits.");
  if (differIn(({ settings }) => settings.command === undefined)) {
    caveats.push("The times of a run with --prover include the start of its process; those of other runs may not.");
  }
  const changed = rows.filter(({ outcomes }) => new Set(outcomes.flatMap((outcome) => outcome?.sha256 ?? [])).size > 1);
  if (changed.length > 0) {
    caveats.push(`Problem files that changed between the runs: ${changed.length}, such as ${changed[0].problem}.`);
  }
  return caveats;
}
