import { awaited, type Task } from "../base/task.js";
import type { Engine } from "../engines/engine.js";
import { engine as cdcl } from "../engines/cdcl/engine.js";

/** The engines that are loaded when first needed. `cdcl` comes with the program, since most runs start with it. */
const MODULES: Record<string, () => Promise<{ engine: Engine }>> = {
  layers: () => import("../engines/layers/engine.js"),
  rgd: () => import("../engines/rgd/engine.js"),
  chaining: () => import("../engines/saturation/chaining.js"),
  hyperres: () => import("../engines/saturation/hyperres.js"),
  modal: () => import("../engines/modal/engine.js"),
  finite: () => import("../engines/finite/engine.js"),
  instances: () => import("../engines/instances/engine.js"),
  decompose: () => import("../engines/readable/decompose.js"),
  graph: () => import("../engines/readable/graph.js"),
};

const loaded = new Map<string, Engine>([["cdcl", cdcl]]);

export function* engineNamed(name: string): Task<Engine> {
  let engine = loaded.get(name);
  if (!engine) loaded.set(name, (engine = (yield* awaited(MODULES[name]())).engine));
  return engine;
}
