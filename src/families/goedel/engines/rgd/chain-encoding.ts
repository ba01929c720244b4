import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import { NEVER, Use, useOfOperand, type Circuit, type Signal } from "./circuit.js";

/** A world in the solver: the literal of each gate. */
export type World = Int32Array;

/** The first variable is false, so the constant signals are literals too. */
export const FALSE_LITERAL: Literal = 0;
export const TRUE_LITERAL: Literal = 1;

/** Conflicts that a question may take before its clauses are worth simplifying. */
const EASY_CONFLICTS = 200;

export function literalIn(world: World, signal: Signal): Literal {
  return world[signal >> 1] ^ (signal & 1);
}

/** Clauses that describe a few worlds of a chain, so that the SAT core can choose instances of Ax and Succ. */
export class Worlds {
  readonly solver: Solver;

  constructor(
    private readonly circuit: Circuit,
    private readonly budget: Budget,
    seed: number,
  ) {
    this.solver = new Solver(budget, { seed });
    this.solver.addClause([this.fresh() ^ 1]);
  }

  fresh(): Literal {
    return 2 * this.solver.newVariable();
  }

  /** Solves with the simplifications that rule out any further question. */
  *solveOnce(): Task<boolean> {
    const { solver } = this;
    const easy = yield* solver.solveWithin([], EASY_CONFLICTS);
    if (easy !== undefined) return easy;
    if (refuteByCounting(solver)) return false;
    yield* eliminate(solver, () => false);
    return yield* solver.solve();
  }

  /** Where everything holds: the worlds below it are the axioms. */
  sky(): World {
    return new Int32Array(this.circuit.gates).fill(TRUE_LITERAL);
  }

  /** A world with a free variable for each latch, which assumptions can make any stored sequent. */
  unknown(): World {
    return this.sky().map((literal, gate) => (this.circuit.isLatch[gate] ? this.fresh() : literal));
  }

  /**
   * The world that Succ puts below `above`, saturated. It satisfies the `required` signals. The literal of an `observed`
   * signal is true only if the signal is. A `given` latch takes its value from `above` alone.
   */
  *below(above: World, required: Signal[], observed: readonly Signal[], given?: Uint8Array): Task<World> {
    const { gates, atoms, starts, operands, isLatch } = this.circuit;
    const { uses, settled } = this.demands(required, observed, given);
    const world = new Int32Array(gates);
    for (let gate = 1; gate < gates; gate++) {
      if (this.budget.due(8 * (1 + starts[gate + 1] - starts[gate]))) yield;
      if (gate <= atoms) {
        world[gate] = this.fresh();
        this.clause([world[gate] ^ 1, above[gate]]);
        if (settled[gate]) this.clause([world[gate] ^ Number(settled[gate] === Use.Fails)]);
      } else if (uses[gate]) {
        const parts = isLatch[gate] && above[gate] !== TRUE_LITERAL ? [above[gate]] : [];
        for (let at = starts[gate]; !given?.[gate] && at < starts[gate + 1]; at++)
          parts.push(literalIn(world, operands[at]));
        if (settled[gate]) world[gate] = settled[gate] === Use.Holds ? TRUE_LITERAL : FALSE_LITERAL;
        else world[gate] = parts.length === 1 ? parts[0] : this.fresh();
        if (world[gate] !== parts[0] || parts.length > 1) this.conjunction(world[gate], parts, uses[gate]);
      }
    }
    if (required.includes(NEVER) || settled.includes(Use.Both)) this.clause([]);
    return world;
  }

  /**
   * A root somewhere below `world`, by a condition that every real one meets. A latch may newly fail there only if one
   * of its operands could fail in between, where no more is forced than at `world` and no more is refuted than at the root.
   */
  *distantRoot(world: World): Task<void> {
    const { gates, atoms, starts, operands, isLatch, uses, invariant, target } = this.circuit;
    const failing: Signal[] = [];
    for (let gate = 1; gate < gates; gate++) if (isLatch[gate] && uses[gate] & Use.Fails) failing.push(2 * gate + 1);
    const justAbove = world.slice();
    for (const signal of failing) justAbove[signal >> 1] = this.fresh();
    // Failing at the root is a case of failing in between, and a second way to say so would block propagation.
    const onlyFails = isLatch.map((latch, gate) => latch & Number(uses[gate] === Use.Fails));
    const root = yield* this.below(justAbove, [invariant, target], failing, onlyFails);

    const needed = new Uint8Array(2 * gates);
    for (let gate = gates - 1; gate > atoms; gate--) {
      const holds = !isLatch[gate] && needed[2 * gate];
      const fails = isLatch[gate] ? uses[gate] & Use.Fails : needed[2 * gate + 1];
      for (let at = starts[gate]; at < starts[gate + 1]; at++) {
        if (holds) needed[operands[at]] = 1;
        if (fails) needed[operands[at] ^ 1] = 1;
      }
    }
    const possible = new Int32Array(2 * gates);
    const partsOf = (gate: number, flip: number): Literal[] =>
      Array.from(operands.subarray(starts[gate], starts[gate + 1]), (operand) => possible[operand ^ flip] ^ flip);
    for (let gate = 1; gate < gates; gate++) {
      if (this.budget.due(8 * (1 + starts[gate + 1] - starts[gate]))) yield;
      if (gate <= atoms || isLatch[gate]) {
        possible[2 * gate] = world[gate];
        possible[2 * gate + 1] = root[gate] ^ 1;
        if (justAbove[gate] === world[gate]) continue;
        this.conjunction(justAbove[gate], [world[gate], ...partsOf(gate, 1)], Use.Fails);
        if (uses[gate] & Use.Holds) this.conjunction(justAbove[gate], [world[gate]], Use.Holds);
        continue;
      }
      for (const flip of [0, 1]) {
        if (!needed[2 * gate + flip]) continue;
        const literal = this.fresh();
        this.conjunction(literal, partsOf(gate, flip), 1 << flip);
        possible[2 * gate + flip] = literal ^ flip;
      }
    }
  }

  /** How each gate is used in one world, and the value of each gate that the required signals settle. */
  private demands(
    required: Signal[],
    observed: readonly Signal[],
    given?: Uint8Array,
  ): { uses: Uint8Array; settled: Uint8Array } {
    const { gates, starts, operands } = this.circuit;
    const uses = new Uint8Array(gates);
    const settled = new Uint8Array(gates);
    for (const signal of observed) uses[signal >> 1] |= 1 << (signal & 1);
    for (const signal of required) settled[signal >> 1] |= 1 << (signal & 1);
    for (let gate = gates - 1; gate > 0; gate--) {
      if (settled[gate]) uses[gate] = settled[gate];
      if (given?.[gate]) continue;
      for (let at = starts[gate]; at < starts[gate + 1]; at++) {
        const operand = operands[at];
        uses[operand >> 1] |= useOfOperand(uses[gate], operand);
        if (settled[gate] === Use.Holds) settled[operand >> 1] |= 1 << (operand & 1);
      }
    }
    return { uses, settled };
  }

  /** The directions of `whole = parts[0] & parts[1] & …` that the use needs. */
  private conjunction(whole: Literal, parts: Literal[], use: Use): void {
    if (use & Use.Holds) for (const part of parts) this.clause([whole ^ 1, part]);
    if (use & Use.Fails) this.clause([whole, ...parts.map((part) => part ^ 1)]);
  }

  private clause(literals: Literal[]): void {
    if (!literals.includes(TRUE_LITERAL)) this.solver.addClause(literals);
  }
}
