import { ONE, ZERO, compare, complement, type Rational } from "../../../../formula/rational.js";
import { countBelow, isAmong, nearest, type SuccessorBound, type WitnessDemand } from "./demand.js";
import type { LemmaComparison, LemmaTerm } from "./lemmas.js";
import { BoundSide, type Subformulas } from "./subformulas.js";

/** A bound of a demand, or its mirror image, with the term that stands for it in a lemma. */
interface TermBound {
  readonly term: LemmaTerm;
  readonly side: BoundSide;
  readonly value: Rational;
  readonly isWitness: boolean;
  readonly isMirrored: boolean;
}

/** Past this many pairs, a more general lemma is not worth looking for. */
const MAX_OPTIONAL_PAIRS = 4096;

/**
 * Restates the bounds of a failed demand as comparisons, from which a lemma can be made. Bounds mention the values of
 * one model, and a lemma must not. So "p ≤ 1/3 for `box p`, and q ≥ 2/3 for `box q`" becomes `box p < box q`.
 *
 * Only comparisons of an upper bound with a lower bound or an anchor are needed. If a successor repeats those, its
 * values can be shifted to meet the bounds themselves.
 *
 * The sets come weakest first, and the last says as much as the bounds. A weaker set that is still contradictory gives
 * a more general lemma, which is free of accidents such as a value that happens to be 0 or to lie above a constant.
 */
export function* comparisonSets(
  given: SuccessorBound[],
  demand: WitnessDemand,
  subformulas: Subformulas,
): Generator<{ set: LemmaComparison[]; isExact: boolean }> {
  const { anchors, isMirrored, problem } = subformulas;
  const bounds = given.map((bound) => termBoundOf(bound, demand, false));
  const mirrors = isMirrored ? given.map((bound) => termBoundOf(bound, demand, true)) : [];
  const [uppers, lowers] = bySide(bounds);
  if (problem.logic.values > 2 && uppers.length * lowers.length <= MAX_OPTIONAL_PAIRS) {
    const strict = bounds.filter(({ value, side }) => compare(value, side === BoundSide.Upper ? ONE : ZERO) !== 0);
    const ends = strict.map((bound) => anchored(bound, bound.side === BoundSide.Upper ? ONE : ZERO, true));
    yield { set: [...ends, ...pairs(bounds, [], demand).filter(({ isStrict }) => isStrict)], isExact: false };
    if (anchors.length > 2) yield { set: relativeTo([ZERO, ONE], bounds, mirrors, demand), isExact: false };
  }
  yield { set: relativeTo(anchors, bounds, mirrors, demand), isExact: true };
}

/** Compares each bound with its nearest anchor, and adds the pairs of bounds whose order does not follow from that. */
function relativeTo(
  anchors: Rational[],
  bounds: TermBound[],
  mirrors: TermBound[],
  demand: WitnessDemand,
): LemmaComparison[] {
  const isAtAnchor = (bound: TermBound): boolean => mayBeEqual(bound, demand) && isAmong(anchors, bound.value);
  const candidates = bounds.map((bound) =>
    isAtAnchor(bound)
      ? anchored(bound, bound.value, false)
      : anchored(bound, nearest(anchors, bound.value, bound.side), true),
  );
  return [
    ...candidates,
    ...pairs(
      [...bounds, ...mirrors].filter((bound) => !isAtAnchor(bound)),
      anchors,
      demand,
    ),
  ];
}

/** The upper bounds that lie under lower bounds, with none of these anchors between them. */
function pairs(bounds: TermBound[], anchors: Rational[], demand: WitnessDemand): LemmaComparison[] {
  const [uppers, lowers] = bySide(bounds);
  const gapOf = ({ value, side }: TermBound): number => countBelow(anchors, value, side === BoundSide.Upper);
  const candidates: LemmaComparison[] = [];
  for (const upper of uppers) {
    for (const lower of lowers) {
      const order = compare(upper.value, lower.value);
      if (order > 0 || (order === 0 && !(mayBeEqual(upper, demand) && mayBeEqual(lower, demand)))) continue;
      if ((upper.isMirrored && lower.isMirrored) || gapOf(upper) !== gapOf(lower)) continue;
      const assumesWitness = order === 0 && (upper.isWitness || lower.isWitness);
      candidates.push({ small: upper.term, large: lower.term, isStrict: order < 0, assumesWitness });
    }
  }
  return candidates;
}

/** Whether a successor can repeat an equality with this bound. A witness that only approaches its value cannot. */
function mayBeEqual(bound: TermBound, demand: WitnessDemand): boolean {
  return demand.isAttained || !bound.isWitness;
}

function termBoundOf(bound: SuccessorBound, demand: WitnessDemand, isMirrored: boolean): TermBound {
  const { modality, isPinned, side, value } = bound;
  return {
    term: { modality, isPinned, isMirrored },
    side: side ^ +isMirrored,
    value: isMirrored ? complement(value) : value,
    isWitness: bound === demand.witness,
    isMirrored,
  };
}

function bySide(bounds: TermBound[]): [uppers: TermBound[], lowers: TermBound[]] {
  return [bounds.filter(({ side }) => side === BoundSide.Upper), bounds.filter(({ side }) => side === BoundSide.Lower)];
}

function anchored({ term, side, isWitness }: TermBound, anchor: Rational, isStrict: boolean): LemmaComparison {
  const [small, large] = side === BoundSide.Upper ? [term, anchor] : [anchor, term];
  return { small, large, isStrict, assumesWitness: !isStrict && isWitness };
}
