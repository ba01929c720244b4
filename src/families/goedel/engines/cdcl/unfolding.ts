import { IntList, withRoom } from "../../../../base/arrays.js";
import { isTruthFunctional, unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { compare, complement } from "../../../../formula/rational.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { NO_CLAUSE } from "../../../../solvers/sat/core/core.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons } from "../propositional/comparisons.js";

/** Which sides of a comparison `small ◁ large` are taken as points of the order, and so are not unfolded further. */
export const enum AsPoint {
  Neither,
  Small,
  Large,
  Both,
}

/**
 * A formula's partners are those that it is compared with. It is unfolded against this many, and then becomes a point
 * itself. That keeps the translation linear.
 */
const MAX_PARTNERS = 3;

/**
 * Translates comparisons of formulas into clauses over comparisons of points. For example, p ∧ q < r unfolds to the
 * clause that it implies p < r or q < r, and these two are edges for the order theory. A literal is unfolded only if
 * some clause needs it, so its negation may never be. Below, ◁ is the ≤ or < of the literal that is being unfolded.
 */
export class ComparisonUnfolding {
  /** Literals between two points, for the order theory. */
  readonly edges = new IntList();
  usesInv = false;
  /**
   * The literals that wait to be unfolded, each followed by its `AsPoint`. Those that are true at level 0 go first,
   * since the units that they give spare work on the others.
   */
  private readonly certain = new IntList();
  private readonly possible = new IntList();
  /** By literal: a bit for each `AsPoint` under which it was queued. */
  private queued = new Uint8Array(32);
  private partners = new Uint8Array(32);
  private readonly clause = new IntList();
  private readonly modes = new IntList();

  constructor(
    private readonly formulas: Formulas,
    private readonly comparisons: Comparisons,
  ) {}

  /** The literal for `small ◁ large`, fixed at once if it is trivial. */
  literal(small: Formula, large: Formula, strict: number, mode: AsPoint = AsPoint.Neither): Literal {
    const { formulas } = this;
    if (strict) return this.literal(large, small, 0, swapped(mode)) ^ 1;
    // 1 ≤ (A → B) is A ≤ B, and so on: sharing the variable spares a level of clauses.
    if (small === TRUE && !(mode & AsPoint.Large)) {
      let negated = 0;
      for (let kind = formulas.kind(large); small === TRUE && isComparing(kind); kind = formulas.kind(large)) {
        const [first, second] = [formulas.arg(large, 0), kind === Kind.Delta ? 0 : formulas.arg(large, 1)];
        [small, large] = kind === Kind.Delta ? [TRUE, first] : kind === Kind.Less ? [second, first] : [first, second];
        if (kind === Kind.Less) negated ^= 1;
      }
      return this.plainLiteral(small, large) ^ negated;
    }
    return this.plainLiteral(small, large);
  }

  /** Makes sure that the clauses will force what the literal says whenever it is true. */
  need(literal: Literal, mode: AsPoint = AsPoint.Neither): void {
    const { core } = this.comparisons.solver;
    if (core.values[literal] < 0) return;
    this.queued = withRoom(this.queued, 2 * core.variables);
    if (this.queued[literal] & (1 << mode)) return;
    if (this.queued[literal] === 0) this.comparisons.solver.prefer(literal ^ 1);
    this.queued[literal] |= 1 << mode;
    const queue = core.values[literal] > 0 ? this.certain : this.possible;
    queue.push(literal);
    queue.push(mode);
  }

  /** Unfolds one needed literal. Returns the work done, which is 0 when none is left. */
  step(): number {
    const { database, core } = this.comparisons.solver;
    if (database.contradictory) return 0;
    const conflict = core.propagateClauses();
    if (conflict !== NO_CLAUSE) database.concludeFrom(conflict);
    const queue = this.certain.length > 0 ? this.certain : this.possible;
    if (queue.length === 0 || database.contradictory) return 0;
    const mode = queue.pop();
    const literal = queue.pop();
    const before = core.variables;
    if (core.values[literal] >= 0) this.unfold(literal, mode);
    return 8 * (1 + core.variables - before);
  }

  /** The point that stands for 1 − formula. */
  mirror(formula: Formula): Formula {
    const { formulas } = this;
    if (formulas.kind(formula) === Kind.Constant) return formulas.constant(complement(formulas.value(formula)));
    return formulas.kind(formula) === Kind.Inv ? formulas.arg(formula, 0) : formulas.unary(Kind.Inv, formula);
  }

