import type { Rational } from "../../../../formula/rational.js";
import { EQUALS } from "../../../../formula/symbols.js";
import { OperatorForm, Sort, type ClauseLiteral, type OperatorId, type ClauseTerm } from "../../clauses/terms.js";
import type { Translation } from "../../clauses/translation.js";
import type { TstpSignature } from "./signature.js";

/** What the symbols of the translation are called. Other Skolem functions are `sk` and `cut`. */
export const STEMS: Partial<Record<OperatorForm, string>> = {
  [OperatorForm.Root]: "root",
  [OperatorForm.Mirror]: "mirror",
  [OperatorForm.Subformula]: "def",
  [OperatorForm.Breach]: "breach",
  [OperatorForm.Lower]: "below",
};

/**
 * Prints order clauses in TPTP's CNF syntax. For a threshold w and a value A, `w < A` is `holds(w,A)` and `A < w` is
 * its negation, so no axiom has to say that one of the two is true. Each argument place takes only thresholds, only
 * values or only individuals, so no variable needs a predicate for its sort.
 */
export class CnfPrinter {
  private variables = new Map<ClauseTerm, string>();

  constructor(
    private readonly translation: Translation,
    private readonly signature: TstpSignature,
  ) {}

  clause(literals: readonly ClauseLiteral[]): string {
    this.variables = new Map();
    return literals.map((literal) => this.literal(literal)).join(" | ") || "$false";
  }

  private literal(literal: ClauseLiteral): string {
    const { translation, signature } = this;
    const sides = translation.terms.args(literal);
    const [isLowValue, isHighValue] = sides.map((side) => translation.terms.sort(side) === Sort.Value);
    if (isLowValue && isHighValue) throw new Error("a literal compares no threshold");
    const args = (isLowValue ? sides.reverse() : sides).map((side) => this.term(side));
    return `${isLowValue ? "~ " : ""}${signature.word(isLowValue || isHighValue ? "holds" : "less")}(${args.join()})`;
  }

  private term(term: ClauseTerm): string {
    const { terms } = this.translation;
    if (terms.isVariable(term)) {
      const stem = terms.sort(term) === Sort.Threshold ? "W" : "X";
      if (!this.variables.has(term)) this.variables.set(term, stem + (this.variables.size + 1));
      return this.variables.get(term) as string;
    }
    const name = this.nameOf(terms.head(term));
    const args: string[] = [];
    for (const arg of terms.args(term)) args.push(this.term(arg));
    return args.length === 0 ? name : `${name}(${args.join()})`;
  }

  private nameOf(id: OperatorId): string {
    const { translation, signature } = this;
    const { form, source, value } = translation.terms.operators[id];
    switch (form) {
      case OperatorForm.Function:
      case OperatorForm.Object:
      case OperatorForm.Predicate:
        return signature.head(source);
      case OperatorForm.Equals:
        return signature.head(EQUALS);
      case OperatorForm.Constant:
        return signature.constant(value as Rational);
      case OperatorForm.Level:
        return signature.level(source);
      case OperatorForm.Root:
        return translation.dense ? signature.word("root") : signature.level(translation.reading.values - 1, "root");
      case OperatorForm.Mirror:
        return signature.word("mirror");
      default:
        return this.introduce(id);
    }
  }

  /** A Skolem function, or the name of a subformula. */
  private introduce(id: OperatorId): string {
    const { translation, signature } = this;
    const { form, sort, argumentSorts } = translation.terms.operators[id];
    const name = signature.numbered(STEMS[form] ?? (sort === Sort.Threshold ? "cut" : "sk"), id);
    if (form === OperatorForm.Lower) signature.belowFunctions.set(name, argumentSorts.length);
    const individuals = argumentSorts.map((each) => each === Sort.Individual);
    if (form === OperatorForm.Subformula && translation.plain)
      signature.congruences.set(name, { kind: "value", individuals });
    else if (translation.identityAtRoot) signature.congruences.set(name, { kind: "identity", individuals });
    return name;
  }
}
