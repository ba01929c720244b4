import { FALSE, Kind, type Formula, type Formulas } from "../formula/formulas.js";
import type { Input } from "./input.js";

/** Warns of the atoms `true` and `false` in TPTP, unless a premise gives them the value that their names suggest. */
export class ConstantLookalikes {
  private readonly found = new Map<Formula, { word: string; input: Input; offset: number }>();

  constructor(private readonly formulas: Formulas) {}

  note(atom: Formula, input: Input, offset: number): void {
    const { formulas, found } = this;
    if (formulas.arity(atom) > 0 || found.has(atom)) return;
    const word = formulas.symbols.name(formulas.label(atom));
    if (word === "true" || word === "false") found.set(atom, { word, input, offset });
  }

  warn(premises: readonly Formula[]): void {
    const { formulas } = this;
    for (const [atom, { word, input, offset }] of this.found) {
      const denies = (premise: Formula): boolean =>
        formulas.kind(premise) === Kind.Implies &&
        formulas.arg(premise, 0) === atom &&
        formulas.arg(premise, 1) === FALSE;
      if (word === "true" ? premises.includes(atom) : premises.some(denies)) continue;
      input.warn(offset, `in TPTP \`${word}\` is read as an ordinary atom: the truth constant is \`$${word}\``);
    }
  }
}
