import { withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { ONE, ZERO, type Rational } from "../../../../formula/rational.js";
import { ProofLog, ProofRule } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import { isGroundLeaf } from "./valuation.js";

/** 2 · F says that the formula F is true, and 2 · F + 1 that it is false. */
type SignedFormula = number;

/** How many levels of nested disjunctions go into one clause. More could repeat shared subformulas without bound. */
const INLINED_LEVELS = 2;
/** The log's note on a clause that defines a subformula's literal. Other clauses carry the number of their `give`. */
const DEFINITION = -1;

/** A ground solver for two truth values. It needs no order theory, and tells which formulas a contradiction rests on. */
export class BooleanSolver {
  private readonly log = new ProofLog();
  private readonly solver: Solver;
  /** By formula: its positive literal plus one. */
  private literals = new Int32Array(16);
  private readonly defined = new Set<SignedFormula>();
  /** Triples of a signed formula, the literal that implies it or −1, and the number that its clauses are logged with. */
  private readonly pending: number[] = [];
  private given = 0;

  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
    seed: number,
  ) {
    this.solver = new Solver(budget, { seed, log: this.log });
    this.addClause([this.literalOf(2 * TRUE)], DEFINITION);
    this.addClause([this.literalOf(2 * FALSE + 1)], DEFINITION);
  }

  give(formula: Formula): void {
    this.pending.push(2 * formula, -1, this.given++);
  }

  *solve(): Task<boolean> {
    const { pending } = this;
    for (let at = 0; at < pending.length; at += 3) {
      this.encode(pending[at], pending[at + 1], pending[at + 2]);
      if (this.budget.due(32)) yield;
    }
    pending.length = 0;
    return yield* this.solver.solve();
  }

  valueOf(leaf: Formula): Rational {
    return this.literals[leaf] > 0 && this.solver.isTrue(this.literals[leaf] - 1) ? ONE : ZERO;
  }

  /** After `solve` has failed: the calls of `give` that the contradiction rests on, by their ascending numbers. */
  core(): number[] {
    const { log } = this;
    const used = new Set<number>();
    log.needed(this.solver.database.lastStep).forEach((isNeeded, step) => {
      if (isNeeded && log.rule(step) === ProofRule.Given) used.add(log.items[log.detailsStart(step)]);
    });
    used.delete(DEFINITION);
    return [...used].sort((a, b) => a - b);
  }

  private encode(signed: SignedFormula, guard: number, origin: number): void {
    const conjuncts = this.partsOf(signed, true) ?? [signed];
    for (const conjunct of conjuncts) {
      let disjuncts = [conjunct];
      for (let level = conjunct === signed ? 0 : 1; level < INLINED_LEVELS; level++) {
        disjuncts = disjuncts.flatMap((part) => this.partsOf(part, false) ?? part);
      }
      const clause = disjuncts.map((part) => this.literalOf(part));
      if (guard >= 0) clause.push(guard ^ 1);
      this.addClause(clause, origin);
    }
  }

  /**
   * The members of a signed formula if it is a conjunction (`ofConjunction`), or if it is a disjunction (otherwise).
   * With two values, `A -> B` and `A <= B` are "not A, or B", and `A < B` is "not A, and B". `delta` and `inv` count as
   * either, with one member.
   */
  private partsOf(signed: SignedFormula, ofConjunction: boolean): SignedFormula[] | undefined {
    const { formulas } = this;
    const node = signed >> 1;
    const sign = signed & 1;
    const kind = formulas.kind(node);
    if (isGroundLeaf(kind)) return undefined;
    const parts = formulas.args(node).map((arg) => 2 * arg + sign);
    switch (kind) {
      case Kind.Delta:
        return parts;
      case Kind.Inv:
        return [parts[0] ^ 1];
      case Kind.Implies:
      case Kind.AtMost:
      case Kind.Less:
        parts[0] ^= 1;
        break;
      case Kind.And:
      case Kind.Or:
        break;
      default:
        throw unexpectedKind(kind);
    }
    const isConjunction = (kind === Kind.And || kind === Kind.Less) !== (sign === 1);
    return isConjunction === ofConjunction ? parts : undefined;
  }

  private literalOf(given: SignedFormula): number {
    const { formulas } = this;
    let signed = given;
    while (formulas.kind(signed >> 1) === Kind.Implies && formulas.arg(signed >> 1, 1) === FALSE) {
      signed = 2 * formulas.arg(signed >> 1, 0) + 1 - (signed & 1);
    }
    const node = signed >> 1;
    this.literals = withRoom(this.literals, node + 1);
    const literal = ((this.literals[node] ||= 2 * this.solver.newVariable() + 1) - 1) ^ (signed & 1);
    if (!isGroundLeaf(formulas.kind(node)) && !this.defined.has(signed)) {
      this.defined.add(signed);
      this.pending.push(signed, literal, DEFINITION);
      this.solver.prefer(literal ^ 1);
    }
    return literal;
  }

  private addClause(literals: number[], origin: number): void {
    const step = this.log.add(ProofRule.Given, literals);
    this.log.detail(origin);
    this.budget.poll(4 * literals.length);
    this.solver.addClause(literals, literals.length, step);
  }
}
