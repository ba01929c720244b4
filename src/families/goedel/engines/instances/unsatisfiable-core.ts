import type { Task } from "../../../../base/task.js";
import type { Context } from "../../../../kernel/engine.js";
import { ProofRule, type ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import type { GoedelProblem } from "../../problem.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import type { GroundAssumption } from "./search.js";

/** Trimming only shortens a derivation, so it must not hold up the verdict. */
const MAX_TRIMMING_CONFLICTS = 2000;

/**
 * Trims contradictory assumptions to those that a refutation uses. That takes the solver's proof log, which slows a
 * search and so is usually off. Unless `refuter` kept one, the assumptions are refuted again with a log. If that is not
 * quick, all of them are returned.
 */
export function* coreOf(
  assumptions: readonly GroundAssumption[],
  { formulas, logic }: GoedelProblem,
  { budget, seed }: Pick<Context, "budget" | "seed">,
  refuter?: GroundSolver,
): Task<readonly GroundAssumption[]> {
  let logged = refuter;
  if (!logged?.comparisons.log) {
    logged = new GroundSolver(formulas, logic, budget, { seed, proof: true });
    for (const { formula, why } of assumptions) yield* logged.assume(formula, why);
    if ((yield* logged.solveWithin([], MAX_TRIMMING_CONFLICTS)) !== false) return assumptions;
  }
  const log = logged.comparisons.log as ProofLog;
  const needed = new Set<number>();
  log.needed(logged.solver.database.lastStep).forEach((isNeeded, step) => {
    if (isNeeded && log.rule(step) === ProofRule.Given) needed.add(log.items[log.detailsStart(step)]);
  });
  return assumptions.filter(({ formula }) => needed.has(formula));
}
