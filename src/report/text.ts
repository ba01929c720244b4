import { printable } from "../batch/files.js";
import { counted } from "../batch/summary.js";
import type { Comparison, Score } from "./runs.js";

export function solvedText({ solved, problems }: Score): string {
  return `${solved}/${problems}`;
}

export function par2Text({ par2, problems }: Score): string {
  return par2 === undefined || problems === 0 ? "-" : par2.toFixed(par2 < 10 ? 2 : 1);
}

/** Solved counts and PAR-2 by family, then whatever is amiss. */
export function reportText({ runs, families, totals, disagreements, caveats }: Comparison): string {
  const cellsOf = (scores: Score[]): string[] => scores.flatMap((score) => [solvedText(score), par2Text(score)]);
  const table = [
    ["", ...runs.flatMap(({ name }) => [name, ""])],
    ["family", ...runs.flatMap(() => ["solved", "PAR-2"])],
    ...families.map(({ name, scores }) => [name, ...cellsOf(scores)]),
    ["total", ...cellsOf(totals)],
  ].map((cells) => cells.map(printable));
  const widths = table[0].map((_, column) => table.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  const lines = table.map((cells) => {
    const padded = cells.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[column])));
    return padded.join("  ").trimEnd();
  });
  const notes = [
    ...caveats,
    disagreements.length === 0 ? "No disagreements." : `${counted(disagreements.length, "DISAGREEMENT")}:`,
    ...disagreements.map(({ problem, account }) => `  ${problem}: ${account}`),
  ];
  return `${[...lines, "", ...notes.map(printable)].join("\n")}\n`;
}

/** One record for each problem and run, as RFC 4180 has it. */
export function reportCsv({ runs, rows }: Comparison): string {
  const records = rows.flatMap(({ family, outcomes }) =>
    outcomes.flatMap((outcome, run) => {
      if (!outcome) return [];
      const { problem, status, seconds, engine, expected } = outcome;
      return [[runs[run].name, problem, family, status, String(seconds), engine ?? "", expected ?? ""]];
    }),
  );
  const header = ["run", "problem", "family", "status", "seconds", "engine", "expected"];
  return [header, ...records].map((record) => `${record.map(csvField).join(",")}\r\n`).join("");
}

/** A spreadsheet runs a field that starts like a formula, even in quotes; an apostrophe marks it as text. */
function csvField(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[^\w./+-]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
