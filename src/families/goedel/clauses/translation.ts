import { Stopped } from "../../../base/errors.js";
import { Feature, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { conclusionOf, featuresOf } from "../../../formula/problem.js";
import { rational } from "../../../formula/rational.js";
import { EQUALS, Role, type SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";
import { surveyOf } from "./language.js";
import {
  EQUAL,
  OperatorForm,
  MIRROR,
  Sort,
  ClauseTerms,
  type ClauseLiteral,
  type OperatorId,
  type ClauseTerm,
} from "./terms.js";

/** How the clauses are to be read: what thresholds range over, and whether `=` is crisp (only 0 or 1). */
export interface ClauseReading {
  /** Infinity for a dense set of thresholds; otherwise the number of truth values, with one threshold in each gap. */
  readonly values: number;
  readonly crisp: boolean;
}

/** Up to this many truth values, a finite logic gets a constant threshold, a level, for each gap between them. */
export const MAX_LEVELLED_VALUES = 256;

/** A conjunction of clauses. */
export type Cases = ClauseLiteral[][];

type VariableTerms = ReadonlyMap<SymbolId, ClauseTerm>;

/**
 * The meaning of each connective, as order clauses. This is all that the checker trusts of the translation: which
 * literals are unfolded, and which stay as names, is up to the caller.
 *
 * Write `w < A` for "A holds at the threshold w", and `A < w` for "A fails there". A countable model takes countably
 * many values, so the numbers that are no value are dense, and at such a number both quantifiers have witnesses:
 * `w < exists x. A` gives an x with `w < A`, and `forall x. A < w` gives one with `A < w`.
 */
export class Translation {
  readonly terms: ClauseTerms;
  /**
   * The problem has no `delta`, comparison, `inv` or truth constant. Then a countermodel stays one when all values
   * above some threshold are raised to 1.
   */
  readonly plain: boolean;
  /** Whether `root` is the greatest threshold, so that all that holds there has the value 1. */
  readonly rooted: boolean;
  private readonly free: readonly (readonly SymbolId[])[];

  constructor(
    readonly problem: GoedelProblem,
    readonly reading: ClauseReading,
  ) {
    const { free, refusal } = surveyOf(problem);
    if (refusal) throw new Stopped("ResourceOut", refusal);
    const { values } = reading;
    this.free = free;
    this.terms = new ClauseTerms(this.dense ? undefined : rational(2 * values - 3, 2 * values - 2));
    this.plain = !(featuresOf(problem) & Feature.NotPlain);
    this.rooted = this.plain || !this.dense;
  }

  get dense(): boolean {
    return this.reading.values === Infinity;
  }

  /** Whether individuals that are equal at `root` are identical, so that even Skolem functions agree on them. */
  get identityAtRoot(): boolean {
    return this.rooted || this.reading.crisp;
  }

  /** A premise holds at every threshold. */
  premise(position: number, threshold: ClauseTerm): ClauseLiteral {
    return this.holds(this.problem.premises[position], new Map(), threshold);
  }

  /** The goal fails at `root`. Where it can be, `root` is chosen so low that the goal's antecedents hold. */
  goal(): ClauseLiteral {
    const goal = conclusionOf(this.problem);
    const { root } = this.terms;
    return this.plain || this.dense ? this.breached(goal, new Map(), root) : this.fails(goal, new Map(), root);
  }

  /** The threshold below the k-th truth value, counting from 0. */
  level(k: number): ClauseTerm {
    const { terms, reading } = this;
    if (k === reading.values - 1) return terms.root;
    const value = rational(2 * k - 1, 2 * reading.values - 2);
    return terms.apply(terms.operator(OperatorForm.Level, k, Sort.Threshold, [], value), []);
  }

  /** One of the problem's predicates, functions or distinct objects. */
  symbol(symbol: SymbolId): OperatorId {
    if (symbol === EQUALS) return EQUAL;
    const { symbols } = this.problem.formulas;
    const sorts = new Array<Sort>(symbols.arity(symbol)).fill(Sort.Individual);
    if (symbols.role(symbol) === Role.Predicate)
      return this.terms.operator(OperatorForm.Predicate, symbol, Sort.Value, sorts);
    const form = symbols.role(symbol) === Role.Distinct ? OperatorForm.Object : OperatorForm.Function;
    return this.terms.operator(form, symbol, Sort.Individual, sorts);
  }

  /**
   * The predicate that stands for a subformula's value, or for its breach. It takes the free variables as arguments.
   */
  name(form: OperatorForm.Subformula | OperatorForm.Breach, node: Formula): OperatorId {
    const sorts = this.free[node].map((): Sort => Sort.Individual);
    return this.terms.operator(
      form,
      node,
      Sort.Value,
      form === OperatorForm.Breach ? [Sort.Threshold, ...sorts] : sorts,
    );
  }

  /** The literal's atom if that stands for a compound formula, so that `unfold` applies to the literal. */
  compoundIn(literal: ClauseLiteral): ClauseTerm | undefined {
    const { terms } = this;
    const [low, high] = terms.args(literal);
    const form = terms.operatorOf(high)?.form;
    if (form === OperatorForm.Breach) return low === terms.root ? high : undefined;
    if (form === OperatorForm.Subformula) return terms.sort(low) === Sort.Threshold ? high : undefined;
    return terms.operatorOf(low)?.form === OperatorForm.Subformula && terms.sort(high) === Sort.Threshold
      ? low
      : undefined;
  }

  /**
   * The clauses that follow from a literal on a compound formula, by the rule for its main connective. Here v ranges
   * over thresholds, and w is the literal's threshold.
   *
   *     w < A & B        w < A, and w < B
   *     w < A | B        w < A, or w < B
   *     w < A -> B       for all v: w < v, or A < v, or v < B
   *     w < delta A      for all v: v < A
   *     w < A <= B       for all v: A < v, or v < B
   *     w < (A < B)      for some v: A < v, and v < B
   *     w < inv A        A < mirror(w)
   *     w < forall x. A  for all x: w < A
   *     w < exists x. A  for some x: w < A
   *
   * A failing formula has the negation of these. `any` supplies the term for a universal variable, and `some` is told
   * of the Skolem term; a literal has at most one of each.
   */
  unfold(literal: ClauseLiteral, any: (sort: Sort) => ClauseTerm, some?: (witness: ClauseTerm) => void): Cases {
    const { terms } = this;
    const { formulas } = this.problem;
    const atom = this.compoundIn(literal) as ClauseTerm;
    const { form, source: node } = terms.operators[terms.head(atom)];
    const args = terms.args(atom);
    const isPositive = atom === terms.arg(literal, 1);
    const w = form === OperatorForm.Breach ? (args.shift() as ClauseTerm) : terms.arg(literal, isPositive ? 0 : 1);
    const scope = new Map(this.free[node].map((name, i) => [name, args[i]]));
    const parts = formulas.args(node);
    const [a, b] = parts;
    const kind = formulas.kind(node);

    const holds = (part: Formula, at = w): ClauseLiteral => this.holds(part, scope, at);
    const fails = (part: Formula, at = w): ClauseLiteral => this.fails(part, scope, at);
    const skolem = (sort: Sort, dependsOn: ClauseTerm, below?: ClauseTerm): ClauseTerm => {
      const variables = terms.variablesOf(dependsOn).filter((variable) => variable !== below);
      const all = below === undefined ? variables : [below, ...variables];
      const sorts = all.map((term) => terms.sort(term));
      const operator = terms.operator(
        below === undefined ? OperatorForm.Witness : OperatorForm.Lower,
        literal,
        sort,
        sorts,
      );
      const witness = terms.apply(operator, all);
      some?.(witness);
      return witness;
    };
    const bind = (isUniversal: boolean): Formula => {
      scope.set(formulas.label(node), isUniversal ? any(Sort.Individual) : skolem(Sort.Individual, literal));
      return a;
    };
    // The clause holds at all thresholds v, or the claim at some v (up to `below`, if that is given).
    const everywhere = (clause: (v: ClauseTerm) => ClauseLiteral[]): Cases =>
      (this.dense ? [any(Sort.Threshold)] : this.levelsUpTo(terms.root)).map(clause);
    const somewhere = (claim: (v: ClauseTerm) => ClauseLiteral, below?: ClauseTerm): Cases => [
      (this.dense ? [skolem(Sort.Threshold, atom, below)] : this.levelsUpTo(below ?? terms.root)).map(claim),
    ];
    const breach = (v: ClauseTerm): ClauseLiteral => this.breach(node, scope, v);

    if (form === OperatorForm.Breach) {
      if (kind === Kind.Implies) return [[holds(a)], [this.breached(b, scope, w)]];
      if (kind === Kind.And) return [parts.map((part) => this.breached(part, scope, w))];
      if (kind === Kind.Forall) return [[this.breached(bind(false), scope, w)]];
      if (kind === Kind.AtMost) return [[holds(a)], [fails(b)]];
      // No other formula has a breach, so nothing follows from a certificate's claim that it has one.
      return kind === Kind.Less ? [[holds(b)], [fails(a)]] : [];
    }
    // Of the two directions of an equivalence only one need fail, so one threshold does for both.
    const isGraded = (part: Formula): boolean =>
      formulas.kind(part) === Kind.Implies && formulas.arg(part, 1) !== FALSE;
    if (kind === Kind.And && !isPositive && this.dense && parts.every(isGraded)) return somewhere(breach, w);
    const same = isPositive ? holds : fails;
    switch (kind) {
      case Kind.And:
      case Kind.Or:
        return (kind === Kind.And) === isPositive ? parts.map((part) => [same(part)]) : [parts.map((x) => same(x))];
      case Kind.Forall:
      case Kind.Exists:
        return [[same(bind((kind === Kind.Forall) === isPositive))]];
      case Kind.Implies:
        // w < (A -> B) when no threshold up to w lies between B and A. A negation does not depend on w.
        if (b === FALSE) return isPositive ? everywhere((v) => [fails(a, v)]) : somewhere((v) => holds(a, v));
        if (!isPositive) return somewhere(breach, w);
        return everywhere((v) => [terms.less(w, v), fails(a, v), holds(b, v)]);
      case Kind.Delta:
        return isPositive ? everywhere((v) => [holds(a, v)]) : somewhere((v) => fails(a, v));
      case Kind.AtMost:
        return isPositive ? everywhere((v) => [fails(a, v), holds(b, v)]) : somewhere(breach);
      case Kind.Less:
        return isPositive ? somewhere(breach) : everywhere((v) => [fails(b, v), holds(a, v)]);
      case Kind.Inv:
        return [[(isPositive ? fails : holds)(a, this.mirror(w))]];
      case Kind.Atom:
      case Kind.Constant:
      case Kind.Variable:
      case Kind.Function:
        // Only a faulty certificate names one of these. Nothing follows, so the checker rejects its step.
        return [];
      default:
        throw unexpectedKind(kind);
    }
  }

  private numberOf(level: ClauseTerm): number {
    const operator = this.terms.operatorOf(level);
    if (operator?.form === OperatorForm.Level) return operator.source;
    if (operator?.form === OperatorForm.Root) return this.reading.values - 1;
    throw new Error("a finite logic has no thresholds but its levels");
  }

  private levelsUpTo(level: ClauseTerm): ClauseTerm[] {
    return Array.from({ length: this.numberOf(level) }, (_, k) => this.level(k + 1));
  }

  private mirror(w: ClauseTerm): ClauseTerm {
    return this.dense ? this.terms.apply(MIRROR, [w]) : this.level(this.reading.values - this.numberOf(w));
  }

  private holds(node: Formula, scope: VariableTerms, threshold: ClauseTerm): ClauseLiteral {
    const { terms } = this;
    const value = this.instance(node, scope);
    // A two-valued atom is the same at every threshold, so it is always read at the same one.
    return terms.less(this.reading.crisp && terms.head(value) === EQUAL ? terms.root : threshold, value);
  }

  private fails(node: Formula, scope: VariableTerms, threshold: ClauseTerm): ClauseLiteral {
    return this.terms.converse(this.holds(node, scope, threshold));
  }

  /**
   * The literal for a breach of the formula, or for its plain failure if it has no antecedents to reach. If the formula
   * fails at w, this literal is true at some threshold up to w; and where it is true, the formula fails.
   */
  private breached(node: Formula, scope: VariableTerms, threshold: ClauseTerm): ClauseLiteral {
    const kind = this.problem.formulas.kind(node);
    const descends = kind === Kind.Implies || kind === Kind.And || kind === Kind.Forall;
    return descends ? this.breach(node, scope, threshold) : this.fails(node, scope, threshold);
  }

  private breach(node: Formula, scope: VariableTerms, threshold: ClauseTerm): ClauseLiteral {
    const { terms } = this;
    return terms.less(
      terms.root,
      terms.apply(this.name(OperatorForm.Breach, node), [threshold, ...this.actuals(node, scope)]),
    );
  }

  /** The terms that the formula's free variables stand for. */
  private actuals(node: Formula, scope: VariableTerms): ClauseTerm[] {
    return this.free[node].map((name) => scope.get(name) as ClauseTerm);
  }

  /** The term for a formula's value, or for one of the problem's terms. A compound formula appears by its name. */
  private instance(node: Formula, scope: VariableTerms): ClauseTerm {
    const { formulas } = this.problem;
    const kind = formulas.kind(node);
    if (kind === Kind.Variable) return scope.get(formulas.label(node)) as ClauseTerm;
    if (kind === Kind.Constant) return this.terms.constant(formulas.value(node));
    if (kind !== Kind.Atom && kind !== Kind.Function) {
      return this.terms.apply(this.name(OperatorForm.Subformula, node), this.actuals(node, scope));
    }
    const args = formulas.args(node);
    for (let i = 0; i < args.length; i++) args[i] = this.instance(args[i], scope);
    return this.terms.apply(this.symbol(formulas.label(node)), args);
  }
}
