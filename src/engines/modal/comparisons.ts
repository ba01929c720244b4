// Bounds on a successor can be met just when it repeats each comparison of an upper with a lower bound: the other
// relations between the bounds can be arranged afterwards. So those comparisons are all that a lemma has to mention.
import { ONE, ZERO, compare, complement, type Rational } from "../../logic/rational.js";
import { countBelow, isAmong, nearest, type Bound, type Demand } from "./demand.js";
import type { Comparison, Term } from "./lemmas.js";
import { Side, type Subformulas } from "./subformulas.js";

export interface Candidate extends Comparison {
  /** The successor repeats it only if it attains the witness's value. */
  readonly assumesWitness: boolean;
}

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
 * The strict comparisons among the bounds, 0 and 1. They say less than the bounds, but a lemma that they support is
 * free of the accidents of one model, such as a value that happens to be 0.
 */
export function generalComparisons(bounds: Bound[], demand: Demand): Candidate[] {
  const limits = bounds.map((bound) => limitOf(bound, demand, false));
  const [uppers, lowers] = bySide(limits);
  if (uppers.length * lowers.length > MAX_OPTIONAL_PAIRS) return [];
  const pairs = uppers.flatMap((upper) =>
    lowers.filter((lower) => compare(upper.value, lower.value) < 0).map((lower) => paired(upper, lower, true)),
  );
  return [...limits.map((limit) => anchored(limit, limit.side === Side.Upper ? ONE : ZERO, true)), ...pairs];
}

/** Comparisons that say as much as the bounds. Those that follow by way of an anchor are left out. */
export function exactComparisons(bounds: Bound[], demand: Demand, { anchors, isMirrored }: Subformulas): Candidate[] {
  const limits = bounds.map((bound) => limitOf(bound, demand, false));
  const mayBeEqual = (limit: Limit): boolean => demand.isAttained || !limit.isWitness;
  const isAtAnchor = (limit: Limit): boolean => mayBeEqual(limit) && isAmong(anchors, limit.value);
  const candidates = limits.map((limit) =>
    isAtAnchor(limit)
      ? anchored(limit, limit.value, false)
      : anchored(limit, nearest(anchors, limit.value, limit.side), true),
  );
  const mirrors = isMirrored ? bounds.map((bound) => limitOf(bound, demand, true)) : [];
  const [uppers, lowers] = bySide([...limits, ...mirrors].filter((limit) => !isAtAnchor(limit)));
  const gapOf = ({ value, side }: Limit): number => countBelow(anchors, value, side === Side.Upper);
  for (const upper of uppers) {
    for (const lower of lowers) {
      const order = compare(upper.value, lower.value);
      if (order > 0 || (order === 0 && !(mayBeEqual(upper) && mayBeEqual(lower)))) continue;
      if (!(upper.isMirrored && lower.isMirrored) && gapOf(upper) === gapOf(lower))
        candidates.push(paired(upper, lower, order < 0));
    }
  }
  return candidates;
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

function paired(upper: Limit, lower: Limit, isStrict: boolean): Candidate {
  return {
    small: upper.term,
    large: lower.term,
    isStrict,
    assumesWitness: !isStrict && (upper.isWitness || lower.isWitness),
  };
}

function anchored({ term, side, isWitness }: Limit, anchor: Rational, isStrict: boolean): Candidate {
  const [small, large] = side === Side.Upper ? [term, anchor] : [anchor, term];
  return { small, large, isStrict, assumesWitness: !isStrict && isWitness };
}
