import { MAX_NUMERAL_LENGTH, rational, showRational, type Rational } from "../formula/rational.js";
import { cited } from "./input.js";
import type { Scanner } from "./scanner.js";

/** The exact value of the scanner's `Number` token. */
export function numberAt(scanner: Scanner): Rational {
  const text = scanner.text();
  const tooLong = (): Error => scanner.fault("InputError", `a number has more than ${MAX_NUMERAL_LENGTH} digits`);
  if (text.length > MAX_NUMERAL_LENGTH)
    throw scanner.fault("InputError", `a number has more than ${MAX_NUMERAL_LENGTH} characters`);
  if (text.includes("/")) {
    const [numerator, denominator] = text.split("/").map(BigInt);
    if (denominator === 0n) throw scanner.fault("SemanticError", `the fraction ${cited(text)} divides by zero`);
    return rational(numerator, denominator);
  }
  const [mantissa, exponent = "0"] = text.split(/e/i);
  const [whole, decimals = ""] = mantissa.split(".");
  const shift = Number(exponent) - decimals.length;
  if (Math.abs(shift) > MAX_NUMERAL_LENGTH) throw tooLong();
  const [digits, power] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(shift))];
  const value = shift < 0 ? rational(digits, power) : rational(digits * power, 1n);
  // Whatever we print must be short enough to read back.
  if (showRational(value).length <= MAX_NUMERAL_LENGTH) return value;
  throw scanner.fault(
    "InputError",
    `written as a fraction, ${cited(text)} has more than ${MAX_NUMERAL_LENGTH} characters`,
  );
}
