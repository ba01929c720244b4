import { createHash } from "node:crypto";
import { printable } from "../batch/files.js";
import { isLate, objectionTo, type LineSummary } from "../batch/result-line.js";
import { counted } from "../batch/summary.js";
import { isUndecided } from "../library/result.js";
import { sharedFolder } from "./names.js";
import { SCRIPT, STYLE } from "./page-assets.js";
import { cactusSvg, scatterSvg } from "./plots.js";
import type { Comparison } from "./runs.js";
import { isSolved, type Score } from "./scores.js";
import { fullNamesOf, headingsOf, par2Text, solvedText, SUMMARY_HEADINGS, summaryCells } from "./text.js";

/** A browser takes seconds to lay out a table that is much longer. */
const ROWS_AT_ONCE = 1000;
const MAX_UNBROKEN_LENGTH = 24;

interface Cell {
  text: string;
  style?: string;
  tip?: string;
}

/** One HTML page that needs no other file and no network. */
export function reportPage(comparison: Comparison): string {
  const { runs, rows, caveats } = comparison;
  const folder = sharedFolder(rows.map(({ problem }) => problem));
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
<p class="note">Alone: solved by no other run. Late: a verdict after the time limit, which counts as unsolved.
PAR-2 sums the seconds, with twice the limit for an unsolved problem. Wall and CPU are the seconds on the solved problems.
${comparison.virtualBest ? "The virtual best takes the fastest run on each problem." : ""}</p>
${caveats.map((caveat) => `<p class="note">${escaped(caveat)}</p>`).join("\n")}
<h2>Disagreements</h2>
${disagreementsTable(comparison)}
<div class="plots">
<section id="cactus"><h2>Cactus plot</h2><p class="note">Lower and further right is better.</p>${cactusSvg(comparison)}</section>
${runs
  .slice(1)
  .map((_, position) => scatterSection(comparison, position + 1))
  .join("\n")}
</div>
<h2>By family</h2>
${familiesTable(comparison)}
${solvedAloneSection(comparison, folder)}
<h2>Problems</h2>
${folder && `<p class="note">All are in ${escaped(folder)}</p>`}
<input id="problems-filter" type="search" placeholder="Filter" aria-label="Filter the problems"><span id="problems-count" class="note"></span>
${problemsTable(comparison, folder)}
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

function runsTable(comparison: Comparison): string {
  const figures = SUMMARY_HEADINGS.map((heading) => number(heading[0].toUpperCase() + heading.slice(1)));
  const head = [{ text: "Run" }, { text: "Prover" }, { text: "Settings" }, ...figures];
  const body = fullNamesOf(comparison).map((name, run) => {
    const outcomes = comparison.runs[run]?.outcomes ?? [];
    const provers = [...new Set(outcomes.map(({ prover }) => prover))].join(", ");
    const settings = Object.entries(outcomes[0]?.settings ?? {}).map(([key, value]) => {
      return `${key} ${typeof value === "string" ? value : JSON.stringify(value)}`;
    });
    return [...[name, provers, settings.join(", ")].map(wrapped), ...summaryCells(comparison, run).map(number)];
  });
  return `<div class="scroll"><table id="runs"><thead><tr>${head.map((cell) => cellOf("th", cell)).join("")}</tr></thead>
<tbody>${body.map(rowOf).join("")}</tbody></table></div>`;
}

function disagreementsTable({ disagreements }: Comparison): string {
  if (disagreements.length === 0) {
    return `<p id="disagreements">None: no verdict contradicts another run, an expected status or the checker.</p>`;
  }
  const body = disagreements.map(({ problem, account }) => [wrapped(problem), { text: account, style: "bad wrapped" }]);
  return sortableTable("disagreements", [{ text: "Problem" }, { text: "Verdicts" }], body);
}

function familiesTable(comparison: Comparison): string {
  const { runs, families, totals } = comparison;
  const head = headingsOf(comparison).flatMap((name) => [number(`${name} solved`), number(`${name} PAR-2`)]);
  const cellsOf = (name: string, scores: Score[]): Cell[] => [
    wrapped(name),
    ...scores.flatMap((score) => scoreCells(score, scores.slice(0, runs.length))),
  ];
  const body = families.map(({ name, scores }) => cellsOf(name, scores));
  return sortableTable("families", [{ text: "Family" }, ...head], body, { foot: cellsOf("Total", totals) });
}

function solvedAloneSection(comparison: Comparison, folder: string): string {
  const names = fullNamesOf(comparison);
  const lists = comparison.solvedAlone.flatMap((problems, run) => {
    const items = problems.map((problem) => `<li>${escaped(problem.slice(folder.length))}</li>`).join("");
    const summary = `<summary>${escaped(names[run])}: ${counted(problems.length, "problem")}</summary>`;
    return problems.length > 0 ? [`<details class="alone">${summary}<ul>${items}</ul></details>`] : [];
  });
  return lists.length > 0 ? `<h2>Solved by one run alone</h2>\n${lists.join("\n")}` : "";
}

function problemsTable(comparison: Comparison, folder: string): string {
  const names = headingsOf(comparison).slice(0, comparison.runs.length);
  const head = names.flatMap((name) => [{ text: `${name} status` }, number(`${name} wall`), number(`${name} CPU`)]);
  const body = comparison.rows.map(({ problem, family, outcomes }) => [
    wrapped(problem.slice(folder.length)),
    wrapped(family),
    ...outcomes.flatMap(outcomeCells),
  ]);
  return sortableTable("problems", [{ text: "Problem" }, { text: "Family" }, ...head], body, { atOnce: ROWS_AT_ONCE });
}

function outcomeCells(outcome: LineSummary | undefined): Cell[] {
  if (!outcome) return [{ text: "" }, number(""), number("")];
  const { status, note, engine, seconds, cpuSeconds } = outcome;
  const isHarmless = isUndecided(status) || (isLate(outcome) && !objectionTo(outcome));
  const style = isSolved(outcome) ? undefined : isHarmless ? "undecided" : "bad";
  const text = isLate(outcome) ? `${status} (late)` : status;
  return [{ text, style, tip: note ?? engine }, number(seconds.toFixed(3)), number(cpuSeconds?.toFixed(3) ?? "")];
}

/** `rivals` are the scores of the recorded runs. */
function scoreCells(score: Score, rivals: readonly Score[]): Cell[] {
  const isAhead =
    rivals.length > 1 &&
    rivals.includes(score) &&
    rivals.every((other) => other === score || other.solved < score.solved);
  return [{ text: solvedText(score), style: isAhead ? "number best" : "number" }, number(par2Text(score))];
}

function number(text: string): Cell {
  return { text, style: "number" };
}

/** A path has no spaces to break at, so a long one breaks anywhere. */
function wrapped(text: string): Cell {
  return { text, style: text.length > MAX_UNBROKEN_LENGTH ? "wrapped" : undefined };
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
