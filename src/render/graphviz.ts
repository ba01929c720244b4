import type { Viz } from "@viz-js/viz";

/** Points, with y upwards. */
export interface Layout {
  objects?: { name: string; pos?: string }[];
  edges?: { id?: string; pos?: string; lp?: string }[];
}

const PAGE_WIDTH = 720;

let loading: Promise<Viz> | undefined;

/** Graphviz is a megabyte of WebAssembly, so only a picture loads it. */
function graphviz(): Promise<Viz> {
  return (loading ??= import("@viz-js/viz").then((viz) => viz.instance()));
}

/** One picture of these graphs: side by side while they fit a page's width, and otherwise below each other. */
export async function toSvg(dots: string[]): Promise<string> {
  const viz = await graphviz();
  const parts: string[] = [];
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const dot of dots) {
    const svg = viz.renderString(dot, { format: "svg" });
    const opening = /<svg width="(\d+)pt" height="(\d+)pt"[^>]*>/.exec(svg);
    if (!opening) throw new Error("Graphviz made no picture");
    const [partWidth, partHeight] = [Number(opening[1]), Number(opening[2])];
    if (x > 0 && x + partWidth > PAGE_WIDTH) [x, y] = [0, height];
    const content = svg.slice(opening.index + opening[0].length, svg.lastIndexOf("</svg>"));
    // The comments repeat the names of the nodes. No label can hold one, since `<` is escaped there.
    parts.push(`<g transform="translate(${x} ${y})">${content.replace(/^<!--.*-->\n/gm, "")}</g>`);
    x += partWidth;
    [width, height] = [Math.max(width, x), Math.max(height, y + partHeight)];
  }
  const size = `width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}"`;
  const background = `<rect width="${width}" height="${height}" fill="white"/>`;
  return [`<svg xmlns="http://www.w3.org/2000/svg" ${size}>`, background, ...parts, "</svg>"].join("\n");
}

export async function layOut(dot: string): Promise<Layout> {
  return (await graphviz()).renderJSON(dot);
}
