import { cited } from "../input.js";
import { Token } from "../tokens.js";
import type { TextCursor } from "./cursor.js";
import { signOf, type NativeSpelling } from "./signs.js";

const NUMERAL = /\d+ ?\/ ?\d+|\d+(?:(?:\.|\{[.,]\})\d+)?(?:[eE][+-]?\d+)?|(?<![\p{L}\p{N}).])\.\d+|[¼-¾⅐-⅞]/uy;
const SIGNED_NUMERAL = /[-+]\d+(?:[./]\d+)?(?:[eE][+-]?\d+)?/y;
const LATEX_FRACTION = /\\(?:[dts]|nice)?frac\s*(?:\{\s*(\d+)\s*\}|(\d))\s*(?:\{\s*(\d+)\s*\}|(\d))/y;
/** Papers set a bar over a truth constant, and a PDF may put it after the digit. */
const BAR = /[\u0304\u0305¯‾]+/y;
/** Some PDF fonts draw the stroke of `≠` with the code of `6`. */
const STROKE_AS_SIX = /6 ?=(?![=>])/y;
const CERTAIN_PERCENT = /(?:\\,| )?\\%| ?％/y;
const ANY_PERCENT = /[ \u00a0\u202f]?%/y;
/** After a truth value and a space, `%` starts a comment, unless that is empty or goes on like a formula. */
const PERCENT_AFTER_VALUE = /%|[ \u00a0\u202f]%(?=[ \t]*(?:$|[\r\n,;)&|→⊢∧∨]|[-=]+>))/y;

export function lexNumeral(cursor: TextCursor): NativeSpelling | undefined {
  if (cursor.followsOperand && cursor.take(STROKE_AS_SIX)) return signOf("≠");
  const signed = cursor.followsOperand ? null : cursor.take(SIGNED_NUMERAL);
  if (signed) return { token: Token.Number, text: signed[0] };
  const fraction = cursor.take(LATEX_FRACTION)?.slice(1).filter(Boolean).join("/");
  const typed = fraction ?? cursor.take(NUMERAL)?.[0];
  if (typed === undefined) return undefined;
  cursor.take(BAR);
  const numeral = typed
    .normalize("NFKC")
    .replace(/ /g, "")
    .replace("⁄", "/")
    .replace(/\{.\}/, ".")
    .replace(/^\./, "0.");
  const isPercentage = /^[\d.]+$/.test(numeral) && takePercent(cursor, numeral);
  return { token: Token.Number, text: isPercentage ? `${numeral}e-2` : numeral };
}

/**
 * Takes a percent sign after a numeral, as in `70%`, and returns whether there was one. A plain `%` may also start a
 * comment, as in `0.7 % a remark`, so it gets a warning when it is taken.
 */
function takePercent(cursor: TextCursor, numeral: string): boolean {
  if (cursor.take(CERTAIN_PERCENT)) return true;
  if (!cursor.take(Number(numeral) > 1 ? ANY_PERCENT : PERCENT_AFTER_VALUE)) return false;
  const advice = "write degrees as decimals, such as `0.7`, since `%` also starts a comment";
  cursor.warn(`${cited(`${numeral}%`)} is read as a percentage: ${advice}`);
  return true;
}
