import type { Viz } from "@viz-js/viz";

/** Points, with y upwards. */
export interface Layout {
  objects?: { name: string; pos?: string }[];
  edges?: { id?: string; pos?: string; lp?: string }[];
}

let loading: Promise<Viz> | undefined;

/** Graphviz is a megabyte of WebAssembly, so only a picture loads it. */
function graphviz(): Promise<Viz> {
  return (loading ??= import("@viz-js/viz").then((viz) => viz.instance()));
}

export async function toSvg(dot: string): Promise<string> {
  const svg = (await graphviz()).renderString(dot, { format: "svg" });
  return svg.slice(svg.indexOf("<svg")).trimEnd();
}

export async function layOut(dot: string): Promise<Layout> {
  return (await graphviz()).renderJSON(dot);
}
