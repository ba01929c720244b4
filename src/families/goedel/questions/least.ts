import { now } from "../../../base/budget.js";
import { Stopped } from "../../../base/errors.js";
import { nextSlice, type Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import { modelName } from "../../../formula/symbols.js";
import type { Answer } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import type { Model } from "../../../kernel/model.js";
import { attempt, checkedAnswer, engineNamed } from "../../../portfolio/attempt.js";
import { decide } from "../../../portfolio/decide.js";
import { isShortage } from "../../../portfolio/shared-thread.js";
import { finiteLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { buildFromRanks } from "../semantics/model-building.js";

/** For each world, root first, the atoms that become true there. */
type Worlds = string[][];

/** `rgd` runs alone for this long, which is enough for a few dives. */
const HEAD_START_MS = 20;
const HEAD_START_MS_PER_NODE = 0.01;

/** A countermodel with the fewest worlds, given one with `worlds`. A model with w worlds is a model in g(w + 1). */
export function* leastModel(
  problem: GoedelProblem,
  known: Model,
  run: Run,
): Task<{ model: Model; goalValue?: string }> {
  const best = yield* fewestWorlds(problem, known.worlds as Worlds, run);
  const ranks = new Map(best.flatMap((atoms, world) => atoms.map((atom) => [atom, best.length - world])));
  const { formulas } = problem;
  const model = yield* buildFromRanks(
    problem,
    (atom) => ranks.get(modelName(formulas.symbols, formulas.label(atom))) ?? 0,
    best.length,
    run.budget,
  );
  const { goalValue } = yield* checkedAnswer(
    { engine: run.engine, outcome: { verdict: "model", model } },
    problem,
    run,
  );
  return { model, goalValue };
}

function* fewestWorlds(problem: GoedelProblem, known: Worlds, run: Run): Task<Worlds> {
  // Alone, `rgd` returns no other countermodel.
  if (known.length === 1 || run.engine === "rgd") return known;
  const features = featuresOf(problem);
  if (features & Feature.Inv) return yield* byRisingScales(problem, known, run);
  const bisection = byBisection(problem, known, run);
  return yield* run.engine === "auto" && !(features & Feature.NotPlain)
    ? besideRgd(bisection, problem, known, run)
    : bisection;
}

/** With `inv`, more values need not allow more models: only an odd number of them includes 1/2. */
function* byRisingScales(problem: GoedelProblem, known: Worlds, run: Run): Task<Worlds> {
  const stride = problem.logic.values % 2 === 0 ? 2 : 1;
  let best = known;
  for (let worlds = 1; worlds < best.length; worlds += stride)
    best = (yield* worldsWithin(problem, worlds, run)) ?? best;
  return best;
}

/** The known model is often least already, so one world fewer is tried first. */
function* byBisection(problem: GoedelProblem, known: Worlds, run: Run): Task<Worlds> {
  let best = known;
  for (let tooFew = 0, worlds = best.length - 1; worlds > tooFew; worlds = (tooFew + best.length) >> 1) {
    const smaller = yield* worldsWithin(problem, worlds, run);
    if (smaller) best = smaller;
    else tooFew = worlds;
  }
  return best;
}

/** Races the bisection with one search of `rgd` below the known model. They get equal parts of this thread. */
function* besideRgd(bisection: Task<Worlds>, problem: GoedelProblem, known: Worlds, run: Run): Task<Worlds> {
  const smaller = { ...problem, logic: finiteLogic(known.length) };
  const alone = { ...run, engine: "rgd", threads: 1, stats: {} };
  const forward = attempt(yield* engineNamed("rgd", smaller, run), smaller, alone);
  let credit = HEAD_START_MS + HEAD_START_MS_PER_NODE * problem.formulas.count;
  try {
    for (;;) {
      const before = now();
      if (credit > 0) {
        const step = yield* nextSlice(forward);
        if (step.done) return worldsIn(step.value) ?? known;
        credit -= now() - before;
      } else {
        const step = yield* nextSlice(bisection);
        if (step.done) return step.value;
        credit += now() - before;
      }
      yield;
    }
  } catch (error) {
    // If `rgd` needs too much room, the bisection may still fit.
    if (credit <= 0 || !isShortage(error)) throw error;
    return yield* bisection;
  } finally {
    forward.return(undefined as never);
    bisection.return(known);
  }
}

function* worldsWithin(problem: GoedelProblem, worlds: number, run: Run): Task<Worlds | undefined> {
  return worldsIn(yield* decide({ ...problem, logic: finiteLogic(worlds + 1) }, run));
}

function worldsIn({ outcome }: Answer): Worlds | undefined {
  if (outcome.verdict === "gaveUp") throw new Stopped("ResourceOut", outcome.reason);
  return outcome.verdict === "model" ? outcome.model.worlds : undefined;
}
