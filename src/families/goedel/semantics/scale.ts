import { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import { sorted } from "../../../base/sorting.js";
import { runNow, type Task } from "../../../base/task.js";
import { ZERO, compare, complement, parseRational, showRational, type Rational } from "../../../formula/rational.js";

interface ScaleEntry {
  text: string;
  value: Rational;
  /** The value in floating point. */
  approximation: number;
}

/** Floating point orders most pairs. Close pairs, and fractions that overflow it, are compared exactly. */
function order(a: ScaleEntry, b: ScaleEntry): number {
  return a.approximation > 0 &&
    b.approximation > 0 &&
    a.approximation + b.approximation <= 2 &&
    Math.abs(a.approximation - b.approximation) > 1e-12
    ? a.approximation - b.approximation
    : compare(a.value, b.value);
}

/**
 * Finitely many truth values in rising order. A value's position is its rank: on 0, 1/3, 1 the rank of 1/3 is 1. The
 * connectives only compare values, so they can work on ranks instead of fractions.
 */
export class Scale {
  readonly values: Rational[] = [];
  /** Whether some text was not a fraction. Such a text is read as 0. */
  hasNonFraction = false;
  private readonly ranks = new Map<string, number>();

  /** With `mirrored`, 1 − x is on the scale whenever x is. */
  constructor(fractions?: Iterable<string>, mirrored = false) {
    if (fractions) runNow(this.fill(fractions, mirrored, new Budget()));
  }

  /** Does what the constructor does, under a budget and with pauses. */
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
    const entries: ScaleEntry[] = [];
    const enter = (text: string, value: Rational): void => {
      if (this.ranks.has(text)) return;
      this.ranks.set(text, 0);
      entries.push({ text, value, approximation: Number(value.numerator) / Number(value.denominator) });
    };
    for (const text of fractions) {
      if (budget.due()) yield;
      if (this.ranks.has(text)) continue;
      const parsed = typeof text === "string" ? parseRational(text) : undefined;
      const value = parsed ?? ZERO;
      this.hasNonFraction ||= !parsed;
      enter(text, value);
      if (mirrored) enter(showRational(complement(value)), complement(value));
      if (parsed && budget.due(4 * text.length)) yield;
    }
    let previous: ScaleEntry | undefined;
    for (const entry of yield* sorted(entries, order, budget)) {
      if (!previous || order(previous, entry) < 0) this.values.push(entry.value);
      this.ranks.set(entry.text, this.values.length - 1);
      previous = entry;
      if (budget.due(4)) yield;
    }
  }
}
