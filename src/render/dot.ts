import type { Arrow, Derivation, Diagram } from "../engines/exhibit.js";
import { dotHtml, dotString, shortened } from "./escape.js";
import type { Section } from "./sections.js";
import type { Table } from "./table.js";

const LINE_LENGTH = 60;
const NOTE_LENGTH = 100;
/** Graphviz cannot read a much longer string. */
const MAX_LABEL_LENGTH = 1500;

export const COLOURS = { green: "1B7F3B", red: "C62828", faintgreen: "9CCBAA", faintred: "E7A5A5", plain: "444444" };

/** One graph with a cluster for each section. */
export function toDot(sections: Section[]): string {
  const isModel = sections.some(({ kind }) => kind === "table");
  const lines = [
    "digraph gdprove {",
    `  graph [rankdir=BT, fontname="Helvetica", fontsize=13, bgcolor=white, pad=0.15, nodesep=0.3, ranksep=0.35];`,
    `  graph [pack=16, packmode="array_${isModel && sections.length === 2 ? "i2" : "li1"}"];`,
    `  node [fontname="Helvetica", fontsize=12, shape=box, style=rounded, color="#777777", height=0.3, width=0.3];`,
    `  edge [fontname="Helvetica", fontsize=10, color="#${COLOURS.plain}", arrowsize=0.7];`,
  ];
  sections.forEach((section, i) => {
    for (const line of statementsOf(section, `s${i}`)) lines.push(`  ${line}`);
  });
  return [...lines, "}"].join("\n");
}

function statementsOf(section: Section, id: string): string[] {
  if (section.kind === "omitted")
    return [`${id} [shape=plaintext, label=${dotString(...wrapped(section.summary, NOTE_LENGTH))}];`];
  if (section.kind === "table") return [`${id} [shape=plain, label=<${tableHtml(section)}>];`];
  const body = section.kind === "diagram" ? diagramStatements(section, id) : derivationStatements(section, id);
  const cluster = [
    `subgraph cluster_${id} {`,
    `  label=${dotString(section.title)}; labelloc=b; penwidth=0;`,
    ...body.map((line) => `  ${line}`),
    "}",
  ];
  if (section.kind !== "diagram" || section.legend.length === 0) return cluster;
  const legend = section.legend.flatMap((parts) => wrapped(parts.join(" ").trim(), NOTE_LENGTH));
  const cells = legend.map((line) => `<tr><td align="left">${dotHtml(line)}</td></tr>`);
  return [
    ...cluster,
    `${id}_legend [shape=plain, label=<<table border="0" cellpadding="1">${cells.join("")}</table>>];`,
  ];
}

/** Lines of about this length, broken at spaces. */
function wrapped(text: string, length: number): string[] {
  const lines = [""];
  for (const word of shortened(text, MAX_LABEL_LENGTH).split(/(?<= )/)) {
    if (lines[lines.length - 1].length + word.length > length && lines[lines.length - 1] !== "") lines.push("");
    lines[lines.length - 1] += word;
  }
  return lines;
}

function tableHtml({ title, head, rows }: Table): string {
  const hasNotes = rows.some((row) => row.note);
  const columns = Math.max(head.length, ...rows.map((row) => row.cells.length)) + Number(hasNotes);
  const cell = (text: string, column: number, attributes = ""): string =>
    `<td${column === 0 ? ' align="left"' : ""}${attributes}>${dotHtml(shortened(text, NOTE_LENGTH))}</td>`;
  const lines = [
    `<tr><td colspan="${columns}" align="left"><font point-size="13">${dotHtml(shortened(title, NOTE_LENGTH))}</font></td></tr>`,
  ];
  if (head.length > 0) {
    lines.push(
      `<tr>${[...head, ...(hasNotes ? [""] : [])].map((text, column) => cell(text, column, ' bgcolor="#e8eaed"')).join("")}</tr>`,
    );
  }
  for (const { cells, depth = 0, note = "", isMarked } of rows) {
    const shade = isMarked ? ' bgcolor="#fde7e7"' : "";
    const texts = cells.map((text, column) =>
      cell(column === 0 ? "\u00a0".repeat(4 * depth) + text : text, column, shade),
    );
    lines.push(`<tr>${texts.join("")}${hasNotes ? cell(note, 0, shade) : ""}</tr>`);
  }
  return `<table border="0" cellspacing="0" cellpadding="3">${lines.join("\n    ")}</table>`;
}

function derivationStatements({ steps, layout = "lines" }: Derivation, id: string): string[] {
  return steps.flatMap(({ conclusion, rule, parents, note }, position) => {
    const lines = wrapped(`${layout === "lines" ? `(${position + 1})  ` : ""}${conclusion}`, LINE_LENGTH).map(dotHtml);
    const reason = wrapped(note ? `${rule}  ${note}` : rule, LINE_LENGTH)
      .map(dotHtml)
      .join("<br/>");
    const label = `${lines.join("<br/>")}<br/><font point-size="10" color="#1a56a8">${reason || " "}</font>`;
    const fill = rule === "open" ? ', style="rounded,filled", fillcolor="#fde7e7"' : "";
    // Edges point up the page. Only a tableau has its conclusion on top.
    const edges = parents.map((parent) =>
      layout === "tableau"
        ? `${id}_${parent} -> ${id}_${position} [dir=none];`
        : `${id}_${position} -> ${id}_${parent} [dir=${layout === "tree" ? "none" : "back"}];`,
    );
    return [`${id}_${position} [label=<${label}>${fill}];`, ...edges];
  });
}

/** Node n is called `id_n`, and arrow n has the `id` `id_an`. */
export function diagramStatements(diagram: Diagram, id: string): string[] {
  const { nodes, arrows, rows } = diagram;
  const lines = nodes.map(({ label, isVariable }, node) => {
    const shape = isVariable ? ', shape=ellipse, style=filled, fillcolor="#fff3c4"' : "";
    return `${id}_${node} [label=${dotString(...wrapped(label, LINE_LENGTH))}${shape}];`;
  });
  arrows.forEach((arrow, position) => {
    const label = arrow.label ? `, label=${dotString(` ${arrow.label} `)}` : "";
    const style = `color="#${COLOURS[colourOf(diagram, arrow)]}", penwidth=${widthOf(arrow)}`;
    lines.push(`${id}_${arrow.from} -> ${id}_${arrow.to} [id=${id}_a${position}, ${style}${label}];`);
  });
  rows?.forEach((name, row) => {
    const members = [...nodes.keys()].filter((node) => nodes[node].row === row).map((node) => `${id}_${node}`);
    lines.push(
      `${id}_row${row} [shape=plaintext, label=${dotString(name)}];`,
      `{ rank=same; ${[`${id}_row${row}`, ...members].join("; ")} }`,
    );
    if (row > 0) lines.push(`${id}_row${row - 1} -> ${id}_row${row} [style=invis, weight=100];`);
  });
  return lines;
}

export function colourOf({ arrows }: Diagram, { colour, isMarked }: Arrow): keyof typeof COLOURS {
  if (!colour) return "plain";
  return !isMarked && arrows.some((arrow) => arrow.isMarked) ? `faint${colour}` : colour;
}

export function widthOf({ colour, isMarked }: Arrow): number {
  return (colour === "red" ? 2 : 1) + (isMarked ? 0.5 : 0);
}
