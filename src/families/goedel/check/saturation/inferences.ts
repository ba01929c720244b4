import { demand } from "../../../../kernel/certificate/rejection.js";
import { EQUAL, isVariable, variablesOf, type Clause, type Term, type Terms } from "../first-order/terms.js";
import type { ClauseSet, KeptClause, Producer } from "./clause-set.js";
import { atomOf, holds, isEquation, orientationsOf, without } from "./literals.js";
import { instancesOf, mirrorsVariable, replacing, subtermsOf, unify, type Substitution } from "./unification.js";

/** Hyperresolution recurses on the selected atoms. */
const MAX_SELECTED = 500;

/** A premise of an inference, and the position of the literal that must be maximal in it, unless it is selected. */
interface Premise {
  readonly literals: Clause;
  readonly maximal?: number;
}

/**
 * Demands that each inference with one clause as its main premise is redundant. An instance of that clause then cannot
 * be the least false one. docs/internals/saturation-certificates.md has the rules and the argument.
 */
export class Inferences {
  private readonly terms: Terms;
  private readonly literals: Clause;

  constructor(
    private readonly set: ClauseSet,
    private readonly main: KeptClause,
  ) {
    this.terms = set.reading.terms;
    this.literals = main.literals;
  }

  check(): void {
    const { literals, selected } = this.main;
    demand(selected.length <= MAX_SELECTED, `a clause selects more than ${MAX_SELECTED} literals`);
    if (this.set.equations.length > 0) this.checkThresholds();
    const eligible = selected.length > 0 ? selected : [...literals.keys()];
    for (const position of eligible) {
      const literal = literals[position];
      const atom = atomOf(literal);
      const premise: Premise = { literals, maximal: selected.length > 0 ? undefined : position };
      if (!atom || !this.isEligible(premise)) continue;
      this.superposeInto(position, premise);
      if (isEquation(literal) && holds(literal)) this.factorEquation(position, premise);
      else if (isEquation(literal)) this.resolveEquation(position, premise);
      else if (holds(literal)) this.factor(position, premise);
      else if (selected.length === 0) this.chain(literals, [atom], [premise]);
      else if (position === selected[0])
        this.chain(
          literals,
          selected.map((each) => literals[each].args[0]),
          [premise],
        );
    }
  }

  /** Thresholds are ordered as terms, so the order and the equations must not depend on each other. */
  private checkThresholds(): void {
    const { literals, set } = this;
    const orderLiterals = literals.filter((literal) => !atomOf(literal));
    const inside = subtermsOf(orderLiterals);
    if (orderLiterals.length < literals.length) {
      const isFixed = (term: Term): boolean => !isVariable(term) && term.head.sort !== "individual";
      const hasPredicate = literals.some((literal) => atomOf(literal) && !isEquation(literal));
      demand(hasPredicate || inside.every(isFixed), "an equation depends on thresholds with variables or individuals");
      return;
    }
    for (const u of inside.filter((term) => term.head.sort === "individual" && !isVariable(term))) {
      for (const producer of set.equations) {
        for (const [l, r] of orientationsOf(this.renamed(producer, 1).literals[producer.position])) {
          const mayRewrite = !set.ordering.isGreater(r, l) && (mirrorsVariable(u) || this.unify(u, l));
          demand(!mayRewrite, `the equation of line ${producer.clause.line} may rewrite one of its thresholds`);
        }
      }
    }
  }

  /**
   * From `D ∨ ⋁ A < tⱼ` and `C ∨ ⋁ sᵢ < A'` infer `(C ∨ D ∨ ⋁ sᵢ < tⱼ)σ`, with σ unifying A and A'. A is the first of
   * `atoms`. If the conclusion is not redundant, each inference from it on the next atom must be.
   */
  private chain(clause: Clause, [atom, ...later]: Term[], premises: Premise[]): void {
    const { terms, set } = this;
    for (const producer of set.producers) {
      if (producer.clause.literals[producer.position].args[1].head !== atom.head) continue;
      const side = this.renamed(producer, premises.length);
      const produced = side.literals[producer.position].args[1];
      const unifier = this.unify(atom, produced);
      const instances = unifier && this.eligibleInstances([...premises, side], unifier);
      if (!instances) continue;
      const highs = clause.filter(({ args }) => args[0] === atom).map(({ args }) => args[1]);
      const joined = side.literals.flatMap((literal) =>
        literal.args[1] === produced ? highs.map((high) => terms.less(literal.args[0], high)) : [literal],
      );
      const conclusion = instancesOf(terms, [...clause.filter(({ args }) => args[0] !== atom), ...joined], unifier);
      if (set.makesRedundant(conclusion, instances[0].literals)) continue;
      const left = instancesOf(
        terms,
        later.filter((other) => other !== atom),
        unifier,
      );
      demand(left.length > 0, `its chaining with line ${producer.clause.line} is not redundant`);
      this.chain(conclusion, left, instances);
    }
  }

