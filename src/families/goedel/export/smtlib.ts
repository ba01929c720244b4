import type { Budget } from "../../../base/budget.js";
import { Feature, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import { EQUALS, Role, type SymbolId } from "../../../formula/symbols.js";
import { levelOf, type GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { distinctPairs, withEqualityAxioms } from "./equality.js";
import { logicOptions, answerLegend } from "./header.js";
import { OrderClauses, type ExportedClause } from "./order-clauses.js";
import { refuseFeatures } from "./refusal.js";
import { escapedName, termsText, type TermStyle } from "./terms.js";

/** How truth values are numbers. */
interface Arithmetic {
  logic: string;
  sort: "Int" | "Real";
  bottom: string;
  top: string;
  preamble: string[];
}

/** The order clauses as SMT-LIB assertions over numbers. They are satisfiable iff the problem has a countermodel. */
export function* smtlibLines(given: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(given, Feature.Modality, "smtlib");
  const problem = withEqualityAxioms(given, budget);
  const { clauses, switches } = new OrderClauses(problem, budget);
  const writer = new SmtWriter(problem, switches, budget);
  yield `; Exported with ${logicOptions(given)}: ${answerLegend(given)}`;
  yield `(set-logic ${writer.arithmetic.logic})`;
  yield* writer.arithmetic.preamble;
  const asserting = (claim: string): string[] => [...writer.declarations.splice(0), `(assert ${claim})`];
  for (const clause of clauses) yield* asserting(writer.clause(clause));
  for (const pair of distinctPairs(given)) yield* asserting(writer.inequality(pair));
  yield "(check-sat)";
}

/** Where only the order matters, integer difference logic is the fastest. Otherwise an atom's number is its value. */
function arithmeticOf(problem: GoedelProblem): Arithmetic {
  const features = featuresOf(problem);
  const { values } = problem.logic;
  const isFinite = values !== Infinity;
  if (!(features & (Feature.Quantifier | Feature.Constant | Feature.Inv))) {
    const preamble = ["(declare-const bottom Int)", "(declare-const top Int)", "(assert (< bottom top))"];
    if (isFinite) preamble.push(`(assert (<= (- top bottom) ${values - 1}))`);
    return { logic: "QF_IDL", sort: "Int", bottom: "bottom", top: "top", preamble };
  }
  const preamble = features & Feature.Quantifier ? ["(declare-sort Individual 0)"] : [];
  const logic = `${features & Feature.Quantifier ? "UF" : "QF_"}${isFinite ? "LIA" : "LRA"}`;
  return isFinite
    ? { logic, sort: "Int", bottom: "0", top: `${values - 1}`, preamble }
    : { logic, sort: "Real", bottom: "0.0", top: "1.0", preamble };
}

/** Prints order clauses as SMT-LIB terms, and declares each symbol when it is first used. */
class SmtWriter {
  readonly arithmetic: Arithmetic;
  /** For the symbols that the latest clause was the first to use. */
  readonly declarations: string[] = [];
  private readonly formulas: Formulas;
  private readonly logic: GoedelLogic;
  /** Without quantifiers, each atom is one constant, whatever terms it holds. */
  private readonly isGround: boolean;
  private readonly names = new Map<SymbolId, string>();
  private readonly groundNames = new Map<Formula, string>();
  private readonly style: TermStyle = {
    name: (symbol) => this.nameOf(symbol),
    opening: (name) => `(${name} `,
    separator: " ",
  };

  constructor(
    problem: GoedelProblem,
    private readonly switches: Set<SymbolId>,
    private readonly budget: Budget,
  ) {
    ({ formulas: this.formulas, logic: this.logic } = problem);
    this.arithmetic = arithmeticOf(problem);
    this.isGround = !(featuresOf(problem) & Feature.Quantifier);
  }

  clause({ variables, literals }: ExportedClause): string {
    const texts = literals.map((literal) => this.literal(literal));
    const body = texts.length > 1 ? `(or ${texts.join(" ")})` : (texts[0] ?? "false");
    return quantified(
      "forall",
      variables.map((variable) => this.nameOf(variable)),
      body,
    );
  }

  inequality([left, right]: [SymbolId, SymbolId]): string {
    return `(<= (${this.nameOf(EQUALS)} ${this.nameOf(left)} ${this.nameOf(right)}) ${this.arithmetic.bottom})`;
  }

  private literal(literal: Formula): string {
    const { formulas } = this;
    const [low, high] = formulas.args(literal);
    const isSwitch = (side: Formula): boolean =>
      formulas.kind(side) === Kind.Atom && this.switches.has(formulas.label(side));
    if (isSwitch(high)) return this.value(high);
    if (isSwitch(low)) return `(not ${this.value(low)})`;
    if (formulas.kind(low) === Kind.Forall) return this.witnessed(low, high, "<");
    if (formulas.kind(high) === Kind.Exists) return this.witnessed(high, low, ">");
    return `(${formulas.kind(literal) === Kind.Less ? "<" : "<="} ${this.value(low)} ${this.value(high)})`;
  }

  /**
   * Says that an infimum is at most v: for each b above v, some instance is below b. With finitely many values it is
   * enough that some instance is at most v. With the sign `>`, it says that a supremum is at least v.
   */
  private witnessed(quantifier: Formula, bound: Formula, sign: "<" | ">"): string {
    const { formulas } = this;
    const [instance, v] = [this.value(formulas.arg(quantifier, 0)), this.value(bound)];
    const some = (body: string): string => quantified("exists", [this.nameOf(formulas.label(quantifier))], body);
    if (this.arithmetic.sort === "Int") return some(`(${sign}= ${instance} ${v})`);
    return `(forall ((b Real)) (=> (${sign} ${v} b) ${some(`(${sign} ${instance} b)`)}))`;
  }

  private value(node: Formula): string {
    const { formulas, arithmetic } = this;
    if (node === FALSE || node === TRUE) return node === TRUE ? arithmetic.top : arithmetic.bottom;
    if (formulas.kind(node) === Kind.Inv) return `(- ${arithmetic.top} ${this.value(formulas.arg(node, 0))})`;
    if (formulas.kind(node) === Kind.Constant) {
      const value = formulas.value(node);
      return arithmetic.sort === "Int"
        ? `${levelOf(this.logic, value)}`
        : `(/ ${value.numerator} ${value.denominator})`;
    }
    if (formulas.kind(node) !== Kind.Atom) throw unexpectedKind(formulas.kind(node));
    if (!this.isGround || formulas.arity(node) === 0) return termsText(formulas, [node], this.style, this.budget);
    let name = this.groundNames.get(node);
    if (name === undefined) {
      this.groundNames.set(node, (name = escapedName(`p${node}`, formulas.symbols.name(formulas.label(node)))));
      this.declareValue(name, 0);
    }
    return name;
  }

  private nameOf(symbol: SymbolId): string {
    let name = this.names.get(symbol);
    if (name !== undefined) return name;
    const { symbols } = this.formulas;
    const role = symbols.role(symbol);
    const prefix = role === Role.Variable ? "x" : role === Role.Function ? "f" : role === Role.Distinct ? "o" : "p";
    this.names.set(symbol, (name = role === Role.Equality ? "equal" : escapedName(prefix, symbols.name(symbol))));
    if (this.switches.has(symbol)) this.declare(name, symbols.arity(symbol), "Bool");
    else if (prefix === "p") this.declareValue(name, symbols.arity(symbol));
    else if (prefix !== "x") this.declare(name, symbols.arity(symbol), "Individual");
    return name;
  }

  private declare(name: string, arity: number, sort: string): void {
    this.declarations.push(`(declare-fun ${name} (${"Individual ".repeat(arity).trimEnd()}) ${sort})`);
  }

  private declareValue(name: string, arity: number): void {
    const { sort, bottom, top } = this.arithmetic;
    const variables = Array.from({ length: arity }, (_, i) => `x${i}`);
    const value = arity === 0 ? name : `(${name} ${variables.join(" ")})`;
    this.declare(name, arity, sort);
    this.declarations.push(
      `(assert ${quantified("forall", variables, `(and (<= ${bottom} ${value}) (<= ${value} ${top}))`)})`,
    );
  }
}

function quantified(quantifier: string, variables: string[], body: string): string {
  return variables.length === 0
    ? body
    : `(${quantifier} (${variables.map((each) => `(${each} Individual)`).join(" ")}) ${body})`;
}
