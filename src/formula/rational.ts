import { Stopped } from "../base/errors.js";

/** An exact fraction in lowest terms, with a positive denominator. Plain data, so that it crosses threads. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const ZERO: Rational = { numerator: 0n, denominator: 1n };
export const ONE: Rational = { numerator: 1n, denominator: 1n };
export const HALF: Rational = { numerator: 1n, denominator: 2n };

/** Longer numerals in a problem are refused: reducing a fraction takes time quadratic in its digits. */
export const MAX_NUMERAL_LENGTH = 2000;
/**
 * The digits of a denominator in a model or certificate. A value between two constants has the digits of both, and `inv`
 * takes the mean of two such values.
 */
export const MAX_DERIVED_DIGITS = 5 * MAX_NUMERAL_LENGTH;
let leastTooLong: bigint | undefined;

export function rational(numerator: bigint | number, denominator: bigint | number): Rational {
  if (typeof numerator === "number" && typeof denominator === "number") {
    let [a, b] = [Math.abs(numerator), denominator];
    while (b > 0) {
      const rest = a % b;
      a = b;
      b = rest;
    }
    return { numerator: BigInt(numerator / a), denominator: BigInt(denominator / a) };
  }
  const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
  let [a, b] = [top < 0n ? -top : top, bottom];
  while (b > 0n) [a, b] = [b, a % b];
  return { numerator: top / a, denominator: bottom / a };
}

/** Reads `2`, `0.25` or `1/3`. Anything else, a zero denominator included, is undefined. */
export function parseRational(text: string): Rational | undefined {
  const match = text.length <= 2 * MAX_DERIVED_DIGITS + 1 && /^(\d+)(?:\.(\d+)|\/(0*[1-9]\d*))?$/.exec(text);
  if (!match) return undefined;
  const [, whole, decimals, denominator = "1"] = match;
  if (decimals) return rational(BigInt(whole + decimals), 10n ** BigInt(decimals.length));
  return text.length < 16 ? rational(Number(whole), Number(denominator)) : rational(BigInt(whole), BigInt(denominator));
}

export function showRational({ numerator, denominator }: Rational): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** Negative, zero or positive, as `a` is below, equal to or above `b`. */
export function compare(a: Rational, b: Rational): number {
  const left = a.numerator * b.denominator;
  const right = b.numerator * a.denominator;
  return left < right ? -1 : left > right ? 1 : 0;
}

/** 1 − value. */
export function complement({ numerator, denominator }: Rational): Rational {
  return { numerator: denominator - numerator, denominator };
}

/** The point `step`/`steps` of the way from `low` to `high`. Throws `Stopped` if it could not be read back. */
export function between(low: Rational, high: Rational, step: number, steps: number): Rational {
  if (low.numerator === 0n && high.numerator === high.denominator) return rational(step, steps);
  const value = rational(
    low.numerator * high.denominator * BigInt(steps - step) + high.numerator * low.denominator * BigInt(step),
    low.denominator * high.denominator * BigInt(steps),
  );
  if (value.denominator < (leastTooLong ??= 10n ** BigInt(MAX_DERIVED_DIGITS))) return value;
  throw new Stopped("ResourceOut", `a truth value of the model would have more than ${MAX_DERIVED_DIGITS} digits`);
}
