import type { Budget } from "../../../../base/budget.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { Reading } from "../first-order/reading.js";
import { EQUAL, isAtom, isThreshold, isVariable, type Clause, type Term } from "../first-order/terms.js";
import { FalseClause } from "./false-clause.js";
import { atomOf, holds, isEquation, orientationsOf } from "./literals.js";
import type { Ordering } from "./ordering.js";
import { instancesOf, matches, mirrorsVariable, replacing, subtermsOf } from "./unification.js";

/** Subsumption recurses on a clause's literals. */
const MAX_LITERALS = 1000;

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
      if (!atom) continue;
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
    literals.forEach((literal, position) => {
      if (selected.length === 0 && holds(literal) && this.ordering.mayBeMaximal(literals, position))
        (isEquation(literal) ? this.equations : this.producers).push({ clause, position });
    });
  }

  /** Thresholds are ordered before individuals are identified, so they must not depend on any that might be. */
  isOrderable(term: Term): boolean {
    const dependsOnIndividual = ({ head }: Term): boolean =>
      head.sort === "threshold" && head.argumentSorts.includes("individual");
    return this.equations.length === 0 || !subtermsOf([term]).some(dependsOnIndividual);
  }

  /** Whether the conclusion of an inference follows from instances of the set that are smaller than its main premise. */
  makesRedundant(conclusion: Clause, premise: Clause): boolean {
    return this.reaches(conclusion, (clause) => this.rewritten(clause, [...clause, ...premise]));
  }

  /** Whether the clause is true in the model, where the whole set is. */
  implies(goal: Clause): boolean {
    return this.reaches(goal, (clause) => this.solved(clause) ?? this.rewritten(clause));
  }

  /** Simplifies the clause step by step, until it is a tautology or subsumed. */
  private reaches(start: Clause, simplified: (clause: Clause) => Clause | undefined): boolean {
    for (let clause: Clause | undefined = start; clause; clause = this.atRoot(clause) ?? simplified(clause)) {
      const assumed = new FalseClause(this.reading, clause, this.budget);
      if (assumed.isImpossible() || this.clauses.some(({ literals }) => assumed.isSubsumedBy(literals))) return true;
    }
    return false;
  }

  /** Where no threshold is above the root, `C[W] ∨ W < root` can be false only as `C[root]`. */
  private atRoot(clause: Clause): Clause | undefined {
    const { terms, root, rooted } = this.reading;
    const literal = rooted ? clause.find(({ args }) => isVariable(args[0]) && args[1] === root) : undefined;
    return literal && replacing(terms, clause, literal.args[0], root);
  }

  /** `C[x] ∨ x ≠ t` follows from `C[t]`, which may be the greater clause. */
  private solved(clause: Clause): Clause | undefined {
    const sides = clause.filter((literal) => !holds(literal)).flatMap(orientationsOf);
    const solution = sides.find(([x, t]) => isVariable(x) && !subtermsOf([t]).includes(x));
    return solution && replacing(this.reading.terms, clause, ...solution);
  }

  /** One step to a smaller clause, by an instance of a unit equation that one of the literals `above` exceeds. */
  private rewritten(clause: Clause, above?: Clause): Clause | undefined {
    const { ordering, reading } = this;
    const { terms } = reading;
    const units = this.equations.filter(({ clause: { literals } }) => literals.length === 1);
    for (const term of units.length > 0 ? subtermsOf(clause).reverse() : []) {
      this.budget.poll(10 * units.length);
      for (const [unit] of units.map(({ clause: { literals } }) => literals)) {
        for (const [left, right] of orientationsOf(unit)) {
          for (const substitution of matches(left, term)) {
            const [instance, image] = instancesOf(terms, [unit, right], substitution);
            if (ordering.isGreater(term, image) && (above?.some((other) => ordering.exceeds(other, instance)) ?? true))
              return replacing(terms, clause, term, image);
          }
        }
      }
    }
    return undefined;
  }
}
