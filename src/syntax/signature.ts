import type { Budget } from "../base/budget.js";
import type { InputFault, InputStatus } from "../base/errors.js";
import { Kind, TRUE, type Formula, type Formulas, type Term } from "../formula/formulas.js";
import { EQUALS, Role, type SymbolId } from "../formula/symbols.js";
import { cited } from "./input.js";
import { ARITHMETIC, FORMULAS_AS_TERMS } from "./tptp-unsupported.js";

/** A sort's name, as TPTP writes it. */
export type TffSort = string;
export const INDIVIDUALS: TffSort = "$i";
/** The result of a predicate. No term has it. */
export const TRUTH_VALUES: TffSort = "$o";

export interface SymbolType {
  parameters: readonly TffSort[];
  result: TffSort;
}

type TypeFaultMaker = (status: InputStatus, message: string) => InputFault;

/** The types of a TFF problem's symbols and variables. It checks each atom, and notes what `withoutSorts` must know. */
export class TffSignature {
  /** The sorts of the terms so far. */
  readonly used = new Set<TffSort>();
  /** The sorts with a variable as one side of an equation. Only their size can be bounded, as by `![X: s]: X = a`. */
  readonly bounded = new Set<TffSort>();
  /**
   * Variables carry no sort, so `X = Y` would be the same node for every sort. To keep these apart it is read as
   * `s(X) = Y`, with a stand-in function `s` for the sort, which `withoutSorts` removes again.
   */
  readonly standIns = new Map<SymbolId, TffSort>();
  /** No earlier node holds a stand-in. */
  readonly firstNode: Formula;
  private readonly standInOf = new Map<TffSort, SymbolId>();
  private readonly sorts = new Set([INDIVIDUALS, TRUTH_VALUES]);
  private readonly declared = new Map<string, SymbolType>();
  private readonly defaulted = new Map<string, SymbolType>();
  private readonly types = new Map<SymbolId, SymbolType>();
  /** For each variable, the sorts of the open quantifiers that bind it. */
  private readonly scopes = new Map<SymbolId, TffSort[]>();

