import type { Entrant, Lanes } from "../../../kernel/plan.js";

/** Beyond this many, copies that differ only in their seeds add little, and cost as much memory as ever. */
const MAX_COPIES = 62;

/** So many lanes, each with one of these entrants in turn, under a seed of its own. */
export function reseeded(entrants: readonly Entrant[], count: number): Lanes {
  return Array.from({ length: Math.max(0, Math.min(count, MAX_COPIES)) }, (_, place) => [
    // Some styles add 1 to their seed, so the seeds of copies are 2 apart.
    { ...entrants[place % entrants.length], weight: 1, seed: 2 * (place + 1) },
  ]);
}
