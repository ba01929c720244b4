import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity } from "../../../../formula/connectives.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import { NEVER, polarityOfOperand, type Circuit, type Signal } from "./circuit.js";

/** One world as the solver sees it: for each gate, the literal that says that the gate holds there. */
export type WorldLiterals = Int32Array;

/** The first variable is false, so the constant signals are literals too. */
export const FALSE_LITERAL: Literal = 0;
export const TRUE_LITERAL: Literal = 1;

/** Conflicts that a question may take before its clauses are worth simplifying. */
const EASY_CONFLICTS = 200;

export function literalIn(world: WorldLiterals, signal: Signal): Literal {
  return world[signal >> 1] ^ (signal & 1);
}

/**
 * Solves without assumptions. A hard problem is simplified in ways that leave the solver unfit for another question.
 * Counting needs the clauses over atoms: if other variables hide them, `isAtom` tells the two apart.
 */
export function* solveOnce(solver: Solver, isAtom?: (variable: number) => boolean): Task<boolean> {
  const easy = yield* solver.solveWithin([], EASY_CONFLICTS);
  if (easy !== undefined) return easy;
  if (isAtom) yield* eliminate(solver, isAtom);
  if (refuteByCounting(solver)) return false;
  yield* eliminate(solver, () => false);
  return yield* solver.solve();
}

/**
 * Writes clauses that describe a few consecutive worlds of a linear model, with one copy of the circuit for each. A
 * model of the clauses is then an instance of Ax or Succ.
 */
export class ChainEncoding {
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

  /** The imaginary world where every gate holds. The worlds just below it are the axioms. */
  axiomParent(): WorldLiterals {
    return new Int32Array(this.circuit.gates).fill(TRUE_LITERAL);
  }

  /** A world with a free variable for each latch. Assumptions can make it agree with any stored sequent. */
  variableParent(): WorldLiterals {
    return this.axiomParent().map((literal, gate) => (this.circuit.isLatch[gate] ? this.fresh() : literal));
  }

  /**
   * Encodes the world that Succ, L⊃ and R⊃ put just below `above`. The `required` signals must be true there. The
   * `observed` signals get literals that are true only if the signal is. A latch marked in `given` copies its value
   * from `above`, whatever its operands say.
   */
  *below(
    above: WorldLiterals,
    required: Signal[],
    observed: readonly Signal[],
    given?: Uint8Array,
  ): Task<WorldLiterals> {
    const { gates, atoms, starts, operands, isLatch } = this.circuit;
    const { polarities, settled } = this.polaritiesIn(required, observed, given);
    const world = new Int32Array(gates);
    for (let gate = 1; gate < gates; gate++) {
      if (this.budget.due(8 * (1 + starts[gate + 1] - starts[gate]))) yield;
      if (gate <= atoms) {
        world[gate] = this.fresh();
        this.clause([world[gate] ^ 1, above[gate]]);
        if (settled[gate]) this.clause([world[gate] ^ Number(settled[gate] === Polarity.Negative)]);
      } else if (polarities[gate]) {
        const parts = isLatch[gate] && above[gate] !== TRUE_LITERAL ? [above[gate]] : [];
        for (let at = starts[gate]; !given?.[gate] && at < starts[gate + 1]; at++)
          parts.push(literalIn(world, operands[at]));
        if (settled[gate]) world[gate] = settled[gate] === Polarity.Positive ? TRUE_LITERAL : FALSE_LITERAL;
        else world[gate] = parts.length === 1 ? parts[0] : this.fresh();
        if (world[gate] !== parts[0] || parts.length > 1) this.conjunction(world[gate], parts, polarities[gate]);
      }
    }
    if (required.includes(NEVER) || settled.includes(Polarity.Both)) this.clause([]);
    return world;
  }

  /**
   * Requires that the goal may still fail at a root any number of steps below `world`. The worlds in between are not
   * encoded, so this is only a necessary condition. It prunes successors that lead nowhere.
   *
   * A world in between forces no more than `world` does, and refutes no more than the root does. A latch that holds at
   * `world` may therefore fail at the root only if one of its operands can fail within those limits. For `p -> q` this
   * means that p holds at `world`, and q fails at the root.
   */
  *distantRoot(world: WorldLiterals): Task<void> {
    const { gates, atoms, starts, operands, isLatch, polarities, premisesHold, goalFails } = this.circuit;
    const failing: Signal[] = [];
    for (let gate = 1; gate < gates; gate++)
      if (isLatch[gate] && polarities[gate] & Polarity.Negative) failing.push(2 * gate + 1);
    const justAbove = world.slice();
    for (const signal of failing) justAbove[signal >> 1] = this.fresh();
    // Failing at the root is a case of failing in between, and a second way to say so would block propagation.
    const onlyFails = isLatch.map((latch, gate) => latch & Number(polarities[gate] === Polarity.Negative));
    const root = yield* this.below(justAbove, [premisesHold, goalFails], failing, onlyFails);

    // `possible[s]` will be a literal for "signal s can be true in between". Only the `needed` signals get one.
    const needed = new Uint8Array(2 * gates);
    for (let gate = gates - 1; gate > atoms; gate--) {
      const holds = !isLatch[gate] && needed[2 * gate];
      const fails = isLatch[gate] ? polarities[gate] & Polarity.Negative : needed[2 * gate + 1];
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
        this.conjunction(justAbove[gate], [world[gate], ...partsOf(gate, 1)], Polarity.Negative);
        if (polarities[gate] & Polarity.Positive) this.conjunction(justAbove[gate], [world[gate]], Polarity.Positive);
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

  /**
   * The polarity of each gate in one world. `settled` is positive for a gate that the required signals force to hold,
   * negative for one that they force to fail, and both if they contradict each other.
   */
  private polaritiesIn(
    required: Signal[],
    observed: readonly Signal[],
    given?: Uint8Array,
  ): { polarities: Uint8Array; settled: Uint8Array } {
    const { gates, starts, operands } = this.circuit;
    const polarities = new Uint8Array(gates);
    const settled = new Uint8Array(gates);
    for (const signal of observed) polarities[signal >> 1] |= 1 << (signal & 1);
    for (const signal of required) settled[signal >> 1] |= 1 << (signal & 1);
    for (let gate = gates - 1; gate > 0; gate--) {
      if (settled[gate]) polarities[gate] = settled[gate];
      if (given?.[gate]) continue;
      for (let at = starts[gate]; at < starts[gate + 1]; at++) {
        const operand = operands[at];
        polarities[operand >> 1] |= polarityOfOperand(polarities[gate], operand);
        if (settled[gate] === Polarity.Positive) settled[operand >> 1] |= 1 << (operand & 1);
      }
    }
    return { polarities, settled };
  }

  /**
   * Encodes `whole = parts[0] & parts[1] & …`, in only those directions that the polarity needs (Plaisted and
   * Greenbaum).
   */
  private conjunction(whole: Literal, parts: Literal[], polarity: Polarity): void {
    if (polarity & Polarity.Positive) for (const part of parts) this.clause([whole ^ 1, part]);
    if (polarity & Polarity.Negative) this.clause([whole, ...parts.map((part) => part ^ 1)]);
  }

  private clause(literals: Literal[]): void {
    if (!literals.includes(TRUE_LITERAL)) this.solver.addClause(literals);
  }
}
