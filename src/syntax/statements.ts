import type { Formula } from "../formula/formulas.js";
import type { Problem } from "../formula/problem.js";

/** What a reader finds in a text. */
export type Statements = Pick<
  Problem,
  "premises" | "premiseLabels" | "premiseColumns" | "focus" | "goal" | "goalLabel" | "provenance"
>;

/** What a text may hold: a whole problem, a theory's premises, or a goal to put to a theory. */
export type Purpose = "problem" | "premises" | "goal";

export const DEFAULT_GOAL_LABEL = "goal";

export function goalAlone(goal: Formula): Statements {
  return { premises: [], premiseLabels: [], focus: [], goal, goalLabel: DEFAULT_GOAL_LABEL };
}

export const GOAL_IN_THEORY = "a theory has premises only: ask the goal separately";
export const PREMISE_IN_GOAL = "a goal comes without premises: they belong to the theory";
