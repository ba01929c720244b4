import { Budget } from "../../src/base/budget.js";
import { runToEnd } from "../../src/base/task.js";
import type { GoedelProblem, GoedelEngine } from "../../src/families/goedel/problem.js";
import { evaluateModel } from "../../src/families/goedel/semantics/evaluate.js";
import type { Context, Outcome } from "../../src/kernel/engine.js";

export const finish = runToEnd;

/** Runs one engine to its end. A refusal, or a model that is no countermodel, throws. */
export async function runEngine(
  engine: GoedelEngine,
  problem: GoedelProblem,
  overrides: Partial<Context> = {},
): Promise<Outcome> {
  const refusal = engine.refusal(problem);
  if (refusal) throw new Error(`refused: ${refusal}`);
  const outcome = await finish(
    engine.search(problem, { budget: new Budget(), seed: 0, wants: {}, stats: {}, ...overrides }),
  );
  if (outcome.verdict === "model") {
    const { fault } = await finish(evaluateModel(problem, outcome.model, new Budget()));
    if (fault) throw new Error(`${fault} in ${JSON.stringify(outcome.model)}`);
  }
  return outcome;
}
