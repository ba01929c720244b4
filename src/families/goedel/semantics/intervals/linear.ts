import { Stopped } from "../../../../base/errors.js";
import { MAX_DERIVED_DIGITS, ONE, ZERO, parseRational, rational, type Rational } from "../../../../formula/rational.js";

/** `times` × a variable + `plus`, or just `plus` if there is no variable. With a variable, `times` is never 0. */
export interface Linear<Variable> {
  readonly variable: Variable | undefined;
  readonly times: Rational;
  readonly plus: Rational;
}

export function fixed(value: Rational): Linear<never> {
  return { variable: undefined, times: ZERO, plus: value };
}

export function identity<Variable>(variable: Variable): Linear<Variable> {
  return { variable, times: ONE, plus: ZERO };
}

/** The function of a variable that is `start` at 0 and `end` at 1. The two must differ. */
export function running<Variable>(variable: Variable, start: Rational, end: Rational): Linear<Variable> {
  return { variable, times: difference(end, start), plus: start };
}

/** `outer` with `inner` in place of its variable. */
export function substituted<Variable>(outer: Linear<unknown>, inner: Linear<Variable>): Linear<Variable> {
  if (outer.variable === undefined) return outer as Linear<never>;
  if (isOne(outer.times) && outer.plus.numerator === 0n) return inner;
  const plus = sum(product(outer.times, inner.plus), outer.plus);
  return { variable: inner.variable, times: product(outer.times, inner.times), plus };
}

/** The inverse function, of the same variable. */
export function inverse<Variable>({ variable, times, plus }: Linear<Variable>): Linear<Variable> {
  return { variable, times: quotient(ONE, times), plus: quotient(negative(plus), times) };
}

/** 1 − the term. */
export function mirrored<Variable>({ variable, times, plus }: Linear<Variable>): Linear<Variable> {
  return { variable, times: negative(times), plus: difference(ONE, plus) };
}

/** Like `parseRational`, but a minus sign may come first. */
export function parseSigned(text: string): Rational | undefined {
  if (!text.startsWith("-")) return parseRational(text);
  const size = parseRational(text.slice(1));
  return size && negative(size);
}

export function isOne({ numerator, denominator }: Rational): boolean {
  return numerator === denominator;
}

export function negative({ numerator, denominator }: Rational): Rational {
  return { numerator: -numerator, denominator };
}

export function sum(a: Rational, b: Rational): Rational {
  if (a.numerator === 0n) return b;
  if (b.numerator === 0n) return a;
  return reduced(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}

export function difference(a: Rational, b: Rational): Rational {
  return sum(a, negative(b));
}

export function product(a: Rational, b: Rational): Rational {
  if (isOne(a) || b.numerator === 0n) return b;
  if (isOne(b) || a.numerator === 0n) return a;
  return reduced(a.numerator * b.numerator, a.denominator * b.denominator);
}

export function quotient(a: Rational, { numerator, denominator }: Rational): Rational {
  const sign = numerator < 0n ? -1n : 1n;
  return product(a, { numerator: sign * denominator, denominator: sign * numerator });
}

const SURELY_SHORT = 1n << 64n;

/** Nested functions can double the digits again and again, and reducing a fraction cannot be paused. */
function reduced(numerator: bigint, denominator: bigint): Rational {
  const isShort = (part: bigint): boolean => part < SURELY_SHORT || part.toString(16).length <= 2 * MAX_DERIVED_DIGITS;
  if (isShort(denominator) && isShort(numerator < 0n ? -numerator : numerator)) return rational(numerator, denominator);
  throw new Stopped("ResourceOut", `a number in the model would have more than ${2 * MAX_DERIVED_DIGITS} digits`);
}
