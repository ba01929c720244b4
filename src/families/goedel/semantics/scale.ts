import { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import { sorted } from "../../../base/sorting.js";
import { runNow, type Task } from "../../../base/task.js";
import { ZERO, compare, complement, parseRational, showRational, type Rational } from "../../../formula/rational.js";

interface Entry {
  text: string;
  value: Rational;
  near: number;
}

/** Floating point settles all but the close pairs. It fails the test on overflow, too. */
function order(a: Entry, b: Entry): number {
  return a.near > 0 && b.near > 0 && a.near + b.near <= 2 && Math.abs(a.near - b.near) > 1e-12
    ? a.near - b.near
    : compare(a.value, b.value);
}

/** Finitely many truth values in rising order. The connectives only compare values, so they can work on ranks. */
export class Scale {
  readonly values: Rational[] = [];
  /** Some text was no fraction, and was read as 0. */
  hasJunk = false;
  private readonly ranks = new Map<string, number>();

  /** With `mirrored`, 1 − x is on the scale whenever x is. */
  constructor(fractions?: Iterable<string>, mirrored = false) {
    if (fractions) runNow(this.fill(fractions, mirrored, new Budget()));
  }

  /** The constructor, for many values. */
  static *of(fractions: Iterable<string>, mirrored: boolean, budget: Budget): Task<Scale> {
    const scale = new Scale();
    yield* scale.fill(fractions, mirrored, budget);
    return scale;
  }

  get top(): number {
    return this.values.length - 1;
  }

  /** The rank of one of the fractions that the scale was made from. */
  rankOf(fraction: string): number {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.ranks.has(fraction), "only a fraction on the scale has a rank");
    return this.ranks.get(fraction) as number;
  }

  private *fill(fractions: Iterable<string>, mirrored: boolean, budget: Budget): Task<void> {
    const entries: Entry[] = [];
    const enter = (text: string, value: Rational): void => {
      if (this.ranks.has(text)) return;
      this.ranks.set(text, 0);
      entries.push({ text, value, near: Number(value.numerator) / Number(value.denominator) });
    };
    for (const text of fractions) {
      if (budget.due()) yield;
      if (this.ranks.has(text)) continue;
      const parsed = typeof text === "string" ? parseRational(text) : undefined;
      const value = parsed ?? ZERO;
      this.hasJunk ||= !parsed;
      enter(text, value);
      if (mirrored) enter(showRational(complement(value)), complement(value));
      if (parsed && budget.due(4 * text.length)) yield;
    }
    let previous: Entry | undefined;
    for (const entry of yield* sorted(entries, order, budget)) {
      if (!previous || order(previous, entry) < 0) this.values.push(entry.value);
      this.ranks.set(entry.text, this.values.length - 1);
      previous = entry;
      if (budget.due(4)) yield;
    }
  }
}
