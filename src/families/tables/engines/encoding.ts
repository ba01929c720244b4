import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import type { Formula } from "../../../formula/formulas.js";
import { allValues, valuesIn, type ValueIndex, type ValueSet } from "../logics.js";
import { subformulasOf, tableFinder, type TableProblem } from "../problem.js";
import { clausesOfTable } from "./table-clauses.js";

/** Why a clause holds in every countermodel. */
export const enum ClauseOrigin {
  /** A formula has exactly one value. */
  OneValue,
  /** The subject is the premise's position. */
  Premise,
  Goal,
  /** The subject is the formula whose table gives the clause. */
  Table,
}

/** Takes a clause, whose list is used again afterwards. */
export type ClauseSink = (literals: readonly number[], origin: ClauseOrigin, subject: number) => void;

/**
 * A problem as Boolean clauses, whose models are its countermodels. There is a variable for each subformula and value,
 * which says that the subformula has that value. The variable x has the literals 2x and, negated, 2x + 1.
 */
export class SignedEncoding {
  /** Parents come first, since the solver decides the earlier variables first. */
  readonly nodes: Formula[];
  readonly variableCount: number;
  private readonly valueCount: number;
  private readonly everyValue: ValueSet;
  /** By formula, its position in `nodes`. */
  private readonly positions: Int32Array;

  constructor(readonly problem: TableProblem) {
    this.nodes = subformulasOf(problem).reverse();
    this.valueCount = problem.logic.values.length;
    this.everyValue = allValues(problem.logic);
    this.variableCount = this.nodes.length * this.valueCount;
    this.positions = new Int32Array(problem.formulas.count);
    this.nodes.forEach((node, position) => (this.positions[node] = position));
  }

  literal(node: Formula, value: ValueIndex): number {
    return 2 * (this.positions[node] * this.valueCount + value);
  }

  /** The formula that a literal speaks of, and the values that make the literal true. */
  meaningOf(literal: number): [Formula, ValueSet] {
    const variable = literal >> 1;
    const single = 1 << (variable % this.valueCount);
    return [this.nodes[Math.floor(variable / this.valueCount)], literal & 1 ? this.everyValue & ~single : single];
  }

  *addClauses(add: ClauseSink, budget: Budget): Task<void> {
    const { problem, everyValue, valueCount } = this;
    const { formulas, logic, premises, goal } = problem;
    for (const [position, premise] of premises.entries()) {
      for (const value of valuesIn(everyValue & ~logic.designated))
        add([this.literal(premise, value) ^ 1], ClauseOrigin.Premise, position);
      if (budget.due(valueCount)) yield;
    }
    if (goal !== undefined)
      for (const value of valuesIn(logic.designated)) add([this.literal(goal, value) ^ 1], ClauseOrigin.Goal, 0);

    const tableOf = tableFinder(problem);
    for (const node of this.nodes) {
      const literals = valuesIn(everyValue).map((value) => this.literal(node, value));
      add(literals, ClauseOrigin.OneValue, node);
      for (let i = 0; i < valueCount; i++)
        for (let j = 0; j < i; j++) add([literals[j] ^ 1, literals[i] ^ 1], ClauseOrigin.OneValue, node);
      if (budget.due(valueCount ** 2)) yield;
      const table = tableOf(node);
      for (const { args, result } of table ? yield* clausesOfTable(table, logic, budget) : []) {
        const clause: number[] = [];
        this.pushSigned(clause, node, result);
        args.forEach((signs, position) => this.pushSigned(clause, formulas.arg(node, position), signs));
        add(clause, ClauseOrigin.Table, node);
        if (budget.due(4 + clause.length)) yield;
      }
    }
  }

  /** Adds literals for "the formula's value is in this set". A set that lacks only one value needs only one. */
  private pushSigned(clause: number[], node: Formula, signs: ValueSet): void {
    const missing = this.everyValue & ~signs;
    if (missing !== 0 && (missing & (missing - 1)) === 0) clause.push(this.literal(node, 31 - Math.clz32(missing)) ^ 1);
    else for (const value of valuesIn(signs)) clause.push(this.literal(node, value));
  }
}
