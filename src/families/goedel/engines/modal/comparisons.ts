// Bounds on a successor can be met just when it repeats each comparison of an upper with a lower bound: the other
// relations between the bounds can be arranged afterwards. So those comparisons are all that a lemma has to mention.
import { ONE, ZERO, compare, complement, type Rational } from "../../../../formula/rational.js";
import { countBelow, isAmong, nearest, type Bound, type Demand } from "./demand.js";
import type { Comparison, Term } from "./lemmas.js";
import { Side, type Subformulas } from "./subformulas.js";

interface Limit {
  readonly term: Term;
  readonly side: Side;
  readonly value: Rational;
  readonly isWitness: boolean;
  readonly isMirrored: boolean;
}

/** Past this many pairs, a more general lemma is not worth looking for. */
const MAX_OPTIONAL_PAIRS = 4096;

/**
 * Sets of comparisons that the bounds imply, the weakest first. The last says as much as the bounds. A lemma from an
 * earlier one is free of the accidents of one model, such as a value that happens to be 0 or to lie above a constant.
 */
export function* comparisonSets(
  bounds: Bound[],
  demand: Demand,
  subformulas: Subformulas,
): Generator<{ set: Comparison[]; isExact: boolean }> {
  const { anchors, isMirrored, problem } = subformulas;
  const limits = bounds.map((bound) => limitOf(bound, demand, false));
  const mirrors = isMirrored ? bounds.map((bound) => limitOf(bound, demand, true)) : [];
  const [uppers, lowers] = bySide(limits);
  if (problem.logic.values > 2 && uppers.length * lowers.length <= MAX_OPTIONAL_PAIRS) {
    const strict = limits.filter(({ value, side }) => compare(value, side === Side.Upper ? ONE : ZERO) !== 0);
    const ends = strict.map((limit) => anchored(limit, limit.side === Side.Upper ? ONE : ZERO, true));
    yield { set: [...ends, ...pairs(limits, [], demand).filter(({ isStrict }) => isStrict)], isExact: false };
    if (anchors.length > 2) yield { set: relativeTo([ZERO, ONE], limits, mirrors, demand), isExact: false };
  }
  yield { set: relativeTo(anchors, limits, mirrors, demand), isExact: true };
}

/** Each bound beside its nearest anchor, and the pairs that do not follow by way of an anchor. */
function relativeTo(anchors: Rational[], limits: Limit[], mirrors: Limit[], demand: Demand): Comparison[] {
  const isAtAnchor = (limit: Limit): boolean => mayBeEqual(limit, demand) && isAmong(anchors, limit.value);
  const candidates = limits.map((limit) =>
    isAtAnchor(limit)
      ? anchored(limit, limit.value, false)
      : anchored(limit, nearest(anchors, limit.value, limit.side), true),
  );
  return [
    ...candidates,
    ...pairs(
      [...limits, ...mirrors].filter((limit) => !isAtAnchor(limit)),
      anchors,
      demand,
    ),
  ];
}

/** The upper bounds that lie under lower bounds, with none of these anchors between them. */
function pairs(limits: Limit[], anchors: Rational[], demand: Demand): Comparison[] {
  const [uppers, lowers] = bySide(limits);
  const gapOf = ({ value, side }: Limit): number => countBelow(anchors, value, side === Side.Upper);
  const candidates: Comparison[] = [];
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

function mayBeEqual(limit: Limit, demand: Demand): boolean {
  return demand.isAttained || !limit.isWitness;
}

function limitOf(bound: Bound, demand: Demand, isMirrored: boolean): Limit {
  const { modality, isPinned, side, value } = bound;
  return {
    term: { modality, isPinned, isMirrored },
    side: side ^ +isMirrored,
    value: isMirrored ? complement(value) : value,
    isWitness: bound === demand.witness,
    isMirrored,
  };
}

function bySide(limits: Limit[]): [uppers: Limit[], lowers: Limit[]] {
  return [limits.filter(({ side }) => side === Side.Upper), limits.filter(({ side }) => side === Side.Lower)];
}

function anchored({ term, side, isWitness }: Limit, anchor: Rational, isStrict: boolean): Comparison {
  const [small, large] = side === Side.Upper ? [term, anchor] : [anchor, term];
  return { small, large, isStrict, assumesWitness: !isStrict && isWitness };
}
