import { Polarity } from "../../../../formula/connectives.js";
import type { Circuit } from "./circuit.js";

/**
 * A rank that no countermodel with the fewest worlds exceeds, so that the search may stop there.
 *
 * Besides its root, a countermodel needs a world only as the place where some latch that has to fail first does so. Any
 * other world can be deleted without harm to those below it. So `(p -> q) | (q -> r)` needs at most one more world for
 * each implication. Also, each step down loses an atom.
 */
export function rankBound({
  gates,
  atoms,
  starts,
  operands,
  isLatch,
  polarities,
  premisesHold,
  goalFails,
}: Circuit): number {
  // For each signal, how many worlds must be kept so that it stays true at one given world (`once`), or at every
  // world where it is true (`throughout`).
  const once = new Float64Array(2 * gates);
  const throughout = new Float64Array(2 * gates);
  let failingLatches = 0;
  for (let gate = atoms + 1; gate < gates; gate++) {
    const [holds, fails] = [2 * gate, 2 * gate + 1];
    for (let at = starts[gate]; at < starts[gate + 1]; at++) {
      const operand = operands[at];
      once[holds] += once[operand];
      once[fails] = Math.max(once[fails], once[operand ^ 1]);
      throughout[holds] += throughout[operand];
      throughout[fails] += throughout[operand ^ 1];
    }
    if (!isLatch[gate]) continue;
    once[holds] = throughout[holds];
    throughout[fails] = ++once[fails];
    if (polarities[gate] & Polarity.Negative) failingLatches++;
  }
  return Math.min(throughout[premisesHold] + once[goalFails], failingLatches, atoms);
}
