import { awaited, type Task } from "../base/task.js";
import type { Plan } from "../engines/engine.js";
import { Feature, featuresOf, type Problem } from "../logic/problem.js";

/** Which engines `auto` runs on a problem. */
export function* planFor(problem: Problem): Task<Plan> {
  const features = featuresOf(problem);
  if (features & Feature.NotGround) return yield* awaited(Promise.resolve([[{ engine: "finite", weight: 1 }]]));
  return [[{ engine: "cdcl", weight: 1 }], [{ engine: "layers", weight: 1 }]];
}
