import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Formulas, Kind } from "../../../../formula/formulas.js";

/** A condition on one world: twice a gate's number, plus 1 for its classical negation. Gate 0 never holds. */
export type Signal = number;
export const NEVER: Signal = 0;
export const ALWAYS: Signal = 1;

/** How a gate is used: `1 << (signal & 1)`. */
export const enum Use {
  Holds = 1,
  Fails = 2,
  Both = 3,
}

/**
 * Forcing at a world as a circuit, which is plain data. Gates 1 … `atoms` are the atoms. Every other gate is the
 * conjunction of its operands, which come before it. A latch must also have held at the world above, as implications do.
 */
export interface Circuit {
  readonly gates: number;
  readonly atoms: number;
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  readonly isLatch: Uint8Array;
  readonly uses: Uint8Array;
  /** The premises, which hold at every world. */
  readonly invariant: Signal;
  /** Holds at the root of a least countermodel, and only where the goal is not forced. */
  readonly target: Signal;
}

/** Builds simplified, shared gates. A private formula table serves to share them, with signals as its operands. */
export class CircuitBuilder {
  private readonly table = new Formulas();

  atom(name: number): Signal {
    return 2 * this.table.make(Kind.Atom, name);
  }

  /** Reorders `parts`. Sorting makes `A <-> B` and `B <-> A` one gate. */
  and(parts: Signal[]): Signal {
    parts.sort((a, b) => a - b);
    let length = 0;
    for (const part of parts) {
      const previous = length > 0 ? parts[length - 1] : ALWAYS;
      if (part === NEVER || part === (previous ^ 1)) return NEVER;
      if (part !== previous) parts[length++] = part;
    }
    return length === 0 ? ALWAYS : length === 1 ? parts[0] : 2 * this.table.make(Kind.And, 0, parts, 0, length);
  }

  or(parts: Signal[]): Signal {
    return this.and(parts.map((part) => part ^ 1)) ^ 1;
  }

  /** Holds where `signal` holds at this world and at every world above. */
  latch(signal: Signal): Signal {
    const persists = signal <= ALWAYS || ((signal & 1) === 0 && this.table.kind(signal >> 1) !== Kind.And);
    return persists ? signal : 2 * this.table.make(Kind.Box, 0, [signal]);
  }

  /** The gates that the two signals need, with nested conjunctions flattened, and the names of the atoms among them. */
  *finish(invariant: Signal, target: Signal, budget: Budget): Task<{ circuit: Circuit; names: number[] }> {
    const { table } = this;
    const uses = new Uint8Array(table.count);
    // 1 for a gate whose only user is a conjunction that can absorb it.
    const weights = new Int32Array(table.count);
    for (const root of [invariant, target]) {
      uses[root >> 1] |= 1 << (root & 1);
      weights[root >> 1] += 2;
    }
    for (let node = table.count - 1; node > 0; node--) {
      if (budget.due()) yield;
      for (let i = uses[node] ? table.arity(node) - 1 : -1; i >= 0; i--) {
        const operand = table.arg(node, i);
        uses[operand >> 1] |= useOfOperand(uses[node], operand);
        weights[operand >> 1] += (operand & 1) === 0 && table.kind(operand >> 1) === Kind.And ? 1 : 2;
      }
    }

    const kept = [0];
    for (let node = 1; node < table.count; node++) if (uses[node] && table.kind(node) === Kind.Atom) kept.push(node);
    const names = kept.slice(1).map((node) => table.label(node));
    for (let node = 1; node < table.count; node++) if (weights[node] > 1 && table.arity(node) > 0) kept.push(node);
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
          if (weights[operand >> 1] === 1) pending.push(operand >> 1);
          else operands.push(renamed(operand));
        }
      }
      starts[gate + 1] = operands.length;
    }
    const circuit: Circuit = {
      gates: kept.length,
      atoms: names.length,
      starts,
      operands: operands.view().slice(),
      isLatch: Uint8Array.from(kept, (node) => Number(table.kind(node) === Kind.Box)),
      uses: Uint8Array.from(kept, (node) => uses[node]),
      invariant: renamed(invariant),
      target: renamed(target),
    };
    return { circuit, names };
  }
}

/** What a gate that is used in these ways asks of its operand's gate. */
export function useOfOperand(use: Use, operand: Signal): Use {
  return operand & 1 ? ((use & 1) << 1) | (use >> 1) : use;
}
