import { IntList, withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver, type SolverSettings } from "../../../../solvers/sat/solver.js";

/** What a variable says about its subject. docs/internals/closed-sets.md explains each. */
export const enum Claim {
  /** The subject is a formula, and this world forces it. */
  Parent,
  Child,
  AboveRoot,
  Root,
  /** The subject is a sequent, which covers the parent. */
  Covers,
  /** The child has at least this many worlds above it. */
  Height,
  /** The subject is a place in `marks`: at least so many worlds force that formula. */
  Reaches,
}

/**
 * Why a clause is given. The details of each are formulas, but for `Uncovered`, which names a sequent. The numbers
 * lie above those of `ProofRule`, and are written out since the bundler cannot count on from an imported one.
 */
export const enum WorldRule {
  Countermodel = 32,
  Closure,
  Choice,
  Lesson,
  Persistence,
  Succ,
  Covered,
  Uncovered,
  Height,
}

const NO_DETAILS: readonly number[] = [];

/** A SAT problem about which formulas some worlds of a countermodel force. With a log, its refutation is a certificate. */
export class WorldClauses {
  readonly solver: Solver;
  readonly log: ProofLog | undefined;
  /** By variable. */
  readonly claims = new IntList();
  readonly subjects = new IntList();
  readonly marks: { formula: Formula; height: number }[] = [];
  private readonly markPlaces = new Map<string, number>();
  /** By claim and subject: the variable plus 1, or 0. */
  private readonly variables = Array.from({ length: Claim.Reaches + 1 }, () => new Int32Array(16));

  constructor(
    readonly formulas: Formulas,
    budget: Budget,
    isLogged: boolean,
    settings: SolverSettings,
  ) {
    this.log = isLogged ? new ProofLog() : undefined;
    this.solver = new Solver(budget, { ...settings, log: this.log });
  }

  literal(claim: Claim, subject: number): Literal {
    const variables = (this.variables[claim] = withRoom(this.variables[claim], subject + 1));
    if (variables[subject] === 0) {
      variables[subject] = this.solver.newVariable() + 1;
      this.claims.push(claim);
      this.subjects.push(subject);
    }
    return 2 * (variables[subject] - 1);
  }

  reaches(formula: Formula, height: number): Literal {
    const key = `${formula} ${height}`;
    if (!this.markPlaces.has(key)) this.markPlaces.set(key, this.marks.push({ formula, height }) - 1);
    return this.literal(Claim.Reaches, this.markPlaces.get(key) as number);
  }

  add(rule: WorldRule, literals: readonly Literal[], details = NO_DETAILS): void {
    const { log } = this;
    const step = log?.add(rule, literals);
    if (log) for (const detail of details) log.detail(detail);
    this.solver.addClause(literals, literals.length, step);
  }

  /** Says that what a world forces is closed under the connective of this formula: Cl⁺, Cl⁻ and modus ponens. */
  close(world: Claim, node: Formula): void {
    const { formulas } = this;
    const whole = this.literal(world, node);
    const kind = formulas.kind(node);
    const details = this.log && [node];
    switch (kind) {
      case Kind.Atom:
        return;
      case Kind.Constant:
        // The imaginary world above the top forces even `false`.
        if (node === TRUE || world === Claim.Child || world === Claim.Root)
          this.add(WorldRule.Closure, [node === TRUE ? whole : whole ^ 1], details);
        return;
      case Kind.And:
      case Kind.Or: {
        const flip = Number(kind === Kind.Or);
        const all = [whole ^ flip];
        for (let i = 0; i < formulas.arity(node); i++) {
          const part = this.literal(world, formulas.arg(node, i)) ^ flip;
          this.add(WorldRule.Closure, [whole ^ flip ^ 1, part], details);
          all.push(part ^ 1);
        }
        return this.add(WorldRule.Closure, all, details);
      }
      case Kind.Implies: {
        const consequent = this.literal(world, formulas.arg(node, 1));
        this.add(WorldRule.Closure, [whole ^ 1, this.literal(world, formulas.arg(node, 0)) ^ 1, consequent], details);
        return this.add(WorldRule.Closure, [whole, consequent ^ 1], details);
      }
      default:
        throw unexpectedKind(kind);
    }
  }
}
