import fc from "fast-check";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { runNow } from "../../src/base/task.js";
import { checkRefutation } from "../../src/families/goedel/check/first-order/refutation.js";
import { checkCountermodel } from "../../src/families/goedel/check/saturation/countermodel.js";
import { saturationEngine } from "../../src/families/goedel/engines/saturation/loop/schedule.js";
import {
  modelStrategies,
  provingStrategies,
  type StrategyOptions,
} from "../../src/families/goedel/engines/saturation/strategy/strategies.js";
import type { GoedelProblem, GoedelEngine } from "../../src/families/goedel/problem.js";
import type { Context, Outcome, Proved } from "../../src/kernel/engine.js";

/** Stops after so many looks at the clock, which repeats exactly where seconds do not. */
export class WorkBudget extends Budget {
  constructor(private looks: number) {
    super();
  }

  override check(): number {
    if (--this.looks < 0) throw new Stopped("Timeout");
    return 0;
  }
}

export function provingBy(options: StrategyOptions): GoedelEngine {
  return saturationEngine((problem) => provingStrategies(problem, [options]));
}

export function modellingBy(options: StrategyOptions): GoedelEngine {
  return saturationEngine((problem) => modelStrategies(problem, [options]));
}

/** Runs an engine for a bounded amount of work. A certificate that its checker does not accept throws. */
export function saturate(
  engine: GoedelEngine,
  problem: GoedelProblem,
  looks = 2000,
  overrides: Partial<Context> = {},
): Outcome {
  const wants = { certificate: true, tstp: true, exhibit: true };
  let outcome: Outcome;
  try {
    outcome = runNow(
      engine.search(problem, { budget: new WorkBudget(looks), seed: 0, wants, stats: {}, ...overrides }),
    );
  } catch (error) {
    if (error instanceof Stopped) return { verdict: "gaveUp", reason: error.status };
    throw error;
  }
  if (outcome.verdict === "proved" && !overrides.wants)
    runNow(checkRefutation(problem, outcome.refutation!.lines, new Budget()));
  if (outcome.verdict === "saturated" && !overrides.wants)
    runNow(checkCountermodel(problem, outcome.evidence!.lines, new Budget()));
  return outcome;
}

/** The verdict of any engine after a bounded amount of work, without evidence. */
export function verdictOf(engine: GoedelEngine, problem: GoedelProblem, looks: number): Outcome["verdict"] {
  return saturate(engine, problem, looks, { wants: {} }).verdict;
}

export function proofBy(engine: GoedelEngine, problem: GoedelProblem): Proved {
  const outcome = saturate(engine, problem);
  if (outcome.verdict !== "proved") throw new Error(`not proved: ${JSON.stringify(outcome)}`);
  return outcome;
}

/**
 * Implications between two quantifier prefixes or placements over one matrix. Most hold classically, and whether they
 * hold in `gd` turns on attained infima and suprema, which random problems seldom reach.
 */
export function quantifierShifts(extras: string[] = []): fc.Arbitrary<string> {
  const connective = fc.constantFrom("->", "->", "->", "&", "|", "<->", ...(extras.length > 0 ? ["<", "<="] : []));
  const prefix = fc.constantFrom("", "", "", "~", "~~", ...(extras.length > 0 ? ["delta "] : []));
  const quantifier = fc.constantFrom("forall", "exists");
  const leaf = (name: string) =>
    fc.constantFrom(`p(${name})`, `p(${name})`, `q(${name})`, `p(f(${name}))`, "s", ...extras);
  const parts = fc.tuple(
    leaf("x"),
    leaf("y"),
    fc.constantFrom("s", "t", "false", ...extras),
    connective,
    connective,
    prefix,
    prefix,
  );
  const placement = fc.tuple(quantifier, quantifier, fc.nat(2), fc.nat(2), fc.boolean());
  return fc
    .tuple(parts, placement, placement, fc.constantFrom("->", "|-"))
    .map(([[a, b, c, inner, outer, first, second], ...rest]) => {
      const [left, right, turnstile] = rest;
      const spelt = ([forX, forY, xDepth, yDepth, swaps]: typeof left): string => {
        const at = (depth: number, body: string): string => {
          const binders = [xDepth === depth ? `${forX} x. ` : "", yDepth === depth ? `${forY} y. ` : ""];
          return `(${(swaps ? binders.reverse() : binders).join("")}${body})`;
        };
        const [ofX, ofY] = [xDepth === 2 ? `(${forX} x. ${a})` : a, yDepth === 2 ? `(${forY} y. ${b})` : b];
        return at(0, `${second}${at(1, `${first}${ofX} ${inner} ${ofY}`)} ${outer} ${c}`);
      };
      return `${spelt(left)} ${turnstile} ${spelt(right)}`;
    });
}
