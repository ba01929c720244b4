import { withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { sorted } from "../../../../base/sorting.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { ZERO, between, compare, rational, type Rational } from "../../../../formula/rational.js";
import { BOTTOM, TOP, type Point } from "../../../../solvers/order/graph.js";
import { OrderTheory } from "../../../../solvers/order/order-theory.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { Core } from "../../../../solvers/sat/core/core.js";
import type { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { levelOf, type GoedelLogic } from "../../logics.js";

/**
 * In gd, the heights of neighbouring constants are this far apart, so that no path of strict edges can fill the gap.
 */
const GAP = 2 ** 28;

/**
 * Maps formulas to points of the order theory, and the heights in its models back to truth values. In a finite logic a
 * height is the number of a truth value. In gd, the heights between two constants are spread evenly between their
 * values.
 */
export class FormulaPoints {
  readonly theory: OrderTheory;
  /** By point. */
  readonly formulasAt: Formula[] = [FALSE, TRUE];
  /** By formula: its point plus one. */
  private pointsOf = new Int32Array(16);
  private constants: Formula[] = [FALSE, TRUE];
  private knownConstants = 2;
  /** For one model: into how many equal steps the interval from each constant to the next is divided. */
  private steps: { model: Float64Array; counts: Int32Array } | undefined;

  constructor(
    private readonly formulas: Formulas,
    private readonly logic: GoedelLogic,
    core: Core,
    log: ProofLog | undefined,
  ) {
    this.pointsOf.set([BOTTOM + 1, TOP + 1]);
    this.theory = new OrderTheory(core, log, logic.values !== Infinity, this.constantHeights());
  }

  /** Makes a literal the edge between two formulas. */
  connect(edge: Literal, small: Formula, large: Formula): void {
    this.theory.need(edge, this.pointOf(small), this.pointOf(large));
  }

  /** Whether 0 and 1 are the only constants. */
  get hasOnlyEnds(): boolean {
    return this.constants.length === 2;
  }

  has(formula: Formula): boolean {
    return formula < this.pointsOf.length && this.pointsOf[formula] !== 0;
  }

  /** Sorts the constants if there are new ones, and gets the theory ready for a search. */
  *prepare(budget: Budget): Task<void> {
    if (this.constants.length > this.knownConstants) {
      const { formulas } = this;
      this.constants = yield* sorted(this.constants, (a, b) => compare(formulas.value(a), formulas.value(b)), budget);
      this.knownConstants = this.constants.length;
      this.theory.setConstants(
        this.constants.map((constant) => this.pointOf(constant)),
        this.constantHeights(),
      );
    }
    this.theory.prepare();
  }

  /** The value of a point in the last model, and 0 for any other formula. */
  valueOf(formula: Formula): Rational {
    const height = this.heightOf(formula);
    if (height === 0) return ZERO;
    if (this.logic.values !== Infinity) return rational(height, this.logic.values - 1);
    const rank = Math.floor(height / GAP);
    const low = this.formulas.value(this.constants[rank]);
    if (height % GAP === 0) return low;
    return between(low, this.formulas.value(this.constants[rank + 1]), height % GAP, this.stepCounts()[rank]);
  }

  /**
   * If 0 and 1 are the only constants: a small integer that orders the formula as the last model does. `TRUE` has the
   * highest.
   */
  rankOf(formula: Formula): number {
    const height = this.heightOf(formula);
    return height === this.theory.model[TOP] ? this.stepCounts()[0] : height;
  }

  private heightOf(formula: Formula): number {
    const point = this.has(formula) ? this.pointsOf[formula] - 1 : -1;
    const height = point >= 0 && point < this.theory.model.length ? this.theory.model[point] : 0;
    // In a total order the edges to 0 and 1 were left out, so every atom stands strictly between them.
    return this.theory.isTotal && formula > TRUE ? height + 1 : height;
  }

  private stepCounts(): Int32Array {
    const { model, isTotal } = this.theory;
    if (this.steps?.model !== model) {
      const counts = new Int32Array(this.constants.length).fill(isTotal ? 2 : 1);
      const gap = this.logic.values === Infinity ? GAP : Infinity;
      for (const height of model) {
        const rank = Math.floor(height / gap);
        if (height < model[TOP]) counts[rank] = Math.max(counts[rank], (height % gap) + (isTotal ? 2 : 1));
      }
      this.steps = { model, counts };
    }
    return this.steps.counts;
  }

  private pointOf(formula: Formula): Point {
    this.pointsOf = withRoom(this.pointsOf, this.formulas.count);
    if (this.pointsOf[formula] === 0) {
      this.pointsOf[formula] = this.theory.graph.addPoint() + 1;
      this.formulasAt.push(formula);
      if (this.formulas.kind(formula) === Kind.Constant) this.constants.push(formula);
    }
    return this.pointsOf[formula] - 1;
  }

  private constantHeights(): number[] {
    const { logic, formulas } = this;
    return this.constants.map((constant, rank) =>
      logic.values === Infinity ? rank * GAP : levelOf(logic, formulas.value(constant)),
    );
  }
}
