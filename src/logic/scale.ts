import { ZERO, compare, complement, parseRational, showRational, type Rational } from "./rational.js";

/** Finitely many truth values in rising order. The connectives only compare values, so they can work on ranks. */
export class Scale {
  readonly values: Rational[];
  /** Some text was no fraction, and was read as 0. */
  hasJunk = false;
  private readonly ranks = new Map<string, number>();

  /** With `mirrored`, 1 − x is on the scale whenever x is. */
  constructor(fractions: Iterable<string>, mirrored: boolean) {
    const entries: { text: string; value: Rational; near: number }[] = [];
    const enter = (text: string, value: Rational): void => {
      if (this.ranks.has(text)) return;
      this.ranks.set(text, 0);
      entries.push({ text, value, near: Number(value.numerator) / Number(value.denominator) });
    };
    for (const text of fractions) {
      if (this.ranks.has(text)) continue;
      const parsed = typeof text === "string" ? parseRational(text) : undefined;
      const value = parsed ?? ZERO;
      this.hasJunk ||= !parsed;
      enter(text, value);
      if (mirrored) enter(showRational(complement(value)), complement(value));
    }
    // Floating point settles all but the close pairs. It fails the test on overflow, too.
    const order = (a: (typeof entries)[number], b: (typeof entries)[number]): number =>
      a.near > 0 && b.near > 0 && a.near + b.near <= 2 && Math.abs(a.near - b.near) > 1e-12
        ? a.near - b.near
        : compare(a.value, b.value);
    entries.sort(order);
    this.values = [];
    entries.forEach((entry, at) => {
      if (at === 0 || order(entries[at - 1], entry) < 0) this.values.push(entry.value);
      this.ranks.set(entry.text, this.values.length - 1);
    });
  }

  get top(): number {
    return this.values.length - 1;
  }

  /** The rank of one of the fractions that the scale was made from. */
  rankOf(fraction: string): number {
    return this.ranks.get(fraction) as number;
  }
}
