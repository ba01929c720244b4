import type { Derivation, Diagram, Entry, Legend, Plot, Step, Section, Row } from "../kernel/exhibit.js";
import { wrapped } from "./escape.js";
import { citation, isTree, withoutPlots } from "./sections.js";
import { tableLines } from "./table.js";

/** Deeper trees are printed as numbered lines, or their margins would be quadratic in size. */
const MAX_MARGIN = 120;
const LEGEND_WIDTH = 100;

/** The sections as aligned Unicode text, with a blank line between them. */
export function toText(sections: Section[]): string {
  return withoutPlots(sections)
    .map((section) => linesOf(section).join("\n"))
    .join("\n\n");
}

function linesOf(section: Exclude<Section, Plot>): string[] {
  if (section.kind === "omitted") return [section.summary];
  const title = `${section.title}:`;
  if (section.kind === "table") return [title, ...tableLines(section)];
  if (section.kind === "diagram") return [title, ...diagramLines(section)];
  if (section.kind === "legend") return [title, ...tableLines({ head: [], rows: legendRows(section, LEGEND_WIDTH) })];
  const isDrawnAsTree = (section.layout === "tree" || section.layout === "tableau") && isTree(section);
  return [title, ...((isDrawnAsTree && treeLines(section)) || numberedLines(section))];
}

/** A step's rule, the numbers of its premises, and its note. */
export function justification(step: Step, withParents = true): string {
  return `${step.rule}${withParents ? citation(step) : ""}${step.note ? `  ${step.note}` : ""}`;
}

/** A step's conclusion, behind a bar for each open block. */
export function indented({ conclusion, depth = 0 }: Step): string {
  return "│ ".repeat(depth) + conclusion;
}

/** Each sign beside its meaning, which is wrapped to this width. */
export function legendRows({ entries }: Legend, width: number): Row[] {
  return entries.flatMap((entry) =>
    wrapped(meaningOf(entry), width).map((line, at) => ({
      cells: [at === 0 ? (entry.sign ?? entry.rule ?? "") : "", line],
    })),
  );
}

function meaningOf({ words = "", formula = "" }: Entry): string {
  return `${words.replaceAll("`", "")} ${formula}`.trim();
}

function numberedLines({ steps }: Derivation): string[] {
  return tableLines({
    head: [],
    rows: steps.map((step, i) => ({ cells: [`(${i + 1})`, indented(step), justification(step)] })),
  });
}

/** The root comes first. Only a split indents, so that a long run of single steps stays in one column. */
function treeLines({ steps }: Derivation): string[] | undefined {
  const rows: { cells: string[] }[] = [];
  const stack = [{ position: steps.length - 1, lead: "", margin: "" }];
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const { position, lead, margin } = entry;
    if (margin.length > MAX_MARGIN) return undefined;
    const step = steps[position];
    rows.push({ cells: [lead + step.conclusion, justification(step, false)] });
    step.parents.toReversed().forEach((parent, fromLast) => {
      const [fork, rail] = step.parents.length === 1 ? ["", ""] : fromLast === 0 ? ["└ ", "  "] : ["├ ", "│ "];
      stack.push({ position: parent, lead: margin + fork, margin: margin + rail });
    });
  }
  return tableLines({ head: [], rows });
}

function diagramLines({ nodes, arrows, rows, legend }: Diagram): string[] {
  const members = (rows ?? []).map((): string[] => []);
  for (const { row, label } of nodes) if (row !== undefined) members[row].push(label);
  const levels = (rows ?? []).map((name, row) => ({ cells: [`${name}:`, members[row].join(", ")] })).reverse();
  const edges = arrows.map(({ from, to, colour, label = "" }) => ({
    cells: [`${nodes[from].label} ${colour === "red" ? "<" : "≤"} ${nodes[to].label}`, label],
  }));
  return [
    ...tableLines({ head: [], rows: levels }),
    ...(rows ? ["Arrows:"] : []),
    ...tableLines({ head: [], rows: edges }),
    ...legend.map(([words, formula]) => `${words} ${formula}`.trim()),
  ];
}
