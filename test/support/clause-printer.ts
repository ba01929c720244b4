import {
  OperatorForm,
  Sort,
  type ClauseLiteral,
  type OperatorId,
  type ClauseTerm,
} from "../../src/families/goedel/clauses/terms.js";
import type { Translation } from "../../src/families/goedel/clauses/translation.js";
import { STEMS } from "../../src/families/goedel/engines/tstp/clauses.js";
import { showRational } from "../../src/formula/rational.js";
import { Role } from "../../src/formula/symbols.js";
import { nativeName } from "../../src/syntax/spelling.js";

/** Prints order clauses for people. No name that it makes up is one of the problem's. */
export class ClausePrinter {
  private readonly names = new Map<OperatorId, string>();
  private readonly counts = new Map<string, number>();
  private variables = new Map<ClauseTerm, string>();

  constructor(private readonly translation: Translation) {}

  clause(literals: readonly ClauseLiteral[]): string {
    this.variables = new Map();
    if (literals.length === 0) return "□";
    return literals.map((literal) => this.term(literal)).join(" ∨ ");
  }

  private term(term: ClauseTerm): string {
    const { terms } = this.translation;
    if (terms.isVariable(term)) {
      const stem = terms.sort(term) === Sort.Threshold ? "W" : "X";
      if (!this.variables.has(term)) this.variables.set(term, stem + (this.variables.size + 1));
      return this.variables.get(term) as string;
    }
    const args: string[] = [];
    for (const arg of terms.args(term)) args.push(this.term(arg));
    const { form } = terms.operators[terms.head(term)];
    if (form === OperatorForm.Less) return args.join(" < ");
    if (form === OperatorForm.Equals) return `(${args.join(" = ")})`;
    const name = this.nameOf(terms.head(term));
    return args.length === 0 ? name : `${name}(${args.join(",")})`;
  }

  private nameOf(id: OperatorId): string {
    let name = this.names.get(id);
    if (name === undefined) this.names.set(id, (name = this.newName(id)));
    return name;
  }

  private newName(id: OperatorId): string {
    const { form, source, sort, value } = this.translation.terms.operators[id];
    const { symbols } = this.translation.problem.formulas;
    if (form === OperatorForm.Object) return symbols.name(source);
    if (form === OperatorForm.Function || form === OperatorForm.Predicate) return nativeName(symbols.name(source));
    if (value && form !== OperatorForm.Root) return showRational(value);
    const stem = STEMS[form] ?? (sort === Sort.Threshold ? "cut" : "sk");
    let number = this.counts.get(stem) ?? (form <= OperatorForm.Mirror ? 0 : 1);
    const spelt = (): string => (number === 0 ? stem : stem + number);
    while ([Role.Predicate, Role.Function].some((role) => symbols.find(spelt(), role) !== undefined)) number++;
    this.counts.set(stem, number + 1);
    return spelt();
  }
}
