import { createHash } from "node:crypto";
import { printable } from "../batch/files.js";
import type { LineSummary } from "../batch/result-line.js";
import { counted } from "../batch/summary.js";
import { isUndecided } from "../library/result.js";
import { SCRIPT, STYLE } from "./page-assets.js";
import { cactusSvg, scatterSvg } from "./plots.js";
import { isSolved, type Comparison, type Score } from "./runs.js";
import { par2Text, solvedText } from "./text.js";

/** A browser takes seconds to lay out a table that is much longer. */
const ROWS_AT_ONCE = 1000;

interface Cell {
  text: string;
  style?: string;
  tip?: string;
}

/** One HTML page that needs no other file and no network. */
export function reportPage(comparison: Comparison): string {
  const { runs, rows, caveats } = comparison;
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>gdprove report: ${escaped(runs.map(({ name }) => name).join(", "))}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${counted(runs.length, "run")} on ${counted(rows.length, "problem")}</h1>
${runsTable(comparison)}
${caveats.map((caveat) => `<p class="note">${escaped(caveat)}</p>`).join("\n")}
<h2>Disagreements</h2>
${disagreementsTable(comparison)}
<div class="plots">
<section id="cactus"><h2>Cactus plot</h2><p class="note">Lower and further right is better.</p>${cactusSvg(runs)}</section>
${runs
  .slice(1)
  .map((_, position) => scatterSection(comparison, position + 1))
  .join("\n")}
</div>
<h2>By family</h2>
<p class="note">PAR-2 sums the seconds, and counts an unsolved problem as twice its time limit.</p>
${familiesTable(comparison)}
<h2>Problems</h2>
<input id="problems-filter" type="search" placeholder="Filter" aria-label="Filter the problems"><span id="problems-count" class="note"></span>
${problemsTable(comparison)}
<p><button id="problems-more" hidden>Show more</button></p>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

function scatterSection(comparison: Comparison, run: number): string {
  const note = `<p class="note">Below the diagonal, ${escaped(comparison.runs[run].name)} is faster.</p>`;
  return `<section class="scatter"><h2>Scatter plot</h2>${note}${scatterSvg(comparison, 0, run)}</section>`;
}

function runsTable({ runs, totals }: Comparison): string {
  const head = [{ text: "Run" }, { text: "Prover" }, { text: "Settings" }, number("Solved"), number("PAR-2")];
  const body = runs.map(({ name, outcomes }, run) => {
    const provers = [...new Set(outcomes.map(({ prover }) => prover))].join(", ");
    const settings = Object.entries(outcomes[0].settings).map(([key, value]) => `${key} ${JSON.stringify(value)}`);
    return [
      { text: name },
      { text: provers },
      { text: settings.join(", ").replaceAll('"', "") },
      ...scoreCells(totals, run),
    ];
  });
  return `<div class="scroll"><table id="runs"><thead><tr>${head.map((cell) => cellOf("th", cell)).join("")}</tr></thead>
<tbody>${body.map(rowOf).join("")}</tbody></table></div>`;
}

function disagreementsTable({ disagreements }: Comparison): string {
  if (disagreements.length === 0) {
    return `<p id="disagreements">None: no verdict contradicts another run, an expected status or the checker.</p>`;
  }
  const body = disagreements.map(({ problem, account }) => [{ text: problem }, { text: account, style: "bad" }]);
  return sortableTable("disagreements", [{ text: "Problem" }, { text: "Verdicts" }], body);
}

function familiesTable({ runs, families, totals }: Comparison): string {
  const head = [{ text: "Family" }, ...runs.flatMap(({ name }) => [number(`${name} solved`), number(`${name} PAR-2`)])];
  const cellsOf = (text: string, scores: Score[]): Cell[] => [
    { text },
    ...runs.flatMap((_, run) => scoreCells(scores, run)),
  ];
  const body = families.map(({ name, scores }) => cellsOf(name, scores));
  return sortableTable("families", head, body, { foot: cellsOf("Total", totals) });
}

function problemsTable({ runs, rows }: Comparison): string {
  const head = runs.flatMap(({ name }) => [{ text: `${name} status` }, number(`${name} seconds`)]);
  const body = rows.map(({ problem, family, outcomes }) => [
    { text: problem },
    { text: family },
    ...outcomes.flatMap(outcomeCells),
  ]);
  return sortableTable("problems", [{ text: "Problem" }, { text: "Family" }, ...head], body, { atOnce: ROWS_AT_ONCE });
}

function outcomeCells(outcome: LineSummary | undefined): Cell[] {
  if (!outcome) return [{ text: "" }, number("")];
  const style = isSolved(outcome) ? undefined : isUndecided(outcome.status) ? "undecided" : "bad";
  return [{ text: outcome.status, style, tip: outcome.note ?? outcome.engine }, number(outcome.seconds.toFixed(3))];
}

function scoreCells(scores: readonly Score[], run: number): Cell[] {
  const isAhead =
    scores.length > 1 && scores.every(({ solved }, other) => other === run || solved < scores[run].solved);
  return [{ text: solvedText(scores[run]), style: isAhead ? "number best" : "number" }, number(par2Text(scores[run]))];
}

function number(text: string): Cell {
  return { text, style: "number" };
}

function sortableTable(
  id: string,
  head: Cell[],
  body: Cell[][],
  more: { foot?: Cell[]; atOnce?: number } = {},
): string {
  const { foot, atOnce = body.length } = more;
  const headings = head.map((cell) => cellOf("th", cell, `<button>${escaped(cell.text)}</button>`));
  return `<div class="scroll"><table id="${id}" class="sortable"><thead><tr>${headings.join("")}</tr></thead>
<tbody>${body.slice(0, atOnce).map(rowOf).join("")}</tbody>
<template>${body.slice(atOnce).map(rowOf).join("")}</template>${foot ? `<tfoot>${rowOf(foot)}</tfoot>` : ""}</table></div>`;
}

function rowOf(cells: Cell[]): string {
  return `<tr>${cells.map((cell) => cellOf("td", cell)).join("")}</tr>\n`;
}

function cellOf(tag: string, { text, style, tip }: Cell, html = escaped(text)): string {
  return `<${tag}${style ? ` class="${style}"` : ""}${tip ? ` title="${escaped(tip)}"` : ""}>${html}</${tag}>`;
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
