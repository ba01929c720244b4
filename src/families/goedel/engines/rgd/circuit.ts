import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import type { Polarity } from "../../../../formula/connectives.js";
import { Formulas, Kind } from "../../../../formula/formulas.js";

/**
 * A condition on one world: that a gate holds there (twice the gate's number), or that it does not (one more). Gate 0
 * never holds.
 */
export type Signal = number;
export const NEVER: Signal = 0;
export const ALWAYS: Signal = 1;

/**
 * A Boolean circuit that computes which formulas a world forces, from that world's atoms and from the world just above
 * it. Gates 1 … `atoms` are the atoms. Every other gate is the conjunction of its operands, which are signals of
 * earlier gates.
 *
 * A latch is a gate that holds only if it also held at the world above. Implications need this: `p -> q` is forced
 * where "not p, or q" is true at this world and at all worlds above, so it is a latch on that signal.
 *
 * A circuit is plain data, so that it can be sent to workers.
 */
export interface Circuit {
  readonly gates: number;
  readonly atoms: number;
  /** The operands of gate g are `operands[starts[g] … starts[g + 1] − 1]`. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  readonly isLatch: Uint8Array;
  /**
   * For each gate, a `Polarity`: positive if a countermodel may need it to hold, negative if it may need it to fail.
   */
  readonly polarities: Uint8Array;
  /** Every world of a countermodel must satisfy this signal. */
  readonly premisesHold: Signal;
  /** Is true only where the goal is not forced, and is true at the root of a countermodel with the fewest worlds. */
  readonly goalFails: Signal;
}

/**
 * Builds a circuit in which equal gates are shared and constants are folded. It borrows a `Formulas` table for the
 * sharing: there, arguments are signals, `Kind.And` marks a conjunction and `Kind.Box` a latch.
 */
export class CircuitBuilder {
  private readonly table = new Formulas();

  /** Without `foldsOpposites`, a signal and its negation do not cancel. */
  constructor(private readonly foldsOpposites: boolean) {}

  atom(name: number): Signal {
    return 2 * this.table.make(Kind.Atom, name);
  }

  /** Reorders `parts`. Sorting makes `A <-> B` and `B <-> A` one gate. */
  and(parts: Signal[]): Signal {
    parts.sort((a, b) => a - b);
    let length = 0;
    for (const part of parts) {
      const previous = length > 0 ? parts[length - 1] : ALWAYS;
      if (part === NEVER || (this.foldsOpposites && part === (previous ^ 1))) return NEVER;
      if (part !== previous) parts[length++] = part;
    }
    return length === 0 ? ALWAYS : length === 1 ? parts[0] : 2 * this.table.make(Kind.And, 0, parts, 0, length);
  }

  or(parts: Signal[]): Signal {
    return this.and(parts.map((part) => part ^ 1)) ^ 1;
  }

  /** Holds where `signal` holds at this world and at every world above. Constants, atoms and latches do so already. */
  latch(signal: Signal): Signal {
    const persists = signal <= ALWAYS || ((signal & 1) === 0 && this.table.kind(signal >> 1) !== Kind.And);
    return persists ? signal : 2 * this.table.make(Kind.Box, 0, [signal]);
  }

  /** A latch that is shared only with those of the same name. */
  namedLatch(signal: Signal, name: number): Signal {
    return 2 * this.table.make(Kind.Box, name, [signal]);
  }

  /** The gates that the two signals need, with nested conjunctions flattened, and the name of each. */
  *finish(premisesHold: Signal, goalFails: Signal, budget: Budget): Task<{ circuit: Circuit; names: number[] }> {
    const { table } = this;
    const polarities = new Uint8Array(table.count);
    // A conjunction that is used once, and not negated, is merged into its user. Any other use counts as two.
    const useCounts = new Int32Array(table.count);
    for (const root of [premisesHold, goalFails]) {
      polarities[root >> 1] |= 1 << (root & 1);
      useCounts[root >> 1] += 2;
    }
    for (let node = table.count - 1; node > 0; node--) {
      if (budget.due()) yield;
      for (let i = polarities[node] ? table.arity(node) - 1 : -1; i >= 0; i--) {
        const operand = table.arg(node, i);
        polarities[operand >> 1] |= polarityOfOperand(polarities[node], operand);
        useCounts[operand >> 1] += (operand & 1) === 0 && table.kind(operand >> 1) === Kind.And ? 1 : 2;
      }
    }

    const kept = [0];
    for (let node = 1; node < table.count; node++)
      if (polarities[node] && table.kind(node) === Kind.Atom) kept.push(node);
    const atoms = kept.length - 1;
    for (let node = 1; node < table.count; node++) if (useCounts[node] > 1 && table.arity(node) > 0) kept.push(node);
    const gateOf = new Int32Array(table.count);
    kept.forEach((node, gate) => (gateOf[node] = gate));
    const renamed = (signal: Signal): Signal => 2 * gateOf[signal >> 1] + (signal & 1);

    const starts = new Int32Array(kept.length + 1);
    const operands = new IntList();
    const pending = new IntList();
    for (let gate = 0; gate < kept.length; gate++) {
      for (pending.push(kept[gate]); pending.length > 0;) {
        const node = pending.pop();
        if (budget.due(1 + table.arity(node))) yield;
        for (let i = 0; i < table.arity(node); i++) {
          const operand = table.arg(node, i);
          if (useCounts[operand >> 1] === 1) pending.push(operand >> 1);
          else operands.push(renamed(operand));
        }
      }
      starts[gate + 1] = operands.length;
      if (globalThis.CHECKS_INVARIANTS) {
        const own = operands.view().subarray(starts[gate]);
        invariant(
          own.every((operand) => operand >> 1 < gate),
          "a gate comes after its operands",
        );
      }
    }
    const circuit: Circuit = {
      gates: kept.length,
      atoms,
      starts,
      operands: operands.view().slice(),
      isLatch: Uint8Array.from(kept, (node) => Number(table.kind(node) === Kind.Box)),
      polarities: Uint8Array.from(kept, (node) => polarities[node]),
      premisesHold: renamed(premisesHold),
      goalFails: renamed(goalFails),
    };
    return { circuit, names: kept.map((node) => table.label(node)) };
  }
}

/** The polarity that a gate passes on to an operand's gate. A negated operand gets the opposite one. */
export function polarityOfOperand(polarity: Polarity, operand: Signal): Polarity {
  return operand & 1 ? ((polarity & 1) << 1) | (polarity >> 1) : polarity;
}
