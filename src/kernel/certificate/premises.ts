import type { Task } from "../../base/task.js";
import { withPremises, type Problem } from "../../formula/problem.js";
import type { Certified, Part } from "./checker.js";
import { demand } from "./rejection.js";

/**
 * Verifies a certificate of the kind `premises` (docs/internals/certificate-format.md). Each part decides the problem
 * with only some of its premises. More premises have fewer models, so:
 *
 * - a proof from some of the claimed premises shows that they suffice;
 * - a countermodel of all the claimed premises but one, and perhaps others, shows that this one is needed.
 */
export function* checkClaim(problem: Problem, claim: Record<string, unknown>, parts: Iterable<Part>): Task<Certified> {
  const positions = positionsIn(problem, claim.premises);
  const minimal = claim.minimal ?? false;
  demand(typeof minimal === "boolean", "the claim is malformed");
  const unneeded = new Set(minimal ? positions : []);
  let isSufficient = false;
  for (const { head, verify } of parts) {
    const taken = positionsIn(problem, head.premises);
    const { isTheorem } = yield* verify(withPremises(problem, taken));
    const isTaken = new Set(taken);
    const left = positions.filter((position) => !isTaken.has(position));
    if (isTheorem) isSufficient ||= taken.length + left.length === positions.length;
    else if (left.length === 1) unneeded.delete(left[0]);
  }
  demand(isSufficient, "no part proves the goal from the claimed premises");
  for (const position of unneeded) demand(false, `no part shows that premise ${position + 1} is needed`);
  return { isTheorem: true, premises: { positions, minimal } };
}

/** A certificate counts premises from 1. */
function positionsIn({ premises }: Problem, numbers: unknown): number[] {
  const fits = (number: number, at: number, all: number[]): boolean =>
    Number.isInteger(number) && number > (all[at - 1] ?? 0) && number <= premises.length;
  demand(
    Array.isArray(numbers) && numbers.every(fits),
    "a list of premises is malformed, or names one that the problem lacks",
  );
  return numbers.map((number) => number - 1);
}
