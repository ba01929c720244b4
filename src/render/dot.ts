import { shortened } from "../base/shortened.js";
import type { Arrow, Derivation, Diagram, Plot, Section, Row, Table } from "../kernel/exhibit.js";
import { dotHtml, dotString, wrapped } from "./escape.js";
import { indented, justification, legendRows } from "./text.js";

const LINE_LENGTH = 60;
const NOTE_LENGTH = 100;
/** A graph of more numbered lines is a tangle, so they become a table. */
const MAX_DRAWN_LINES = 30;

export const COLOURS = { green: "1B7F3B", red: "C62828", faintgreen: "9CCBAA", faintred: "E7A5A5", plain: "444444" };

/** Bounds on the iterations of the layout, which only large graphs reach. */
export const LAYOUT_EFFORT = "graph [nslimit=8, nslimit1=8];";
export const FONT = "DejaVu Sans Mono,Menlo,Consolas,monospace";

/** One graph that holds all the sections. */
export function toDot(sections: Section[]): string {
  return graphOf(blocksOf(sections).flatMap((block) => (Array.isArray(block) ? block : [])));
}

/** A graph for each section and legend, to be laid out one by one. A plot needs no layout, and stays as it is. */
export function toDots(sections: Section[]): (string | Plot)[] {
  return blocksOf(sections).map((block, i) => (Array.isArray(block) ? graphOf([`id=part${i};`, ...block]) : block));
}

function graphOf(statements: string[]): string {
  const defaults = [
    LAYOUT_EFFORT,
    `graph [rankdir=BT, fontname="${FONT}", bgcolor=white, pad=0.1, nodesep=0.3, ranksep=0.35];`,
    `node [fontname="${FONT}", fontsize=12, shape=box, style=rounded, color="#777777", height=0.3, margin=0.04];`,
    `edge [fontname="${FONT}", fontsize=10, color="#${COLOURS.plain}", arrowsize=0.7];`,
  ];
  return ["digraph gdprove {", ...[...defaults, ...statements].map((line) => `  ${line}`), "}"].join("\n");
}

function blocksOf(sections: Section[]): (string[] | Plot)[] {
  return sections.flatMap((section, position): (string[] | Plot)[] => {
    if (section.kind === "plot") return [section];
    const id = `s${position}`;
    const plain = (name: string, html: string): string[] => [`${name} [shape=plain, label=<${html}>];`];
    const paragraphs = (texts: string[]): string =>
      stack(texts.flatMap((text) => wrapped(text, NOTE_LENGTH)).map((line) => cell(line)));
    if (section.kind === "omitted") return [plain(id, paragraphs([section.summary]))];
    if (section.kind === "table") return [plain(id, tableHtml(section))];
    if (section.kind === "legend")
      return [plain(id, tableHtml({ title: section.title, head: [], rows: legendRows(section, NOTE_LENGTH - 10) }))];
    if (section.kind === "derivation" && isTabulated(section))
      return [plain(id, tableHtml({ title: section.title, head: [], rows: lineRows(section) }))];
    const body = section.kind === "diagram" ? diagramStatements(section, id) : derivationStatements(section, id);
    const title = `label=<${stack([titleCell(section.title)])}>; labelloc=b; penwidth=0;`;
    const cluster = [`subgraph cluster_${id} {`, ...[title, ...body].map((line) => `  ${line}`), "}"];
    if (section.kind !== "diagram" || section.legend.length === 0) return [cluster];
    return [cluster, plain(`${id}_legend`, paragraphs(section.legend.map((parts) => parts.join(" ").trim())))];
  });
}

/**
 * The width of a text in points. Graphviz as WebAssembly has no fonts and guesses too narrow, so labels use fixed-width
 * type and are measured here.
 */
function textWidth(text: string, size: number): number {
  const wideCharacters = text.match(/[\u2e80-\ud7a3\uf900-\uff60]/g)?.length ?? 0;
  return Math.ceil(0.605 * size * (text.length + wideCharacters));
}

function cell(text: string, attributes = "", size = 12, colour = "black"): string {
  const short = shortened(text, NOTE_LENGTH);
  const html =
    size === 12 || !short ? dotHtml(short) : `<font point-size="${size}" color="${colour}">${dotHtml(short)}</font>`;
  return `<td align="left" width="${textWidth(`${short} `, size) + 2}"${attributes}>${html}</td>`;
}

