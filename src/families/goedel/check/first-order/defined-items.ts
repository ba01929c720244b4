import { Kind, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { compare, ONE, parseRational } from "../../../../formula/rational.js";
import { Role } from "../../../../formula/symbols.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import {
  EQUAL,
  OperatorForm,
  LESS,
  MIRROR,
  ROOT,
  Sort,
  type ClauseLiteral,
  type OperatorId,
  type ClauseTerm,
} from "../../clauses/terms.js";
import type { Translation } from "../../clauses/translation.js";

const MAX_VARIABLES = 1 << 25;
const ROLES = new Map([
  ["function", Role.Function],
  ["predicate", Role.Predicate],
  ["object", Role.Distinct],
]);
const NOT_COMPOUND = [Kind.Constant, Kind.Atom, Kind.Variable, Kind.Function];

export function listOf(value: unknown): unknown[] {
  demand(Array.isArray(value), "a list is missing");
  return value;
}

export function indexBelow(limit: number, value: unknown): number {
  demand(
    typeof value === "number" && Number.isInteger(value) && value >= 0 && value < limit,
    "a number is out of range",
  );
  return value;
}

function earlier<T>(table: Map<unknown, T>, line: unknown, what: string): T {
  const item = table.get(line);
  demand(item !== undefined, `it refers to a line that is no earlier ${what}`);
  return item;
}

/** The formulas, symbols, terms and clauses of a certificate, by the numbers of their lines. All are well sorted. */
export class DefinedItems {
  readonly clauses = new Map<unknown, ClauseLiteral[]>();
  private readonly formulas = new Map<unknown, Formula>();
  private readonly operators = new Map<unknown, OperatorId>();
  private readonly terms = new Map<unknown, ClauseTerm>();

  constructor(private readonly translation: Translation) {}

  clause(line: unknown): ClauseLiteral[] {
    return earlier(this.clauses, line, "clause");
  }

  term(line: unknown, sort?: Sort): ClauseTerm {
    const term = earlier(this.terms, line, "term");
    demand(sort === undefined || this.translation.terms.sort(term) === sort, "a term is of the wrong sort");
    return term;
  }

  /** A literal that can be unfolded: one about the value of a compound formula, or about its breach. */
  compound(line: unknown): ClauseLiteral {
    const literal = this.term(line, Sort.Literal);
    demand(this.translation.compoundIn(literal) !== undefined, "the literal cannot be unfolded");
    return literal;
  }

  define(line: number, [kind, first, second]: unknown[]): void {
    const { problem, terms, dense } = this.translation;
    const { formulas, premises } = problem;
    if (kind === "goal") this.formulas.set(line, conclusionOf(problem));
    else if (kind === "premise") this.formulas.set(line, premises[indexBelow(premises.length, first)]);
    else if (kind === "part") {
      const whole = this.compoundFormula(first);
      this.formulas.set(line, formulas.arg(whole, indexBelow(formulas.arity(whole), second)));
    } else if (kind === "individual" || (kind === "threshold" && dense)) {
      const sort = kind === "individual" ? Sort.Individual : Sort.Threshold;
      this.terms.set(line, terms.variable(indexBelow(MAX_VARIABLES, first), sort));
    } else if (kind === "term")
      this.terms.set(line, this.application(earlier(this.operators, first, "symbol"), listOf(second)));
    else this.operators.set(line, this.operator(kind, first));
  }

  private compoundFormula(line: unknown): Formula {
    const node = earlier(this.formulas, line, "formula");
    demand(!NOT_COMPOUND.includes(this.translation.problem.formulas.kind(node)), "the formula has no parts");
    return node;
  }

  private application(operator: OperatorId, lines: unknown[]): ClauseTerm {
    const { terms } = this.translation;
    const { argumentSorts } = terms.operators[operator];
    demand(lines.length === argumentSorts.length, "a symbol has the wrong number of arguments");
    const args = lines.map((line, i) => this.term(line, operator === LESS ? undefined : argumentSorts[i]));
    const isTruthValue = (arg: ClauseTerm): boolean =>
      terms.sort(arg) === Sort.Threshold || terms.sort(arg) === Sort.Value;
    demand(operator !== LESS || args.every(isTruthValue), "only truth values can be compared");
    return terms.apply(operator, args);
  }

  private operator(kind: unknown, detail: unknown): OperatorId {
    const { translation } = this;
    const { terms, problem, rooted, dense, reading } = translation;
    const role = ROLES.get(kind as string);
    if (role !== undefined) {
      const symbol = typeof detail === "string" ? problem.formulas.symbols.find(detail, role) : undefined;
      demand(symbol !== undefined, "the problem has no such symbol");
      return translation.symbol(symbol);
    }
    if (kind === "less") return LESS;
    if (kind === "equal") return EQUAL;
    if (kind === "root") return ROOT;
    if (kind === "mirror" && !rooted) return MIRROR;
    if (kind === "value") return translation.name(OperatorForm.Subformula, this.compoundFormula(detail));
    if (kind === "breach") return translation.name(OperatorForm.Breach, this.compoundFormula(detail));
    if (kind === "level" && !dense && detail !== 0)
      return terms.head(translation.level(indexBelow(reading.values, detail)));
    if (kind === "constant") {
      const value = typeof detail === "string" ? parseRational(detail) : undefined;
      demand(value && compare(value, ONE) <= 0, "a constant is no truth value");
      return terms.head(terms.constant(value));
    }
    demand(kind === "witness", "the line is of no kind that this reading has");
    let witness: ClauseTerm | undefined;
    translation.unfold(
      this.compound(detail),
      (sort) => terms.variable(0, sort),
      (term) => (witness = term),
    );
    demand(witness !== undefined, "the literal has no witness");
    return terms.head(witness);
  }
}
