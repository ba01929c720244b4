import type { Budget } from "../../../../base/budget.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { Reading } from "../first-order/reading.js";
import {
  EQUAL,
  isAtom,
  isThreshold,
  isVariable,
  variablesOf,
  type Clause,
  type Literal,
  type Term,
} from "../first-order/terms.js";
import { FalseClause } from "./false-clause.js";
import { atomOf, holds, isEquation, orientationsOf } from "./literals.js";
import type { Ordering } from "./ordering.js";
import { instancesOf, matches, mirrorsVariable, replacing, subtermsOf } from "./unification.js";

/** Finding a clause's maximal literals compares every two. */
const MAX_LITERALS = 1000;
/** The first way to simplify a clause nearly always succeeds. Giving up can only reject a certificate. */
const MAX_DEAD_ENDS = 200;

export interface KeptClause {
  /** Its line in the certificate. */
  readonly line: number;
  readonly literals: Clause;
  /** The positions of the selected literals. */
  readonly selected: readonly number[];
}

/** A literal `w < A` that can make A hold: it may be maximal, and its clause selects nothing. */
export interface Producer {
  readonly clause: KeptClause;
  readonly position: number;
}

/** The clauses that a certificate claims to be saturated, and what follows from them. */
export class ClauseSet {
  readonly clauses: KeptClause[] = [];
  /** Those of equations. Without any, each term is an individual of its own. */
  readonly equations: Producer[] = [];
  /** Those of other atoms. */
  readonly producers: Producer[] = [];
  private readonly units: Literal[] = [];

  constructor(
    readonly reading: Reading,
    readonly ordering: Ordering,
    readonly budget: Budget,
  ) {}

  add(clause: KeptClause): void {
    const { literals, selected } = clause;
    demand(literals.length <= MAX_LITERALS, `a clause has more than ${MAX_LITERALS} literals`);
    for (const literal of literals) {
      const atom = atomOf(literal);
      if (!atom) {
        demand(!literal.args.some((side) => this.tiesWithLevel(side)), "a constant lies on a level");
        continue;
      }
      const w = literal.args[holds(literal) ? 0 : 1];
      demand(isThreshold(w), "an atom is compared with something other than a threshold");
      demand(atom.head !== EQUAL || w === this.reading.root, "an equation is not read at the root");
      demand(!mirrorsVariable(atom), "an atom holds the mirror of a variable");
    }
    const chosen = selected.map((position) => literals[position]);
    demand(
      chosen.every((literal) => isAtom(literal.args[0])),
      "only a failing atom can be selected",
    );
    demand(chosen.length <= 1 || !chosen.some(isEquation), "an equation can only be selected alone");
    this.clauses.push(clause);
    if (literals.length === 1 && holds(literals[0]) && isEquation(literals[0])) this.units.push(literals[0]);
    literals.forEach((literal, position) => {
      if (selected.length === 0 && holds(literal) && this.ordering.mayBeMaximal(literals, position))
        (isEquation(literal) ? this.equations : this.producers).push({ clause, position });
    });
  }

  /** Whether the conclusion of an inference follows from instances of the set that are smaller than its main premise. */
  makesRedundant(conclusion: Clause, premise: Clause): boolean {
    return this.reaches(conclusion, premise);
  }

  /** Whether the clause is true in the model, where the whole set is. */
  implies(clause: Clause): boolean {
    return this.reaches(clause, undefined) || this.isTrueOfSoleIndividual(clause);
  }

  /** `X = Y` rewrites nothing, though it subsumes the equations that did. It says that all individuals are one. */
  private isTrueOfSoleIndividual(clause: Clause): boolean {
    if (!this.units.flatMap(orientationsOf).some(([x, y]) => x !== y && isVariable(x) && isVariable(y))) return false;
    const { terms } = this.reading;
    const sole = terms.variable(0, "individual");
    const collapsed = (literals: Clause): Clause => {
      const individuals = subtermsOf(literals).filter(({ head }) => head.sort === "individual");
      return instancesOf(terms, literals, new Map(individuals.map((term) => [term, sole])));
    };
    const assumed = new FalseClause(this.reading, collapsed(clause), this.budget);
    return assumed.isImpossible() || this.clauses.some(({ literals }) => assumed.isSubsumedBy(collapsed(literals)));
  }