  isLeaf(formula: Formula): boolean {
    return !isTruthFunctional(this.formulas.kind(formula));
  }

  private plainLiteral(small: Formula, large: Formula): Literal {
    const { formulas, comparisons } = this;
    const known = comparisons.sides.length;
    const literal = comparisons.literal(small, large, 0);
    if (literal < known) return literal;
    if (small === large || small === FALSE || large === TRUE) comparisons.add(ComparisonRule.Order, 0, literal);
    else if (formulas.kind(small) === Kind.Constant && formulas.kind(large) === Kind.Constant) {
      comparisons.add(ComparisonRule.Order, 0, literal ^ +(compare(formulas.value(small), formulas.value(large)) > 0));
    }
    return literal;
  }

  private unfold(literal: Literal, mode: AsPoint): void {
    const { formulas, comparisons } = this;
    const small = comparisons.small(literal);
    const large = comparisons.large(literal);
    if (!(literal & 1) && (small === FALSE || large === TRUE)) return;
    if (this.isLeaf(small)) mode |= AsPoint.Small;
    if (this.isLeaf(large)) mode |= AsPoint.Large;
    if (small === large && (mode === AsPoint.Neither || mode === AsPoint.Both)) return;
    if (mode === AsPoint.Both) {
      if (formulas.kind(small) !== Kind.Constant || formulas.kind(large) !== Kind.Constant) this.edges.push(literal);
      return;
    }
    // The later formula may contain the other, and then unfolding it meets trivial literals.
    const side = mode === AsPoint.Large || (mode === AsPoint.Neither && small > large) ? AsPoint.Small : AsPoint.Large;
    const [formula, partner] = side === AsPoint.Small ? [small, large] : [large, small];
    const kind = formulas.kind(formula);
    if (kind === Kind.Inv) return this.unfoldInv(literal, mode, side, formula);
    this.partners = withRoom(this.partners, formulas.count);
    if (partner > TRUE && partner !== formula) {
      if (this.partners[formula] >= MAX_PARTNERS) {
        this.bound(formula, side);
        return this.need(literal, mode | side);
      }
      this.partners[formula]++;
    }
    if (kind === Kind.And || kind === Kind.Or) this.unfoldJunction(literal, mode, side, formula);
    else if (!isComparing(kind)) throw unexpectedKind(kind);
    else if (side === AsPoint.Small) this.unfoldSmall(literal, mode, formula, partner);
    else this.unfoldLarge(literal, mode, formula, partner);
  }

  /**
   * Ties a formula F to its point, so that the point can replace it on one side of comparisons. It unfolds F ≤ F with
   * one side taken as the point. To replace the small side the point must be at least F, and for the large side at most
   * F.
   */
  private bound(formula: Formula, side: AsPoint): void {
    this.need(this.plainLiteral(formula, formula), swapped(side));
  }

  /** The point of `inv A` is the mirror image of the point of A. `inv inv A` is A, and `inv c` is 1 − c. */
  private unfoldInv(literal: Literal, mode: AsPoint, side: AsPoint, formula: Formula): void {
    const operand = this.formulas.arg(formula, 0);
    const kind = this.formulas.kind(operand);
    if (kind === Kind.Inv || kind === Kind.Constant) {
      this.begin(literal);
      this.offerInstead(literal, mode, side, this.mirror(operand));
      return this.finish(ComparisonRule.Mirror, 0);
    }
    this.usesInv = true;
    this.bound(operand, swapped(side));
    this.need(literal, mode | side);
  }

  /**
   *   A₁ ∨ … ∨ Aₙ ◁ Y  gives each Aᵢ ◁ Y        X ◁ A₁ ∧ … ∧ Aₙ  gives each X ◁ Aᵢ
   *   A₁ ∧ … ∧ Aₙ ◁ Y  gives some Aᵢ ◁ Y        X ◁ A₁ ∨ … ∨ Aₙ  gives some X ◁ Aᵢ
   */
  private unfoldJunction(literal: Literal, mode: AsPoint, side: AsPoint, formula: Formula): void {
    const { formulas } = this;
    const givesEach = (formulas.kind(formula) === Kind.Or) === (side === AsPoint.Small);
    for (let i = 0, arity = formulas.arity(formula); i < arity; i++) {
      if (givesEach || i === 0) this.begin(literal);
      this.offerInstead(literal, mode, side, formulas.arg(formula, i));
      if (givesEach) this.finish(ComparisonRule.Bound, formulas.arg(formula, i));
    }
    if (!givesEach) this.finish(ComparisonRule.Choice, formula);
  }

