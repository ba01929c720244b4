import { parseProblem } from "../../bench/parse.js";
import type { Task } from "../../src/base/task.js";
import type { Problem } from "../../src/formula/problem.js";
import type { Context, Outcome } from "../../src/kernel/engine.js";
import type { Family } from "../../src/kernel/family.js";
import type { Lanes } from "../../src/kernel/plan.js";

type Search = (context: Context) => Task<Outcome>;

/** A problem in a logic that no real family knows. */
export function toyProblem(text = "p -> p"): Problem {
  return { ...parseProblem(text), logic: { family: "toy", name: "toy", key: "toy", language: { constants: 2 } } };
}

/** A family with scripted engines and nothing optional. Its only countermodel makes `p` "off". */
export function toyFamily(searches: Record<string, Search>, lanes: Lanes = []): Family {
  const engines = Object.entries(searches).map(([name, search]) => {
    return [name, { engine: { refusal: () => undefined, search: (_: Problem, context: Context) => search(context) } }];
  });
  return {
    refusal: () => undefined,
    engines: Object.fromEntries(engines),
    checkers: {},
    plan: (problem) => done({ kind: "race", problem, lanes }),
    evaluate: (_, model) => done(model.values.p === "off" ? { goalValue: "off" } : { fault: "p is on" }),
    view: { designated: "the value on", describeModel: () => "", sections: () => done([]) },
  };
}

export function* done<T>(value: T): Task<T> {
  yield;
  return value;
}
