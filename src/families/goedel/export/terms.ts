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
  for (let job = stack.pop(); job !== undefined; job = stack.pop()) {
    budget.poll(4);
    if (typeof job === "string") pieces.push(job);
    else if (formulas.kind(job) === Kind.Variable || formulas.arity(job) === 0)
      pieces.push(style.name(formulas.label(job)));
    else {
      pieces.push(style.opening(style.name(formulas.label(job))));
      stack.push(")");
      schedule(formulas.args(job));
    }
  }
  return pieces.join("");
}

/** An identifier that every target accepts. Different names stay different, since only an escape holds `_` and a digit. */
export function mangled(prefix: string, name: string): string {
  return `${prefix}_${name.replace(/[^A-Za-z0-9_]|_(?![A-Za-z])/gu, (character) => `_0${character.codePointAt(0)?.toString(16)}_`)}`;
}
