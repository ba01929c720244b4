import { host } from "#host";
import { Stopped, Unavailable, messageOf } from "../base/errors.js";
import { shortened } from "../base/shortened.js";
import type { Plot } from "../kernel/exhibit.js";
import { xmlText } from "./escape.js";
import { plotSvg } from "./plot.js";
import type { LayoutJob } from "./worker.js";

/** Points, with y upwards. */
export interface Layout {
  objects?: { name: string; pos?: string }[];
  edges?: { id?: string; pos?: string; lp?: string }[];
}

const PAGE_WIDTH = 720;

const LAYOUT_SECONDS = 10;
/** Without a thread of its own a layout cannot be stopped, so only graphs with this few arrows are tried. */
const MAX_UNGUARDED_ARROWS = 320;

export interface LayoutLimits {
  /** Ends a layout that nobody waits for any more. */
  signal?: AbortSignal;
  seconds?: number;
}

/** The first few layouts, and why the others are missing. */
interface Layouts {
  results: string[];
  failure?: string;
}

/** A layout cannot be interrupted and its cost cannot be foreseen, so it gets a thread of its own where one can start. */
async function layouts(job: LayoutJob, limits: LayoutLimits): Promise<Layouts> {
  try {
    return await inWorker(job, limits);
  } catch {
    return inThisThread(job);
  }
}

async function inWorker(job: LayoutJob, { signal, seconds = LAYOUT_SECONDS }: LayoutLimits): Promise<Layouts> {
  if (signal?.aborted) return { results: [], failure: "The layout was stopped." };
  if (!host.threads || host.threads.room(0) === 0) throw new Unavailable("no thread can start");
  const results: string[] = [];
  const { ended, stop } = host.threads.start<string>("render-worker.js", job, (result) => results.push(result));
  const timer = setTimeout(stop, 1000 * seconds);
  signal?.addEventListener("abort", stop);
  try {
    await ended;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
  const late = `The graph is too large to draw: Graphviz found no layout in ${seconds} s. Try --show text or dot.`;
  return { results, failure: results.length < job.dots.length ? late : undefined };
}

/** For a browser, and for a library that was bundled without its workers. */
async function inThisThread({ dots, format }: LayoutJob): Promise<Layouts> {
  const results: string[] = [];
  try {
    const viz = await (await import("@viz-js/viz")).instance();
    for (const dot of dots) {
      if (dot.split(" -> ").length > MAX_UNGUARDED_ARROWS)
        return { results, failure: "The graph is too large to draw without a worker thread. Try --show text or dot." };
      results.push(viz.renderString(dot, { format }));
    }
    return { results };
  } catch (error) {
    const cause = shortened(messageOf(error).split("\n")[0], 200);
    return { results, failure: `Graphviz failed (${cause}). Try --show text or dot.` };
  }
}

function failureSvg(failure: string): string {
  return `<svg width="${PAGE_WIDTH}pt" height="30pt"><text x="8" y="20" font-family="monospace" font-size="12">${xmlText(failure)}</text></svg>`;
}

/**
 * One picture of these graphs and plots: side by side while they fit a page's width, and otherwise below each other.
 * Plots share a row only with each other.
 * Throws `Stopped` if not even the first could be laid out.
 */
export async function toSvg(figures: (string | Plot)[], limits: LayoutLimits = {}): Promise<string> {
  const dots = figures.filter((figure) => typeof figure === "string");
  const { results, failure } = await layouts({ dots, format: "svg" }, limits);
  if (failure && results.length === 0) throw new Stopped("ResourceOut", failure);
  const svgs = figures.flatMap((figure) => (typeof figure === "string" ? results.splice(0, 1) : [plotSvg(figure)]));
  if (failure) svgs.push(failureSvg(failure));
  const parts: string[] = [];
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const [at, svg] of svgs.entries()) {
    const opening = /<svg width="(\d+)pt" height="(\d+)pt"[^>]*>/.exec(svg);
    if (!opening) throw new Stopped("ResourceOut", "Graphviz made no picture");
    const [partWidth, partHeight] = [Number(opening[1]), Number(opening[2])];
    if (x > 0 && (x + partWidth > PAGE_WIDTH || typeof figures[at] !== typeof figures[at - 1])) [x, y] = [0, height];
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

/** The layout, or else why there is none. */
export async function layOut(dot: string, limits: LayoutLimits): Promise<Layout | string> {
  const { results, failure } = await layouts({ dots: [dot], format: "json" }, limits);
  return failure ?? (JSON.parse(results[0]) as Layout);
}
