import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Logic } from "../../formula/logic.js";
import type { Problem } from "../../formula/problem.js";

/** The body of a certificate: one JSON value on each line, for the checker of that `kind`. */
export interface Evidence {
  kind: string;
  lines: string;
}

/** What an accepted certificate shows. */
export interface Certified {
  isTheorem: boolean;
  /** The value of the goal, if the evidence is a model. */
  goalValue?: string;
  degree?: { lower: string; upper: string; attained?: boolean };
  /** Ascending positions of premises that prove the goal alone, and whether each is shown to be needed. */
  premises?: { positions: number[]; minimal: boolean };
}

/** A certificate within another, about a variant of its problem. */
export interface Part<L extends Logic = Logic> {
  /** Its first line, which names the variant. */
  head: Record<string, unknown>;
  /** Throws `Rejection` unless the part decides this problem. */
  verify(variant: Problem<L>): Task<Certified>;
}

/** A checker throws `Rejection` unless the lines show what its method says. */
export type Checker<L extends Logic = Logic> =
  /** The problem has no countermodel. */
  | { checkRefutation(problem: Problem<L>, lines: string, budget: Budget): Task<void> }
  /** It has one. */
  | { checkCountermodel(problem: Problem<L>, lines: string, budget: Budget): Task<void> }
  /** The claim on the first line follows from the parts after it. */
  | { checkClaim(problem: Problem<L>, claim: Record<string, unknown>, parts: Iterable<Part<L>>): Task<Certified> };
