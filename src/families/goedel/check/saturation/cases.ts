import type { Task } from "../../../../base/task.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import { listOf, type DefinedItems } from "../first-order/defined-items.js";
import { isVariable, variablesOf, type Clause, type Literal, type Term } from "../first-order/terms.js";
import { claimOf, Unfolding } from "../first-order/unfolding.js";
import type { ClauseSet } from "./clause-set.js";
import { atomOf, holds } from "./literals.js";
import { matches } from "./unification.js";

/** Literals that are supposed to be false, for some values of their variables. */
interface Case {
  /** On atoms of the model, names among them, and order literals. */
  readonly atomic: Clause;
  /** On the true values of compound formulas. */
  readonly compound: Clause;
}

/**
 * Shows that a literal on one of the user's formulas is true in the model of the clauses. It supposes the literal
 * false, and unfolds it into cases, until the clauses rule out each. The certificate says only what to unfold next.
 */
export class CaseAnalysis {
  /** By the symbol of their atom. Where such a literal is true of a name, it is true of the formula. */
  private readonly definitions = new Map<Term["head"], Literal[]>();

  constructor(
    private readonly set: ClauseSet,
    private readonly items: DefinedItems,
  ) {}

  /** Lets cases rely on a definition. `checkDefinition` must be called for it too. */
  assumeDefinition(literal: Literal): void {
    demand(claimOf(this.set.reading, literal), "a definition is not about a compound formula");
    const { head } = atomOf(literal) as Term;
    this.definitions.set(head, [...(this.definitions.get(head) ?? []), literal]);
  }

  *check(literal: Literal, steps: unknown[]): Task<void> {
    yield* this.ruleOut([this.extended({ atomic: [], compound: [] }, [literal])], steps);
  }

  /** The first step must unfold the literal, which is then forgotten. So a definition relies only on smaller ones. */
  *checkDefinition(literal: Literal, [first, ...steps]: unknown[]): Task<void> {
    const named: Case = { atomic: [this.set.reading.terms.converse(literal)], compound: [] };
    yield* this.ruleOut(this.unfolded(named, literal, listOf(first)[1]), steps);
  }

  /** A step is `[literal, variable]`, which splits the next open case, or `[]`, which closes it. */
  private *ruleOut(cases: Case[], steps: unknown[]): Task<void> {
    const open = cases.toReversed();
    for (const step of steps) {
      const [line, variable] = listOf(step);
      const current = open.pop();
      demand(current, "there are more steps than cases");
      if (line === undefined) demand(this.set.implies(this.clauseOf(current)), "the clauses leave a case open");
      else {
        const literal = this.items.term(line, "literal");
        demand(current.compound.includes(literal), "a step unfolds a literal that its case lacks");
        for (const next of this.unfolded(current, literal, variable).reverse()) open.push(next);
      }
      if (this.set.budget.due(50 * (current.atomic.length + current.compound.length))) yield;
    }
    demand(open.length === 0, "the steps end before the cases do");
  }

  /** If the literal is false, then so is one of its clauses: for every witness, and for some value of the variable. */
  private unfolded(current: Case, literal: Literal, variableLine: unknown): Case[] {
    const { reading } = this.set;
    const variables: Term[] = [];
    const { clauses } = new Unfolding(reading, literal, (sort) => (variables[0] = this.items.term(variableLine, sort)));
    let kept = current;
    for (const v of variables) {
      // The variable takes a new value, so what was supposed of the old one is lost. But in `v < (A -> B)` it may be
      // the threshold itself. The new value is then no greater, and every `s < v` stays false.
      const isFreeOf = (term: Term): boolean => !variablesOf(term).includes(v);
      const [low, high] = literal.args;
      const sinks = low === v && isFreeOf(high) && clauses[0].includes(reading.terms.less(v, v));
      demand(isVariable(v) && (sinks || isFreeOf(literal)), "a step needs a variable that its literal lacks");
      const stays = (other: Literal): boolean =>
        isFreeOf(other) || (sinks && other.args[1] === v && isFreeOf(other.args[0]));
      kept = { atomic: current.atomic.filter(stays), compound: current.compound.filter(stays) };
    }
    return clauses.map((clause) => this.extended(kept, clause));
  }

  private extended({ atomic, compound }: Case, literals: Clause): Case {
    const isCompound = (literal: Literal): boolean => claimOf(this.set.reading, literal) !== undefined;
    return {
      atomic: [...atomic, ...literals.filter((literal) => !isCompound(literal))],
      compound: [...compound, ...literals.filter(isCompound)],
    };
  }

  /** The literals of a case that are false in the model of the clauses. */
  private clauseOf({ atomic, compound }: Case): Clause {
    const isDefined = (literal: Literal): boolean =>
      (this.definitions.get((atomOf(literal) as Term).head) ?? []).some(
        (pattern) => holds(pattern) === holds(literal) && matches(pattern, literal).length > 0,
      );
    return [...new Set([...atomic, ...compound.filter(isDefined)])];
  }
}
