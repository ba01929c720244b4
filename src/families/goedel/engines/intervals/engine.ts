import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { Claims } from "../../semantics/intervals/claims.js";
import { withinWork } from "../short-budget.js";
import { searchTemplate } from "./encoding.js";
import { plainModel } from "./plain-model.js";
import { includes, templatesOfSize, type Template } from "./templates.js";

/** In the first round a template gets this much work, and is at most this large. Both grow from round to round. */
const FIRST_WORK = 150_000;
const WORK_GROWTH = 4;
const FIRST_SIZE = 3;
const ROUNDS = 7;

/** The rounds from `firstRound` on and before `endRound`. By default, all. */
export interface IntervalSettings {
  firstRound?: number;
  endRound?: number;
}

/** Finds countermodels whose individuals are intervals of rationals. It never proves. */
export const engine: GoedelEngine<IntervalSettings> = {
  refusal(problem) {
    if (problem.logic.modal) return "`intervals` searches first-order models, not modal ones";
    return featuresOf(problem) & Feature.Quantifier
      ? undefined
      : "`intervals` searches infinite models, which only a problem with quantifiers can need";
  },
  search,
};

function* search(problem: GoedelProblem, { budget, seed, stats, settings }: Context<IntervalSettings>): Task<Outcome> {
  const claims = yield* Claims.of(problem, budget);
  const empty: Template[] = [];
  stats.templates = 0;
  for (let round = settings?.firstRound ?? 0; round < (settings?.endRound ?? ROUNDS); round++) {
    const work = FIRST_WORK * WORK_GROWTH ** round;
    const tooHard: Template[] = [];
    for (let size = 0; size <= FIRST_SIZE + round; size++) {
      for (const template of templatesOfSize(claims, size)) {
        if (empty.some((other) => includes(other, template) && includes(template, other))) continue;
        if (tooHard.some((other) => includes(template, other))) continue;
        stats.templates++;
        const found = yield* withinWork(work, budget, (short) =>
          searchTemplate(claims, template, short, { seed, stats }),
        );
        if (typeof found === "object") return { verdict: "model", model: yield* plainModel(claims, found, budget) };
        (found === "none" ? empty : tooHard).push(template);
      }
    }
  }
  return { verdict: "gaveUp", reason: "no small interval model is a countermodel" };
}
