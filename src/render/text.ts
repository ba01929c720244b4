import type { Derivation, Diagram, Step } from "../engines/exhibit.js";
import { isTree, type Section } from "./sections.js";
import { tableLines } from "./table.js";

/** Deeper trees are printed as numbered lines, or their margins would be quadratic in size. */
const MAX_MARGIN = 120;

export function toText(sections: Section[]): string {
  return sections.map((section) => linesOf(section).join("\n")).join("\n\n");
}

function linesOf(section: Section): string[] {
  if (section.kind === "omitted") return [section.summary];
  const title = `${section.title}:`;
  if (section.kind === "table") return [title, ...tableLines(section)];
  if (section.kind === "diagram") return [title, ...diagramLines(section)];
  const isDrawnAsTree = (section.layout ?? "lines") !== "lines" && isTree(section);
  return [title, ...((isDrawnAsTree && treeLines(section)) || numberedLines(section))];
}

/** A step's rule, the numbers of its premises, and its note. */
export function justification({ rule, parents, note }: Step, withParents = true): string {
  const numbers = withParents && parents.length > 0 ? ` (${parents.map((parent) => parent + 1).join(", ")})` : "";
  return `${rule}${numbers}${note ? `  ${note}` : ""}`;
}

function numberedLines({ steps }: Derivation): string[] {
  return tableLines({
    head: [],
    rows: steps.map((step, i) => ({ cells: [`(${i + 1})`, step.conclusion, justification(step)] })),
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
