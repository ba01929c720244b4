import type { Task } from "../../../base/task.js";
import type { Evidence } from "../../../kernel/certificate/checker.js";
import { claimWithParts, type WrittenPart } from "../../../kernel/certificate/write.js";
import type { Outcome } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import { evidenceOf } from "../../../portfolio/evidence.js";
import type { GoedelProblem } from "../problem.js";

/** The premises with another goal, or with their own, and how a certificate names that goal. */
export interface DegreeQuestion {
  problem: GoedelProblem;
  head: { goal: "own" | "false" } | { goal: "at-least" | "above"; value: string };
}

export interface AnsweredQuestion extends DegreeQuestion {
  outcome: Outcome;
}

/** The answers that what is known of a degree rests on. */
export interface DegreeGrounds {
  /** Absent for the bound 0, and for a theorem, whose proof the caller has. */
  lower?: AnsweredQuestion & { bound: string };
  /** The least model, and a saturation that is better. The bounds fall. */
  upper: (AnsweredQuestion & { bound: string })[];
  /** Absent if the bounds' grounds settle it. */
  attainment?: AnsweredQuestion;
}

export interface DegreeClaim {
  lower: string;
  upper: string;
  attained?: boolean;
}

/** A certificate of the kind `degree` for as much of `found` as has evidence, if the verdict has some. */
export function* certifyDegree(
  found: DegreeClaim,
  grounds: DegreeGrounds,
  proof: Evidence | undefined,
  run: Run,
): Task<{ evidence: Evidence; isComplete: boolean } | undefined> {
  const parts: WrittenPart[] = proof ? [{ head: { goal: "own" }, evidence: proof }] : [];
  function* added({ problem, head, outcome }: AnsweredQuestion): Task<boolean> {
    const evidence = yield* evidenceOf(problem, outcome, run);
    if (evidence) parts.push({ head, evidence });
    return evidence !== undefined;
  }
  const claim: DegreeClaim = { lower: proof ? "1" : "0", upper: "1" };
  for (const ground of grounds.upper) if (yield* added(ground)) claim.upper = ground.bound;
  if (parts.length === 0) return undefined;
  if (!proof && grounds.lower && (yield* added(grounds.lower))) claim.lower = grounds.lower.bound;
  if (claim.lower === claim.upper && (!grounds.attainment || (yield* added(grounds.attainment))))
    claim.attained = found.attained;
  const isComplete = claim.lower === found.lower && claim.upper === found.upper && claim.attained === found.attained;
  return { evidence: claimWithParts("degree", claim, parts), isComplete };
}
