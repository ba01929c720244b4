import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { hasBit, setBit, type Sequent, type Sequents } from "./sequents.js";
import { literalIn, Worlds, type World } from "./chain-encoding.js";

const MAX_EXCLUDED = 4000;
const MAX_EXCLUDED_LITERALS = 4_000_000;

/** What a thread needs to apply the rules. */
export interface Setting {
  readonly sequents: Sequents;
  readonly budget: Budget;
  readonly seed: number;
}

/** The atoms of a goal sequent of rank 0, if there is one. */
export function* goalAxiom(setting: Setting): Task<Sequent | undefined> {
  const { circuit } = setting.sequents;
  const worlds = new Worlds(circuit, setting.budget, setting.seed);
  const root = yield* worlds.below(worlds.sky(), [circuit.invariant, circuit.target], []);
  return (yield* worlds.solveOnce()) ? atomsIn(setting.sequents, worlds, root) : undefined;
}

/** A question about the successors of a sequent. One solver answers it for many parents, which are assumptions. */
abstract class Query {
  protected readonly worlds: Worlds;
  private readonly parent: World;
  protected child: World = new Int32Array(0);

  /** A query for the axioms has only the sky as its parent, so it learns facts that need no assumptions. */
  protected constructor(
    protected readonly setting: Setting,
    readonly isForAxioms: boolean,
  ) {
    this.worlds = new Worlds(setting.sequents.circuit, setting.budget, setting.seed);
    this.parent = isForAxioms ? this.worlds.sky() : this.worlds.unknown();
  }

  protected *encodeChild(): Task<void> {
    const { circuit, signals } = this.setting.sequents;
    this.child = yield* this.worlds.below(this.parent, [circuit.invariant], signals);
  }

  /** The assumptions that make the child a successor of this sequent. */
  assumptionsFor(parent: Sequent): Literal[] {
    if (this.isForAxioms) return [];
    const { sequents } = this.setting;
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
export class GoalQuery extends Query {
  private root: World = new Int32Array(0);

  static *create(setting: Setting, isForAxioms: boolean): Task<GoalQuery> {
    const query = new GoalQuery(setting, isForAxioms);
    const { invariant, target } = setting.sequents.circuit;
    yield* query.encodeChild();
    query.root = yield* query.worlds.below(query.child, [invariant, target], []);
    return query;
  }

  /** The atoms of the successor and of the goal sequent. A query for the axioms answers only once. */
  *find(parent: Sequent): Task<Sequent[] | undefined> {
    const { worlds } = this;
    if (!(yield* this.isForAxioms ? worlds.solveOnce() : worlds.solver.solve(this.assumptionsFor(parent))))
      return undefined;
    return [this.child, this.root].map((world) => atomsIn(this.setting.sequents, worlds, world));
  }
}

/** Finds successors that may still lead to the goal, and that no excluded sequent subsumes. */
export class SuccessorQuery extends Query {
  private excludedLiterals = 0;
  private excluded = 0;

  static *create(setting: Setting, isForAxioms: boolean): Task<SuccessorQuery> {
    const query = new SuccessorQuery(setting, isForAxioms);
    yield* query.encodeChild();
    yield* query.worlds.distantRoot(query.child);
    // With more atoms in Γ, the first answer is usually maximal already.
    for (let atom = 0; atom < setting.sequents.circuit.atoms; atom++) query.worlds.solver.pin(query.bitLiteral(atom));
    return query;
  }

  /** Whether a new query would do better. The index finds the few exclusions that still matter again. */
  get isCluttered(): boolean {
    return this.excluded > MAX_EXCLUDED || this.excludedLiterals > MAX_EXCLUDED_LITERALS;
  }

  bitLiteral(bit: number): Literal {
    return literalIn(this.child, this.setting.sequents.signals[bit]);
  }

  exclude(sequent: Sequent): void {
    const missing = this.bitLiterals(sequent, false);
    this.worlds.solver.addClause(missing);
    this.excludedLiterals += missing.length;
    this.excluded++;
  }

  *find(parent: Sequent, assumptions: Literal[]): Task<Sequent | undefined> {
    const { sequents, budget } = this.setting;
    if (!(yield* this.worlds.solver.solve(assumptions))) return undefined;
    const successor = sequents.successor(parent, atomsIn(sequents, this.worlds, this.child));
    if (!successor) throw new Error("the solver chose an instance of Succ that does not apply");
    if (budget.due(sequents.circuit.gates)) yield;
    return successor;
  }

  /** A successor that subsumes this one and is subsumed by no other. Afterwards it is excluded. */
  *maximise(parent: Sequent, assumptions: Literal[], successor: Sequent): Task<Sequent> {
    for (;;) {
      this.exclude(successor);
      // The atoms determine a successor, so only one with more of them can be larger.
      if (!this.losesAtom(parent, successor)) return successor;
      const larger = yield* this.find(parent, assumptions.concat(this.bitLiterals(successor, true)));
      if (!larger) return successor;
      successor = larger;
    }
  }

  private losesAtom(parent: Sequent, successor: Sequent): boolean {
    for (let atom = 0; atom < this.setting.sequents.circuit.atoms; atom++) {
      if (hasBit(parent, atom) && !hasBit(successor, atom)) return true;
    }
    return false;
  }

  private bitLiterals(sequent: Sequent, value: boolean): Literal[] {
    const literals: Literal[] = [];
    for (let bit = 0; bit < this.setting.sequents.signals.length; bit++) {
      if (hasBit(sequent, bit) === value) literals.push(this.bitLiteral(bit));
    }
    return literals;
  }
}

function atomsIn({ circuit, width }: Sequents, { solver }: Worlds, world: World): Sequent {
  const atoms = new Int32Array(width);
  for (let atom = 0; atom < circuit.atoms; atom++) if (solver.isTrue(world[atom + 1])) setBit(atoms, atom);
  return atoms;
}
