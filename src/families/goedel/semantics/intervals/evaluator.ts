import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formulas } from "../../../../formula/formulas.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Query } from "../query.js";
import { Interpretation } from "./interpretation.js";
import type { IntervalStructure } from "./interval-structure.js";
import { fixed, mirrored } from "./linear.js";
import { QueryWalk, type Steps } from "./query-walk.js";
import { BOTTOM, TOP, extremum, order, sweep, type Place, type Quantity } from "./sweep.js";

/** A function of one individual. */
export type Graph = { place: Place; value: Quantity }[];

/** The exact values of formulas and terms in an interval model. That of a closed one has no variable. */
export class IntervalEvaluator extends QueryWalk<Quantity> {
  private readonly interpretation: Interpretation;

  constructor(
    private readonly formulas: Formulas,
    private readonly structure: IntervalStructure,
    budget: Budget,
  ) {
    super(budget);
    this.interpretation = new Interpretation(structure, budget);
  }

  /** The values of a formula with one free variable, place by place. */
  *graphOf(body: Query, variable: SymbolId): Task<Graph> {
    const graph: Graph = [];
    for (const place of sweep(this.structure.individuals, 0)) {
      this.bindings.set(variable, place.at);
      graph.push({ place, value: yield* this.valueOf(body) });
    }
    return graph;
  }

  protected *steps(query: Query, depth: number): Steps<Quantity> {
    const { kind, label, args } = query;
    switch (kind) {
      case Kind.Constant:
        return fixed(this.formulas.value(label));
      case Kind.Variable:
        return this.bindings.get(label) as Quantity;
      case Kind.Atom:
      case Kind.Function:
        return this.interpretation.apply(label, yield* this.argumentsOf(query));
      case Kind.And:
      case Kind.Or: {
        const bound = new Bound(kind === Kind.And);
        for (const arg of args) if (bound.isFinalWith(yield arg)) break;
        return bound.value;
      }
      case Kind.Forall:
      case Kind.Exists: {
        const bound = new Bound(kind === Kind.Forall);
        for (const place of sweep(this.structure.individuals, depth)) {
          if (bound.isFinalWith(extremum(yield* this.bodyAt(query, place.at), place, bound.isInfimum))) break;
        }
        return bound.value;
      }
      case Kind.Implies: {
        const antecedent = yield args[0];
        if (isFixedAt(BOTTOM, antecedent)) return TOP;
        const consequent = yield args[1];
        return order(antecedent, consequent) <= 0 ? TOP : consequent;
      }
      case Kind.Less:
        return order(yield args[0], yield args[1]) < 0 ? TOP : BOTTOM;
      case Kind.AtMost:
        return order(yield args[0], yield args[1]) <= 0 ? TOP : BOTTOM;
      case Kind.Delta:
        return order(yield args[0], TOP) === 0 ? TOP : BOTTOM;
      case Kind.Inv:
        return mirrored(yield args[0]);
      default:
        throw unexpectedKind(kind);
    }
  }
}

/** The least or the greatest of some truth values. */
class Bound {
  value: Quantity;

  constructor(readonly isInfimum: boolean) {
    this.value = isInfimum ? TOP : BOTTOM;
  }

  /** Takes in a value, and tells whether no other can change the bound any more. */
  isFinalWith(value: Quantity): boolean {
    if (order(value, this.value) < 0 === this.isInfimum) this.value = value;
    return isFixedAt(this.isInfimum ? BOTTOM : TOP, this.value);
  }
}

function isFixedAt(end: Quantity, value: Quantity): boolean {
  return !value.variable && order(value, end) === 0;
}
