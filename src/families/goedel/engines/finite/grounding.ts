import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import { IDENTITY, type Relation, type RelationId } from "./classical-formulas.js";
import { ClauseInstances, groundLength } from "./clause-instances.js";
import type { FlatClause, Flattened, Part } from "./flatten.js";
import type { Sort } from "./sorts.js";
import type { Candidate, Violations } from "./violations.js";

/** What is ground for each size of the domain. */
export interface FlatTheory extends Flattened {
  relations: readonly Relation[];
  sorts: readonly Sort[];
  /** Constants that must differ, and the relation, if any, that must not hold between them either. */
  objects: readonly RelationId[];
  similarity: RelationId | undefined;
  /** The most variables in a clause of each part or of a definition that it needs. */
  widths: ReadonlyMap<Part, number>;
  violations: Violations;
}

export interface GroundingSettings {
  seed: number;
  bytes: number;
  /** A part with more instances than this starts out lazy. */
  eagerInstances: number;
}

/** The grounding does not fit in the memory that it was given. */
export class TooLarge extends Error {}

/** A lazy part is ground in full once its violations have cost this share of its instances. */
const LAZY_SHARE = 1 / 50;

// The solver's arrays and watch lists, with room for their growth by doubling.
const BYTES_PER_VARIABLE = 250;
const BYTES_PER_CLAUSE = 60;
const BYTES_PER_LITERAL = 10;

/** A theory over the elements 0 … size − 1, with a propositional variable for each cell of each relation's table. */
export class Grounding implements Candidate {
  readonly solver: Solver;
  /** The literal of each relation's first cell, or −1. Cells follow in the order of their tuples. */
  private readonly firsts: Int32Array;
  private readonly undefinedNames: RelationId[] = [];
  private bytes = 0;

  constructor(
    private readonly theory: FlatTheory,
    readonly size: number,
    private readonly budget: Budget,
    private readonly settings: GroundingSettings,
  ) {
    this.solver = new Solver(budget, { seed: settings.seed });
    this.firsts = new Int32Array(theory.relations.length).fill(-1);
  }

  /** Throws `TooLarge`. */
  *hasModel(): Task<boolean> {
    const { theory, solver, settings } = this;
    for (let relation = IDENTITY + 1; relation < theory.relations.length; relation++) {
      if (!theory.definitions.has(relation)) yield* this.addTable(relation);
    }
    // Units go first, since the solver drops the clauses that they satisfy.
    yield* this.separateObjects();
    for (const sort of theory.sorts) yield* this.breakSymmetry(sort);
    const violated = new Map<Part, number>();
    for (const part of theory.parts) {
      if (this.instancesOf(part) > settings.eagerInstances) violated.set(part, 0);
      else yield* this.addClauses(part.clauses);
    }
    yield* this.addClauses([]);

    while (yield* solver.solve()) {
      const found = new Map<Part, number[][]>();
      for (const part of violated.keys()) found.set(part, yield* theory.violations.of(part.sentence, this));
      if ([...found.values()].every((clauses) => clauses.length === 0)) return true;
      for (const [part, clauses] of found) {
        for (const clause of clauses) {
          this.charge(BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.length);
          solver.addClause(clause);
        }
        const count = (violated.get(part) as number) + clauses.length;
        violated.set(part, count);
        const fits = this.bytes + 4 * BYTES_PER_VARIABLE * this.instancesOf(part) < settings.bytes;
        if (!fits || count < LAZY_SHARE * this.instancesOf(part)) continue;
        violated.delete(part);
        yield* this.addClauses(part.clauses);
      }
    }
    return false;
  }

  holds(relation: RelationId, cell: number): boolean {
    return this.solver.isTrue(this.literal(relation, cell));
  }

  literal(relation: RelationId, cell: number): number {
    return this.firsts[relation] + 2 * cell;
  }

  private instancesOf(part: Part): number {
    return this.size ** (this.theory.widths.get(part) as number);
  }

  private charge(bytes: number): void {
    if ((this.bytes += bytes) > this.settings.bytes) throw new TooLarge();
  }

  private *addTable(relation: RelationId): Task<void> {
    if (relation === IDENTITY || this.firsts[relation] >= 0) return;
    const { places, isFunction } = this.theory.relations[relation];
    const cells = this.size ** places;
    this.charge(cells * (BYTES_PER_VARIABLE + (isFunction ? (BYTES_PER_CLAUSE * this.size) / 2 : 0)));
    this.firsts[relation] = 2 * this.solver.newVariable();
    for (let cell = 1; cell < cells; cell++) {
      this.solver.newVariable();
      if (this.budget.due(16)) yield;
    }
    if (isFunction) yield* this.addFunction(relation);
    if (this.theory.definitions.has(relation)) this.undefinedNames.push(relation);
  }

  /** Adds all instances of the clauses, and of the definitions of the names in use. */
  private *addClauses(first: readonly FlatClause[]): Task<void> {
    const { size } = this;
    let clauses: readonly FlatClause[] | undefined = first;
    for (; clauses; clauses = this.theory.definitions.get(this.undefinedNames.pop() ?? IDENTITY)) {
      for (const clause of clauses) {
        this.charge(size ** clause.width * (BYTES_PER_CLAUSE + BYTES_PER_LITERAL * groundLength(clause, size)));
        for (const { relation } of clause.literals) if (this.firsts[relation] < 0) yield* this.addTable(relation);
        const instances = new ClauseInstances(clause, size, this.firsts);
        for (let more = true; more;) {
          more = instances.addSome(this.solver);
          if (this.budget.due(instances.work + (more ? 0 : 200))) yield;
        }
      }
    }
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
      yield* this.addTable(constant);
      for (let element = 1; element < size; element++) {
        const earlier = constants.slice(element - 1, position).map((other) => this.literal(other, element - 1));
        solver.addClause([this.literal(constant, element) ^ 1, ...earlier]);
        if (this.budget.due(position)) yield;
      }
    }
    if (operation === undefined || this.theory.definitions.has(operation)) return;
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
}