  /**
   * An implication, `delta` or a comparison F is 1 if its condition holds, and otherwise E. For A → B the condition is
   * A ≤ B and E is B. For the others E is 0.
   *   F ≤ Y  gives  E ≤ Y,  and  ¬condition or 1 ≤ Y
   *   F < Y  gives  E < Y,  and  ¬condition
   */
  private unfoldSmall(literal: Literal, mode: AsPoint, formula: Formula, partner: Formula): void {
    const strict = literal & 1;
    // The failed condition of an implication puts its consequent below 1 anyway.
    if (partner !== TRUE) {
      this.begin(literal);
      this.offer(this.otherwise(formula), partner, strict, mode);
      this.finish(ComparisonRule.Cases, formula);
    }
    this.begin(literal);
    this.offerCondition(formula, 1);
    if (!strict && partner !== FALSE) this.offer(TRUE, partner, 0, mode);
    this.finish(ComparisonRule.Cases, formula);
  }

  /**
   *   X ≤ F  gives  condition or X ≤ E
   *   X < F  gives  condition or X < E,  and  X < 1
   */
  private unfoldLarge(literal: Literal, mode: AsPoint, formula: Formula, partner: Formula): void {
    const strict = literal & 1;
    this.begin(literal);
    this.offerCondition(formula, 0);
    if (partner !== TRUE) this.offer(partner, this.otherwise(formula), strict, mode);
    this.finish(ComparisonRule.Cases, formula);
    if (!strict || partner === FALSE) return;
    this.begin(literal);
    this.offer(partner, TRUE, 1, mode);
    this.finish(ComparisonRule.Cases, formula);
  }

  private otherwise(formula: Formula): Formula {
    return this.formulas.kind(formula) === Kind.Implies ? this.formulas.arg(formula, 1) : FALSE;
  }

  private offerCondition(formula: Formula, negated: number): void {
    const { formulas } = this;
    const kind = formulas.kind(formula);
    const [small, large] =
      kind === Kind.Delta ? [TRUE, formulas.arg(formula, 0)] : [formulas.arg(formula, 0), formulas.arg(formula, 1)];
    this.clause.push(this.literal(small, large, +(kind === Kind.Less)) ^ negated);
    this.modes.push(AsPoint.Neither);
  }

  /** Starts the clause for what a literal implies. The `offer` methods add its alternatives, and `finish` ends it. */
  private begin(literal: Literal): void {
    this.clause.length = this.modes.length = 0;
    this.clause.push(literal ^ 1);
    this.modes.push(AsPoint.Neither);
  }

  private offer(small: Formula, large: Formula, strict: number, mode: AsPoint): void {
    const literal = this.literal(small, large, strict, mode);
    const isRewritten = this.comparisons.small(literal) !== small || this.comparisons.large(literal) !== large;
    this.clause.push(literal);
    this.modes.push(isRewritten ? AsPoint.Neither : mode);
  }

  private offerInstead(literal: Literal, mode: AsPoint, side: AsPoint, replacement: Formula): void {
    if (side === AsPoint.Small) this.offer(replacement, this.comparisons.large(literal), literal & 1, mode);
    else this.offer(this.comparisons.small(literal), replacement, literal & 1, mode);
  }

  /** Adds the clause. If one of its literals is true already, the others are not needed. */
  private finish(rule: ComparisonRule, detail: number): void {
    const { clause, modes, comparisons } = this;
    const { values } = comparisons.solver.core;
    for (let i = 1; i < clause.length; i++)
      if (values[clause.items[i]] > 0) return this.need(clause.items[i], modes.items[i]);
    comparisons.addAll(rule, detail, clause);
    for (let i = 1; i < clause.length; i++) this.need(clause.items[i], modes.items[i]);
  }
}

function swapped(mode: AsPoint): AsPoint {
  return ((mode & AsPoint.Small) << 1) | (mode >> 1);
}

/** Whether the connective has the value 1 just if some comparison of its arguments holds. */
function isComparing(kind: Kind): boolean {
  return kind === Kind.Implies || kind === Kind.Delta || kind === Kind.Less || kind === Kind.AtMost;
}
