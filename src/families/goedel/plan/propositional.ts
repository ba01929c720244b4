import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Lanes } from "../../../kernel/plan.js";
import type { GoedelProblem } from "../problem.js";
import { worldBound } from "../semantics/world-bound.js";

/** Up to this many worlds, a problem is close to plain SAT. */
const FEW_WORLDS = 2;
/** Up to this many, layers still propagate better than order literals. */
const SOME_WORLDS = 6;
/** Up to this many, and this many variables, the last scale is worth a try from the start. */
const MANY_WORLDS = 32;
const LAST_SCALE_VARIABLES = 300_000;
/** Below this many nodes, choosing costs more than it saves. */
const SMALL_PROBLEM = 100;
/** Above this many, lookahead has no hope of finishing. */
const LOOKAHEAD_NODES = 12_000;

/** Order literals win where countermodels need many values, and layers where a few worlds decide. */
export function propositionalLanes(problem: GoedelProblem): Lanes {
  const isBounded = problem.formulas.count > SMALL_PROBLEM && !(featuresOf(problem) & (Feature.Constant | Feature.Inv));
  const worlds = Math.min(problem.logic.values - 1, isBounded ? worldBound(problem) : Infinity);
  const { count } = problem.formulas;
  const ahead = (entrant: Entrant): Entrant[] => (count > SMALL_PROBLEM && count <= LOOKAHEAD_NODES ? [entrant] : []);
  if (worlds <= FEW_WORLDS) {
    const unit = worlds === 1 ? 3 : 1;
    return [
      [layers()],
      [layers("models", 2 * unit), layers("recent", unit), cdcl(), ...ahead(layers("lookahead", 2 * unit))],
    ];
  }
  const isLastAffordable =
    isBounded && worlds <= MANY_WORLDS && worlds * problem.formulas.count <= LAST_SCALE_VARIABLES;
  if (worlds <= SOME_WORLDS && problem.formulas.count > SMALL_PROBLEM) {
    return [
      isLastAffordable ? [layers("last")] : [layers()],
      [cdcl(), cdcl("models"), ...(isLastAffordable ? [layers("models"), ...ahead(layers("lookahead"))] : [])],
    ];
  }
  const last = isLastAffordable ? [layers("last", problem.logic.values === Infinity ? 2 : 6)] : [];
  return [[cdcl()], [layers(), cdcl("models"), ...last, ...ahead(cdcl("lookahead"))]];
}

function layers(variant?: string, weight = 1): Entrant {
  return { engine: "layers", variant, weight };
}

function cdcl(variant?: string, weight = 1): Entrant {
  return { engine: "cdcl", variant, weight };
}
