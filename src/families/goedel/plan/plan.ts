import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Answer } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import type { Plan, Race } from "../../../kernel/plan.js";
import { restatementOf } from "../engines/definitions/restatement-of.js";
import { decideByTables } from "../engines/layers/layer-tables.js";
import type { GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { firstOrderLanes } from "./first-order.js";
import { withRgd } from "./forward.js";
import { reseeded } from "./further-lanes.js";
import { withInfiniteModels } from "./infinite.js";
import { propositionalLanes } from "./propositional.js";
import { withReadableModel } from "./readable-model.js";

/** What `auto` does with a problem: a tiny one is evaluated outright, and otherwise the engines that suit it race. */
export function* plan(problem: GoedelProblem, run: Run): Task<Plan<GoedelLogic>> {
  // Going through all valuations leaves nothing that a certificate could be made from.
  const outcome = run.wants.certificate ? undefined : decideByTables(problem);
  if (outcome) return { kind: "settled", answer: { engine: "layers", outcome } };
  const features = featuresOf(problem);
  if (features & Feature.Modality) return modalRace(problem, run);
  if (features & Feature.NotGround) return firstOrderRace(problem, run);
  return yield* propositionalRace(problem, run);
}

/** Other seeds help only where single worlds are hard to decide, so one core stays free for the garbage collector. */
function modalRace(problem: GoedelProblem, { threads }: Run): Race<GoedelLogic> {
  const lane = [{ engine: "modal", weight: 1 }];
  return { kind: "race", problem, lanes: [lane], furtherLanes: reseeded(lane, threads - 2) };
}

function firstOrderRace(problem: GoedelProblem, run: Run): Race<GoedelLogic> {
  const [first, second, ...furtherLanes] = firstOrderLanes(problem, run.threads);
  return {
    kind: "race",
    problem,
    lanes: withInfiniteModels(problem, [first, second]),
    furtherLanes,
    conclude: (answer) => withReadableModel(problem, answer, run),
  };
}

/** Where a premise such as `p <-> q & r` defines an atom, the engines race on a restatement without that atom. */
function* propositionalRace(problem: GoedelProblem, run: Run): Task<Race<GoedelLogic>> {
  const restatement = yield* restatementOf(problem, run.budget);
  if (!restatement) return withRgd({ kind: "race", problem, ...propositionalLanes(problem, run.threads) }, false);
  const race: Race<GoedelLogic> = {
    kind: "race",
    problem: restatement.problem,
    ...propositionalLanes(restatement.problem, run.threads),
    *conclude({ engine, outcome }: Answer): Task<Answer> {
      return { engine, outcome: yield* restatement.originalOutcome(outcome) };
    },
  };
  return withRgd(race, run.wants.certificate === true);
}
