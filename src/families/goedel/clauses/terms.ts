import { Stopped } from "../../../base/errors.js";
import { Formulas, Kind } from "../../../formula/formulas.js";
import { complement, showRational, type Rational } from "../../../formula/rational.js";

/** An index into `Terms`. */
export type ClauseTerm = number;
/** A term `less(s, t)`, which says that the truth value s lies strictly below t. */
export type ClauseLiteral = ClauseTerm;
/** An index into `Terms.operators`. */
export type OperatorId = number;

/** A threshold is a number in (0,1) that is no formula's value, so every atom lies strictly above or below it. */
export const enum Sort {
  Individual,
  Threshold,
  /** An atom or a truth constant. */
  Value,
  Literal,
}

/**
 * What kind of symbol an operator is. Saturation relies on the order of the last four: they are the symbols that the
 * translation makes up, and those from `Breach` on depend on a threshold or a choice.
 */
export const enum OperatorForm {
  Less,
  Equals,
  /** The threshold at which the goal fails. */
  Root,
  /** 1 − its argument. */
  Mirror,
  Constant,
  /** In a finite logic, the threshold between two neighbouring truth values. */
  Level,
  Function,
  /** A distinct object or a number. */
  Object,
  Predicate,
  /** The value of a compound formula, given its free variables. */
  Subformula,
  /**
   * A two-valued atom that says: the formula fails at the threshold that is the first argument, and its antecedents
   * hold there. A breach of `p -> q` at w is `w < p` and `q < w`.
   */
  Breach,
  /** A Skolem function, to individuals or to thresholds. */
  Witness,
  /** A Skolem function to a threshold strictly below its first argument. */
  Lower,
}

export interface Operator {
  readonly form: OperatorForm;
  readonly sort: Sort;
  readonly argumentSorts: readonly Sort[];
  /**
   * By form: the problem's symbol or formula, the number of a level, or the literal that a Skolem function witnesses.
   */
  readonly source: number;
  /** Where a constant or a level lies. */
  readonly value?: Rational;
}

export const LESS: OperatorId = 0;
export const EQUAL: OperatorId = 1;
export const ROOT: OperatorId = 2;
export const MIRROR: OperatorId = 3;

/** No term is deeper than this, so functions on terms may recurse. */
export const MAX_DEPTH = 2500;

/**
 * The terms and literals of order clauses, each stored once, so that equal terms have equal indexes. `a = b` is the
 * same term as `b = a`, and `mirror(mirror(w))` is w.
 */
export class ClauseTerms {
  readonly operators: Operator[];
  readonly root: ClauseTerm;
  private readonly nodes = new Formulas();
  private readonly depths: number[] = [];
  private readonly byKey = new Map<string, OperatorId>();

  constructor(rootValue?: Rational) {
    this.operators = [
      { form: OperatorForm.Less, sort: Sort.Literal, argumentSorts: [Sort.Value, Sort.Value], source: 0 },
      { form: OperatorForm.Equals, sort: Sort.Value, argumentSorts: [Sort.Individual, Sort.Individual], source: 0 },
      { form: OperatorForm.Root, sort: Sort.Threshold, argumentSorts: [], source: 0, value: rootValue },
      { form: OperatorForm.Mirror, sort: Sort.Threshold, argumentSorts: [Sort.Threshold], source: 0 },
    ];
    this.root = this.apply(ROOT, []);
  }

  /** The one operator of this form and source. */
  operator(
    form: OperatorForm,
    source: number,
    sort: Sort,
    argumentSorts: readonly Sort[],
    value?: Rational,
  ): OperatorId {
    const key = `${form} ${source} ${value ? showRational(value) : ""}`;
    let id = this.byKey.get(key);
    if (id === undefined) {
      id = this.operators.push({ form, sort, argumentSorts, source, value }) - 1;
      this.byKey.set(key, id);
    }
    return id;
  }

  variable(index: number, sort: Sort): ClauseTerm {
    const term = this.nodes.make(Kind.Variable, 2 * index + sort);
    this.depths[term] = 0;
    return term;
  }

  constant(value: Rational): ClauseTerm {
    return this.apply(this.operator(OperatorForm.Constant, 0, Sort.Value, [], value), []);
  }

  apply(operator: OperatorId, args: readonly ClauseTerm[]): ClauseTerm {
    if (operator === EQUAL && args[0] > args[1]) args = [args[1], args[0]];
    if (operator === MIRROR) {
      const inner = this.operatorOf(args[0]);
      if (inner?.form === OperatorForm.Mirror) return this.arg(args[0], 0);
      if (inner?.form === OperatorForm.Constant && inner.value) return this.constant(complement(inner.value));
    }
    let depth = 0;
    for (const arg of args) depth = Math.max(depth, this.depths[arg] + 1);
    if (depth > MAX_DEPTH) throw new Stopped("ResourceOut", `a term is nested more than ${MAX_DEPTH} deep`);
    const term = this.nodes.make(Kind.Function, operator, args);
    this.depths[term] = depth;
    return term;
  }

  less(low: ClauseTerm, high: ClauseTerm): ClauseLiteral {
    return this.apply(LESS, [low, high]);
  }

  /** `high < low`: the negation of a literal that compares a threshold with an atom. */
  converse(literal: ClauseLiteral): ClauseLiteral {
    return this.less(this.arg(literal, 1), this.arg(literal, 0));
  }

  isVariable(term: ClauseTerm): boolean {
    return this.nodes.kind(term) === Kind.Variable;
  }

  /** The operator's id; for a variable, a number that tells it from the other variables. */
  head(term: ClauseTerm): OperatorId {
    return this.nodes.label(term);
  }

  operatorOf(term: ClauseTerm): Operator | undefined {
    return this.isVariable(term) ? undefined : this.operators[this.head(term)];
  }

  sort(term: ClauseTerm): Sort {
    return this.operatorOf(term)?.sort ?? this.head(term) & 1;
  }

  isAtom(term: ClauseTerm): boolean {
    const operator = this.operatorOf(term);
    return operator?.sort === Sort.Value && operator.form !== OperatorForm.Constant;
  }

  depth(term: ClauseTerm): number {
    return this.depths[term];
  }

  arg(term: ClauseTerm, position: number): ClauseTerm {
    return this.nodes.arg(term, position);
  }

  args(term: ClauseTerm): ClauseTerm[] {
    return this.nodes.args(term);
  }

  /** In the order of their first occurrence. */
  variablesOf(term: ClauseTerm): ClauseTerm[] {
    const seen = new Set<ClauseTerm>();
    for (const open = [term]; open.length > 0;) {
      const next = open.pop() as ClauseTerm;
      if (seen.has(next)) continue;
      seen.add(next);
      for (let i = this.nodes.arity(next) - 1; i >= 0; i--) open.push(this.arg(next, i));
    }
    return [...seen].filter((part) => this.isVariable(part));
  }

  /** Applies a substitution. `images` maps variables to terms, and also serves as a cache for the subterms. */
  substitute(term: ClauseTerm, images: Map<ClauseTerm, ClauseTerm>): ClauseTerm {
    let image = images.get(term);
    if (image !== undefined) return image;
    if (this.depths[term] === 0) return term;
    const args = this.args(term);
    for (let i = 0; i < args.length; i++) args[i] = this.substitute(args[i], images);
    images.set(term, (image = this.apply(this.head(term), args)));
    return image;
  }
}
