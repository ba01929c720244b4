import type { Task } from "../../../base/task.js";
import { Word, type Arena, type ClauseRef } from "../core/arena.js";
import { ProofRule } from "../proof/proof-log.js";
import type { Solver } from "../solver.js";
import { removeFixedLiterals } from "./fixed-literals.js";

const MAX_SIZE = 6;
/** With fewer equations, clause learning does as well. With more, the matrix is too large. */
const MIN_EQUATIONS = 8;
const MAX_EQUATIONS = 10_000;
const MAX_WORK = 100_000_000;

/**
 * A parity constraint: the variables add up to `sum` modulo 2. Its clauses each forbid one assignment with the other
 * sum, so x + y = 1 is x ∨ y and ¬x ∨ ¬y.
 */
interface Equation {
  variables: number[];
  sum: number;
  clauses: ClauseRef[];
}

/**
 * Solves the parity constraints among the clauses by Gaussian elimination, where resolution may need exponential time.
 * If they add up to 0 = 1, the clauses are refuted. If they have a solution and are most of the clauses, it is tried first.
 */
export function* solveParities(solver: Solver): Task<void> {
  const { database, core, budget } = solver;
  const given = removeFixedLiterals(database);
  const equations = equationsAmong(core.arena, given);
  if (equations.length < MIN_EQUATIONS || equations.length > MAX_EQUATIONS) return;
  const matrix = new EchelonMatrix(equations);
  for (let position = 0; position < equations.length; position++) {
    const { work } = matrix;
    const contradictory = matrix.add(position);
    if (contradictory) return conclude(solver, contradictory);
    if (matrix.work > MAX_WORK) return;
    if (budget.due(1 + ((matrix.work - work) >> 3))) yield;
  }
  if (2 * equations.reduce((count, { clauses }) => count + clauses.length, 0) < given.length) return;
  for (const literal of matrix.solution()) solver.prefer(literal);
}

function conclude({ database, core }: Solver, equations: Equation[]): void {
  const log = database.tracer?.log;
  database.concludeAt(log?.add(ProofRule.Parity, []) ?? 0);
  equations.forEach(({ clauses }, position) => {
    if (position > 0) log?.detail(-1);
    for (const ref of clauses) log?.detail(core.arena.words[ref + Word.Step]);
  });
}

function equationsAmong(arena: Arena, given: readonly ClauseRef[]): Equation[] {
  const { words } = arena;
  const short = given.filter((ref) => words[ref + Word.Size] <= MAX_SIZE);
  // Counting by a hash of the variables and the sum first leaves few clauses to be grouped exactly.
  const counts = new Int32Array(2 ** Math.ceil(Math.log2(2 * short.length + 1)));
  const hashes = new Int32Array(counts.length);
  const slots = short.map((ref) => {
    let hash = 0;
    let sum = 0;
    for (let at = ref + Word.Literals, end = arena.next(ref); at < end; at++) {
      const mixed = Math.imul((words[at] >> 1) + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
      sum ^= words[at] & 1;
    }
    let slot = (hash >>> 7) & (counts.length - 1);
    while (counts[slot] > 0 && hashes[slot] !== (hash ^ sum)) slot = (slot + 1) & (counts.length - 1);
    hashes[slot] = hash ^ sum;
    counts[slot]++;
    return slot;
  });
  const groups = new Map<string, Equation & { signs: Set<number> }>();
  for (const ref of short.filter((each, at) => counts[slots[at]] >= 1 << (words[each + Word.Size] - 1))) {
    const literals = Array.from(arena.literals(ref)).sort((a, b) => a - b);
    const variables = literals.map((literal) => literal >> 1);
    const sum = literals.reduce((parity, literal) => parity ^ (literal & 1), 1);
    const signs = literals.reduce((bits, literal) => 2 * bits + (literal & 1), 0);
    const key = `${variables.join()} ${sum}`;
    const group = groups.get(key) ?? { variables, sum, clauses: [], signs: new Set() };
    if (!group.signs.has(signs)) group.clauses.push(ref);
    group.signs.add(signs);
    groups.set(key, group);
  }
  return [...groups.values()].filter(({ variables, clauses }) => clauses.length === 1 << (variables.length - 1));
}

/**
 * Equations in row echelon form. A row has a bit for each variable, then a word for the sum, and then a bit for each of
 * the original equations that were added up in it.
 */
class EchelonMatrix {
  work = 0;
  private readonly variables: number[];
  private readonly columns: Map<number, number>;
  private readonly sumWord: number;
  /** By column: the row whose first bit is there. */
  private readonly pivots: (Int32Array | undefined)[];

  constructor(private readonly equations: Equation[]) {
    this.variables = [...new Set(equations.flatMap(({ variables }) => variables))];
    this.columns = new Map(this.variables.map((variable, column) => [variable, column]));
    this.sumWord = (this.variables.length + 31) >> 5;
    this.pivots = this.variables.map(() => undefined);
  }

  /** Enters the next equation. If it contradicts the earlier ones, returns those that add up to 0 = 1. */
  add(position: number): Equation[] | undefined {
    const { sumWord, pivots, equations } = this;
    const row = new Int32Array(sumWord + 2 + (position >> 5));
    for (const variable of equations[position].variables) flip(row, this.columns.get(variable) as number);
    row[sumWord] = equations[position].sum;
    flip(row, 32 * (sumWord + 1) + position);
    for (let word = 0; word < sumWord; word++) {
      while (row[word] !== 0) {
        const pivot = (pivots[32 * word + 31 - Math.clz32(row[word] & -row[word])] ??= row);
        if (pivot === row) return undefined;
        for (let at = word; at < pivot.length; at++) row[at] ^= pivot[at];
        this.work += pivot.length - word;
      }
    }
    if (row[sumWord] === 0) return undefined;
    return equations.slice(0, position + 1).filter((_, each) => bitOf(row, 32 * (sumWord + 1) + each));
  }

  /** The true literals of a solution. */
  solution(): number[] {
    const { sumWord, pivots } = this;
    const values = new Int32Array(sumWord);
    for (let column = pivots.length - 1; column >= 0; column--) {
      const row = pivots[column];
      if (!row) continue;
      let bits = row[sumWord];
      for (let word = column >> 5; word < sumWord; word++) bits ^= row[word] & values[word];
      for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >>> shift;
      if (bits & 1) flip(values, column);
    }
    return this.variables.map((variable, column) => 2 * variable + 1 - bitOf(values, column));
  }
}

function flip(bits: Int32Array, position: number): void {
  bits[position >> 5] ^= 1 << position;
}

function bitOf(bits: Int32Array, position: number): number {
  return (bits[position >> 5] >>> position) & 1;
}
