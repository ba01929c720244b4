import { printable } from "../batch/files.js";
import { counted, someOf } from "../batch/summary.js";
import { abridged } from "./names.js";
import { scoredRuns, type Comparison } from "./runs.js";
import { isSolved, type Score } from "./scores.js";

/** A longer name would widen its column, so its number heads that. */
const MAX_HEADING_LENGTH = 16;
const MAX_FAMILY_LENGTH = 32;

export const SUMMARY_HEADINGS = ["solved", "alone", "late", "PAR-2", "wall", "CPU"];

export function solvedText({ solved, problems }: Score): string {
  return `${solved}/${problems}`;
}

export function par2Text({ par2, problems }: Score): string {
  return secondsText(problems === 0 ? undefined : par2);
}

function secondsText(seconds: number | undefined): string {
  return seconds?.toFixed(seconds < 10 ? 2 : 1) ?? "-";
}

/** What stands under `SUMMARY_HEADINGS` for one of the scored runs. */
export function summaryCells({ totals, solvedAlone, virtualBest }: Comparison, run: number): string[] {
  const score = totals[run];
  const isRecorded = run < solvedAlone.length;
  return [
    solvedText(score),
    isRecorded && virtualBest ? String(solvedAlone[run].length) : "-",
    isRecorded ? String(score.late) : "-",
    par2Text(score),
    secondsText(score.seconds),
    secondsText(score.cpuSeconds),
  ];
}

/** A short heading for each of the scored runs: its name, or else its number. */
export function headingsOf(comparison: Comparison): string[] {
  return scoredRuns(comparison).map(({ name }, run) => {
    return printable(name).length > MAX_HEADING_LENGTH ? `[${run + 1}]` : name;
  });
}

/** Each scored run's name, after its number if that heads its columns. */
export function fullNamesOf(comparison: Comparison): string[] {
  const headings = headingsOf(comparison);
  return scoredRuns(comparison).map(({ name }, run) => (headings[run] === name ? name : `${headings[run]} ${name}`));
}

/** Solved counts and PAR-2 by family, a line for each run, what one run alone solved, then whatever is amiss. */
export function reportText(comparison: Comparison): string {
  const { families, totals, solvedAlone, disagreements, caveats } = comparison;
  const [headings, names] = [headingsOf(comparison), fullNamesOf(comparison)];
  const cellsOf = (scores: Score[]): string[] => scores.flatMap((score) => [solvedText(score), par2Text(score)]);
  const byFamily = aligned([
    ["", ...headings.flatMap((heading) => [printable(heading), ""])],
    ["family", ...headings.flatMap(() => ["solved", "PAR-2"])],
    ...families.map(({ name, scores }) => [abridged(name, MAX_FAMILY_LENGTH), ...cellsOf(scores)]),
    ["total", ...cellsOf(totals)],
  ]);
  // The names come last, where their length disturbs nothing.
  const byRun = aligned([SUMMARY_HEADINGS, ...names.map((_, run) => summaryCells(comparison, run))]).map(
    (line, row) => `${line}  ${["run", ...names][row]}`,
  );
  const alone = solvedAlone.flatMap((problems, run) => {
    return problems.length === 0 ? [] : [`Solved by ${names[run]} alone:`, ...someOf(problems), ""];
  });
  const notes = [
    ...caveats,
    disagreements.length === 0 ? "No disagreements." : `${counted(disagreements.length, "DISAGREEMENT")}:`,
    ...disagreements.map(({ problem, account }) => `  ${problem}: ${account}`),
  ];
  return `${[...byFamily, "", ...byRun, "", ...alone, ...notes].map(printable).join("\n")}\n`;
}

/** The first column to the left, and the others to the right. */
function aligned(table: readonly string[][]): string[] {
  const widths = table[0].map((_, column) => table.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  return table.map((cells) => {
    const padded = cells.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[column])));
    return padded.join("  ").trimEnd();
  });
}

/** One record for each problem and run, as RFC 4180 has it. */
export function reportCsv({ runs, rows }: Comparison): string {
  const records = rows.flatMap(({ family, outcomes }) =>
    outcomes.flatMap((outcome, run) => {
      if (!outcome) return [];
      const { problem, status, seconds, cpuSeconds, engine, expected } = outcome;
      const fields = [
        runs[run].name,
        problem,
        family,
        status,
        seconds,
        engine,
        expected,
        cpuSeconds,
        isSolved(outcome),
      ];
      return [fields.map((field) => String(field ?? ""))];
    }),
  );
  const header = ["run", "problem", "family", "status", "seconds", "engine", "expected", "cpu_seconds", "solved"];
  return [header, ...records].map((record) => `${record.map(csvField).join(",")}\r\n`).join("");
}

/** A spreadsheet runs a field that starts like a formula, even in quotes; an apostrophe marks it as text. */
function csvField(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[^\w./+-]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
