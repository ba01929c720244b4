import { Worker } from "node:worker_threads";
import { builtFile } from "../base/built.js";
import type { LayoutJob } from "./worker.js";

/** Points, with y upwards. */
export interface Layout {
  objects?: { name: string; pos?: string }[];
  edges?: { id?: string; pos?: string; lp?: string }[];
}

const PAGE_WIDTH = 720;

const LAYOUT_SECONDS = 10;
export const LAYOUT_FAILURE = `The graph is too large to draw: Graphviz found no layout in ${LAYOUT_SECONDS} s. Try --show text or dot.`;
const FAILURE_SVG = `<svg width="${PAGE_WIDTH}pt" height="30pt"><text x="8" y="20" font-family="monospace" font-size="12">${LAYOUT_FAILURE}</text></svg>`;

/**
 * The layouts that are finished in time, which are the first few. A layout cannot be interrupted and its cost cannot be
 * foreseen, so it gets a thread of its own. Only that thread loads Graphviz.
 */
function layouts(job: LayoutJob, seconds: number): Promise<string[]> {
  return new Promise((resolve, reject) => {
    const results: string[] = [];
    const worker = new Worker(builtFile("render-worker.js"), { workerData: job, execArgv: [] });
    const timer = setTimeout(() => void worker.terminate(), 1000 * seconds);
    worker.on("message", (result: string) => results.push(result));
    worker.on("error", reject);
    worker.on("exit", () => {
      clearTimeout(timer);
      resolve(results);
    });
  });
}

/** One picture of these graphs: side by side while they fit a page's width, and otherwise below each other. */
export async function toSvg(dots: string[], seconds = LAYOUT_SECONDS): Promise<string> {
  const svgs = await layouts({ dots, format: "svg" }, seconds);
  if (svgs.length < dots.length) svgs.push(FAILURE_SVG);
  const parts: string[] = [];
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const svg of svgs) {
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

export async function layOut(dot: string): Promise<Layout | undefined> {
  const [json] = await layouts({ dots: [dot], format: "json" }, LAYOUT_SECONDS);
  return json === undefined ? undefined : (JSON.parse(json) as Layout);
}
