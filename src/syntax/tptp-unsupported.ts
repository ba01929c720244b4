import { host } from "#host";
import { InputFault } from "../base/errors.js";
import { cited } from "./input.js";
import type { Scanner } from "./scanner.js";
import { Token } from "./tokens.js";

export const ARITHMETIC = "arithmetic, which is not supported";
export const POLYMORPHISM = "polymorphism (TF1), which is not supported";
export const FORMULAS_AS_TERMS = "formulas as terms (TXF), which are not supported";

const MODAL_SPELLING = "write `box A` and `dia A` in the native syntax, and choose a modal logic, as with --logic k";
export const QMLTP = `QMLTP's modal syntax is not read: for \`#box : A\` and \`#dia : A\`, ${MODAL_SPELLING}`;
export const NON_CLASSICAL = `TPTP's non-classical connectives and logic specifications (NXF) are not supported: ${MODAL_SPELLING}`;

const ARITHMETIC_WORD =
  /^\$(int|rat|real|(less|greater)(eq)?|uminus|sum|difference|product|(quotient|remainder)(_[etf])?|floor|ceiling|truncate|round|abs|(is|to)_(int|rat|real))$/;

/** For a statement that starts with this word, which is none of those that we read. */
export function languageFault(scanner: Scanner, word: string): InputFault {
  const isModal = word === "qmf" || (word === "tpi" && host.text.indexOf(scanner.bytes, "qmf(", scanner.start) >= 0);
  if (isModal) return scanner.fault("Inappropriate", QMLTP);
  if (word !== "thf" && word !== "tpi") return scanner.expected("`fof`, `cnf`, `tff`, `tcf` or `include`");
  const cause = word === "thf" ? "it is higher-order" : "it holds commands";
  const message = `${word.toUpperCase()} input is not supported, since ${cause}: only FOF, CNF, TFF and TCF are`;
  return scanner.fault("Inappropriate", message);
}

/**
 * Improves the error of a reader that stopped at the scanner's token. If that token is legal TPTP which we do not
 * read, such as `$sum`, the error becomes Inappropriate and names the feature.
 */
export function explained(error: unknown, scanner: Scanner): unknown {
  if (!(error instanceof InputFault)) return error;
  const cause = causeAt(scanner);
  if (cause === undefined) return error;
  const fault = scanner.fault("Inappropriate", cause);
  const { file, line, column } = fault.place;
  return file === error.place.file && line === error.place.line && column === error.place.column ? fault : error;
}

function causeAt(scanner: Scanner): string | undefined {
  const { token, bytes, start, lastStart } = scanner;
  const text = scanner.text();
  if (token === Token.Defined) {
    if (ARITHMETIC_WORD.test(text)) return `${cited(text)} belongs to ${ARITHMETIC}`;
    if (/^\$(ite|let)(_[ft]+)?$/.test(text)) return `${cited(text)} needs ${FORMULAS_AS_TERMS}`;
    if (/^\$(box|dia|necessary|possible)/.test(text)) return NON_CLASSICAL;
    if (text === "$distinct") return `\`$distinct\` as a term needs ${FORMULAS_AS_TERMS}`;
    return `${cited(text)} is not supported: the defined symbols are \`$true\`, \`$false\` and \`$distinct\``;
  }
  const ahead = host.text.decodeLatin1(bytes, start, start + 4);
  if (/^#(box|dia)/.test(ahead)) return QMLTP;
  if (
    /^(\{[$.]|<\.>)/.test(ahead) ||
    /^(\[\.\]|\(\.\))/.test(host.text.decodeLatin1(bytes, lastStart, lastStart + 3))
  ) {
    return NON_CLASSICAL;
  }
  if (/^(@|\^ ?\[)/.test(ahead)) return `${cited(text)} is higher-order (THF), which is not supported`;
  if (ahead.startsWith("<<")) return "subtypes are not supported";
  if (text === ">" && bytes[start - 1] === 0x21) return `\`!>\` needs ${POLYMORPHISM}`;
  return undefined;
}
