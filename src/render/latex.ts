import { shortened } from "../base/shortened.js";
import type { Derivation, Diagram, Legend, Step, Section, Table } from "../kernel/exhibit.js";
import { COLOURS, LAYOUT_EFFORT, colourOf, diagramStatements, widthOf } from "./dot.js";
import { latexMath, latexProse, latexText } from "./escape.js";
import { layOut, type LayoutLimits } from "./graphviz.js";
import { plotLatex } from "./plot.js";
import { citation, isTree } from "./sections.js";

/** The macros of bussproofs, by the number of premises. */
const INFERENCES = ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];
/** A tree that is wider, in characters, or higher would not be legible on a page. It becomes numbered lines. */
const MAX_TREE_WIDTH = 230;
const MAX_TREE_HEIGHT = 28;
/** In points. TeX cannot measure much more. */
const MAX_PICTURE_SIZE = 8000;
const MAX_FORMULA_LENGTH = 3000;

/** Each package, with a command whose presence in the body shows that it is needed. An empty one means always. */
const PACKAGES = {
  amsmath: "",
  amssymb: "",
  graphicx: "\\gdprovefit{",
  longtable: "\\begin{longtable}",
  bussproofs: "\\DisplayProof",
  tikz: "\\begin{tikzpicture}",
};

const FIT = String.raw`% Shrinks a box that would not fit the page.
\providecommand{\gdprovefit}[1]{\begin{center}\sbox0{#1}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>0.85\textheight\sbox0{\resizebox*{!}{0.85\textheight}{\usebox0}}\fi
  \usebox0\end{center}}`;

const COLOUR_DEFINITIONS = Object.entries(COLOURS).map(([name, code]) => `\\definecolor{arrow${name}}{HTML}{${code}}`);

/** ASCII for pdfLaTeX: a whole document, or a fragment for the body of one, whose first line names its packages. */
export async function toLatex(sections: Section[], isFragment: boolean, limits: LayoutLimits): Promise<string> {
  const parts: string[] = [];
  for (const section of sections) parts.push(await sectionLatex(section, isFragment, limits));
  const body = parts.join("\n\n");
  const packages = Object.entries(PACKAGES).flatMap(([name, sign]) => (body.includes(sign) ? [name] : []));
  const uses = `\\usepackage{${packages.join(",")}}`;
  const definitions = [
    ...(packages.includes("graphicx") ? [FIT] : []),
    ...(packages.includes("tikz") ? COLOUR_DEFINITIONS : []),
    "\\setlength{\\parindent}{0pt}",
  ];
  const lines = isFragment
    ? [`% Needs ${uses}`, "\\begingroup", ...definitions, "", body, "", "\\endgroup"]
    : [
        ...["\\documentclass{article}", "\\usepackage[margin=2cm]{geometry}", uses, ...definitions],
        ...["\\begin{document}", "", body, "", "\\end{document}"],
      ];
  return lines.join("\n");
}

async function sectionLatex(section: Section, isFragment: boolean, limits: LayoutLimits): Promise<string> {
  if (section.kind === "omitted") return latexText(section.summary);
  const title = section.kind === "plot" ? math(section.title) : latexText(shortened(section.title, 200));
  // A fragment leaves the sections of its document alone.
  const heading = isFragment ? `\\medskip\\textbf{${title}}\\par\\nopagebreak` : `\\subsection*{${title}}`;
  switch (section.kind) {
    case "table":
      return `${heading}\n${tableLatex(section)}`;
    case "legend":
      return `${heading}\n${legendLatex(section)}`;
    case "plot":
      return `${heading}\n${plotLatex(section)}`;
    case "diagram":
      return `${heading}\n${await diagramLatex(section, limits)}`;
    case "derivation":
      return `${heading}\n${treeLatex(section) ?? linesLatex(section)}`;
  }
}

function legendLatex({ entries }: Legend): string {
  const lines = entries.map(({ sign, rule = "", words = "", formula = "" }) => {
    const meaning = `${latexProse(words)} ${math(formula)}`.trim();
    return `\\raggedright ${sign ? math(sign) : ruleLatex(rule)} & \\raggedright ${meaning} \\tabularnewline`;
  });
  return ["\\begin{longtable}{@{}p{0.17\\linewidth}p{0.78\\linewidth}@{}}", ...lines, "\\end{longtable}"].join("\n");
}

function math(formula: string): string {
  return formula === "" ? "" : `$${latexMath(shortened(formula, MAX_FORMULA_LENGTH))}$`;
}

/**
 * The name of a rule. One in words, such as `premise`, is text. In one made of signs, such as `⇒∨`, the connectives are
 * set as mathematics.
 */
function ruleLatex(rule: string): string {
  return /[a-z]{2}/.test(rule)
    ? latexText(rule)
    : rule.replace(/./gsu, (sign) => (/[→∧∨⇒⊃]/.test(sign) ? `{${math(sign)}}` : latexText(sign)));
}

/** The note of a premise is its name, which is text whatever signs it holds. */
function noteLatex({ rule, note = "" }: Step): string {
  return rule !== "premise" && /[<≤=↦]/.test(note) ? math(note) : latexText(shortened(note, MAX_FORMULA_LENGTH));
}

