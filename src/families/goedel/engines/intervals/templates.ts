import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import { HALF, ONE, ZERO, between, compare, rational, type Rational } from "../../../../formula/rational.js";
import { levelOf } from "../../logics.js";
import type { GoedelProblem } from "../../problem.js";
import type { Claims } from "../../semantics/intervals/claims.js";
import { inverse, running, type Linear } from "../../semantics/intervals/linear.js";
import { roundingAnchors } from "../../semantics/modal-language.js";

/** A finite space of interval models, by how much of each thing it has beyond the least. */
export interface Template {
  /** Further sorts that are a copy of the open unit interval. There is always one. */
  intervals: number;
  /** Sorts of a single individual. */
  points: number;
  /** Breakpoints between each two neighbouring anchors. */
  breakpoints: number;
  /** 1 lets results fall as an argument rises, and 2 also lets predicates cover only half of a gap. */
  shapes: number;
  /** 1 if a function of one argument may treat the halves of an interval differently, and so undo a halving. */
  halves: number;
  /** 1 if different individuals may be equal to some degree. */
  fuzziness: number;
}

/** What one more of each adds to a template's size. */
const COSTS: Readonly<Template> = { points: 1, breakpoints: 1, fuzziness: 1, shapes: 1, halves: 1, intervals: 2 };
const DIMENSIONS = Object.keys(COSTS) as (keyof Template)[];

/** The templates of one size that make sense for the problem. */
export function templatesOfSize({ problem, signature }: Claims, size: number): Template[] {
  const { values } = problem.logic;
  const isFuzzy = featuresOf(problem) & Feature.Equality && problem.equality === "fuzzy" && values > 2;
  const functions = signature.filter(({ isPredicate, arity }) => !isPredicate && arity > 0);
  const most: Template = {
    points: Infinity,
    breakpoints: values - 2,
    fuzziness: isFuzzy ? 1 : 0,
    shapes: values === Infinity ? 2 : functions.length > 0 ? 1 : 0,
    halves: functions.some(({ arity }) => arity === 1) ? 1 : 0,
    intervals: Infinity,
  };
  let partial = [{ template: most, left: size }];
  for (const dimension of DIMENSIONS) {
    const cost = COSTS[dimension];
    partial = partial.flatMap(({ template, left }) =>
      Array.from({ length: 1 + Math.min(most[dimension], Math.floor(left / cost)) }, (_, count) => ({
        template: { ...template, [dimension]: count },
        left: left - count * cost,
      })),
    );
  }
  return partial.flatMap(({ template, left }) => (left === 0 ? [template] : [])).reverse();
}

export function includes(larger: Template, smaller: Template): boolean {
  return DIMENSIONS.every((dimension) => larger[dimension] >= smaller[dimension]);
}

/** The fixed values that an atom may have, ascending. */
export function breakpointsOf(problem: GoedelProblem, { breakpoints }: Template): Rational[] {
  const { logic } = problem;
  const anchors = roundingAnchors(problem).sort(compare);
  const spread = anchors.flatMap((low, at) =>
    at + 1 < anchors.length
      ? Array.from({ length: breakpoints + 1 }, (_, step) => between(low, anchors[at + 1], step, breakpoints + 1))
      : [low],
  );
  if (logic.values === Infinity) return spread;
  return [...new Set(spread.map((value) => levelOf(logic, value)))].map((level) => rational(level, logic.values - 1));
}

/** Maps of the open unit interval into itself. */
const SAME = running(0, ZERO, ONE);
const BACKWARDS = running(0, ONE, ZERO);
const HALFWAY = [running(0, HALF, ONE), running(0, ZERO, HALF)];

/** How a predicate may run through a gap, or a function through a sort, as an argument runs through its own. */
export function shapesOf({ shapes }: Template, isPredicate: boolean): Linear<number>[] {
  const levels = isPredicate ? [[SAME], [BACKWARDS], HALFWAY] : [[SAME, ...HALFWAY], [BACKWARDS]];
  return levels.slice(0, shapes + 1).flat();
}

/** The map of the upper or the lower half onto the whole. */
export function doubling(isUpper: boolean): Linear<number> {
  return inverse(HALFWAY[isUpper ? 0 : 1]);
}
