import { Feature, unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, occurring } from "../../../../formula/problem.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS, Role, type SymbolId } from "../../../../formula/symbols.js";
import type { GoedelProblem } from "../../problem.js";
import { IDENTITY, type ClassicalFormulas, type RelationId } from "./classical-formulas.js";
import type { Recursion } from "./trampoline.js";

/**
 * Translates a problem over one chain of truth values into classical logic. The values are numbered 0 … top, and these
 * numbers are called levels. Each predicate p becomes one classical predicate `p ≥ k` for each level k from 1 to top.
 * Over the chain 0, 1/2, 1, for example, `p | ~p` fails exactly if `p ≥ 1` holds and `p ≥ 2` does not.
 *
 * Elements that are equal to degree 1 can be merged, so `=` at the top level is the identity of elements.
 */
export class LevelTranslation {
  /** The relations of each predicate, for the levels from 1 up. Those of `=` stop below the top. */
  readonly predicates = new Map<SymbolId, RelationId[]>();
  readonly functions = new Map<SymbolId, RelationId>();
  private readonly top: number;
  private readonly source: Formulas;
  private readonly ranks: Map<string, number>;
  private readonly translated = new Map<number, Formula>();
  private readonly terms = new Map<Term, Term>();
  private readonly failures = new Map<Formula, Formula>();

  constructor(
    private readonly problem: GoedelProblem,
    chain: readonly Rational[],
    private readonly target: ClassicalFormulas,
  ) {
    this.top = chain.length - 1;
    this.source = problem.formulas;
    this.ranks = new Map(chain.map((value, rank) => [showRational(value), rank]));
  }

  /** The distinct objects' relations. Grounding keeps them apart. */
  get objects(): RelationId[] {
    const { symbols } = this.source;
    return [...this.functions]
      .filter(([symbol]) => symbols.role(symbol) === Role.Distinct)
      .map(([, relation]) => relation);
  }

  /** A sentence whose finite models are countermodels. */
  *sentence(): Recursion {
    const { problem } = this;
    const goal = conclusionOf(problem);
    // Every function needs a table, even if all formulas around it turn out constant.
    for (const [node, mark] of occurring(problem).entries()) {
      if (mark && this.source.kind(node) === Kind.Function) yield this.term(node);
    }
    const parts = [
      yield featuresOf(problem) & Feature.NotPlain ? this.atLeast(goal, this.top, false) : this.fails(goal),
    ];
    for (const premise of problem.premises) parts.push(yield this.atLeast(premise, this.top, true));
    for (const [symbol, levels] of this.predicates) parts.push(yield this.predicateAxioms(symbol, levels));
    for (const relation of this.functions.values()) parts.push(yield this.functionAxioms(relation));
    return this.target.join(Kind.And, parts);
  }

  /**
   * Says that a formula of a plain problem is below 1. In a model where `A -> B` is below 1, raising every value from
   * that of A upwards to 1 keeps the premises and leaves B below 1. So it is enough to look for models in which A is 1.
   */
  private *fails(node: Formula): Recursion {
    const { source, target, top } = this;
    let result = this.failures.get(node);
    if (result !== undefined) return result;
    const args = source.args(node);
    if (source.kind(node) === Kind.Implies) {
      result = target.join(Kind.And, [yield this.atLeast(args[0], top, true), yield this.fails(args[1])]);
    } else if (source.kind(node) === Kind.Forall) {
      result = target.quantify(Kind.Exists, [source.label(node)], yield this.fails(args[0]));
    } else if (source.kind(node) === Kind.And) {
      for (let i = 0; i < args.length; i++) args[i] = yield this.fails(args[i]);
      result = target.join(Kind.Or, args);
    } else {
      result = yield this.atLeast(node, top, false);
    }
    this.failures.set(node, result);
    return result;
  }

