import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { printable } from "../batch/files.js";
import { limitOf, type LineSummary } from "../batch/result-line.js";
import { abridged } from "./names.js";
import { scoredRuns, type Comparison, type RecordedRun } from "./runs.js";
import { isSolved } from "./scores.js";
import { fullNamesOf } from "./text.js";

/** Times below a millisecond are noise, and 0 has no place on a logarithmic axis. */
const LEAST_SECONDS = 0.001;
/** Past this many points a plot leaves out those that would be drawn over each other. */
const MAX_POINTS = 1500;
const MAX_LABEL_LENGTH = 48;
/** Okabe and Ito's colours, which people with colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES = ["none", "6 3", "2 3"];
const VIRTUAL_BEST_STROKE = { stroke: "#767676", strokeDasharray: "6 3" };
const MARGINS = { marginLeft: 52, marginRight: 18, marginTop: 30, marginBottom: 42 };
const PLOT_HEIGHT = 440;
const LEGEND_LINE_HEIGHT = 17;

/** For each run, how many problems it solves if each may take a given time. The legend is below the axis. */
export function cactusSvg(comparison: Comparison): string {
  const [runs, names] = [scoredRuns(comparison), fullNamesOf(comparison)];
  const curves = runs.map(({ outcomes }) => {
    const times = outcomes.filter(isSolved).map(({ seconds }) => Math.max(seconds, LEAST_SECONDS));
    const stride = Math.ceil(times.length / MAX_POINTS);
    const points = times.sort((a, b) => a - b).map((seconds, position) => [position + 1, seconds]);
    return points.filter(([solved]) => solved % stride === 0 || solved === 1 || solved > times.length - 100);
  });
  const problems = Math.max(...runs.map(({ outcomes }) => outcomes.length));
  const marks = curves.map((points, run) => {
    const { stroke, strokeDasharray } =
      runs[run] === comparison.virtualBest
        ? VIRTUAL_BEST_STROKE
        : { stroke: COLOURS[run % COLOURS.length], strokeDasharray: DASHES[Math.floor(run / COLOURS.length) % 3] };
    const sample = strokeDasharray === "none" ? "━━" : "╍╍";
    const label = `${sample} ${abridged(names[run], MAX_LABEL_LENGTH)} (${points.at(-1)?.[0] ?? 0})`;
    const dy = MARGINS.marginBottom + LEGEND_LINE_HEIGHT * (run + 0.5);
    return [
      Plot.line(points, { stroke, strokeWidth: 1.8, strokeDasharray }),
      Plot.dot(points.length <= 100 ? points : points.slice(-1), { fill: stroke, r: 2.2 }),
      Plot.text([label], { frameAnchor: "bottom-left", dy, fill: stroke, fontWeight: 600, ariaDescription: "legend" }),
    ];
  });
  const legendHeight = LEGEND_LINE_HEIGHT * runs.length;
  return svgOf("Cactus plot: problems solved against the time allowed for each", {
    width: 640,
    height: PLOT_HEIGHT + legendHeight,
    marginBottom: MARGINS.marginBottom + legendHeight,
    x: {
      label: "problems solved",
      labelOffset: MARGINS.marginBottom - 4,
      domain: [0, problems],
      ticks: Math.min(problems, 8),
      tickFormat: "d",
      grid: true,
    },
    y: { label: "seconds for each problem", ...timeScale(longestTime(runs)) },
    // The virtual best goes underneath, since it runs along the others.
    marks: [Plot.frame({ stroke: "#bbb" }), ...marks.toReversed()],
  });
}

/** Each problem's time in one run against its time in another. The unsolved lie on a line past the limit. */
export function scatterSvg(comparison: Comparison, first: number, second: number): string {
  const { runs, rows } = comparison;
  const unsolved = 2 * longestTime([runs[first], runs[second]]);
  const placeOf = (outcome: LineSummary): number =>
    isSolved(outcome) ? Math.max(outcome.seconds, LEAST_SECONDS) : unsolved;
  const spots = new Map<string | number, { x: number; y: number; title: string }>();
  for (const { problem, outcomes } of rows) {
    const [a, b] = [outcomes[first], outcomes[second]];
    if (!a || !b) continue;
    const [x, y] = [placeOf(a), placeOf(b)];
    const spot = rows.length > MAX_POINTS ? [x, y].map((time) => Math.round(15 * Math.log(time))).join() : spots.size;
    spots.set(spot, { x, y, title: printable(`${problem}: ${a.status} ${a.seconds} s, ${b.status} ${b.seconds} s`) });
  }
  const [nameX, nameY] = [first, second].map((run) => abridged(fullNamesOf(comparison)[run], MAX_LABEL_LENGTH));
  const guide = { stroke: "#888", strokeDasharray: "4 3" };
  const diagonal = [LEAST_SECONDS, unsolved].map((time) => [time, time]);
  return svgOf("Scatter plot: each problem's time in two runs", {
    width: 465,
    height: PLOT_HEIGHT,
    marginRight: 64,
    x: { label: `${nameX}: seconds`, ...timeScale(1.3 * unsolved) },
    y: { label: `${nameY}: seconds`, ...timeScale(1.3 * unsolved) },
    marks: [
      Plot.frame({ stroke: "#bbb" }),
      Plot.line(diagonal, { stroke: "#888" }),
      Plot.ruleX([unsolved], guide),
      Plot.ruleY([unsolved], guide),
      Plot.text([unsolved], {
        y: Plot.identity,
        text: () => "unsolved",
        frameAnchor: "right",
        textAnchor: "start",
        dx: 6,
        fill: "#666",
      }),
      Plot.dot([...spots.values()], { x: "x", y: "y", title: "title", r: 3, fill: COLOURS[0], fillOpacity: 0.55 }),
    ],
  });
}

function longestTime(runs: readonly RecordedRun[]): number {
  const timeOf = (outcome: LineSummary): number =>
    Math.max(limitOf(outcome) ?? 0, isSolved(outcome) ? outcome.seconds : 0);
  return runs.flatMap(({ outcomes }) => outcomes).reduce((most, outcome) => Math.max(most, timeOf(outcome)), 0.01);
}

function timeScale(most: number): Plot.ScaleOptions {
  const powers = Array.from({ length: Math.floor(Math.log10(most)) + 4 }, (_, power) => Number(`1e${power - 3}`));
  return { type: "log", domain: [LEAST_SECONDS / 1.2, most], ticks: powers, tickFormat: "~f", grid: true };
}

function svgOf(description: string, options: Plot.PlotOptions): string {
  const { document } = parseHTML("<html><body></body></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  const svg = Plot.plot({ document, ariaLabel: description, ...MARGINS, ...options });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: #222; font-size: 12px");
  svg.setAttribute("role", "img");
  return svg.outerHTML;
}
