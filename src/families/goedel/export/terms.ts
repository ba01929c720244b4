import type { Budget } from "../../../base/budget.js";
import { Kind, type Formulas, type Term } from "../../../formula/formulas.js";
import type { SymbolId } from "../../../formula/symbols.js";

/** How a target writes `f(s, t)`. */
export interface TermStyle {
  name(symbol: SymbolId): string;
  opening(name: string): string;
  separator: string;
}

/** The terms, with the style's separator between them. */
export function termsText(formulas: Formulas, terms: readonly Term[], style: TermStyle, budget: Budget): string {
  const pieces: string[] = [];
  const stack: (Term | string)[] = [];
  const schedule = (list: readonly Term[]): void => {
    for (let i = list.length - 1; i >= 0; i--) stack.push(list[i], i > 0 ? style.separator : "");
  };
  schedule(terms);
  for (let piece = stack.pop(); piece !== undefined; piece = stack.pop()) {
    budget.poll(4);
    if (typeof piece === "string") pieces.push(piece);
    else if (formulas.kind(piece) === Kind.Variable || formulas.arity(piece) === 0)
      pieces.push(style.name(formulas.label(piece)));
    else {
      pieces.push(style.opening(style.name(formulas.label(piece))));
      stack.push(")");
      schedule(formulas.args(piece));
    }
  }
  return pieces.join("");
}

/**
 * An identifier that every target accepts: `a b` with the prefix `p` is `p_a_020_b`. Different names stay different,
 * since within the name only an escape has a `_` before a digit.
 */
export function escapedName(prefix: string, name: string): string {
  return `${prefix}_${name.replace(/[^A-Za-z0-9_]|_(?![A-Za-z])/gu, (character) => `_0${character.codePointAt(0)?.toString(16)}_`)}`;
}