  /** From `C ∨ s < A ∨ t < A'` infer `(C ∨ s < A ∨ t < s)σ` and `(C ∨ t < A' ∨ s < t)σ`, with σ unifying A and A'. */
  private factor(position: number, premise: Premise): void {
    const { terms, literals } = this;
    const [s, atom] = literals[position].args;
    literals.forEach(({ args: [t, other] }, j) => {
      const unifier = other !== atom && other.head === atom.head ? this.unify(atom, other) : undefined;
      if (!unifier) return;
      this.conclude("factor", [...without(literals, j), terms.less(t, s)], [premise], unifier);
      this.conclude("factor", [...without(literals, position), terms.less(s, t)], [premise], unifier);
    });
  }

  /** From `C ∨ s ≠ t` infer Cσ, with σ unifying s and t. */
  private resolveEquation(position: number, premise: Premise): void {
    const [[s, t]] = orientationsOf(this.literals[position]);
    const unifier = this.unify(s, t);
    if (unifier) this.conclude("equality resolvent", without(this.literals, position), [premise], unifier);
  }

  /** From `C ∨ s = t ∨ s' = t'` infer `(C ∨ t ≠ t' ∨ s' = t')σ`, with σ unifying s and s', unless sσ ≤ tσ. */
  private factorEquation(position: number, premise: Premise): void {
    const { terms } = this;
    const rest = without(this.literals, position);
    for (const [s, t] of orientationsOf(this.literals[position])) {
      for (const [left, right] of rest.filter(holds).flatMap(orientationsOf)) {
        const unifier = this.unify(s, left);
        if (!unifier || !this.mayBeGreater(s, t, unifier)) continue;
        const differs = terms.less(terms.apply(EQUAL, [t, right]), this.set.reading.root);
        this.conclude("equality factor", [...rest, differs], [premise], unifier);
      }
    }
  }

  /**
   * From `C ∨ l = r` and `D[u]` infer `(C ∨ D[r])σ`, with σ unifying l and u, unless lσ ≤ rσ. u is no variable. It lies
   * in the eligible atom, on the greater side if that is an equation, and is replaced throughout D.
   */
  private superposeInto(position: number, premise: Premise): void {
    const { terms, literals } = this;
    const literal = literals[position];
    for (const producer of this.set.equations) {
      const side = this.renamed(producer, 1);
      const rest = without(side.literals, producer.position);
      for (const [whole, opposite] of isEquation(literal) ? orientationsOf(literal) : [[atomOf(literal) as Term]]) {
        for (const u of subtermsOf([whole]).filter((term) => term.head.sort === "individual" && !isVariable(term))) {
          for (const [l, r] of orientationsOf(side.literals[producer.position])) {
            const unifier = this.unify(u, l);
            if (!unifier || !this.mayBeGreater(l, r, unifier)) continue;
            if (opposite && !this.mayBeGreater(whole, opposite, unifier)) continue;
            const conclusion = [...replacing(terms, literals, u, r), ...rest];
            this.conclude(`superposition from line ${producer.clause.line}`, conclusion, [premise, side], unifier);
          }
        }
      }
    }
  }

  private conclude(what: string, conclusion: Clause, premises: Premise[], unifier: Substitution): void {
    const instances = this.eligibleInstances(premises, unifier);
    const isNeedless =
      !instances || this.set.makesRedundant(instancesOf(this.terms, conclusion, unifier), instances[0].literals);
    demand(isNeedless, `its ${what} is not redundant`);
  }

  /** The instances of the premises, unless the unifier puts another literal above one that must be maximal. */
  private eligibleInstances(premises: Premise[], unifier: Substitution): Premise[] | undefined {
    const instances = premises.map(({ literals, maximal }) => ({
      literals: instancesOf(this.terms, literals, unifier),
      maximal,
    }));
    return instances.every((instance) => this.isEligible(instance)) ? instances : undefined;
  }

  private isEligible({ literals, maximal }: Premise): boolean {
    return maximal === undefined || this.set.ordering.mayBeMaximal(literals, maximal);
  }

  private mayBeGreater(s: Term, t: Term, unifier: Substitution): boolean {
    const [left, right] = instancesOf(this.terms, [s, t], unifier);
    return left !== right && !this.set.ordering.isGreater(right, left);
  }

  private unify(s: Term, t: Term): Substitution | undefined {
    this.set.budget.poll(50);
    return unify(this.terms, s, t);
  }

  /** The producer's clause as the n-th side premise, with variables that no other premise has. */
  private renamed({ clause: { literals }, position }: Producer, n: number): Premise {
    const { terms } = this;
    const variables = [...new Set(literals.flatMap(variablesOf))];
    const fresh = variables.map((x, i): [Term, Term] => [x, terms.variable(`${n}/${i}`, x.head.sort)]);
    return { literals: instancesOf(terms, literals, new Map(fresh)), maximal: position };
  }
}
