import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { KIND_NAMES, ROLE_NAMES, hasSymbol } from "../../../formula/notation.js";
import { parseRational } from "../../../formula/rational.js";
import { MAX_ARITY, Role, type SymbolId } from "../../../formula/symbols.js";
import { demand } from "../../../kernel/certificate/rejection.js";
import type { GoedelLogic } from "../logics.js";

/** The entry of a list that a certificate refers to. */
export function entry<T>(list: ArrayLike<T>, position: unknown, what: string): T {
  demand(
    Number.isInteger(position) && (position as number) >= 0 && (position as number) < list.length,
    `an unknown ${what} is used`,
  );
  return list[position as number];
}

/** The formulas that a certificate declares, rebuilt in the problem's store: equal formulas are then the same number. */
export class FormulaTable {
  private readonly symbols: SymbolId[] = [];
  private readonly nodes: Formula[] = [FALSE, TRUE];

  constructor(private readonly formulas: Formulas) {}

  formula(position: unknown): Formula {
    return entry(this.nodes, position, "formula");
  }

  /** False if the line is no declaration of a symbol or formula. */
  declare(line: unknown[], logic: GoedelLogic): boolean {
    const kind = KIND_NAMES.indexOf(line[0] as string);
    if (line[0] === "symbol") this.symbols.push(this.symbol(line[1], ROLE_NAMES.indexOf(line[2] as string), line[3]));
    else if (kind === Kind.Constant) this.nodes.push(this.constant(line[1], logic));
    else if (kind >= 0) this.nodes.push(this.compound(kind, line));
    return line[0] === "symbol" || kind >= 0;
  }

  private symbol(name: unknown, role: number, arity: unknown): SymbolId {
    const { symbols } = this.formulas;
    const isArity = typeof arity === "number" && Number.isInteger(arity) && arity >= 0 && arity <= MAX_ARITY;
    demand(typeof name === "string" && role >= 0 && isArity, "a symbol is malformed");
    const known = symbols.find(name, role);
    demand(
      known === undefined ? role !== Role.Equality : symbols.arity(known) === arity,
      "a symbol does not fit the problem",
    );
    return known ?? symbols.add(name, role, arity);
  }

  private constant(text: unknown, logic: GoedelLogic): Formula {
    const value = typeof text === "string" ? parseRational(text) : undefined;
    demand(value && isTruthValue(logic, value), `a constant is not a truth value of ${logic.name}`);
    return this.formulas.constant(value);
  }

  private compound(kind: Kind, line: unknown[]): Formula {
    const { formulas } = this;
    const label = hasSymbol(kind) ? entry(this.symbols, line[1], "symbol") : 0;
    const args = line.slice(hasSymbol(kind) ? 2 : 1).map((position) => this.formula(position));
    const takesTerms = kind === Kind.Atom || kind >= Kind.Variable;
    const isBinary = kind === Kind.Implies || kind === Kind.Less || kind === Kind.AtMost;
    const arity = takesTerms ? formulas.symbols.arity(label) : isBinary ? 2 : 1;
    const hasItsArity = kind === Kind.And || kind === Kind.Or ? args.length >= 2 : args.length === arity;
    const hasItsSorts = args.every((arg) => formulas.kind(arg) >= Kind.Variable === takesTerms);
    demand(
      hasItsArity && hasItsSorts && (!hasSymbol(kind) || rolesOf(kind).includes(formulas.symbols.role(label))),
      "a formula is malformed",
    );
    return formulas.make(kind, label, args);
  }
}

function rolesOf(kind: Kind): Role[] {
  if (kind === Kind.Atom) return [Role.Predicate, Role.Equality];
  if (kind === Kind.Function) return [Role.Function, Role.Distinct];
  return kind === Kind.Box || kind === Kind.Dia ? [Role.Agent] : [Role.Variable];
}
