import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { literalIn, solveOnce, ChainEncoding, type WorldLiterals } from "./chain-encoding.js";
import { hasBit, setBit, type Sequent, type Sequents } from "./sequents.js";
import { isSubset } from "./subsumption.js";

const MAX_EXCLUDED = 4000;
const MAX_EXCLUDED_LITERALS = 4_000_000;

/** What a thread needs to apply the rules. */
export interface RgdEnvironment {
  readonly sequents: Sequents;
  readonly budget: Budget;
  readonly seed: number;
}

/** The atoms of a countermodel with one world, which is a goal sequent of rank 0, if there is one. */
export function* goalAxiom(environment: RgdEnvironment): Task<Sequent | undefined> {
  const { circuit } = environment.sequents;
  const encoding = new ChainEncoding(circuit, environment.budget, environment.seed);
  const root = yield* encoding.below(encoding.axiomParent(), [circuit.premisesHold, circuit.goalFails], []);
  return (yield* solveOnce(encoding.solver)) ? atomsIn(environment.sequents, encoding, root) : undefined;
}

/**
 * A question to the SAT core about the successors of a sequent. The clauses describe a parent world and a child below
 * it. The parent is chosen by assumptions, so one solver serves many parents and keeps what it learns.
 */
abstract class ParentQuery {
  protected readonly encoding: ChainEncoding;
  private readonly parent: WorldLiterals;
  protected child: WorldLiterals = new Int32Array(0);

  /** The axioms have one fixed parent. It is built into the clauses, so that the solver can simplify with it. */
  protected constructor(
    protected readonly environment: RgdEnvironment,
    readonly isForAxioms: boolean,
  ) {
    this.encoding = new ChainEncoding(environment.sequents.circuit, environment.budget, environment.seed);
    this.parent = isForAxioms ? this.encoding.axiomParent() : this.encoding.variableParent();
  }

  protected *encodeChild(): Task<void> {
    const { circuit, signals } = this.environment.sequents;
    this.child = yield* this.encoding.below(this.parent, [circuit.premisesHold], signals);
  }

  /** The assumptions that make the child a successor of this sequent. */
  assumptionsFor(parent: Sequent): Literal[] {
    if (this.isForAxioms) return [];
    const { sequents } = this.environment;
    const { gates, atoms, isLatch } = sequents.circuit;
    const literals: Literal[] = [];
    for (let gate = 1; gate < gates; gate++) {
      if (isLatch[gate]) literals.push(this.parent[gate] ^ Number(!sequents.latchHolds(parent, gate)));
      else if (gate <= atoms && !hasBit(parent, gate - 1)) literals.push(this.child[gate] ^ 1);
    }
    return literals;
  }
}

/** Looks for a goal sequent two steps below a stored one, which saves deriving the whole rank in between. */
export class GoalQuery extends ParentQuery {
  private root: WorldLiterals = new Int32Array(0);

  static *create(environment: RgdEnvironment, isForAxioms: boolean): Task<GoalQuery> {
    const query = new GoalQuery(environment, isForAxioms);
    const { premisesHold, goalFails } = environment.sequents.circuit;
    yield* query.encodeChild();
    query.root = yield* query.encoding.below(query.child, [premisesHold, goalFails], []);
    return query;
  }

  /** The atoms of the successor and of the goal sequent. A query for the axioms answers only once. */
  *find(parent: Sequent): Task<Sequent[] | undefined> {
    const { encoding } = this;
    if (!(yield* this.isForAxioms ? solveOnce(encoding.solver) : encoding.solver.solve(this.assumptionsFor(parent))))
      return undefined;
    return [this.child, this.root].map((world) => atomsIn(this.environment.sequents, encoding, world));
  }
}

/**
 * Lists the successors of a parent, one for each call of `find`. It admits only those that may still lead to the goal,
 * and that no sequent given to `exclude` subsumes.
 */
export class SuccessorQuery extends ParentQuery {
  private excludedLiterals = 0;
  private excluded = 0;

  static *create(environment: RgdEnvironment, isForAxioms: boolean): Task<SuccessorQuery> {
    const query = new SuccessorQuery(environment, isForAxioms);
    yield* query.encodeChild();
    yield* query.encoding.distantRoot(query.child);
    // With more atoms in Γ, the first answer is usually maximal already.
    for (let atom = 0; atom < environment.sequents.circuit.atoms; atom++)
      query.encoding.solver.pin(query.bitLiteral(atom));
    return query;
  }

  /**
   * Whether a new query would be faster. Nothing is lost: the index supplies again the exclusions that still matter.
   */
  get hasTooManyExclusions(): boolean {
    return this.excluded > MAX_EXCLUDED || this.excludedLiterals > MAX_EXCLUDED_LITERALS;
  }

  bitLiteral(bit: number): Literal {
    return literalIn(this.child, this.environment.sequents.signals[bit]);
  }

  /** Rules out all that the sequent subsumes: from now on a successor must have some bit that the sequent lacks. */
  exclude(sequent: Sequent): void {
    const missing = this.bitLiterals(sequent, false);
    this.encoding.solver.addClause(missing);
    this.excludedLiterals += missing.length;
    this.excluded++;
  }

  *find(parent: Sequent, assumptions: Literal[]): Task<Sequent | undefined> {
    const { sequents, budget } = this.environment;
    if (!(yield* this.encoding.solver.solve(assumptions))) return undefined;
    const successor = sequents.successor(parent, atomsIn(sequents, this.encoding, this.child));
    if (!successor) throw new Error("the solver chose an instance of Succ that does not apply");
    if (budget.due(sequents.circuit.gates)) yield;
    return successor;
  }

  /** Grows a successor until no other successor of the parent subsumes it. The result is also excluded. */
  *maximise(parent: Sequent, assumptions: Literal[], successor: Sequent): Task<Sequent> {
    for (;;) {
      this.exclude(successor);
      // The atoms determine a successor, so only one with more of them can be larger.
      if (!this.losesAtom(parent, successor)) return successor;
      const larger = yield* this.find(parent, assumptions.concat(this.bitLiterals(successor, true)));
      if (!larger) return successor;
      if (globalThis.CHECKS_INVARIANTS)
        invariant(isSubset(successor, 0, larger, 0, larger.length), "a grown successor subsumes the one it grew from");
      successor = larger;
    }
  }

  private losesAtom(parent: Sequent, successor: Sequent): boolean {
    for (let atom = 0; atom < this.environment.sequents.circuit.atoms; atom++) {
      if (hasBit(parent, atom) && !hasBit(successor, atom)) return true;
    }
    return false;
  }

  private bitLiterals(sequent: Sequent, value: boolean): Literal[] {
    const literals: Literal[] = [];
    for (let bit = 0; bit < this.environment.sequents.signals.length; bit++) {
      if (hasBit(sequent, bit) === value) literals.push(this.bitLiteral(bit));
    }
    return literals;
  }
}

function atomsIn({ circuit, width }: Sequents, { solver }: ChainEncoding, world: WorldLiterals): Sequent {
  const atoms = new Int32Array(width);
  for (let atom = 0; atom < circuit.atoms; atom++) if (solver.isTrue(world[atom + 1])) setBit(atoms, atom);
  return atoms;
}
