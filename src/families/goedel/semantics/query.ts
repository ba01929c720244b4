import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { isQuantifier } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import type { SymbolId } from "../../../formula/symbols.js";

/** Longer lists of free variables would make memory quadratic in the depth. */
const MAX_FREE = 64;

/**
 * A formula or term arranged for evaluation in a finite structure, like a query to a database. It knows its free
 * variables and caches its values.
 */
export class Query {
  /** The free variables, or undefined if there are too many to list. */
  readonly free: readonly SymbolId[] | undefined;
  /** The last value, and the assignment of variables that it was found under. */
  value = 0;
  assignment = -1;
  /** A quantifier's values, by the elements of its free variables. */
  known: Map<number | string, number> | undefined = undefined;

  /** The label is that of the formula, except that a constant's label is its node. */
  constructor(
    readonly kind: Kind,
    readonly label: number,
    readonly args: readonly Query[],
  ) {
    const free = kind === Kind.Variable ? [label] : freeIn(args);
    this.free = isQuantifier(kind) ? free?.filter((variable) => variable !== label) : free;
  }
}

const CLOSED: readonly SymbolId[] = [];

function freeIn(queries: readonly Query[]): readonly SymbolId[] | undefined {
  let union = CLOSED;
  for (const { free } of queries) {
    if (!free) return undefined;
    if (union.length === 0) union = free;
    else if (free.some((variable) => !union.includes(variable))) union = [...new Set([...union, ...free])];
    if (union.length > MAX_FREE) return undefined;
  }
  return union;
}

/**
 * The queries of some formulas. Quantifiers move inwards (miniscoping), so that nested loops become separate ones: over
 * n elements, `∀x ∀y (p(x) | q(y))` takes n² steps, and `∀x p(x) | ∀y q(y)` takes 2n.
 */
export function* queriesOf(formulas: Formulas, roots: readonly Formula[], budget: Budget): Task<Query[]> {
  const prefixOf = (node: Formula): { variables: Set<SymbolId>; body: Formula } => {
    const variables = new Set<SymbolId>();
    let body = node;
    for (; formulas.kind(body) === formulas.kind(node); body = formulas.arg(body, 0)) {
      budget.poll();
      variables.add(formulas.label(body));
    }
    return { variables, body };
  };
  const needed = new Uint8Array(formulas.count);
  for (const root of roots) needed[root] = 1;
  for (let node = needed.length - 1; node >= 0; node--) {
    if (budget.due()) yield;
    if (!needed[node]) continue;
    if (isQuantifier(formulas.kind(node))) needed[prefixOf(node).body] = 1;
    else for (const arg of formulas.args(node)) needed[arg] = 1;
  }

  const queries = new Map<Formula, Query>();
  const queryOf = (node: Formula): Query => queries.get(node) as Query;
  for (let node = 0; node < needed.length; node++) {
    if (!needed[node]) continue;
    if (budget.due(8 + formulas.arity(node))) yield;
    const kind = formulas.kind(node);
    if (isQuantifier(kind)) {
      const { variables, body } = prefixOf(node);
      queries.set(node, new QuantifierBlock(kind, variables, budget).over(queryOf(body)));
    } else {
      const label = kind === Kind.Constant ? node : formulas.label(node);
      queries.set(node, new Query(kind, label, formulas.args(node).map(queryOf)));
    }
  }
  return roots.map(queryOf);
}

function joined(kind: Kind, parts: readonly Query[]): Query {
  return parts.length === 1 ? parts[0] : new Query(kind, 0, parts);
}

function implication(antecedents: readonly Query[], consequent: Query): Query {
  return antecedents.length === 0
    ? consequent
    : new Query(Kind.Implies, 0, [joined(Kind.And, antecedents), consequent]);
}

/**
 * Moves a block of quantifiers of one kind into a body. It uses these laws, where x is not free in C:
 *
 *   ∀x (A & B) = ∀x A & ∀x B      ∀x (C | B) = C | ∀x B      ∀x (C & A -> B) = C -> ∀x (A -> B)
 *   ∃x (A | B) = ∃x A | ∃x B      ∃x (C & B) = C & ∃x B      ∀x (A -> C) = ∃x A -> C
 *   A -> (B -> D) = A & B -> D
 */
class QuantifierBlock {
  private all: SymbolId[] | undefined;

  constructor(
    private readonly kind: Kind,
    private readonly variables: ReadonlySet<SymbolId>,
    private readonly budget: Budget,
  ) {}

  over(body: Query): Query {
    const outer = this.kind === Kind.Forall ? Kind.And : Kind.Or;
    return joined(
      outer,
      this.flattened(outer, [body]).map((part) => this.overPart(part)),
    );
  }

  private overPart(part: Query): Query {
    if (this.kind === Kind.Exists) return this.eliminated(Kind.And, [part]);
    const antecedents: Query[] = [];
    let consequent = part;
    for (; consequent.kind === Kind.Implies && this.boundIn(consequent).length > 0; consequent = consequent.args[1]) {
      antecedents.push(consequent.args[0]);
    }
    return antecedents.length > 0
      ? this.eliminated(Kind.And, antecedents, consequent)
      : this.eliminated(Kind.Or, [part]);
  }

  /**
   * Quantifies the conjunction or disjunction of `roots`, or the implication from it to `consequent`, by bucket
   * elimination. The variables take turns, the rarest first, and each part waits in the bucket of its first variable.
   * At a variable's turn, its bucket is joined and quantified, and the result is a new part for a later bucket.
   */
  private eliminated(junction: Kind, roots: Query[], consequent?: Query): Query {
    const parts = this.flattened(junction, roots);
    const counts = new Map<SymbolId, number>();
    for (const part of consequent ? [...parts, consequent] : parts) {
      for (const variable of this.boundIn(part)) counts.set(variable, (counts.get(variable) ?? 0) + 1);
    }
    const order = [...counts].sort((a, b) => a[1] - b[1]).map(([variable]) => variable);
    const turns = new Map(order.map((variable, turn) => [variable, turn]));
    const firstTurn = ({ free }: Query, from: number): number =>
      free ? free.reduce((first, variable) => Math.min(first, turns.get(variable) ?? first), order.length) : from;

    const buckets = Array.from({ length: order.length + 1 }, (): Query[] => []);
    for (const part of parts) buckets[firstTurn(part, 0)].push(part);
    order.forEach((variable, turn) => {
      this.budget.poll(MAX_FREE);
      if (consequent && firstTurn(consequent, turn) === turn) {
        consequent = new Query(Kind.Forall, variable, [implication(buckets[turn], consequent)]);
      } else if (buckets[turn].length > 0) {
        const quantifier = junction === Kind.And ? Kind.Exists : Kind.Forall;
        const part = new Query(quantifier, variable, [joined(junction, buckets[turn])]);
        buckets[firstTurn(part, turn + 1)].push(part);
      }
    });
    return consequent ? implication(buckets[order.length], consequent) : joined(junction, buckets[order.length]);
  }

  private flattened(junction: Kind, roots: Query[]): Query[] {
    const parts: Query[] = [];
    // Iterating a set also visits what is added on the way.
    const seen = new Set(roots);
    for (const query of seen) {
      this.budget.poll(4);
      if (query.kind !== junction || this.boundIn(query).length === 0) parts.push(query);
      else for (const arg of query.args) seen.add(arg);
    }
    return parts;
  }

  private boundIn({ free }: Query): readonly SymbolId[] {
    if (free) return free.filter((variable) => this.variables.has(variable));
    this.budget.poll(this.variables.size);
    return (this.all ??= [...this.variables]);
  }
}
