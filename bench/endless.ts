import { Random } from "../src/base/random.js";

/**
 * A goal that, at its default size, outlasts any test: random clauses just past their threshold have no model, no short refutation, and
 * no structure that a better engine could learn to use.
 */
export function endlessGoal(atoms = 700): string {
  const random = new Random(1);
  const literal = (): string => `${random.pick(["", "~"])}x${random.below(atoms)}`;
  const clauses = Array.from({ length: Math.ceil(4.6 * atoms) }, () => `(${literal()}|${literal()}|${literal()})`);
  return `~(${clauses.join("&")})`;
}
