import type { Budget } from "../../../base/budget.js";
import { isAtomic, Feature, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import { compare } from "../../../formula/rational.js";
import { Role, type SymbolId } from "../../../formula/symbols.js";
import { OpenFormulas } from "../engines/open-formulas.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../semantics/deduction.js";
import { memberFinder } from "./problem-parts.js";

/**
 * A disjunction of `a < b` and `a <= b`, for all values of its variables. Each side is an atom, a constant, `inv` of an
 * atom, or a quantifier over one of these.
 */
export interface ExportedClause {
  variables: readonly SymbolId[];
  literals: Formula[];
}

/** Unless a literal of the guard is true, the formula has the value 1 (if `holds`) or less (if not). */
interface GuardedClaim {
  guard: Formula[];
  node: Formula;
  holds: boolean;
}

/**
 * Clauses that can all be satisfied iff the problem has a countermodel. A compound subformula whose value is compared
 * is replaced by a new atom, its bound, which lies on just the side of it that the comparison needs. The premise `(p &
 * q) -> r` becomes `d <= r`, where d is an upper bound of `p & q`: `p <= d | q <= d`.
 *
 * No engine uses this translation, so it can cross-check them.
 */
export class OrderClauses {
  readonly clauses: ExportedClause[] = [];
  /**
   * New atoms that stand for a nested conjunction or disjunction holding or failing. Only whether they are 1 matters.
   */
  readonly switches = new Set<SymbolId>();
  private readonly formulas: Formulas;
  private readonly open: OpenFormulas | undefined;
  private readonly membersOf: (junction: Formula) => Formula[];
  /** These three are indexed by `keyOf`: the bounds with `isUpper`, and the others with `holds`. */
  private readonly bounds = new Map<number, Formula>();
  private readonly conditions = new Map<number, Formula>();
  private readonly asserted = new Set<number>();
  private readonly undefinedBounds: number[] = [];
  private readonly claims: GuardedClaim[];

  constructor(problem: GoedelProblem, budget: Budget) {
    this.formulas = problem.formulas;
    this.open = featuresOf(problem) & Feature.Quantifier ? new OpenFormulas(problem.formulas, budget) : undefined;
    this.membersOf = memberFinder(problem);
    const { conclusion } = withAntecedentsAssumed(problem);
    this.claims = assumptionsOf(problem).map((node) => ({ guard: [], node, holds: true }));
    this.claims.push({ guard: [], node: conclusion, holds: false });
    this.claims.reverse();
    for (; this.claims.length + this.undefinedBounds.length > 0; budget.poll(16)) {
      const claim = this.claims.pop();
      if (claim) this.addClaim(claim);
      else this.define(this.undefinedBounds.pop() as number);
    }
  }

  private addClaim({ guard, node, holds }: GuardedClaim): void {
    const { formulas, claims } = this;
    const kind = formulas.kind(node);
    if (guard.length === 0) {
      if (this.asserted.has(keyOf(node, holds))) return;
      this.asserted.add(keyOf(node, holds));
    }
    if (kind === Kind.And || kind === Kind.Or) {
      const members = this.membersOf(node);
      if ((kind === Kind.And) !== holds)
        this.add([...guard, ...members.flatMap((each) => this.condition(each, holds))]);
      else for (const member of members.reverse()) claims.push({ guard, node: member, holds });
    } else if (guard.length === 0 && (kind === Kind.Delta || (kind === Kind.Forall && holds))) {
      claims.push({ guard, node: formulas.arg(node, 0), holds });
    } else {
      this.add([...guard, ...this.condition(node, holds)]);
    }
  }

  /** Literals, any of which shows that the formula has the value 1 (if `holds`) or less (if not). */
  private condition(formula: Formula, holds: boolean): Formula[] {
    const { formulas } = this;
    let node = formula;
    while (formulas.kind(node) === Kind.Delta) node = formulas.arg(node, 0);
    const kind = formulas.kind(node);
    if (kind === Kind.And || kind === Kind.Or) return [this.switchFor(node, holds)];
    if (kind !== Kind.Implies && kind !== Kind.AtMost && kind !== Kind.Less) {
      return [holds ? this.atMost(TRUE, this.bound(node, false)) : this.less(this.bound(node, true), TRUE)];
    }
    const [a, b] = formulas.args(node);
    // (A -> p) -> p has the value 1 iff p < A or p is 1, which needs no name for A -> p.
    if (
      kind === Kind.Implies &&
      holds &&
      isAtomic(formulas.kind(b)) &&
      formulas.kind(a) === kind &&
      formulas.arg(a, 1) === b
    ) {
      return [this.less(b, this.bound(formulas.arg(a, 0), false)), this.atMost(TRUE, b)];
    }
    const [low, high] = holds
      ? [this.bound(a, true), this.bound(b, false)]
      : [this.bound(b, true), this.bound(a, false)];
    return [(kind === Kind.Less) === holds ? this.less(low, high) : this.atMost(low, high)];
  }

  private switchFor(node: Formula, holds: boolean): Formula {
    let literal = this.conditions.get(keyOf(node, holds));
    if (literal === undefined) {
      const name = this.freshAtom("s", node);
      this.switches.add(this.formulas.label(name));
      this.conditions.set(keyOf(node, holds), (literal = this.atMost(TRUE, name)));
      this.claims.push({ guard: [this.less(name, TRUE)], node, holds });
    }
    return literal;
  }

  /** Something that is at least the formula's value (if `isUpper`), or at most. */
  private bound(formula: Formula, isUpper: boolean): Formula {
    const { formulas } = this;
    let [node, isInverted] = [formula, false];
    for (; formulas.kind(node) === Kind.Inv; node = formulas.arg(node, 0)) isInverted = !isInverted;
    const key = keyOf(node, isUpper !== isInverted);
    let name = isAtomic(formulas.kind(node)) ? node : this.bounds.get(key);
    if (name === undefined) {
      this.bounds.set(key, (name = this.freshAtom("d", node)));
      this.undefinedBounds.push(key);
    }
    return isInverted ? formulas.unary(Kind.Inv, name) : name;
  }

  /**
   * Adds the clauses that make a new atom v a bound of its subformula.
   *
   *                  upper bound v                 lower bound v
   *   A & B          A ≤ v ∨ B ≤ v                 v ≤ A,  v ≤ B              `|` is the dual
   *   A -> B         B ≤ v,  B < A ∨ 1 ≤ v         v ≤ B ∨ A ≤ B
   *   two-valued C   C fails ∨ 1 ≤ v               C holds ∨ v ≤ 0
   *   forall x. A    (forall x. A) ≤ v             v ≤ A, for all x           `exists` is the dual
   */
  private define(key: number): void {
    const { formulas } = this;
    const [node, isUpper] = [key >> 1, (key & 1) === 1];
    const name = this.bounds.get(key) as Formula;
    const beyond = (value: Formula): Formula => (isUpper ? this.atMost(value, name) : this.atMost(name, value));
    const kind = formulas.kind(node);
    if (kind === Kind.And || kind === Kind.Or) {
      const literals = this.membersOf(node).map((member) => beyond(this.bound(member, isUpper)));
      if ((kind === Kind.Or) !== isUpper) this.add(literals);
      else for (const literal of literals) this.add([literal]);
    } else if (kind === Kind.Forall || kind === Kind.Exists) {
      const body = this.bound(formulas.arg(node, 0), isUpper);
      this.add([beyond((kind === Kind.Exists) === isUpper ? body : formulas.unary(kind, body, formulas.label(node)))]);
    } else if (kind === Kind.Implies) {
      const [a, b] = [this.bound(formulas.arg(node, 0), !isUpper), this.bound(formulas.arg(node, 1), isUpper)];
      if (isUpper) this.add([beyond(b)]);
      this.add(isUpper ? [this.less(b, a), beyond(TRUE)] : [beyond(b), this.atMost(a, b)]);
    } else if (kind === Kind.Delta || kind === Kind.Less || kind === Kind.AtMost) {
      this.add([...this.condition(node, !isUpper), beyond(isUpper ? TRUE : FALSE)]);
    } else {
      throw unexpectedKind(kind);
    }
  }

  private freshAtom(stem: string, node: Formula): Formula {
    const { formulas } = this;
    const terms = (this.open?.free(node) ?? []).map((variable) => formulas.make(Kind.Variable, variable));
    return formulas.atom(formulas.symbols.fresh(stem, Role.Predicate, terms.length), terms);
  }

  private less(low: Formula, high: Formula): Formula {
    const opposite = this.settled(high, low);
    return opposite === undefined ? this.formulas.binary(Kind.Less, low, high) : opposite ? FALSE : TRUE;
  }

  private atMost(low: Formula, high: Formula): Formula {
    const known = this.settled(low, high);
    return known === undefined ? this.formulas.binary(Kind.AtMost, low, high) : known ? TRUE : FALSE;
  }

  /** Whether `low ≤ high`, if that is the same in every model. */
  private settled(low: Formula, high: Formula): boolean | undefined {
    const { formulas } = this;
    if (low === high || low === FALSE || high === TRUE) return true;
    if (formulas.kind(low) !== Kind.Constant || formulas.kind(high) !== Kind.Constant) return undefined;
    return compare(formulas.value(low), formulas.value(high)) <= 0;
  }

  private add(given: Formula[]): void {
    if (given.includes(TRUE)) return;
    const literals = [...new Set(given)].filter((literal) => literal !== FALSE);
    this.clauses.push({ variables: this.open?.free(this.formulas.or(literals)) ?? NO_VARIABLES, literals });
  }
}

const NO_VARIABLES: readonly SymbolId[] = [];

function keyOf(node: Formula, flag: boolean): number {
  return 2 * node + Number(flag);
}
