import { awaited, type Task } from "../../base/task.js";
import { Kind, TRUE } from "../../logic/formulas.js";
import type { Model } from "../../logic/model.js";
import { Feature, featuresOf, peeled, type Problem } from "../../logic/problem.js";
import { modelFromRanks, modelFromValues } from "../../logic/propositional-model.js";
import type { Context, Engine, Outcome } from "../engine.js";
import { propositionalRefusal } from "./fragment.js";
import { GroundSolver } from "./ground-solver.js";
import { breakTies } from "./order/tie-break.js";
import { settingsFor } from "./solver.js";

/** Simplifying costs about twice this for each word of the clauses, and helps order literals less than it helps layers. */
const EASY_EFFORT = 20;

/** Clause learning over order literals, for the whole propositional language. */
export const engine: Engine = {
  refusal: (problem) => propositionalRefusal("cdcl", problem),

  *search(problem: Problem, { budget, seed, wants, stats, variant }: Context): Task<Outcome> {
    const { formulas, premises } = problem;
    const ground = new GroundSolver(formulas, problem.logic, budget, {
      ...settingsFor(variant, seed),
      stats,
      proof: wants.certificate,
    });
    ground.points.theory.isSparse = variant === "sparse";
    const { antecedents, conclusion } = peeled(problem);
    for (let premise = premises.length - 1; premise >= 0; premise--) {
      ground.give(premises[premise], { premise });
      if (budget.due(16)) yield;
    }
    for (const antecedent of antecedents) yield* ground.assume(antecedent, "antecedent");
    ground.give(formulas.binary(Kind.Less, conclusion, TRUE), "goal");
    if (yield* solveOnce(ground, variant === "eager")) return { verdict: "model", model: modelOf(problem, ground) };
    if (!wants.certificate) return { verdict: "proved" };
    const { lines, premises: used } = ground.refutation();
    return { verdict: "proved", refutation: { kind: "order", lines }, premises: used };
  },
};

/** Solves with the techniques that rule out further assumptions. Easy problems never load them. */
function* solveOnce(ground: GroundSolver, isEager: boolean): Task<boolean> {
  yield* ground.translate();
  breakTies(ground);
  const easy = yield* ground.solveWithin([], isEager ? 0 : ground.solver.easyConflicts, EASY_EFFORT);
  return easy ?? (yield* (yield* awaited(import("./order/long-search.js"))).searchLong(ground));
}

export function modelOf(problem: Problem, ground: GroundSolver): Model {
  const { points } = ground;
  if (featuresOf(problem) & (Feature.Constant | Feature.Inv) || !points.hasOnlyEnds)
    return modelFromValues(problem, (atom) => ground.valueOf(atom));
  return modelFromRanks(problem, (atom) => points.rankOf(atom), points.rankOf(TRUE));
}
