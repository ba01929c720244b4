import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import { IDENTITY, type Relation, type RelationId } from "./classical-formulas.js";
import { ClauseInstances, groundLength } from "./clause-instances.js";
import type { FlatClause, FlatSentence, FlatConjunct } from "./flatten.js";
import type { InferredSort } from "./sorts.js";
import type { CandidateModel, ViolationFinder } from "./violations.js";

/** The flat clauses of one chain, with all else that grounding needs and that does not depend on the domain's size. */
export interface FlatTheory extends FlatSentence {
  relations: readonly Relation[];
  sorts: readonly InferredSort[];
  /** The distinct objects, which must be different elements. */
  objects: readonly RelationId[];
  /** The relation "equal to a positive degree", if there is one. It must not hold between distinct objects. */
  similarity: RelationId | undefined;
  /** The most variables in a clause of each conjunct or of a definition that it needs. */
  widths: ReadonlyMap<FlatConjunct, number>;
  violations: ViolationFinder;
}

export interface GroundingSettings {
  seed: number;
  bytes: number;
  /** A conjunct with more instances than this starts out lazy. */
  eagerInstances: number;
}

/** The grounding does not fit in the memory that it was given. */
export class TooLarge extends Error {}

/** A lazy conjunct is ground in full once it has had as many violations as this share of its instances. */
const LAZY_SHARE = 1 / 50;

// The solver's arrays and watch lists, with room for their growth by doubling.
const BYTES_PER_VARIABLE = 250;
const BYTES_PER_CLAUSE = 60;
const BYTES_PER_LITERAL = 10;

/**
 * The SAT problem for one size of the domain, whose elements are 0 … size − 1. Each relation has a table with a cell
 * for each tuple of elements, and each cell is a propositional variable.
 *
 * A conjunct with few instances is eager: all of them become clauses at once. Any other is lazy: each model that the
 * solver finds is tested against it, and only the violations become clauses.
 */
export class Grounding implements CandidateModel {
  readonly solver: Solver;
  /** The literal of each relation's first cell, or −1. Cells follow in the order of their tuples. */
  private readonly firstLiterals: Int32Array;
  /** Names that have a table, but whose defining clauses have not been added yet. */
  private readonly namesToDefine: RelationId[] = [];
  private bytes = 0;

  constructor(
    private readonly theory: FlatTheory,
    readonly size: number,
    private readonly budget: Budget,
    private readonly settings: GroundingSettings,
  ) {
    this.solver = new Solver(budget, { seed: settings.seed });
    this.firstLiterals = new Int32Array(theory.relations.length).fill(-1);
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
    const lazyViolations = new Map<FlatConjunct, number>();
    for (const conjunct of theory.conjuncts) {
      if (this.instancesOf(conjunct) > settings.eagerInstances) lazyViolations.set(conjunct, 0);
      else yield* this.addClauses(conjunct.clauses);
    }
    yield* this.addClauses([]);

    while (yield* solver.solve()) {
      const found = new Map<FlatConjunct, number[][]>();
      for (const conjunct of lazyViolations.keys())
        found.set(conjunct, yield* theory.violations.of(conjunct.sentence, this));
      if (globalThis.CHECKS_INVARIANTS) {
        invariant(
          [...found.values()].flat(2).every((literal) => !solver.isTrue(literal)),
          "a violation is false in the candidate, so the solver cannot find that candidate again",
        );
      }
      if ([...found.values()].every((clauses) => clauses.length === 0)) return true;
      for (const [conjunct, clauses] of found) {
        for (const clause of clauses) {
          this.charge(BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.length);
          solver.addClause(clause);
        }
        const count = (lazyViolations.get(conjunct) as number) + clauses.length;
        lazyViolations.set(conjunct, count);
        const fits = this.bytes + 4 * BYTES_PER_VARIABLE * this.instancesOf(conjunct) < settings.bytes;
        if (!fits || count < LAZY_SHARE * this.instancesOf(conjunct)) continue;
        lazyViolations.delete(conjunct);
        yield* this.addClauses(conjunct.clauses);
      }
    }
    return false;
  }

  holds(relation: RelationId, cell: number): boolean {
    return this.solver.isTrue(this.literal(relation, cell));
  }

  literal(relation: RelationId, cell: number): number {
    return this.firstLiterals[relation] + 2 * cell;
  }

  private instancesOf(conjunct: FlatConjunct): number {
    return this.size ** (this.theory.widths.get(conjunct) as number);
  }

  private charge(bytes: number): void {
    if ((this.bytes += bytes) > this.settings.bytes) throw new TooLarge();
  }

  private *addTable(relation: RelationId): Task<void> {
    if (relation === IDENTITY || this.firstLiterals[relation] >= 0) return;
    const { places, isFunction } = this.theory.relations[relation];
    const cells = this.size ** places;
    this.charge(cells * (BYTES_PER_VARIABLE + (isFunction ? (BYTES_PER_CLAUSE * this.size) / 2 : 0)));
    this.firstLiterals[relation] = 2 * this.solver.newVariable();
    for (let cell = 1; cell < cells; cell++) {
      this.solver.newVariable();
      if (this.budget.due(16)) yield;
    }
    if (isFunction) yield* this.addFunction(relation);
    if (this.theory.definitions.has(relation)) this.namesToDefine.push(relation);
  }

  /** Adds all instances of the clauses, and of the definitions of the names in use. */
  private *addClauses(first: readonly FlatClause[]): Task<void> {
    const { size } = this;
    let clauses: readonly FlatClause[] | undefined = first;
    for (; clauses; clauses = this.theory.definitions.get(this.namesToDefine.pop() ?? IDENTITY)) {
      for (const clause of clauses) {
        this.charge(size ** clause.width * (BYTES_PER_CLAUSE + BYTES_PER_LITERAL * groundLength(clause, size)));
        for (const { relation } of clause.literals)
          if (this.firstLiterals[relation] < 0) yield* this.addTable(relation);
        const instances = new ClauseInstances(clause, size, this.firstLiterals);
        for (let more = true; more;) {
          more = instances.addBatch(this.solver);
          if (this.budget.due(instances.work + (more ? 0 : 200))) yield;
        }
      }
    }
  }

  /** The ith distinct object is the element i. */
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
   * Rules out models that differ only in how the elements of a sort are numbered. They can always be numbered in the
   * order in which the constants, and then f(0,…,0), f(1,…,1), …, first take them. Counting from 0, the ith of these
   * terms is then at most i, and a constant is the element e > 0 only if an earlier constant is e − 1. So the constants
   * a, b, c may be 0, 1, 0, but not 0, 2, 1.
   */
  private *breakSymmetry({ constants, operation }: InferredSort): Task<void> {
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

  /** Says that each tuple of arguments has exactly one result. */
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
