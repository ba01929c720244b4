import type { Budget } from "../../../../base/budget.js";
import { runNow, type Task } from "../../../../base/task.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { isTruthValue } from "../../../../formula/logic.js";
import { between, complement, rational, type Rational } from "../../../../formula/rational.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver, type SolverSettings } from "../../../../solvers/sat/solver.js";
import type { GoedelLogic } from "../../logics.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import { Comparisons, type Justification } from "../propositional/comparisons.js";
import type { EncodingEnd } from "../propositional/copies.js";
import { writeRefutation, type WrittenRefutation } from "../propositional/refutation.js";
import { FormulaPoints } from "./points.js";
import { AsPoint, ComparisonUnfolding } from "./unfolding.js";

export type { Justification };

export interface GroundSettings extends Omit<SolverSettings, "log"> {
  /** Keep what `refutation` needs. */
  proof?: boolean;
}

/**
 * An incremental solver for the question whether some formulas can all have the value 1. It unfolds connectives into
 * clauses over comparisons, and leaves those to the SAT solver and the order theory. Atoms and quantified and modal
 * formulas are its leaves: their values are independent of each other. If a call is stopped half-way, the next one
 * finishes its work.
 */
export class GroundSolver {
  readonly solver: Solver;
  readonly comparisons: Comparisons;
  readonly unfolding: ComparisonUnfolding;
  readonly points: FormulaPoints;
  /** Set once nothing more will be assumed, if copies of this solver may share their work. */
  encodingEnd: EncodingEnd | undefined = undefined;
  /**
   * How many of the edges of `unfolding` have been handed to the order theory, and how many have their mirror image.
   */
  private connected = 0;
  /** X ≤ Y gives inv Y ≤ inv X, and X < Y gives inv Y < inv X. */
  private mirrored = 0;

  constructor(
    readonly formulas: Formulas,
    readonly logic: GoedelLogic,
    private readonly budget: Budget,
    settings: GroundSettings = {},
  ) {
    const log = settings.proof ? new ProofLog() : undefined;
    this.solver = new Solver(budget, { ...settings, log });
    this.comparisons = new Comparisons(this.solver, log);
    this.unfolding = new ComparisonUnfolding(formulas, this.comparisons);
    this.points = new FormulaPoints(formulas, logic, this.solver.core, log);
  }

  /** Whether a model of the clauses can still call for more of them: see `splitOffGrid`. */
  get mayAddClauses(): boolean {
    return this.unfolding.usesInv && this.logic.values !== Infinity;
  }

  /** From now on the formula has the value 1. It is translated at the next `solve`, when more units are known. */
  *assume(formula: Formula, why: Justification): Task<void> {
    this.give(formula, why);
    if (this.budget.due(16)) yield;
  }

  /** Like `assume`, but does not look at the budget. */
  give(formula: Formula, why: Justification): void {
    const literal = this.unfolding.literal(TRUE, formula, 0);
    this.comparisons.give(literal, formula, why);
    this.unfolding.need(literal);
  }

  /** Whether all that was assumed, and these formulas for this call only, can have the value 1. */
  *solve(assumed: readonly Formula[] = []): Task<boolean> {
    return (yield* this.solveWithin(assumed, Infinity)) === true;
  }

  /** Undefined if the conflicts run out first. */
  *solveWithin(assumed: readonly Formula[], maxConflicts: number, minEffort = 0): Task<boolean | undefined> {
    const assumptions = assumed.map((formula) => this.unfolding.literal(TRUE, formula, 0));
    for (const literal of assumptions) this.unfolding.need(literal);
    for (;;) {
      yield* this.translate();
      yield* this.connect();
      const found = yield* this.solver.solveWithin(assumptions, maxConflicts, minEffort);
      if (!found || !this.splitOffGrid()) return found;
    }
  }

  /** The value of a leaf in the last model. One that nothing constrains is 0. */
  valueOf(leaf: Formula): Rational {
    const value = this.points.valueOf(leaf);
    if (!this.unfolding.usesInv || !this.points.has(leaf)) return value;
    // The edges are symmetric, so the mean of a solution and its mirror image is a solution that respects `inv`.
    return between(value, complement(this.points.valueOf(this.unfolding.mirror(leaf))), 1, 2);
  }

  /** After `solve` without assumptions has failed. */
  refutation(): WrittenRefutation {
    return runNow(writeRefutation(this.formulas, this.comparisons, this.budget));
  }

  /** Turns what was assumed into clauses. */
  *translate(): Task<void> {
    const { unfolding, budget } = this;
    const { edges } = unfolding;
    for (;;) {
      const work = unfolding.step();
      if (work === 0) {
        if (!unfolding.usesInv || this.mirrored === edges.length) return;
        while (this.mirrored < edges.length) this.mirror(edges.items[this.mirrored++]);
      }
      if (budget.due(work)) yield;
    }
  }

  /** Hands the new edges to the order theory. */
  private *connect(): Task<void> {
    const { comparisons, points, budget } = this;
    const { edges } = this.unfolding;
    const { core } = this.solver;
    while (this.connected < edges.length) {
      const edge = edges.items[this.connected++];
      if (core.values[edge] >= 0) points.connect(edge, comparisons.small(edge), comparisons.large(edge));
      if (budget.due(4)) yield;
    }
    yield* points.prepare(budget);
    if (points.theory.graph.edges.length > 0) core.theory = points.theory;
    else points.theory.keepModel();
  }

  /** X ◁ Y gives inv Y ◁ inv X. */
  private mirror(edge: Literal): void {
    const { comparisons, unfolding } = this;
    const [small, large] = [comparisons.small(edge), comparisons.large(edge)];
    const image = unfolding.literal(unfolding.mirror(large), unfolding.mirror(small), edge & 1, AsPoint.Both);
    comparisons.add(ComparisonRule.Mirror, 0, edge ^ 1, image);
    unfolding.need(image, AsPoint.Both);
  }

  /**
   * In a finite logic with `inv`, the mean that `valueOf` takes may fall between two neighbouring truth values c and d.
   * For each such leaf A this adds the clause A ≤ c or d ≤ A. Returns whether it added any, so that the search must go
   * on.
   */
  private splitOffGrid(): boolean {
    const { formulas, logic, unfolding } = this;
    if (!this.mayAddClauses) return false;
    const isOffGrid = (leaf: Formula): boolean =>
      unfolding.isLeaf(leaf) && formulas.kind(leaf) !== Kind.Constant && !isTruthValue(logic, this.valueOf(leaf));
    const leaves = this.points.formulasAt.filter(isOffGrid);
    const steps = BigInt(logic.values - 1);
    for (const [leaf, { numerator, denominator }] of leaves.map((each) => [each, this.valueOf(each)] as const)) {
      const level = (numerator * steps) / denominator;
      const below = unfolding.literal(leaf, formulas.constant(rational(level, steps)), 0);
      const above = unfolding.literal(formulas.constant(rational(level + 1n, steps)), leaf, 0);
      this.comparisons.add(ComparisonRule.Order, 0, above, below);
      unfolding.need(below);
      unfolding.need(above);
    }
    return leaves.length > 0;
  }
}
