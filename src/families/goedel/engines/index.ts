import { awaited, type Task } from "../../../base/task.js";
import type { GoedelEngine } from "../problem.js";
import { engine as cdcl } from "./cdcl/engine.js";

/** The engines that are loaded when first needed. `cdcl` comes with the program, since most runs start with it. */
const MODULES: Record<string, () => Promise<{ engine: GoedelEngine }>> = {
  layers: () => import("./layers/engine.js"),
  rgd: () => import("./rgd/engine.js"),
  chaining: () => import("./saturation/chaining.js"),
  hyperres: () => import("./saturation/hyperres.js"),
  modal: () => import("./modal/engine.js"),
  finite: () => import("./finite/engine.js"),
  instances: () => import("./instances/engine.js"),
  decompose: () => import("./readable/decompose.js"),
  graph: () => import("./readable/graph.js"),
};

const loaded = new Map<string, GoedelEngine>([["cdcl", cdcl]]);

export function* engineNamed(name: string): Task<GoedelEngine> {
  let engine = loaded.get(name);
  if (!engine) loaded.set(name, (engine = (yield* awaited(MODULES[name]())).engine));
  return engine;
}
