import { Kind, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { compare, ONE, parseRational } from "../../../../formula/rational.js";
import { Role } from "../../../../formula/symbols.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { Reading } from "./reading.js";
import { EQUAL, LESS, MIRROR, type Clause, type Head, type Sort, type Term } from "./terms.js";
import { Unfolding } from "./unfolding.js";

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
  readonly clauses = new Map<unknown, Clause>();
  private readonly formulas = new Map<unknown, Formula>();
  private readonly operators = new Map<unknown, Head>();
  private readonly terms = new Map<unknown, Term>();

  constructor(private readonly reading: Reading) {}

  clause(line: unknown): Clause {
    return earlier(this.clauses, line, "clause");
  }

  symbol(line: unknown): Head {
    return earlier(this.operators, line, "symbol");
  }

  term(line: unknown, sort?: Sort): Term {
    const term = earlier(this.terms, line, "term");
    demand(sort === undefined || term.head.sort === sort, "a term is of the wrong sort");
    return term;
  }

  define(line: number, [kind, first, second]: unknown[]): void {
    const { problem, terms, dense } = this.reading;
    const { formulas, premises } = problem;
    if (kind === "goal") this.formulas.set(line, conclusionOf(problem));
    else if (kind === "premise") this.formulas.set(line, premises[indexBelow(premises.length, first)]);
    else if (kind === "part") {
      const whole = this.compoundFormula(first);
      this.formulas.set(line, formulas.arg(whole, indexBelow(formulas.arity(whole), second)));
    } else if (kind === "individual" || (kind === "threshold" && dense)) {
      this.terms.set(line, terms.variable(indexBelow(MAX_VARIABLES, first), kind));
    } else if (kind === "term") this.terms.set(line, this.application(this.symbol(first), listOf(second)));
    else this.operators.set(line, this.operator(kind, first));
  }

  private compoundFormula(line: unknown): Formula {
    const node = earlier(this.formulas, line, "formula");
    demand(!NOT_COMPOUND.includes(this.reading.problem.formulas.kind(node)), "the formula has no parts");
    return node;
  }

  private application(operator: Head, lines: unknown[]): Term {
    const { argumentSorts } = operator;
    demand(lines.length === argumentSorts.length, "a symbol has the wrong number of arguments");
    const args = lines.map((line, i) => this.term(line, operator === LESS ? undefined : argumentSorts[i]));
    const isTruthValue = ({ head }: Term): boolean => head.sort === "threshold" || head.sort === "value";
    demand(operator !== LESS || args.every(isTruthValue), "only truth values can be compared");
    return this.reading.terms.apply(operator, args);
  }

  private operator(kind: unknown, detail: unknown): Head {
    const { reading } = this;
    const { terms, problem, rooted, levels } = reading;
    const role = ROLES.get(kind as string);
    if (role !== undefined) {
      const symbol = typeof detail === "string" ? problem.formulas.symbols.find(detail, role) : undefined;
      demand(
        symbol !== undefined && (role !== Role.Distinct || reading.objects.has(symbol)),
        "the problem has no such symbol",
      );
      return reading.symbol(symbol);
    }
    if (kind === "less") return LESS;
    if (kind === "equal") return EQUAL;
    if (kind === "root") return reading.root.head;
    if (kind === "mirror" && !rooted) return MIRROR;
    if (kind === "value" || kind === "breach") return reading.name(kind, this.compoundFormula(detail));
    if (kind === "level" && !reading.dense && detail !== 0)
      return levels[indexBelow(levels.length + 1, detail) - 1].head;
    if (kind === "constant") {
      const value = typeof detail === "string" ? parseRational(detail) : undefined;
      demand(value && compare(value, ONE) <= 0, "a constant is no truth value");
      return terms.constant(value).head;
    }
    demand(kind === "witness", "the line is of no kind that this reading has");
    const { witness } = new Unfolding(reading, this.term(detail, "literal"), (sort) => terms.variable(0, sort));
    demand(witness !== undefined, "the literal has no witness");
    return witness.head;
  }
}
