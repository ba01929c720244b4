import { host } from "#host";
import { instance } from "@viz-js/viz";

export interface LayoutJob {
  dots: string[];
  format: "svg" | "json";
}

// The entry of the thread that lays graphs out. It posts each layout as soon as it has it.
if (!host.threads) throw new Error("this file runs only as a thread");
const { input, post } = host.threads.parent();
const { dots, format } = input as LayoutJob;
const viz = await instance();
for (const dot of dots) post(viz.renderString(dot, { format }));
