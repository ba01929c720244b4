import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Solver } from "../sat/solver.js";
import { IDENTITY, type Relation, type RelationId } from "./classical.js";
import { SOME, type FlatClause } from "./flatten.js";
import type { Sort } from "./sorts.js";

/** What is ground for each size of the domain. */
export interface FlatTheory {
  relations: readonly Relation[];
  clauses: readonly FlatClause[];
  sorts: readonly Sort[];
  /** Constants that must differ, and the relation, if any, that must not hold between them either. */
  objects: readonly RelationId[];
  similarity: RelationId | undefined;
}

// The solver's arrays and watch lists, with room for their growth by doubling.
const BYTES_PER_VARIABLE = 250;
const BYTES_PER_CLAUSE = 60;
const BYTES_PER_LITERAL = 10;

export function bytesToGround({ relations, clauses }: FlatTheory, size: number): number {
  let bytes = 0;
  for (const { places, isFunction } of relations) {
    bytes += size ** places * (BYTES_PER_VARIABLE + (isFunction ? (BYTES_PER_CLAUSE * size) / 2 : 0));
  }
  for (const clause of clauses) {
    bytes += size ** clause.width * (BYTES_PER_CLAUSE + BYTES_PER_LITERAL * groundLength(clause, size));
  }
  return bytes;
}

function groundLength({ literals }: FlatClause, size: number): number {
  return literals.reduce((length, { variables }) => length + (variables.includes(SOME) ? size : 1), 0);
}

/** A theory over the elements 0 … size − 1, with a propositional variable for each cell of each relation's table. */
export class Grounding {
  readonly solver: Solver;
  /** The literal of each relation's first cell. Cells follow in the order of their tuples. */
  private readonly firsts: number[] = [];

  constructor(
    private readonly theory: FlatTheory,
    readonly size: number,
    private readonly budget: Budget,
    seed: number,
  ) {
    this.solver = new Solver(budget, { seed });
  }

  *hasModel(): Task<boolean> {
    const { theory, size, solver, budget } = this;
    for (const [relation, { places }] of theory.relations.entries()) {
      for (let cell = 0; relation !== IDENTITY && cell < size ** places; cell++) {
        const variable = solver.newVariable();
        if (cell === 0) this.firsts[relation] = 2 * variable;
        if (budget.due(16)) yield;
      }
    }
    // Units go first, since the solver drops the clauses that they satisfy.
    yield* this.separateObjects();
    for (const sort of theory.sorts) yield* this.breakSymmetry(sort);
    for (const [relation, { isFunction }] of theory.relations.entries())
      if (isFunction) yield* this.addFunction(relation);
    for (const clause of theory.clauses) yield* this.addInstances(clause);
    return yield* solver.solve();
  }

  holds(relation: RelationId, cell: number): boolean {
    return this.solver.isTrue(this.literal(relation, cell));
  }

  private literal(relation: RelationId, cell: number): number {
    return this.firsts[relation] + 2 * cell;
  }

  private *separateObjects(): Task<void> {
    const { objects, similarity } = this.theory;
    for (const [element, object] of objects.entries()) {
      this.solver.addClause([this.literal(object, element)]);
      for (let other = 0; similarity !== undefined && other < element; other++) {
        this.solver.addClause([this.literal(similarity, element * this.size + other) ^ 1]);
      }
      if (this.budget.due(element)) yield;
    }
  }

  /**
   * Elements can be numbered in the order in which the constants, and then f(0,…,0), f(1,…,1), …, first take them. So
   * the ith of these is at most i, and a constant is e > 0 only if an earlier one is e − 1.
   */
  private *breakSymmetry({ constants, operation }: Sort): Task<void> {
    const { size, solver } = this;
    // Later constants are left free: their clauses would be long and seldom prune.
    for (const [position, constant] of constants.slice(0, 4 * size).entries()) {
      for (let element = 1; element < size; element++) {
        const earlier = constants.slice(element - 1, position).map((other) => this.literal(other, element - 1));
        solver.addClause([this.literal(constant, element) ^ 1, ...earlier]);
        if (this.budget.due(position)) yield;
      }
    }
    if (operation === undefined) return;
    let diagonal = 0;
    for (let place = 1; place < this.theory.relations[operation].places; place++) diagonal += size ** place;
    for (let arg = 0; arg < size; arg++) {
      for (let element = Math.max(1, constants.length) + arg + 1; element < size; element++) {
        solver.addClause([this.literal(operation, arg * diagonal + element) ^ 1]);
      }
      if (this.budget.due(size)) yield;
    }
  }

  private *addFunction(relation: RelationId): Task<void> {
    const { size, solver } = this;
    const row = new Int32Array(size);
    const pair = new Int32Array(2);
    for (let cell = 0; cell < size ** this.theory.relations[relation].places; cell += size) {
      for (let element = 0; element < size; element++) {
        row[element] = this.literal(relation, cell + element);
        for (let other = 0; other < element; other++) {
          pair[0] = row[other] ^ 1;
          pair[1] = row[element] ^ 1;
          solver.addClause(pair);
        }
        if (this.budget.due(8 * element + 1)) yield;
      }
      solver.addClause(row);
    }
  }

  private *addInstances(clause: FlatClause): Task<void> {
    const instances = new Instances(clause, this.size, this.firsts);
    for (let more = true; more;) {
      more = instances.addSome(this.solver);
      if (this.budget.due(instances.work)) yield;
    }
  }
}

/** Counts through the values of a clause's variables. A ground literal is linear in them, so each step only adds. */
class Instances {
  /** What the last call of `addSome` cost. */
  work = 0;
  private readonly elements: Int32Array;
  private readonly ground: Int32Array;
  /** For each variable, what each ground literal gains when it goes up by one. */
  private readonly strides: Int32Array[];
  private readonly identities: FlatClause["literals"];

  constructor(
    { literals, width }: FlatClause,
    private readonly size: number,
    firsts: readonly number[],
  ) {
    this.identities = literals.filter(({ relation }) => relation === IDENTITY);
    const tabled = literals.filter(({ relation }) => relation !== IDENTITY);
    this.elements = new Int32Array(width);
    this.ground = new Int32Array(groundLength({ literals: tabled, width }, size));
    this.strides = Array.from({ length: width }, () => new Int32Array(this.ground.length));
    let at = 0;
    for (const { relation, holds, variables } of tabled) {
      for (let some = variables.includes(SOME) ? size - 1 : 0; some >= 0; some--, at++) {
        this.ground[at] = firsts[relation] + (holds ? 0 : 1);
        for (let place = variables.length - 1, stride = 2; place >= 0; place--, stride *= size) {
          if (variables[place] === SOME) this.ground[at] += some * stride;
          else this.strides[variables[place]][at] += stride;
        }
      }
    }
  }

  /** False when no instance is left. */
  addSome(solver: Solver): boolean {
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

  private isTrivial(): boolean {
    for (const { holds, variables } of this.identities) {
      const [x, y] = variables;
      if (
        x === SOME || y === SOME
          ? holds || (x !== y && this.size > 1)
          : (this.elements[x] === this.elements[y]) === holds
      ) {
        return true;
      }
    }
    return false;
  }
}
