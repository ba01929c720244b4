import { instance } from "@viz-js/viz";
import { parentPort, workerData } from "node:worker_threads";

export interface LayoutJob {
  dots: string[];
  format: "svg" | "json";
}

const { dots, format } = workerData as LayoutJob;
const viz = await instance();
for (const dot of dots) parentPort?.postMessage(viz.renderString(dot, { format }));