function tableLatex({ head, rows }: Table): string {
  const columns = Math.max(head.length, ...rows.map((row) => row.cells.length));
  const lines = rows.map(({ cells, depth = 0, note = "" }) => {
    const indent = depth > 0 ? `\\hspace*{${depth}em}` : "";
    return `${indent}${[...cells.map(math), latexText(note)].join(" & ")} \\\\`;
  });
  const names = head.map((name) => (/^[a-z]{2,}$/.test(name) ? name : math(name)));
  if (head.length > 0) lines.unshift(`${names.join(" & ")} \\\\ \\hline`);
  const begin = `\\begin{tabular}{l${"c".repeat(columns - 1)}l}`;
  return [`\\gdprovefit{${begin}`, ...lines, "\\end{tabular}}"].join("\n");
}

function linesLatex({ steps }: Derivation): string {
  const lines = steps.map((step, position) => {
    const reason = `${ruleLatex(step.rule)}${citation(step)}${step.note ? `\\quad ${noteLatex(step)}` : ""}`;
    const bars = "\\strut\\vrule\\quad ".repeat(step.depth ?? 0);
    return `(${position + 1}) & \\raggedright ${bars}${math(step.conclusion)} & \\raggedright ${reason} \\tabularnewline`;
  });
  return ["\\begin{longtable}{@{}rp{0.5\\linewidth}p{0.36\\linewidth}@{}}", ...lines, "\\end{longtable}"].join("\n");
}

function treeLatex(derivation: Derivation): string | undefined {
  const { steps, layout = "lines" } = derivation;
  if (layout === "lines" || !isTree(derivation) || steps.some(({ parents }) => parents.length >= INFERENCES.length))
    return undefined;
  const widths: number[] = [];
  const heights: number[] = [];
  for (const { conclusion, parents, note = "" } of steps) {
    const above = parents.reduce((sum, parent) => sum + widths[parent], 0);
    widths.push(Math.max(above, conclusion.length + 8, note.length + 8));
    heights.push(1 + Math.max(0, ...parents.map((parent) => heights[parent])));
  }
  if (widths[steps.length - 1] > MAX_TREE_WIDTH || heights[steps.length - 1] > MAX_TREE_HEIGHT) return undefined;
  const linesOf = (step: Step): string[] => [
    ...(step.parents.length > 0
      ? step.parents.flatMap((parent) => linesOf(steps[parent]))
      : [`\\AxiomC{${noteLatex(step)}}`]),
    `\\RightLabel{\\scriptsize ${ruleLatex(step.rule)}}\\${INFERENCES[step.parents.length]}{${math(step.conclusion)}}`,
  ];
  const direction = layout === "tableau" ? "\\rootAtTop" : "";
  return [`\\gdprovefit{${direction}%`, ...linesOf(steps[steps.length - 1]), "\\DisplayProof}"].join("\n");
}

/** TikZ, at the places that Graphviz chooses. */
async function diagramLatex(diagram: Diagram, limits: LayoutLimits): Promise<string> {
  const { nodes, arrows, rows = [] } = diagram;
  const legend = diagram.legend.map(([words, formula]) => `{\\raggedright ${latexText(words)} ${math(formula)}\\par}`);
  const defaults =
    "rankdir=BT; ranksep=0.35; node [shape=box, fontsize=13, height=0.3, width=0.3]; edge [fontsize=10];";
  const layout = await layOut(
    `digraph { ${LAYOUT_EFFORT} ${defaults}\n${diagramStatements(diagram, "d").join("\n")} }`,
    limits,
  );
  if (typeof layout === "string") return [`${latexText(layout)}\\par`, ...legend].join("\n");
  const { objects = [], edges = [] } = layout;
  const places = new Map(objects.map(({ name, pos = "0,0" }) => [name, pos]));
  if ([...places.values()].some((place) => place.split(",").some((number) => Number(number) > MAX_PICTURE_SIZE))) {
    return ["The graph is too large to draw on a page.\\par", ...legend].join("\n");
  }
  const lines = nodes.map(({ label, isVariable }, node) => {
    const style = isVariable
      ? "rounded corners=7pt, fill=yellow!20, minimum size=16pt"
      : "rounded corners=2pt, fill=white";
    return `\\node[draw, ${style}] at (${places.get(`d_${node}`)}) {${math(label)}};`;
  });
  rows.forEach((name, row) => lines.push(`\\node at (${places.get(`d_row${row}`)}) {${math(name)}};`));
  for (const { id = "", pos, lp } of edges) {
    const arrow = id.startsWith("d_a") ? arrows[Number(id.slice(3))] : undefined;
    if (!arrow || !pos) continue;
    lines.push(
      `\\draw[${arrow.isUndirected ? "" : "-latex, "}arrow${colourOf(diagram, arrow)}, line width=${widthOf(arrow) / 2}pt] ${splineLatex(pos)};`,
    );
    if (lp && arrow.label) lines.push(`\\node at (${lp}) {\\scriptsize ${math(arrow.label)}};`);
  }
  return ["\\gdprovefit{\\begin{tikzpicture}[x=1pt, y=1pt]", ...lines, "\\end{tikzpicture}}", ...legend].join("\n");
}

/** Graphviz writes `e,TIP` if there is one, the start, and then three points for each Bézier piece. */
function splineLatex(spline: string): string {
  const points = spline.trim().split(/\s+/);
  const tip = points[0].startsWith("e,") ? ` -- (${points.shift()?.slice(2)})` : "";
  const start = points.shift();
  const joints = [" .. controls ", " and ", " .. "];
  return `(${start})${points.map((point, i) => `${joints[i % 3]}(${point})`).join("")}${tip}`;
}