function titleCell(title: string, attributes = ""): string {
  return cell(title, attributes, 13, "#1a3f7a");
}

function stack(cells: string[]): string {
  return `<table border="0" cellspacing="0" cellpadding="1">${cells.map((each) => `<tr>${each}</tr>`).join("")}</table>`;
}

/**
 * Whether numbered lines are shown as a table. A graph of many would be a tangle, and would hide where a block of
 * suppositions starts and ends.
 */
function isTabulated({ steps, layout = "lines" }: Derivation): boolean {
  return layout === "lines" && (steps.length > MAX_DRAWN_LINES || steps.some((step) => step.depth));
}

function lineRows({ steps }: Derivation): Row[] {
  return steps.flatMap((step, position) => {
    const [claims, reasons] = [wrapped(step.conclusion, LINE_LENGTH), wrapped(justification(step), LINE_LENGTH)];
    return Array.from({ length: Math.max(claims.length, reasons.length) }, (_, at) => ({
      cells: [
        at === 0 ? `(${position + 1})` : "",
        indented({ ...step, conclusion: claims[at] ?? "" }),
        reasons[at] ?? "",
      ],
    }));
  });
}

function tableHtml({ title, head, rows }: Omit<Table, "kind">): string {
  const notes = Number(rows.some((row) => row.note));
  const columns = Math.max(head.length, ...rows.map((row) => row.cells.length)) + notes;
  const line = (texts: string[], shade = ""): string =>
    `<tr>${Array.from({ length: columns }, (_, i) => cell(texts[i] ?? "", shade && ` bgcolor="${shade}"`)).join("")}</tr>`;
  const lines = [`<tr>${titleCell(title, ` colspan="${columns}"`)}</tr>`];
  if (head.length > 0) lines.push(line(head, "#e8eaed"));
  for (const {
    cells: [first, ...others],
    depth = 0,
    note = "",
    isMarked,
  } of rows) {
    lines.push(line(["\u00a0".repeat(2 * depth) + first, ...others, note], isMarked ? "#fde7e7" : ""));
  }
  return `<table border="0" cellspacing="0" cellpadding="3">${lines.join("\n    ")}</table>`;
}

function derivationStatements({ steps, layout = "lines" }: Derivation, id: string): string[] {
  return steps.flatMap(({ conclusion, rule, parents, note }, position) => {
    const lines = wrapped(`${layout === "lines" ? `(${position + 1}) ` : ""}${conclusion}`, LINE_LENGTH);
    const reason = wrapped(note ? `${rule}  ${note}` : rule, LINE_LENGTH);
    const label = stack([...lines.map((line) => cell(line)), ...reason.map((line) => cell(line, "", 10, "#1a56a8"))]);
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

/**
 * The DOT statements of a diagram. With the `id` d, node 3 is called `d_3` and arrow 3 is `d_a3`, which is how the
 * LaTeX renderer finds them in a layout.
 */
export function diagramStatements(diagram: Diagram, id: string): string[] {
  const { nodes, arrows, rows } = diagram;
  const lines = nodes.map(({ label, isVariable }, node) => {
    const shape = isVariable ? ', shape=ellipse, style=filled, fillcolor="#fff3c4"' : "";
    const text = wrapped(label, LINE_LENGTH);
    const width = ((Math.max(...text.map((line) => textWidth(line, 12))) + (isVariable ? 20 : 12)) / 72).toFixed(2);
    return `${id}_${node} [label=${dotString(...text)}, width=${width}${shape}];`;
  });
  arrows.forEach((arrow, position) => {
    const label = arrow.label ? `, label=${dotString(`  ${arrow.label}  `)}` : "";
    const style = `color="#${COLOURS[colourOf(diagram, arrow)]}", penwidth=${widthOf(arrow)}${arrow.isUndirected ? ", dir=none" : ""}`;
    lines.push(`${id}_${arrow.from} -> ${id}_${arrow.to} [id=${id}_a${position}, ${style}${label}];`);
  });
  rows?.forEach((name, row) => {
    const members = [...nodes.keys()].filter((node) => nodes[node].row === row).map((node) => `${id}_${node}`);
    lines.push(
      `${id}_row${row} [shape=plaintext, width=0.6, label=${dotString(name)}];`,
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
