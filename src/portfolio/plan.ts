import { InputFault } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import type { Plan } from "../engines/engine.js";
import { modalRefusal } from "../logic/modal-language.js";
import { Feature, featuresOf, type Problem } from "../logic/problem.js";
import { worldBound } from "../logic/world-bound.js";

/** Up to this many worlds, a problem is close to plain SAT. */
const FEW_WORLDS = 2;
/** Up to this many, layers still propagate better than order literals. */
const SOME_WORLDS = 6;
/** Below this many nodes, choosing costs more than it saves. */
const SMALL_PROBLEM = 100;

/** Which engines `auto` runs on a problem. Throws Inappropriate if none will. */
export function* planFor(problem: Problem): Task<Plan> {
  const features = featuresOf(problem);
  const refusal = problem.logic.modal && modalRefusal(problem);
  if (refusal) throw new InputFault("Inappropriate", refusal);
  if (features & Feature.Modality) return [[{ engine: "modal", weight: 1 }]];
  if (features & Feature.NotGround)
    return (yield* awaited(import("../engines/saturation/plan.js"))).planFirstOrder(problem);
  return propositionalPlan(problem);
}

/** Order literals win where countermodels need many values, and layers where a few worlds decide. */
function propositionalPlan(problem: Problem): Plan {
  const isBounded = problem.formulas.count > SMALL_PROBLEM && !(featuresOf(problem) & (Feature.Constant | Feature.Inv));
  const worlds = Math.min(problem.logic.values - 1, isBounded ? worldBound(problem) : Infinity);
  if (worlds <= FEW_WORLDS) {
    return [
      [{ engine: "layers", weight: 1 }],
      [
        { engine: "layers", variant: "models", weight: worlds === 1 ? 8 : 2 },
        { engine: "cdcl", weight: 1 },
      ],
    ];
  }
  if (worlds <= SOME_WORLDS && problem.formulas.count > SMALL_PROBLEM) {
    return [
      [{ engine: "layers", weight: 1 }],
      [
        { engine: "cdcl", weight: 1 },
        { engine: "cdcl", variant: "models", weight: 1 },
      ],
    ];
  }
  return [
    [{ engine: "cdcl", weight: 1 }],
    [
      { engine: "layers", weight: 1 },
      { engine: "cdcl", variant: "models", weight: 1 },
    ],
  ];
}
