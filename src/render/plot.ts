import type { Ink, Mark, Plot, Spot } from "../kernel/exhibit.js";
import { COLOURS, FONT } from "./dot.js";
import { latexMath, xmlText } from "./escape.js";

/** In points: the side of the unit square, and the room around it. Three plots fit a page. */
const SIDE = 140;
const MARGINS = { left: 56, right: 44, top: 46, bottom: 30 };
const DOT_RADIUS = 3;

const INKS: Record<Ink, { colour: string; width: number; isDashed?: true }> = {
  axis: { colour: COLOURS.plain, width: 0.7 },
  curve: { colour: "1A56A8", width: 2 },
  faint: { colour: "7FA3D6", width: 2 },
  bound: { colour: COLOURS.red, width: 1.2, isDashed: true },
};
/** The opacity of an area whose shade is 1. */
const FULL_SHADE = 0.45;

/** Where a label stands: the offset and anchor in SVG, and TikZ's word. */
const SIDES = {
  on: { dx: 0, dy: 4, anchor: "middle", tikz: "" },
  above: { dx: 0, dy: -5, anchor: "middle", tikz: "above" },
  below: { dx: 0, dy: 12, anchor: "middle", tikz: "below" },
  left: { dx: -3, dy: 4, anchor: "end", tikz: "left" },
};

/** An SVG element with its size in points, as Graphviz writes them. */
export function plotSvg({ title, marks }: Plot): string {
  const [width, height] = [MARGINS.left + SIDE + MARGINS.right, MARGINS.top + SIDE + MARGINS.bottom];
  const heading = `<text x="8" y="18" font-size="13" fill="#1a3f7a">${xmlText(title)}</text>`;
  const group = [`<g font-family="${FONT}" font-size="11">`, heading, ...marks.map(markSvg), "</g>"];
  return `<svg width="${width}pt" height="${height}pt">\n${group.join("\n")}\n</svg>`;
}

function markSvg(mark: Mark): string {
  const place = ([x, y]: Spot): number[] => [MARGINS.left + SIDE * x, MARGINS.top + SIDE * (1 - y)].map(rounded);
  const blue = `#${INKS.curve.colour}`;
  switch (mark.shape) {
    case "area":
      return `<polygon points="${mark.spots.map(place).join(" ")}" fill="${blue}" fill-opacity="${rounded(FULL_SHADE * mark.shade)}"/>`;
    case "line": {
      const { colour, width, isDashed } = INKS[mark.ink];
      const dashes = isDashed ? ' stroke-dasharray="4 3"' : "";
      return `<polyline points="${mark.spots.map(place).join(" ")}" fill="none" stroke="#${colour}" stroke-width="${width}"${dashes}/>`;
    }
    case "dot": {
      const [x, y] = place(mark.at);
      return `<circle cx="${x}" cy="${y}" r="${DOT_RADIUS}" fill="${mark.isHollow ? "white" : blue}" stroke="${blue}" stroke-width="1.2"/>`;
    }
    case "label": {
      const [[x, y], { dx, dy, anchor }] = [place(mark.at), SIDES[mark.side]];
      return `<text x="${rounded(x + dx)}" y="${rounded(y + dy)}" text-anchor="${anchor}" fill="#${INKS[mark.ink].colour}">${xmlText(mark.text)}</text>`;
    }
  }
}

export function plotLatex({ marks }: Plot): string {
  const colours = Object.entries(INKS).map(([ink, { colour }]) => `\\definecolor{plot${ink}}{HTML}{${colour}}`);
  const begin = `\\gdprovefit{\\begin{tikzpicture}[x=${SIDE}pt, y=${SIDE}pt]`;
  return [begin, ...colours, ...marks.map(markLatex), "\\end{tikzpicture}}"].join("\n");
}

function markLatex(mark: Mark): string {
  const place = (spot: Spot): string => `(${spot.map((part) => part.toFixed(3)).join()})`;
  switch (mark.shape) {
    case "area":
      return `\\fill[plotcurve!${Math.round(100 * FULL_SHADE * mark.shade)}] ${mark.spots.map(place).join(" -- ")} -- cycle;`;
    case "line": {
      const { width, isDashed } = INKS[mark.ink];
      return `\\draw[plot${mark.ink}, line width=${rounded(0.7 * width)}pt${isDashed ? ", dashed" : ""}] ${mark.spots.map(place).join(" -- ")};`;
    }
    case "dot":
      return `\\draw[plotcurve, thick, fill=${mark.isHollow ? "white" : "plotcurve"}] ${place(mark.at)} circle[radius=${DOT_RADIUS - 0.5}pt];`;
    case "label":
      return `\\node[plot${mark.ink}, ${SIDES[mark.side].tikz}] at ${place(mark.at)} {\\small $${latexMath(mark.text)}$};`;
  }
}

function rounded(number: number): number {
  return Math.round(100 * number) / 100;
}
