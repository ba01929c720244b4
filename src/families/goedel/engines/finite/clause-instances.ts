import type { Solver } from "../../../../solvers/sat/solver.js";
import { IDENTITY } from "./classical-formulas.js";
import { SOME_ELEMENT, type FlatClause } from "./flatten.js";

/** An upper bound on the number of literals in an instance of the clause. */
export function groundLength({ literals }: FlatClause, size: number): number {
  return literals.reduce((length, { variables }) => length + (variables.includes(SOME_ELEMENT) ? size : 1), 0);
}

/**
 * Gives the solver all instances of a flat clause, by counting through the elements of its variables like an odometer.
 * The SAT literal of r(x, y) is `first + 2 · (x · size + y)`, which is linear in x and y. So when a variable changes,
 * each literal only needs a fixed stride added.
 */
export class ClauseInstances {
  /** What the last call of `addBatch` cost. */
  work = 0;
  private readonly elements: Int32Array;
  private readonly ground: Int32Array;
  /** For each variable, what each ground literal gains when it goes up by one. */
  private readonly strides: Int32Array[];
  private readonly identities: FlatClause["literals"];

  constructor(
    { literals, width }: FlatClause,
    private readonly size: number,
    firstLiterals: Int32Array,
  ) {
    this.identities = literals.filter(({ relation }) => relation === IDENTITY);
    const tabled = literals.filter(({ relation }) => relation !== IDENTITY);
    this.elements = new Int32Array(width);
    this.ground = new Int32Array(groundLength({ literals: tabled, width }, size));
    this.strides = Array.from({ length: width }, () => new Int32Array(this.ground.length));
    let at = 0;
    for (const { relation, holds, variables } of tabled) {
      for (let some = variables.includes(SOME_ELEMENT) ? size - 1 : 0; some >= 0; some--, at++) {
        this.ground[at] = firstLiterals[relation] + (holds ? 0 : 1);
        for (let place = variables.length - 1, stride = 2; place >= 0; place--, stride *= size) {
          if (variables[place] === SOME_ELEMENT) this.ground[at] += some * stride;
          else this.strides[variables[place]][at] += stride;
        }
      }
    }
  }

  /** Adds the next few instances. Returns false when none is left. */
  addBatch(solver: Solver): boolean {
    const { elements, ground, strides, size } = this;
    for (this.work = 0; this.work < 2048;) {
      this.work += 8 + 4 * ground.length;
      if (!this.isTrivial()) solver.addClause(ground);
      for (let variable = elements.length - 1; ; variable--) {
        if (variable < 0) return false;
        const change = elements[variable] + 1 < size ? 1 : 1 - size;
        const stride = strides[variable];
        elements[variable] += change;
        for (let at = 0; at < ground.length; at++) ground[at] += change * stride[at];
        if (change > 0) break;
      }
    }
    return true;
  }

  /** Whether a literal `x = y` or `x ≠ y` is true of the current elements. Otherwise all such literals are left out. */
  private isTrivial(): boolean {
    for (const { holds, variables } of this.identities) {
      const [x, y] = variables;
      if (
        x === SOME_ELEMENT || y === SOME_ELEMENT
          ? holds || (x !== y && this.size > 1)
          : (this.elements[x] === this.elements[y]) === holds
      ) {
        return true;
      }
    }
    return false;
  }
}
