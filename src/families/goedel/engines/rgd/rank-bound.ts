import { Use, type Circuit } from "./circuit.js";

/**
 * A rank that no least countermodel exceeds. Besides its root, a countermodel needs only the worlds where a latch that
 * has to fail first does so: deleting any other world harms no sequent below it.
 */
export function rankBound({ gates, atoms, starts, operands, isLatch, uses, invariant, target }: Circuit): number {
  // The worlds that keep a signal true at one given world, and at every world where it is true.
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
    if (uses[gate] & Use.Fails) failingLatches++;
  }
  return Math.min(throughout[invariant] + once[target], failingLatches, atoms);
}
