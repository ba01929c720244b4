import { Stopped } from "../../../../base/errors.js";
import { ONE, ZERO, compare, type Rational } from "../../../../formula/rational.js";
import { difference, fixed, identity, inverse, quotient, substituted, type Linear } from "./linear.js";

// A variable goes through infinitely many rationals in finitely many steps: docs/internals/infinite-models.md.

/** `order` recurses once for each stretch that hangs on another. */
const MAX_LINKED_STRETCHES = 200;

/**
 * A variable that stands for all rationals strictly between `low` and `high` at once. Its ends may depend on stretches
 * of less depth. `high` comes down whenever a comparison would not have one result all the way.
 */
export interface Stretch {
  readonly depth: number;
  readonly low: Quantity;
  high: Quantity;
}

/** An individual or a truth value, as a function of at most one stretch. */
export type Quantity = Linear<Stretch>;

export const BOTTOM: Quantity = fixed(ZERO);
export const TOP: Quantity = fixed(ONE);

/** A single rational if both ends are equal, and otherwise all those strictly between them. */
export interface Piece {
  readonly from: Rational;
  readonly to: Rational;
}

export function isPoint({ from, to }: Piece): boolean {
  return compare(from, to) === 0;
}

/** One step of a sweep: a single individual, or a stretch of them. */
export interface Place {
  readonly at: Quantity;
  readonly stretch?: Stretch;
}

/**
 * Negative, zero or positive, as `a` is below, equal to or above `b`. The stretches are shortened until that holds
 * throughout them, so all earlier results stay true as well.
 */
export function order(a: Quantity, b: Quantity, links = 0): number {
  if (a === b) return 0;
  if (b.variable && b.variable.depth > (a.variable?.depth ?? -1)) return -order(b, a, links);
  const stretch = a.variable;
  if (!stretch) return compare(a.plus, b.plus);
  if (links > MAX_LINKED_STRETCHES)
    throw new Stopped("ResourceOut", `more than ${MAX_LINKED_STRETCHES} variables depend on each other`);
  const isShared = b.variable === stretch;
  const slope = isShared ? difference(a.times, b.times) : a.times;
  if (slope.numerator === 0n) return compare(a.plus, b.plus);
  const crossing = isShared ? fixed(quotient(difference(b.plus, a.plus), slope)) : substituted(inverse(a), b);
  const signAbove = slope.numerator > 0n ? 1 : -1;
  if (order(crossing, stretch.low, links + 1) <= 0) return signAbove;
  if (order(crossing, stretch.high, links + 1) < 0) stretch.high = crossing;
  return -signAbove;
}

/**
 * Places that cover the pieces, from left to right. The caller must finish with one before it asks for the next, which
 * starts where the comparisons have made that one end. `depth` must exceed that of every stretch in use.
 */
export function* sweep(pieces: readonly Piece[], depth: number): Iterable<Place> {
  for (const piece of pieces) {
    let low: Quantity = fixed(piece.from);
    if (isPoint(piece)) {
      yield { at: low };
      continue;
    }
    for (const end = fixed(piece.to); ;) {
      const stretch: Stretch = { depth, low, high: end };
      yield { at: identity(stretch), stretch };
      if (stretch.high === end) break;
      low = stretch.high;
      yield { at: low };
    }
  }
}

/** The infimum or supremum of a quantity over a place. A linear function has both at the ends. */
export function extremum(quantity: Quantity, { stretch }: Place, isInfimum: boolean): Quantity {
  if (!stretch || quantity.variable !== stretch) return quantity;
  return substituted(quantity, quantity.times.numerator > 0n === isInfimum ? stretch.low : stretch.high);
}
