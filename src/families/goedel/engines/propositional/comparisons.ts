import { IntList } from "../../../../base/arrays.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ProofRule, type ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import type { Solver } from "../../../../solvers/sat/solver.js";
import type { ComparisonRule } from "./comparison-rule.js";

/**
 * Why a formula is given. The checker of refutations knows premises, antecedents and the goal. A `rule` is a further
 * one, which the checker for that engine must supply.
 */
export type Justification =
  { premise: number } | "antecedent" | "goal" | { rule: string; formulas: Formula[]; numbers?: number[] };

/**
 * The meaning of a solver's variables. Each is a comparison `A ≤ B` of two formulas, so its negation is `B < A`.
 * Every clause is then a statement about formulas that a checker can verify without knowing the encoding.
 */
export class Comparisons {
  /** For variable v: A at 2v and B at 2v + 1. So a literal compares `sides[literal]` with `sides[literal ^ 1]`. */
  readonly sides = new IntList();
  readonly justifications: Justification[] = [];
  private table = new Int32Array(16);
  private readonly clause = new IntList();

  constructor(
    readonly solver: Solver,
    readonly log: ProofLog | undefined,
  ) {}

  small(literal: Literal): Formula {
    return this.sides.items[literal];
  }

  large(literal: Literal): Formula {
    return this.sides.items[literal ^ 1];
  }

  /** `small < large` if `strict` is 1, and `small ≤ large` if it is 0. The low bit of a literal is its strictness. */
  literal(small: Formula, large: Formula, strict: number): Literal {
    return strict ? this.atMost(large, small) ^ 1 : this.atMost(small, large);
  }

  /**
   * A new variable for `small ≤ large` that is not entered in the hash table. It is for callers that keep their own
   * index.
   */
  unlisted(small: Formula, large: Formula): Literal {
    this.sides.push(small);
    this.sides.push(large);
    return 2 * this.solver.newVariable();
  }

  /** Adds a clause of up to four literals. The detail is the formula or side that its rule works on. */
  add(rule: ComparisonRule, detail: number, first: Literal, second = -1, third = -1, fourth = -1): void {
    const { clause, log } = this;
    if (!log) return this.solver.addShortClause(first, second, third, fourth);
    clause.length = 0;
    clause.push(first);
    if (second >= 0) clause.push(second);
    if (third >= 0) clause.push(third);
    if (fourth >= 0) clause.push(fourth);
    this.addAll(rule, detail, clause);
  }

  addAll(rule: ComparisonRule, detail: number, clause: IntList): void {
    const step = this.log?.add(rule, clause.items, clause.length);
    this.log?.detail(detail);
    this.addLogged(clause, step ?? 0);
  }

  /** Adds a clause that has its step already. */
  addLogged({ items, length }: IntList, step: number): void {
    if (length === 0 || length > 4) return this.solver.addClause(items, length, step);
    const second = length > 1 ? items[1] : -1;
    this.solver.addShortClause(items[0], second, length > 2 ? items[2] : -1, length > 3 ? items[3] : -1, step);
  }

  /** Adds the unit clause that says what the problem, or an engine's own rule, gives. */
  give(literal: Literal, formula: Formula, why: Justification): void {
    this.solver.addShortClause(literal, -1, -1, -1, this.logGiven(literal, formula, why));
  }

  /** The step of such a unit clause, or 0 without a log. */
  logGiven(literal: Literal, formula: Formula, why: Justification): number {
    const { log } = this;
    if (!log) return 0;
    const step = log.add(ProofRule.Given, [literal]);
    log.detail(formula);
    log.detail(this.justifications.push(why) - 1);
    return step;
  }

  private atMost(small: Formula, large: Formula): Literal {
    if (this.sides.length >= this.table.length) this.rehash();
    const slot = this.slotOf(small, large);
    return (this.table[slot] ||= this.unlisted(small, large) + 1) - 1;
  }

  private slotOf(small: Formula, large: Formula): number {
    const { table } = this;
    const { items } = this.sides;
    const mask = table.length - 1;
    const hash = Math.imul(Math.imul(small, 0x9e3779b1) + large, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 16)) & mask;
    while (table[slot] !== 0 && (items[table[slot] - 1] !== small || items[table[slot]] !== large))
      slot = (slot + 1) & mask;
    return slot;
  }

  private rehash(): void {
    const old = this.table;
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(3 * this.sides.length)));
    for (const entry of old)
      if (entry !== 0) this.table[this.slotOf(this.small(entry - 1), this.large(entry - 1))] = entry;
  }
}
