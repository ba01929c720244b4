import { awaited, type Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Answer } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import type { Lanes, Plan } from "../../../kernel/plan.js";
import type { Restatement } from "../engines/definitions/restatement.js";
import { decideByTables } from "../engines/layers/layer-tables.js";
import type { GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf } from "../semantics/deduction.js";
import { equivalencesIn } from "../semantics/equivalences.js";
import { firstOrderLanes } from "./first-order.js";
import { propositionalLanes } from "./propositional.js";

/** What `auto` does: evaluate a tiny problem outright, or replace defined atoms and race the engines that suit it. */
export function* plan(problem: GoedelProblem, run: Run): Task<Plan<GoedelLogic>> {
  const outcome = run.wants.certificate ? undefined : decideByTables(problem);
  if (outcome) return { kind: "settled", answer: { engine: "layers", outcome } };
  const restatement = yield* restatementOf(problem, run);
  if (!restatement) return { kind: "race", problem, lanes: lanesFor(problem) };
  return {
    kind: "race",
    problem: restatement.problem,
    lanes: lanesFor(restatement.problem),
    *conclude({ engine, outcome }: Answer): Task<Answer> {
      return { engine, outcome: yield* restatement.originalOutcome(outcome) };
    },
  };
}

function lanesFor(problem: GoedelProblem): Lanes {
  const features = featuresOf(problem);
  if (features & Feature.Modality) return [[{ engine: "modal", weight: 1 }]];
  return features & Feature.NotGround ? firstOrderLanes(problem) : propositionalLanes(problem);
}

function* restatementOf(problem: GoedelProblem, { budget }: Run): Task<Restatement | undefined> {
  if (featuresOf(problem) & (Feature.NotGround | Feature.Terms)) return undefined;
  const equivalences = equivalencesIn(problem.formulas, assumptionsOf(problem));
  if (equivalences.size === 0) return undefined;
  const { restate } = yield* awaited(import("../engines/definitions/restatement.js"));
  return yield* restate(problem, equivalences, budget);
}
