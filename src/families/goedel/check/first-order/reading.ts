import { isAtomic, isQuantifier } from "../../../../formula/connectives.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, occurring, subformulas } from "../../../../formula/problem.js";
import { rational } from "../../../../formula/rational.js";
import { EQUALS, Role, type SymbolId } from "../../../../formula/symbols.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../../problem.js";
import { fragmentOf } from "../fragment.js";
import { EQUAL, Terms, type Head, type Literal, type Sort, type Term } from "./terms.js";

const MAX_LEVELS = 255;
const MAX_FREE_VARIABLES = 1000;
/** A breach of any other consequent, conjunct or body is just its failure. */
const HAS_ANTECEDENTS = [Kind.Implies, Kind.And, Kind.Forall];

type Scope = ReadonlyMap<SymbolId, Term>;

/** The problem's formulas as terms, under one of the readings of docs/internals/first-order-certificates.md. */
export class Reading {
  readonly terms = new Terms();
  readonly dense: boolean;
  readonly crisp: boolean;
  readonly plain: boolean;
  /** No threshold is above `root`. */
  readonly rooted: boolean;
  readonly root: Term;
  /** All thresholds, from the lowest up to `root`. Empty if they are dense. */
  readonly levels: Term[] = [];
  /** The distinct objects that the problem names. No others are known to differ. */
  readonly objects = new Set<SymbolId>();
  /** The free variables of each formula, in the order of their first occurrence. */
  private readonly free: SymbolId[][] = [];

  /** `line` is the certificate's line that names the reading. */
  constructor(
    readonly problem: GoedelProblem,
    [word, name]: unknown[],
  ) {
    const { values } = problem.logic;
    const { plain, modal } = fragmentOf(problem);
    demand(!modal, "order clauses have no modalities");
    demand(word === "reading" && (name === "dense" || name === "levels"), "the first line must name a reading");
    this.dense = name === "dense";
    demand(this.dense || values - 1 <= MAX_LEVELS, `the logic ${problem.logic.name} cannot be read in levels`);
    this.crisp = problem.equality === "crisp" || values === 2;
    this.plain = plain;
    this.rooted = this.plain || !this.dense;
    for (let k = 1; k < values && !this.dense; k++) {
      const [kind, value] = [k === values - 1 ? "root" : "level", rational(2 * k - 1, 2 * (values - 1))] as const;
      this.levels.push(this.terms.apply({ kind, sort: "threshold", argumentSorts: [], value }));
    }
    this.root = this.levels.at(-1) ?? this.terms.apply({ kind: "root", sort: "threshold", argumentSorts: [] });
    const { formulas } = problem;
    occurring(problem).forEach((occurs, node) => {
      this.free.push(occurs ? this.freeIn(node) : []);
      const isObject =
        formulas.kind(node) === Kind.Function && formulas.symbols.role(formulas.label(node)) === Role.Distinct;
      if (occurs && isObject) this.objects.add(formulas.label(node));
    });
  }

  /** `w < A`, for a premise A. */
  premise(position: number, w: Term): Literal {
    return this.less(w, this.valueOf(this.problem.premises[position], new Map()));
  }

  /** What is supposed of the goal. */
  goal(): Literal {
    const goal = this.valueOf(conclusionOf(this.problem), new Map());
    return this.dense || this.plain ? this.breached(goal, this.root) : this.less(goal, this.root);
  }

  /** Compares a threshold with a value. A crisp equation is the same at every threshold, so it is read at `root`. */
  less(low: Term, high: Term): Literal {
    const side = (own: Term, other: Term): Term => (this.crisp && other.head === EQUAL ? this.root : own);
    return this.terms.less(side(low, high), side(high, low));
  }

  /** The literal that says that the formula with this value is breached at v. */
  breached(value: Term, v: Term): Literal {
    const { formula } = value.head;
    const hasAntecedents = formula !== undefined && HAS_ANTECEDENTS.includes(this.problem.formulas.kind(formula));
    return hasAntecedents ? this.breach(value, v) : this.less(value, v);
  }

  /** `root < breach(v, …)`, for the compound formula with this value. */
  breach({ head, args }: Term, v: Term): Literal {
    return this.terms.less(this.root, this.terms.apply(this.name("breach", head.formula as Formula), [v, ...args]));
  }

  /** One of the problem's own symbols. */
  symbol(symbol: SymbolId): Head {
    if (symbol === EQUALS) return EQUAL;
    const { symbols } = this.problem.formulas;
    const role = symbols.role(symbol);
    return this.terms.head(symbol, {
      kind: role === Role.Predicate ? "predicate" : role === Role.Distinct ? "object" : "function",
      sort: role === Role.Predicate ? "value" : "individual",
      argumentSorts: individuals(symbols.arity(symbol)),
    });
  }

  /** The symbol for the value or the breach of a compound formula. */
  name(kind: "value" | "breach", formula: Formula): Head {
    const free = individuals(this.free[formula].length);
    const argumentSorts: Sort[] = kind === "breach" ? ["threshold", ...free] : free;
    return this.terms.head(formula, { kind, sort: "value", argumentSorts, formula });
  }

  /** The values of the arguments of the compound formula with this value. A quantifier's variable becomes `bound`. */
  parts({ head, args }: Term, bound?: Term): Term[] {
    const { formulas } = this.problem;
    const formula = head.formula as Formula;
    const scope = new Map(this.free[formula].map((variable, i) => [variable, args[i]]));
    if (bound) scope.set(formulas.label(formula), bound);
    return formulas.args(formula).map((part) => this.valueOf(part, scope));
  }

  private valueOf(formula: Formula, scope: Scope): Term {
    const { terms } = this;
    const { formulas } = this.problem;
    const imageOf = (variable: SymbolId): Term => scope.get(variable) as Term;
    if (formulas.kind(formula) === Kind.Constant) return terms.constant(formulas.value(formula));
    if (!isAtomic(formulas.kind(formula)))
      return terms.apply(this.name("value", formula), this.free[formula].map(imageOf));
    const made = new Map<Formula, Term>();
    for (const node of subformulas(formulas, formula)) {
      const [label, args] = [formulas.label(node), formulas.args(node).map((arg) => made.get(arg) as Term)];
      made.set(node, formulas.kind(node) === Kind.Variable ? imageOf(label) : terms.apply(this.symbol(label), args));
    }
    return made.get(formula) as Term;
  }

  private freeIn(node: Formula): SymbolId[] {
    const { formulas } = this.problem;
    if (formulas.kind(node) === Kind.Variable) return [formulas.label(node)];
    const variables = new Set<SymbolId>();
    for (const arg of formulas.args(node)) for (const variable of this.free[arg]) variables.add(variable);
    if (isQuantifier(formulas.kind(node))) variables.delete(formulas.label(node));
    demand(variables.size <= MAX_FREE_VARIABLES, `a subformula has more than ${MAX_FREE_VARIABLES} free variables`);
    return [...variables];
  }
}

function individuals(count: number): Sort[] {
  return new Array<Sort>(count).fill("individual");
}