  /** Says that `node ≥ level` holds, or that it does not. */
  private *atLeast(node: Formula, level: number, holds: boolean): Recursion {
    if (level < 1 || level > this.top) return level < 1 === holds ? TRUE : FALSE;
    const key = 2 * (node * this.top + level - 1) + Number(holds);
    let result = this.translated.get(key);
    if (result === undefined) this.translated.set(key, (result = yield* this.translate(node, level, holds)));
    return result;
  }

  /**
   * A connective's value reaches the level k under these conditions. For `->`, see `implication`.
   *
   *   A & B         A ≥ k and B ≥ k          forall x. A    A ≥ k for all x         `|` and `exists` are the duals
   *   delta A       A ≥ top                  inv A          not A ≥ top − k + 1
   *   A <= B        (A -> B) ≥ top           A < B          not (B -> A) ≥ top
   */
  private *translate(node: Formula, level: number, holds: boolean): Recursion {
    const { source, target, top } = this;
    const kind = source.kind(node);
    const args = source.args(node);
    switch (kind) {
      case Kind.Constant:
        return this.rankOf(node) >= level === holds ? TRUE : FALSE;
      case Kind.Atom:
        for (let i = 0; i < args.length; i++) args[i] = yield this.term(args[i]);
        return this.atom(source.label(node), args, level, holds);
      case Kind.And:
      case Kind.Or:
        for (let i = 0; i < args.length; i++) args[i] = yield this.atLeast(args[i], level, holds);
        return target.join((kind === Kind.And) === holds ? Kind.And : Kind.Or, args);
      case Kind.Forall:
      case Kind.Exists: {
        const quantifier = (kind === Kind.Forall) === holds ? Kind.Forall : Kind.Exists;
        return target.quantify(quantifier, [source.label(node)], yield this.atLeast(args[0], level, holds));
      }
      case Kind.Delta:
        return yield this.atLeast(args[0], top, holds);
      case Kind.Inv:
        return yield this.atLeast(args[0], top - level + 1, !holds);
      case Kind.AtMost:
        return yield this.atLeast(source.implies(args[0], args[1]), top, holds);
      case Kind.Less:
        return yield this.atLeast(source.implies(args[1], args[0]), top, !holds);
      case Kind.Implies:
        return yield* this.implication(node, level, holds);
      default:
        throw unexpectedKind(kind);
    }
  }

  /** `A -> B` reaches the level k if, for each j ≤ k, `A ≥ j` implies `B ≥ j`. With a constant side, one j decides. */
  private *implication(node: Formula, level: number, holds: boolean): Recursion {
    const { source, target } = this;
    const [left, right] = source.args(node);
    if (source.kind(left) === Kind.Constant)
      return yield this.atLeast(right, Math.min(level, this.rankOf(left)), holds);
    if (source.kind(right) === Kind.Constant) {
      const rank = this.rankOf(right);
      return yield this.atLeast(left, level <= rank ? this.top + 1 : rank + 1, !holds);
    }
    const sides = [yield this.atLeast(left, level, !holds), yield this.atLeast(right, level, holds)];
    const here = target.join(holds ? Kind.Or : Kind.And, sides);
    return target.join(holds ? Kind.And : Kind.Or, [yield this.atLeast(node, level - 1, holds), here]);
  }

  private rankOf(constant: Formula): number {
    return this.ranks.get(showRational(this.source.value(constant))) as number;
  }

  private atom(symbol: SymbolId, terms: Term[], level: number, holds: boolean): Formula {
    const { target, top } = this;
    if (symbol === EQUALS && terms[0] === terms[1]) return holds ? TRUE : FALSE;
    if (symbol === EQUALS) terms.sort((a, b) => a - b);
    if (symbol === EQUALS && (level === top || this.problem.equality === "crisp")) {
      return target.literal(IDENTITY, terms, holds);
    }
    let levels = this.predicates.get(symbol);
    if (!levels) {
      levels = Array.from({ length: symbol === EQUALS ? top - 1 : top }, () => target.newPredicate(terms.length));
      this.predicates.set(symbol, levels);
    }
    return target.literal(levels[level - 1], terms, holds);
  }