  /** `theory` is the signature of the premises, if this is one of a goal. */
  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
    private readonly theory?: TffSignature,
  ) {
    this.firstNode = formulas.count;
  }

  /** Gives default types to what was read before the first typed statement. */
  adoptUntyped(): void {
    const { formulas } = this;
    for (let node = TRUE + 1; node < formulas.count; node++) {
      const kind = formulas.kind(node);
      if (kind !== Kind.Atom && kind !== Kind.Function) continue;
      const args = formulas.args(node);
      this.budget.poll(8 + args.length);
      if (args.length > 0) this.used.add(INDIVIDUALS);
      if (formulas.label(node) !== EQUALS) this.typeOf(formulas.label(node));
      else if (args.some((side) => formulas.kind(side) === Kind.Variable)) this.bounded.add(INDIVIDUALS);
    }
  }

  /** Returns whether the sort is new. */
  declareSort(sort: TffSort): boolean {
    if (this.sorts.has(sort) || this.theory?.sorts.has(sort)) return false;
    this.sorts.add(sort);
    return true;
  }

  declare(name: string, type: SymbolType, fail: TypeFaultMaker): void {
    const earlier = this.declaration(name) ?? this.defaulted.get(name);
    if (earlier && typeText(earlier) !== typeText(type)) {
      const cause = this.defaulted.has(name) ? "it was used before this declaration, and so" : "it already";
      throw fail("SemanticError", `${cited(name)} cannot have two types: ${cause} has ${cited(typeText(earlier))}`);
    }
    this.declared.set(name, type);
  }

  bind(variable: SymbolId, sort: TffSort): void {
    const scope = this.scopes.get(variable);
    if (scope) scope.push(sort);
    else this.scopes.set(variable, [sort]);
  }

  unbind(variable: SymbolId): void {
    this.scopes.get(variable)?.pop();
  }

  /** A symbol without a declaration takes and gives individuals. */
  typeOf(symbol: SymbolId): SymbolType {
    let type = this.types.get(symbol);
    if (type) return type;
    const { symbols } = this.formulas;
    const name = symbols.name(symbol);
    type = this.declaration(name);
    if (!type) {
      const result = symbols.role(symbol) === Role.Predicate ? TRUTH_VALUES : INDIVIDUALS;
      type = { parameters: Array.from({ length: symbols.arity(symbol) }, () => INDIVIDUALS), result };
      this.defaulted.set(name, type);
    }
    this.types.set(symbol, type);
    return type;
  }

  /** Checks an atom or a negated equation, and returns the formula to go on with. In TFF a number means arithmetic. */
  checked(literal: Formula, allowsNumbers: boolean, fail: TypeFaultMaker): Formula {
    const { formulas } = this;
    const isNegated = formulas.kind(literal) === Kind.Implies;
    const atom = isNegated ? formulas.arg(literal, 0) : literal;
    const isEquation = formulas.label(atom) === EQUALS;
    for (const open = isEquation ? formulas.args(atom) : [atom]; open.length > 0;) {
      const node = open.pop() as Formula;
      this.checkApplication(node, allowsNumbers, fail);
      for (let i = formulas.arity(node) - 1; i >= 0; i--) open.push(formulas.arg(node, i));
      this.budget.poll(4);
    }
    if (!isEquation) return literal;
    const equation = this.checkedEquation(atom, allowsNumbers, fail);
    return isNegated ? formulas.not(equation) : equation;
  }

  private checkedEquation(equation: Formula, allowsNumbers: boolean, fail: TypeFaultMaker): Formula {
    const { formulas } = this;
    const [left, right] = formulas.args(equation);
    const [sort, other] = [left, right].map((side) => this.sortOf(side, allowsNumbers, fail));
    if (sort !== other) {
      const sides = `${this.described(left, sort)} with ${this.described(right, other)}`;
      throw fail("SemanticError", `the sides of an equation need one sort, but this compares ${sides}`);
    }
    const variables = [left, right].filter((side) => formulas.kind(side) === Kind.Variable).length;
    if (variables > 0) this.bounded.add(sort);
    if (variables < 2 || sort === INDIVIDUALS) return equation;
    let standIn = this.standInOf.get(sort);
    if (standIn === undefined) {
      // No name in a text holds a control character.
      this.standInOf.set(sort, (standIn = formulas.symbols.add(`\0${sort}`, Role.Function, 1)));
      this.standIns.set(standIn, sort);
    }
    return formulas.atom(EQUALS, [formulas.make(Kind.Function, standIn, [left]), right]);
  }

  private checkApplication(node: Formula, allowsNumbers: boolean, fail: TypeFaultMaker): void {
    const { formulas } = this;
    if (formulas.kind(node) === Kind.Variable) return;
    const symbol = formulas.label(node);
    const type = this.typeOf(symbol);
    const isAtom = formulas.kind(node) === Kind.Atom;
    const misuse = (complaint: string): string =>
      `${cited(formulas.symbols.name(symbol))} has the type ${cited(typeText(type))}, but ${complaint}`;
    if (isAtom && type.result !== TRUTH_VALUES) throw fail("SemanticError", misuse("stands here as a formula"));
    if (formulas.arity(node) !== type.parameters.length) {
      throw fail("SemanticError", misuse(`the number of its arguments here is ${formulas.arity(node)}`));
    }
    type.parameters.forEach((parameter, i) => {
      const term = formulas.arg(node, i);
      const sort = this.sortOf(term, allowsNumbers, fail);
      if (sort === parameter) return;
      const cause = this.declaration(formulas.symbols.name(symbol))
        ? ""
        : "; it has that type for want of a declaration";
      throw fail("SemanticError", misuse(`its argument ${i + 1} is ${this.described(term, sort)}${cause}`));
    });
  }

  private sortOf(term: Term, allowsNumbers: boolean, fail: TypeFaultMaker): TffSort {
    const { formulas } = this;
    const { symbols } = formulas;
    const symbol = formulas.label(term);
    if (!allowsNumbers && symbols.role(symbol) === Role.Distinct && !symbols.name(symbol).startsWith('"')) {
      throw fail("Inappropriate", `in TFF the number ${cited(symbols.name(symbol))} belongs to ${ARITHMETIC}`);
    }
    const isVariable = formulas.kind(term) === Kind.Variable;
    const sort = isVariable ? (this.scopes.get(symbol)?.at(-1) ?? INDIVIDUALS) : this.typeOf(symbol).result;
    if (sort === TRUTH_VALUES) {
      throw fail("Inappropriate", `the predicate ${cited(symbols.name(symbol))} as a term needs ${FORMULAS_AS_TERMS}`);
    }
    this.used.add(sort);
    return sort;
  }

  private declaration(name: string): SymbolType | undefined {
    return this.declared.get(name) ?? this.theory?.declared.get(name);
  }

  private described(term: Term, sort: TffSort): string {
    const { formulas } = this;
    const text = formulas.symbols.name(formulas.label(term)) + (formulas.arity(term) > 0 ? "(…)" : "");
    return `${cited(text)} of the sort ${cited(sort)}`;
  }
}

function typeText({ parameters, result }: SymbolType): string {
  if (parameters.length === 0) return result;
  return `${parameters.length > 1 ? `(${parameters.join(" * ")})` : parameters[0]} > ${result}`;
}