  /** A level's place is a number, but the model needs every threshold to differ from every constant. */
  private tiesWithLevel({ head: { kind, value } }: Term): boolean {
    return (
      kind === "constant" &&
      this.reading.levels.some(({ head }) => compare(head.value as Rational, value as Rational) === 0)
    );
  }

  /** Simplifies the clause, depth first, until it is a tautology or subsumed. */
  private reaches(start: Clause, premise: Clause | undefined): boolean {
    const seen = new Set<string>();
    const path: Iterator<Clause>[] = [[start].values()];
    for (let deadEnds = 0; path.length > 0 && deadEnds < MAX_DEAD_ENDS;) {
      const { value: clause, done } = path[path.length - 1].next();
      if (done) {
        path.pop();
        deadEnds++;
      } else if (seen.size < seen.add(clause.map(({ id }) => id).join()).size) {
        const assumed = new FalseClause(this.reading, clause, this.budget);
        if (assumed.isImpossible() || this.clauses.some(({ literals }) => assumed.isSubsumedBy(literals))) return true;
        path.push(this.simplifications(clause, premise));
      }
    }
    return false;
  }

  /** Clauses that are false if this one is. Given a premise, they rest on nothing as great as it, and are no greater. */
  private *simplifications(clause: Clause, premise: Clause | undefined): Generator<Clause> {
    const { terms, root, rooted } = this.reading;
    for (const literal of clause) {
      // Where no threshold is above the root, `C[W] ∨ W < root` can be false only as `C[root]`.
      const [low, high] = literal.args;
      if (rooted && isVariable(low) && high === root) yield replacing(terms, clause, low, root);
      // `C[x] ∨ x ≠ t` follows from `C[t]`, which may be the greater clause.
      for (const [x, t] of premise || holds(literal) ? [] : orientationsOf(literal))
        if (isVariable(x) && !subtermsOf([t]).includes(x)) yield replacing(terms, clause, x, t);
    }
    for (const [term, image] of this.rewrites(clause, premise && [...clause, ...premise])) {
      const rewritten = replacing(terms, clause, term, image);
      yield rewritten;
      // A saturation may have had to leave the side of an equation as it was.
      for (let i = 0; i < clause.length; i++) yield clause.with(i, rewritten[i]);
    }
    if (!premise) for (const [term, image] of this.looseRewrites(clause)) yield replacing(terms, clause, term, image);
  }

  /**
   * Subterms with equals that are no greater, by a unit such as `f(X) = f(Y)`. Its left side does not fix its right, but
   * it may have subsumed `f(X) = f(a)` after that rewrote the input. So the set's ground terms are tried for the right.
   */
  private *looseRewrites(clause: Clause): Generator<[term: Term, image: Term]> {
    for (const [left, right] of this.units.flatMap(orientationsOf)) {
      if (variablesOf(right).every((x) => variablesOf(left).includes(x))) continue;
      const all = subtermsOf(this.clauses.flatMap(({ literals }) => literals));
      const images = all.filter((term) => matches(right, term).length > 0 && variablesOf(term).length === 0);
      this.budget.poll(10 * all.length);
      for (const term of subtermsOf(clause)) {
        this.budget.poll(10 * images.length);
        for (const substitution of matches(left, term)) {
          for (const image of images)
            if (matches(right, image, substitution).length > 0 && !this.ordering.isGreater(image, term))
              yield [term, image];
        }
      }
    }
  }

  /** Subterms with smaller equals, by an instance of a unit equation that one of the literals `above` exceeds. */
  private *rewrites(clause: Clause, above: Clause | undefined): Generator<[term: Term, image: Term]> {
    const { ordering, reading, units } = this;
    for (const term of units.length > 0 ? subtermsOf(clause).reverse() : []) {
      this.budget.poll(10 * units.length);
      for (const unit of units) {
        for (const [left, right] of orientationsOf(unit)) {
          for (const substitution of matches(left, term)) {
            const [instance, image] = instancesOf(reading.terms, [unit, right], substitution);
            if (ordering.isGreater(term, image) && (above?.some((other) => ordering.exceeds(other, instance)) ?? true))
              yield [term, image];
          }
        }
      }
    }
  }
}
