import type { Budget } from "../../../../base/budget.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { Solver } from "../../../../solvers/sat/solver.js";

export const YES: Literal = 0;
export const NO: Literal = 1;

const WORK_PER_GATE = 48;
/** More than the literals of any encoding, so that a pair of them is one number. */
const LITERALS = 2 ** 26;

/** Boolean functions of a solver's literals. Equal gates are made once, and constants are folded. */
export class Gates {
  private readonly conjunctions = new Map<number, Literal>();

  /** The solver must be new. */
  constructor(
    readonly solver: Solver,
    private readonly budget: Budget,
  ) {
    solver.addClause([this.input()]);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === YES || a === b) return b;
    if (a === NO || a === (b ^ 1)) return NO;
    let gate = this.conjunctions.get(a * LITERALS + b);
    if (gate === undefined) {
      this.conjunctions.set(a * LITERALS + b, (gate = this.input()));
      this.solver.addClause([gate ^ 1, a]);
      this.solver.addClause([gate ^ 1, b]);
      this.solver.addClause([gate, a ^ 1, b ^ 1]);
    }
    return gate;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  /** New literals of which exactly one is true. The solver tries the first one first. */
  oneOf(count: number): Literal[] {
    const selectors: Literal[] = [];
    let isReached = YES;
    while (selectors.length < count - 1) {
      const isPassed = this.input();
      this.solver.prefer(isPassed ^ 1);
      if (isReached !== YES) this.solver.addClause([isPassed ^ 1, isReached]);
      selectors.push(this.and(isReached, isPassed ^ 1));
      isReached = isPassed;
    }
    return [...selectors, isReached];
  }

  private input(): Literal {
    this.budget.poll(WORK_PER_GATE);
    return 2 * this.solver.newVariable();
  }
}
