import type { Task } from "../../../../base/task.js";
import { isTruthFunctional } from "../../../../formula/connectives.js";
import type { Formula, Formulas } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { Solver } from "../../../../solvers/sat/solver.js";
import type { LayerEncoding } from "./layer-encoding.js";

/** Of each conjunct, this many subformulas are brought to the front of the decisions. */
const FOCUS_SIZE = 500;
const FIRST_ROUND_CONFLICTS = 2000;

/**
 * Proves the conjuncts of a goal one at a time, each by a search under the assumption that it fails. Left to itself, a
 * solver wanders among them and keeps forgetting what it learned about each.
 */
export class GoalParts {
  /** For each conjunct, the literal that says that it fails. */
  private readonly failures = new Map<Literal, Formula>();

  constructor(
    private readonly formulas: Formulas,
    private readonly encoding: LayerEncoding,
    conjuncts: readonly Formula[],
  ) {
    for (const conjunct of conjuncts) {
      const literal = encoding.at(conjunct, encoding.top);
      if (literal >= 0) this.failures.set(literal ^ 1, conjunct);
    }
  }

  /** Whether the variable must survive elimination. */
  needs(variable: number): boolean {
    return this.failures.has(2 * variable + 1);
  }

  /**
   * Whether there is a model. A conjunct that is proved leaves a unit clause. A hard one waits for the next round,
   * which allows twice the conflicts.
   */
  *solve(solver: Solver): Task<boolean> {
    for (let conflicts = FIRST_ROUND_CONFLICTS; this.failures.size > 1; conflicts *= 2) {
      for (const [failure, conjunct] of this.failures) {
        if (solver.database.contradictory) return false;
        if (solver.core.values[failure] >= 0) {
          solver.search.branching.promote(variablesNear(this.formulas, this.encoding, conjunct, FOCUS_SIZE));
          if (solver.budget.due(FOCUS_SIZE)) yield;
          const found = yield* solver.solveWithin([failure], conflicts);
          if (found) return true;
          if (found === undefined) continue;
        }
        this.failures.delete(failure);
      }
    }
    return yield* solver.solve();
  }
}

/** The variables of so many subformulas of `root`, the outermost first. */
export function variablesNear(formulas: Formulas, encoding: LayerEncoding, root: Formula, count: number): number[] {
  const near = new Set([root]);
  for (const node of near) {
    if (!isTruthFunctional(formulas.kind(node))) continue;
    for (let i = 0; i < formulas.arity(node) && near.size < count; i++) near.add(formulas.arg(node, i));
  }
  const variables: number[] = [];
  for (const node of near) {
    for (let level = 1; level <= encoding.top; level++)
      if (encoding.at(node, level) >= 0) variables.push(encoding.at(node, level) >> 1);
  }
  return variables;
}
