import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { allValues, hasValue, valuesIn, type LogicalMatrix, type TruthTable, type ValueSet } from "../logics.js";

/** A signed clause about any formula with a given main connective, and about its arguments. */
export interface TableClause {
  /** The clause is true if the value of some argument is in its set here, … */
  args: ValueSet[];
  /** … or if the connective's value is in this one. */
  result: ValueSet;
}

const known = new WeakMap<TruthTable, TableClause[]>();

/** Clauses that hold exactly if the connective has the value that its table gives. */
export function* clausesOfTable(table: TruthTable, matrix: LogicalMatrix, budget: Budget): Task<TableClause[]> {
  let clauses = known.get(table);
  if (!clauses) {
    const all = [...(yield* blockClauses(table, matrix, budget)), ...projectionClauses(table, matrix)];
    clauses = [...new Map(all.map((clause) => [`${clause.args} ${clause.result}`, clause])).values()];
    known.set(table, clauses);
  }
  return clauses;
}

/** How far apart two entries are that differ by 1 in this argument. */
function strideOf(position: number, { arity }: TruthTable, { values }: LogicalMatrix): number {
  return values.length ** (arity - 1 - position);
}

/**
 * A block is a product S1 × … × Sk of sets of values on which the table has one value v. It gives the clause "if each
 * argument Ai is in Si, then the result is v". Each entry that no block covers yet starts a new one, which grows along
 * one argument after the other. So McCarthy's `&` has the block {f} × {t, f, e}, and one clause for three entries.
 */
function* blockClauses(table: TruthTable, matrix: LogicalMatrix, budget: Budget): Task<TableClause[]> {
  const { entries, arity } = table;
  const isCovered = new Uint8Array(entries.length);
  const clauses: TableClause[] = [];
  for (let first = 0; first < entries.length; first++) {
    if (isCovered[first]) continue;
    let block = [first];
    const args: ValueSet[] = [];
    for (let position = arity - 1; position >= 0; position--) {
      const stride = strideOf(position, table, matrix);
      const own = Math.floor(first / stride) % matrix.values.length;
      const shifts: number[] = [];
      args[position] = 0;
      for (const value of matrix.values.keys()) {
        const shift = (value - own) * stride;
        if (block.every((entry) => entries[entry + shift] === entries[first])) shifts.push(shift);
        else args[position] |= 1 << value;
      }
      block = block.flatMap((entry) => shifts.map((shift) => entry + shift));
    }
    for (const entry of block) isCovered[entry] = 1;
    clauses.push({ args, result: 1 << entries[first] });
    if (budget.due(block.length + arity * matrix.values.length)) yield;
  }
  return clauses;
}

/**
 * What the result says about one argument, and one argument about the result: if `A & B` is t, then A is t. These follow
 * from the blocks, but with them unit propagation finds more.
 */
function projectionClauses(table: TruthTable, matrix: LogicalMatrix): TableClause[] {
  const everyValue = allValues(matrix);
  const count = matrix.values.length;
  const clauses: TableClause[] = [];
  for (let position = 0; position < table.arity; position++) {
    const stride = strideOf(position, table, matrix);
    const results = new Int32Array(count);
    table.entries.forEach((result, entry) => (results[Math.floor(entry / stride) % count] |= 1 << result));
    const add = (signs: ValueSet, result: ValueSet): void => {
      if (signs === everyValue || result === everyValue) return;
      clauses.push({ args: Array.from({ length: table.arity }, (_, at) => (at === position ? signs : 0)), result });
    };
    for (const value of valuesIn(everyValue)) {
      const others = everyValue & ~(1 << value);
      add(others, results[value]);
      const causes = results.reduce((set, each, cause) => (hasValue(each, value) ? set | (1 << cause) : set), 0);
      add(causes, others);
    }
  }
  return clauses;
}
