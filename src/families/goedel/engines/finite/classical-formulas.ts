import type { Budget } from "../../../../base/budget.js";
import { FALSE, Formulas, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { OpenFormulas } from "../open-formulas.js";

export type QuantifierKind = Kind.Forall | Kind.Exists;

/** An index into `ClassicalFormulas.relations`. */
export type RelationId = number;

/** A predicate or function. A function is kept as its graph: f(x) = y is a relation with the two places x and y. */
export interface Relation {
  places: number;
  isFunction: boolean;
}

/** True equality of elements. It has no table. */
export const IDENTITY: RelationId = 0;

/**
 * A store of two-valued formulas in negation normal form, into which a problem is translated. The label of an atom or
 * function term is a `RelationId` and not a symbol, and `Kind.Inv` stands for the negation of an atom.
 */
export class ClassicalFormulas extends OpenFormulas {
  readonly relations: Relation[] = [{ places: 2, isFunction: false }];

  constructor(budget: Budget) {
    super(new Formulas(), budget);
  }

  newPredicate(arity: number): RelationId {
    return this.relations.push({ places: arity, isFunction: false }) - 1;
  }

  newFunction(arity: number): RelationId {
    return this.relations.push({ places: arity + 1, isFunction: true }) - 1;
  }

  literal(relation: RelationId, terms: readonly Formula[], holds: boolean): Formula {
    const atom = this.formulas.atom(relation, terms);
    return holds ? atom : this.formulas.unary(Kind.Inv, atom);
  }

  /** `And` or `Or`, without repeated or constant parts. */
  join(kind: Kind.And | Kind.Or, parts: readonly Formula[]): Formula {
    const [neutral, absorbing] = kind === Kind.And ? [TRUE, FALSE] : [FALSE, TRUE];
    const kept = new Set(parts);
    if (kept.has(absorbing)) return absorbing;
    kept.delete(neutral);
    return kind === Kind.And ? this.formulas.and([...kept]) : this.formulas.or([...kept]);
  }

  /** Binds those of the variables that are free in the body. */
  quantify(kind: QuantifierKind, variables: readonly number[], body: Formula): Formula {
    const used = variables.filter((variable) => this.free(body).includes(variable));
    return used.reduceRight((inner, variable) => this.formulas.unary(kind, inner, variable), body);
  }
}
