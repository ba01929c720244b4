import type { Formula } from "../../../../formula/formulas.js";
import { compare, complement, type Rational } from "../../../../formula/rational.js";
import { BoundSide, type Subformulas } from "./subformulas.js";

/**
 * A bound that a world puts on a successor. The modality's counterpart there (see `LemmaTerm`) must be at least `value`, or
 * at most. If `box p` must be at least 1/2 in gkc, then p must be at least 1/2 in each successor.
 */
export interface SuccessorBound {
  readonly modality: Formula;
  /**
   * In s5g: the bound is a pin, which limits the modality itself and not its body. It keeps a member of a cluster from
   * counting on more than the value that the modality has in the world that opened the cluster.
   */
  readonly isPinned: boolean;
  readonly side: BoundSide;
  readonly value: Rational;
}

/**
 * Where a value lies in the order. `gap` numbers the anchor at or below it, and `step` counts the levels from that
 * anchor up to it. With the anchors 0, 1/2, 1 and the levels 0.6, 0.8, the value 0.8 has gap 1 and step 2.
 */
export interface LevelPosition {
  readonly gap: number;
  readonly step: number;
}

/** The levels of some bounds: those of their values that are not anchors. Only their order matters to a successor. */
export class BoundLevels {
  /** In rising order, and closed under 1 − x if the problem has `inv`. */
  readonly values: Rational[];

  constructor(
    private readonly subformulas: Subformulas,
    given: Rational[],
  ) {
    const inner = given.filter((value) => !isAmong(subformulas.anchors, value));
    const sorted = (subformulas.isMirrored ? [...inner, ...inner.map(complement)] : inner).sort(compare);
    this.values = sorted.filter((value, at) => at === 0 || compare(sorted[at - 1], value) < 0);
  }

  has(value: Rational): boolean {
    return isAmong(this.subformulas.anchors, value) || isAmong(this.values, value);
  }

  including(value: Rational): BoundLevels {
    return this.has(value) ? this : new BoundLevels(this.subformulas, [...this.values, value]);
  }

  /** The position of the greatest level or anchor that is at most the value. */
  positionOf(value: Rational): LevelPosition {
    const { anchors } = this.subformulas;
    const gap = countBelow(anchors, value, true) - 1;
    return { gap, step: countBelow(this.values, value, true) - countBelow(this.values, anchors[gap], true) };
  }

  /** The nearest level or anchor that is strictly above the value (`Upper`) or strictly below it (`Lower`). */
  beyond(value: Rational, side: BoundSide): Rational {
    const [anchor, level] = [nearest(this.subformulas.anchors, value, side), nearest(this.values, value, side)];
    return level && compare(level, anchor) < 0 === (side === BoundSide.Upper) ? level : anchor;
  }
}

/** The bounds that a witness must respect besides its own: the universal bounds of its parent and, in s5g, the pins. */
export interface CommonBounds {
  readonly bounds: readonly SuccessorBound[];
  readonly levels: BoundLevels;
  /** Two sets of bounds have the same number if they differ only in their levels, and these are in the same order. */
  readonly number: number;
}

/**
 * What a world asks of the witness of one modality: its own bound, and the common bounds. If `box p` is 1/2 and `box q`
 * is 1 in gwc, the demand for `box p` is a world with p ≤ 1/2 and q = 1.
 */
export class WitnessDemand {
  /** Demands with the same key differ only by an order-preserving change of values, so they share their answer. */
  readonly key: string;
  /** Where `limit` lies among the levels of the common bounds. */
  readonly position: string;
  /**
   * The value that the witness's counterpart is compared with. If `isAttained`, it is the modality's value, which the
   * witness must reach. Otherwise it is the next level or anchor beyond, which the witness must stay strictly short of.
   * That is enough in an F-model, which rounds the modality to the levels.
   */
  readonly limit: Rational;

  constructor(
    readonly witness: SuccessorBound,
    readonly common: CommonBounds,
    readonly isAttained: boolean,
  ) {
    const { levels } = common;
    this.limit = isAttained ? witness.value : levels.beyond(witness.value, witness.side);
    const { gap, step } = levels.positionOf(this.limit);
    this.position = `${gap} ${step}${levels.has(this.limit) ? "" : "+"}`;
    this.key = `${common.number} ${witness.modality} ${this.position}`;
  }

  get levels(): BoundLevels {
    return this.common.levels.including(this.limit);
  }
}

/** Puts common bounds in a standard order, and numbers them. */
export class CommonBoundsTable {
  private readonly numbers = new Map<string, number>();

  constructor(private readonly subformulas: Subformulas) {}

  of(given: readonly SuccessorBound[]): CommonBounds {
    const code = ({ modality, isPinned, side }: SuccessorBound): number => 4 * modality + 2 * +isPinned + side;
    const bounds = given.toSorted((a, b) => code(a) - code(b));
    const levels = new BoundLevels(
      this.subformulas,
      bounds.map(({ value }) => value),
    );
    const parts = bounds.map((bound) => {
      const { gap, step } = levels.positionOf(bound.value);
      return `${code(bound)} ${gap} ${step}`;
    });
    const text = parts.join();
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return { bounds, levels, number: this.numbers.get(text) as number };
  }
}

/** How many of the sorted values are below this one, or at most this one. */
export function countBelow(sorted: readonly Rational[], value: Rational, orEqual: boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle], value) < +orEqual) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isAmong(sorted: readonly Rational[], value: Rational): boolean {
  const at = countBelow(sorted, value, false);
  return at < sorted.length && compare(sorted[at], value) === 0;
}

/** The nearest of the sorted values that is strictly above the value (`Upper`) or strictly below it, if there is one. */
export function nearest(sorted: readonly Rational[], value: Rational, side: BoundSide): Rational {
  return sorted[side === BoundSide.Upper ? countBelow(sorted, value, true) : countBelow(sorted, value, false) - 1];
}
