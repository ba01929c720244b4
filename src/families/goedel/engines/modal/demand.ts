import type { Formula } from "../../../../formula/formulas.js";
import { compare, complement, type Rational } from "../../../../formula/rational.js";
import { Side, type Subformulas } from "./subformulas.js";

/** A bound that a world puts on a successor: the counterpart of the modality (see `Term`) lies on one side of `value`. */
export interface Bound {
  readonly modality: Formula;
  readonly isPinned: boolean;
  readonly side: Side;
  readonly value: Rational;
}

/** Where a value lies: above the anchor number `gap`, at the level number `step` of that gap. Step 0 is the anchor. */
export interface Place {
  readonly gap: number;
  readonly step: number;
}

/** The values between the anchors that some bounds mention. Only their order matters to a successor. */
export class Levels {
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

  including(value: Rational): Levels {
    return this.has(value) ? this : new Levels(this.subformulas, [...this.values, value]);
  }

  /** The place of the greatest level or anchor that is at most the value. */
  placeOf(value: Rational): Place {
    const { anchors } = this.subformulas;
    const gap = countBelow(anchors, value, true) - 1;
    return { gap, step: countBelow(this.values, value, true) - countBelow(this.values, anchors[gap], true) };
  }

  /** The nearest level or anchor strictly beyond the value, on this side of it. */
  beyond(value: Rational, side: Side): Rational {
    const [anchor, level] = [nearest(this.subformulas.anchors, value, side), nearest(this.values, value, side)];
    return level && compare(level, anchor) < 0 === (side === Side.Upper) ? level : anchor;
  }
}

/** What a world asks of all of its successors, or of one agent's cluster. */
export interface Context {
  readonly bounds: readonly Bound[];
  readonly levels: Levels;
  /** Equal for contexts that differ only by an order automorphism that fixes the anchors. */
  readonly number: number;
}

/** What a world asks of the witness of one modality. Demands with the same key have the same answers. */
export class Demand {
  readonly key: string;
  /** Where the limit lies among the levels of the context. */
  readonly place: string;
  /**
   * A witness attains the modality's value, or else comes closer to it than every level beyond. The second is enough if
   * the modality is rounded to the levels, as in an F-model.
   */
  readonly limit: Rational;

  constructor(
    readonly witness: Bound,
    readonly context: Context,
    readonly isAttained: boolean,
  ) {
    const { levels } = context;
    this.limit = isAttained ? witness.value : levels.beyond(witness.value, witness.side);
    const { gap, step } = levels.placeOf(this.limit);
    this.place = `${gap} ${step}${levels.has(this.limit) ? "" : "+"}`;
    this.key = `${context.number} ${witness.modality} ${this.place}`;
  }

  get levels(): Levels {
    return this.context.levels.including(this.limit);
  }
}

export class Contexts {
  private readonly numbers = new Map<string, number>();

  constructor(private readonly subformulas: Subformulas) {}

  of(given: readonly Bound[]): Context {
    const code = ({ modality, isPinned, side }: Bound): number => 4 * modality + 2 * +isPinned + side;
    const bounds = given.toSorted((a, b) => code(a) - code(b));
    const levels = new Levels(
      this.subformulas,
      bounds.map(({ value }) => value),
    );
    const parts = bounds.map((bound) => {
      const { gap, step } = levels.placeOf(bound.value);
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
export function nearest(sorted: readonly Rational[], value: Rational, side: Side): Rational {
  return sorted[side === Side.Upper ? countBelow(sorted, value, true) : countBelow(sorted, value, false) - 1];
}
