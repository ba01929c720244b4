import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { HALF, ONE, ZERO } from "../../../../formula/rational.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { Solver, type SolverSettings } from "../../../../solvers/sat/solver.js";
import type { Claims } from "../../semantics/intervals/claims.js";
import { termAt } from "../../semantics/intervals/interval-structure.js";
import { fixed } from "../../semantics/intervals/linear.js";
import { QueryWalk, type Steps } from "../../semantics/intervals/query-walk.js";
import { BOTTOM, TOP, order, sweep } from "../../semantics/intervals/sweep.js";
import type { Query } from "../../semantics/query.js";
import { Gates, NO, YES } from "./gates.js";
import { Ladders, certain, type Rung } from "./ladders.js";
import type { Sketch } from "./sketch.js";
import { Tables, type Individual } from "./tables.js";
import type { Template } from "./templates.js";

/** A formula's value is a ladder. A term's is a list of individuals, of which exactly one has a true literal. */
type Value = readonly (Rung & { sort?: number })[];

const EXTENTS = { interval: [{ from: ZERO, to: ONE }], point: [{ from: HALF, to: HALF }] };

/** A countermodel within the template, or "none". */
export function* searchTemplate(
  claims: Claims,
  template: Template,
  budget: Budget,
  settings: SolverSettings,
): Task<Sketch | "none"> {
  const solver = new Solver(budget, settings);
  const gates = new Gates(solver, budget);
  const ladders = new Ladders(gates, budget);
  const tables = new Tables(claims.problem, template, gates);
  const encoding = new Encoding(claims, tables, gates, ladders, budget);
  const laws = yield* claims.equalityLaws(!template.fuzziness, budget);
  solver.addClause([ladders.isTop(yield* encoding.valueOf(claims.goal)) ^ 1]);
  for (const query of [...claims.premises, ...laws.map((law) => law.query)])
    solver.addClause([ladders.isTop(yield* encoding.valueOf(query))]);
  return (yield* solver.solve()) ? tables.sketch() : "none";
}

/** Evaluates queries as `IntervalEvaluator` does, but in all models of a template at once. */
class Encoding extends QueryWalk<Value> {
  constructor(
    private readonly claims: Claims,
    private readonly tables: Tables,
    private readonly gates: Gates,
    private readonly ladders: Ladders,
    budget: Budget,
  ) {
    super(budget);
  }

  protected *steps(query: Query, depth: number): Steps<Value> {
    const { kind, label, args } = query;
    const { ladders } = this;
    switch (kind) {
      case Kind.Constant:
        return certain(fixed(this.claims.problem.formulas.value(label)));
      case Kind.Variable:
        return this.bindings.get(label) as Value;
      case Kind.Atom:
        return ladders.chosen(this.results(query, yield* this.argumentsOf(query)));
      case Kind.Function:
        return this.distinct(this.results(query, yield* this.argumentsOf(query)));
      case Kind.And:
      case Kind.Or:
        return (yield* this.argumentsOf(query)).reduce((a, b) => ladders.bound(kind === Kind.And, a, b));
      case Kind.Forall:
      case Kind.Exists:
        return yield* this.quantified(query, depth);
      case Kind.Implies: {
        const [antecedent, consequent] = yield* this.argumentsOf(query);
        return ladders.bound(false, consequent, ladders.crisp(ladders.isAtMost(antecedent, consequent)));
      }
      case Kind.Less:
        return ladders.crisp(ladders.isAtMost(yield args[1], yield args[0]) ^ 1);
      case Kind.AtMost:
        return ladders.crisp(ladders.isAtMost(yield args[0], yield args[1]));
      case Kind.Delta:
        return ladders.crisp(ladders.isTop(yield args[0]));
      case Kind.Inv:
        return ladders.mirror(yield args[0]);
      default:
        throw unexpectedKind(kind);
    }
  }

  private *quantified(query: Query, depth: number): Steps<Value> {
    const { ladders } = this;
    const isInfimum = query.kind === Kind.Forall;
    let bound = certain(isInfimum ? TOP : BOTTOM);
    for (const [sort, extent] of this.tables.sorts.entries()) {
      for (const place of sweep(EXTENTS[extent], depth)) {
        const body = yield* this.bodyAt(query, [{ sort, at: place.at, when: YES }]);
        bound = ladders.bound(isInfimum, bound, ladders.extremum(body, place, isInfimum));
      }
    }
    return bound;
  }

  /** What a symbol yields for each choice of its arguments and of a candidate. */
  private results({ kind, label }: Query, args: Value[]): Value[number][] {
    const { gates, budget } = this;
    let tuples: { members: Individual[]; when: Literal }[] = [{ members: [], when: YES }];
    for (const options of args) {
      budget.poll(8 * args.length * tuples.length * options.length);
      tuples = tuples.flatMap(({ members, when }) =>
        options.map((option) => ({ members: [...members, option as Individual], when: gates.and(when, option.when) })),
      );
    }
    return tuples.flatMap(({ members, when: isChosen }) => {
      if (isChosen === NO) return [];
      const positions = members.map(({ at }) => at);
      const candidates = this.tables.candidates(label, kind === Kind.Atom, members);
      budget.poll(16 * (candidates.length + args.length ** 2));
      return candidates.map(({ value, target, when }) => ({
        at: termAt(value, positions),
        sort: target,
        when: gates.and(isChosen, when),
      }));
    });
  }

  /** Joins the options that are one individual, so that nested functions do not multiply them more than they must. */
  private distinct(options: Value[number][]): Value {
    const compare = (a: Value[number], b: Value[number]): number => (a.sort ?? 0) - (b.sort ?? 0) || order(a.at, b.at);
    const joined: Value[number][] = [];
    for (const option of options.sort(compare)) {
      const last = joined.at(-1);
      if (!last || compare(last, option) !== 0) joined.push(option);
      else joined[joined.length - 1] = { ...last, when: this.gates.or(last.when, option.when) };
    }
    return joined;
  }
}