  private *term(node: Term): Recursion {
    const { source, target } = this;
    let result = this.terms.get(node);
    if (result !== undefined) return result;
    const args = source.args(node);
    let label = source.label(node);
    for (let i = 0; i < args.length; i++) args[i] = yield this.term(args[i]);
    if (source.kind(node) === Kind.Function) {
      if (!this.functions.has(label)) this.functions.set(label, target.newFunction(args.length));
      label = this.functions.get(label) as RelationId;
    }
    this.terms.set(node, (result = target.formulas.make(source.kind(node), label, args)));
    return result;
  }

  /**
   * The axioms of one predicate, where x ≈ₖ y says that x = y reaches the level k < top:
   *
   *   p ≥ k implies p ≥ k − 1        x ≈ₖ y and p(…x…) ≥ k imply p(…y…) ≥ k
   *
   * For `=` itself the second is transitivity, and reflexivity and symmetry are added.
   */
  private *predicateAxioms(symbol: SymbolId, levels: RelationId[]): Recursion {
    const { target } = this;
    const similar = this.predicates.get(EQUALS) ?? [];
    const args = this.variables(target.relations[levels[0]].places);
    const axioms: Formula[] = [];
    for (const [k, relation] of levels.entries()) {
      const given = target.literal(relation, args, false);
      if (k > 0) axioms.push(this.clause([given, target.literal(levels[k - 1], args, true)]));
      if (symbol === EQUALS) {
        axioms.push(this.clause([target.literal(relation, [args[0], args[0]], true)]));
        axioms.push(this.clause([given, target.literal(relation, args.toReversed(), true)]));
      }
      if (k >= similar.length) continue;
      const carried = (changed: Term[]): Formula[] => [given, target.literal(relation, changed, true)];
      axioms.push(yield this.congruence(similar[k], symbol === EQUALS ? 1 : args.length, args, carried));
    }
    return target.join(Kind.And, axioms);
  }

  /** At each level k below the top, x ≈ₖ y implies f(…x…) ≈ₖ f(…y…). */
  private *functionAxioms(relation: RelationId): Recursion {
    const { target } = this;
    const args = this.variables(target.relations[relation].places - 1);
    const applied = (terms: Term[]): Term => target.formulas.make(Kind.Function, relation, terms);
    const axioms: Formula[] = [];
    for (const similar of this.predicates.get(EQUALS) ?? []) {
      const carried = (changed: Term[]): Formula[] => [
        target.literal(similar, [applied(args), applied(changed)], true),
      ];
      axioms.push(yield this.congruence(similar, args.length, args, carried));
    }
    return target.join(Kind.And, axioms);
  }

  /**
   * One clause for each of the first `places` arguments: if it is `similar` to a new variable, then one of the literals
   * holds that `carried` makes of the arguments with that variable in its place.
   */
  // eslint-disable-next-line require-yield -- being a call of its own lets the budget interrupt between axioms
  private *congruence(
    similar: RelationId,
    places: number,
    args: Term[],
    carried: (changed: Term[]) => Formula[],
  ): Recursion {
    const { target } = this;
    const other = target.formulas.make(Kind.Variable, args.length);
    const axioms = args
      .slice(0, places)
      .map((arg, place) =>
        this.clause([target.literal(similar, [arg, other], false), ...carried(args.with(place, other))]),
      );
    return target.join(Kind.And, axioms);
  }

  private variables(count: number): Term[] {
    return Array.from({ length: count }, (_, label) => this.target.formulas.make(Kind.Variable, label));
  }

  private clause(literals: Formula[]): Formula {
    const body = this.target.join(Kind.Or, literals);
    return this.target.quantify(Kind.Forall, this.target.free(body), body);
  }
}
