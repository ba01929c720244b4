import type { Task } from "../../../base/task.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { dependsOnObjects } from "../../../formula/objects.js";
import { conclusionOf, occurring } from "../../../formula/problem.js";
import {
  HALF,
  ONE,
  ZERO,
  compare,
  complement,
  parseRational,
  rational,
  showRational,
  type Rational,
} from "../../../formula/rational.js";
import type { Certified, Part } from "../../../kernel/certificate/checker.js";
import { demand } from "../../../kernel/certificate/rejection.js";
import type { GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";

/**
 * Verifies a certificate of the kind `degree` (docs/internals/certificate-format.md). Each part decides the premises
 * with the goal G, or with another:
 *
 *   goal      a proof shows                   a countermodel shows
 *   G         G is always 1                   G can have the model's value, or is below 1
 *   c -> G    G is always at least c          G can be below c
 *   c < G     G is always above c             G can be at most c
 *   false     the premises have no model      they have one
 */
export function* checkClaim(
  problem: GoedelProblem,
  claim: Record<string, unknown>,
  parts: Iterable<Part<GoedelLogic>>,
): Task<Certified> {
  const [lower, upper] = [truthValue(problem, claim.lower), truthValue(problem, claim.upper)];
  const { attained } = claim;
  const isExact = compare(lower, upper) === 0;
  demand(
    attained === undefined || (isExact && typeof attained === "boolean"),
    "only an exact degree is attained or not",
  );
  const bounds = new DegreeBounds(problem);
  for (const part of parts) yield* bounds.take(part);

  const isTheorem = compare(bounds.atLeast, ONE) === 0;
  demand(isTheorem || compare(bounds.atMost, ONE) < 0, "no part decides the problem");
  demand(compare(lower, bounds.atLeast) <= 0, `no part shows that the degree is at least ${showRational(lower)}`);
  demand(compare(bounds.atMost, upper) <= 0, `no part shows that the degree is at most ${showRational(upper)}`);
  if (attained === true) demand(bounds.isAttained(lower), "no part shows that the degree is attained");
  if (attained === false) demand(bounds.isMissed(lower), "no part shows that the degree is not attained");
  const degree = { lower: showRational(lower), upper: showRational(upper), attained };
  return { isTheorem, degree, premises: bounds.premises };
}

/** What the parts so far have shown of the degree. */
class DegreeBounds {
  atLeast = ZERO;
  atMost = ONE;
  premises: Certified["premises"];
  /** Values that the goal is always above, and values that it can be at most. */
  private readonly exceeded: Rational[] = [];
  private readonly reached: Rational[] = [];
  /** Constants that the degree can be, in a logic with all of [0,1]. */
  private readonly anchors = [ZERO, ONE];

  constructor(private readonly problem: GoedelProblem) {
    const { formulas } = problem;
    let hasInv = false;
    occurring(problem).forEach((occurs, node) => {
      if (occurs && formulas.kind(node) === Kind.Constant) this.anchors.push(formulas.value(node));
      hasInv ||= occurs === 1 && formulas.kind(node) === Kind.Inv;
    });
    if (hasInv) this.anchors = [HALF, ...this.anchors, ...this.anchors.map(complement)];
    if (problem.premises.length === 0) this.reached.push(ONE);
  }

  *take({ head, verify }: Part<GoedelLogic>): Task<void> {
    const { problem } = this;
    const { formulas } = problem;
    const goal = conclusionOf(problem);
    if (head.goal === "own") {
      const { isTheorem, goalValue, premises } = yield* verify(problem);
      this.premises = premises ?? this.premises;
      const value = goalValue === undefined ? undefined : parseRational(goalValue);
      if (isTheorem) this.raise(ONE);
      else if (value) this.reach(value);
      else this.fallBelow(ONE);
    } else if (head.goal === "false") {
      // Distinct objects differ only in a problem that names them.
      const { isTheorem } = yield* verify({
        ...problem,
        goal: dependsOnObjects(problem) ? formulas.and([FALSE, goal]) : FALSE,
      });
      (isTheorem ? this.exceeded : this.reached).push(ONE);
    } else {
      demand(head.goal === "at-least" || head.goal === "above", "a part has no known goal");
      const value = truthValue(problem, head.value);
      const { isTheorem } = yield* verify({ ...problem, goal: this.comparedGoal(head.goal, formulas.constant(value)) });
      if (isTheorem) this.raise(value);
      if (head.goal === "at-least" && !isTheorem) this.fallBelow(value);
      if (head.goal === "above" && !isTheorem) this.reach(value);
      if (head.goal === "above" && isTheorem) this.exceeded.push(value);
    }
  }

  isAttained(degree: Rational): boolean {
    return this.reached.some((value) => compare(value, degree) <= 0);
  }

  isMissed(degree: Rational): boolean {
    return this.exceeded.some((value) => compare(degree, value) <= 0);
  }

  /** `~~G` stands for `0 < G`. */
  private comparedGoal(relation: "at-least" | "above", bound: Formula): Formula {
    const { formulas } = this.problem;
    const goal = conclusionOf(this.problem);
    if (relation === "at-least") return formulas.implies(bound, goal);
    return bound === FALSE ? formulas.not(formulas.not(goal)) : formulas.binary(Kind.Less, bound, goal);
  }

  private raise(value: Rational): void {
    if (compare(this.atLeast, value) < 0) this.atLeast = value;
  }

  private lower(value: Rational): void {
    if (compare(value, this.atMost) < 0) this.atMost = value;
  }

  /** Some model gives the goal at most this value. */
  private reach(value: Rational): void {
    this.reached.push(value);
    this.lower(
      this.problem.logic.values < Infinity ? value : this.greatestAnchor((anchor) => compare(anchor, value) <= 0),
    );
  }

  /** Some model gives the goal less than this truth value, which is therefore not 0. */
  private fallBelow(value: Rational): void {
    const steps = this.problem.logic.values - 1;
    if (steps === Infinity) this.lower(this.greatestAnchor((anchor) => compare(anchor, value) < 0));
    else this.reach(rational((value.numerator * BigInt(steps)) / value.denominator - 1n, steps));
  }

  /**
   * An increasing bijection of [0,1] that fixes the anchors, and with `inv` commutes with 1 − x, takes models to
   * models. It can move any value as near as one likes to the greatest anchor below it. So a value of the goal bounds
   * the degree by that anchor.
   */
  private greatestAnchor(isBelow: (anchor: Rational) => boolean): Rational {
    return this.anchors.filter(isBelow).reduce((best, anchor) => (compare(best, anchor) < 0 ? anchor : best), ZERO);
  }
}

function truthValue({ logic }: GoedelProblem, text: unknown): Rational {
  const value = typeof text === "string" ? parseRational(text) : undefined;
  demand(value && isTruthValue(logic, value), `a bound is not a truth value of ${logic.name}`);
  return value;
}
