import { isTerm } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { KIND_NAMES, ROLE_NAMES } from "../../../formula/notation.js";
import { parseRational } from "../../../formula/rational.js";
import { MAX_ARITY, Role, type SymbolId } from "../../../formula/symbols.js";
import { demand } from "../../../kernel/certificate/rejection.js";
import type { GoedelLogic } from "../logics.js";

/** What a declaration of one kind of node must look like. */
interface NodeShape {
  /** With "terms", it takes as many terms as its symbol has places. Otherwise it takes formulas. */
  readonly takes: 1 | 2 | "two or more" | "terms";
  /** The roles that its symbol may have, if it has a symbol. */
  readonly roles?: readonly Role[];
}

/** The checkers' own list of Gödel's language. A kind or role that another logic adds stays unknown here. */
const SHAPES: Partial<Record<Kind, NodeShape>> = {
  [Kind.Atom]: { takes: "terms", roles: [Role.Predicate, Role.Equality] },
  [Kind.And]: { takes: "two or more" },
  [Kind.Or]: { takes: "two or more" },
  [Kind.Implies]: { takes: 2 },
  [Kind.Delta]: { takes: 1 },
  [Kind.Inv]: { takes: 1 },
  [Kind.Less]: { takes: 2 },
  [Kind.AtMost]: { takes: 2 },
  [Kind.Forall]: { takes: 1, roles: [Role.Variable] },
  [Kind.Exists]: { takes: 1, roles: [Role.Variable] },
  [Kind.Box]: { takes: 1, roles: [Role.Agent] },
  [Kind.Dia]: { takes: 1, roles: [Role.Agent] },
  [Kind.Variable]: { takes: "terms", roles: [Role.Variable] },
  [Kind.Function]: { takes: "terms", roles: [Role.Function, Role.Distinct] },
};
const KNOWN_ROLES = new Set(Object.values(SHAPES).flatMap(({ roles = [] }) => roles));

/** The entry of a list that a certificate refers to. */
export function entry<T>(list: ArrayLike<T>, position: unknown, what: string): T {
  demand(
    Number.isInteger(position) && (position as number) >= 0 && (position as number) < list.length,
    `an unknown ${what} is used`,
  );
  return list[position as number];
}

/**
 * The formulas that a certificate declares. They are rebuilt in the problem's own store, where equal formulas have the
 * same index, so they can be compared with the problem's by `===`.
 */
export class CertificateFormulas {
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
    demand(typeof name === "string" && KNOWN_ROLES.has(role) && isArity, "a symbol is malformed");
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
    const shape = SHAPES[kind];
    demand(shape, `Gödel logics have no formula of the kind \`${KIND_NAMES[kind]}\``);
    const { takes, roles } = shape;
    const label = roles ? entry(this.symbols, line[1], "symbol") : 0;
    const args = line.slice(roles ? 2 : 1).map((position) => this.formula(position));
    const arity = takes === "terms" ? formulas.symbols.arity(label) : takes;
    const hasItsArity = arity === "two or more" ? args.length >= 2 : args.length === arity;
    const hasItsSorts = args.every((arg) => isTerm(formulas.kind(arg)) === (takes === "terms"));
    const hasItsRole = !roles || roles.includes(formulas.symbols.role(label));
    demand(hasItsArity && hasItsSorts && hasItsRole, "a formula is malformed");
    return formulas.make(kind, label, args);
  }
}
