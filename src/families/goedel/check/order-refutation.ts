import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind, TRUE, type Formula } from "../../../formula/formulas.js";
import { conclusionOf } from "../../../formula/problem.js";
import { rational } from "../../../formula/rational.js";
import { Rejection, demand, parseLine } from "../../../kernel/certificate/rejection.js";
import { MAX_TRUTH_VALUES, finiteLogic, type GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsIn } from "./assumptions.js";
import { CertificateFormulas, entry } from "./certificate-formulas.js";
import { ClauseSteps, type StepClause } from "./clause-steps.js";
import { enoughValues } from "./enough-values.js";
import { fragmentOf } from "./fragment.js";
import { areValuesInterchangeable } from "./interchangeable-values.js";
import { OrderAxioms } from "./order-axioms.js";
import { OrderFacts, negation, type Fact } from "./order-facts.js";

/**
 * A source for `given` steps that another kind of certificate adds, such as the instances of a quantifier. From the
 * formulas and numbers that a step lists it makes a formula that may be taken to be 1, or throws a `Rejection`.
 */
export type AxiomSource = (formulas: Formula[], numbers: number[]) => Formula;

/**
 * Verifies an order refutation: steps that suppose a countermodel, compare the values of formulas in it, and reach the
 * empty clause (docs/internals/certificate-format.md). `firstLine` is the number of the first line in messages.
 */
export function* checkOrderRefutation(
  problem: GoedelProblem,
  lines: string,
  budget: Budget,
  rules: Record<string, AxiomSource> = {},
  firstLine = 2,
): Task<void> {
  const table = new CertificateFormulas(problem.formulas);
  const variables: Fact[] = [{ small: TRUE, large: TRUE, strict: 0 }];
  let { logic } = problem;
  let steps: OrderStepChecker | undefined;
  for (let start = 0, end: number, number = firstLine; start < lines.length; start = end + 1, number++) {
    end = lines.indexOf("\n", start);
    if (end < 0) end = lines.length;
    try {
      const line = parseLine(lines.slice(start, end));
      demand(Array.isArray(line), "a line is not a list");
      if (start === 0 && line[0] === "values") logic = narrowed(problem, line[1], rules);
      else if (!steps && line[0] === "at-most")
        variables.push({ small: table.formula(line[1]), large: table.formula(line[2]), strict: 0 });
      else if (steps || !table.declare(line, logic)) {
        steps ??= new OrderStepChecker(problem, logic, table, variables, rules);
        if (steps.take(line).length === 0) return;
      }
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`line ${number}: ${error.message}`) : error;
    }
    if (budget.due(8 + end - start)) yield;
  }
  throw new Rejection("the steps do not reach the empty clause");
}

/**
 * The finite logic that a `values` line names. It may replace the problem's own if it has room for every countermodel
 * that matters: for all of a finite logic's values, or for `enoughValues`.
 */
function narrowed(problem: GoedelProblem, values: unknown, rules: Record<string, AxiomSource>): GoedelLogic {
  const isBounded = fragmentOf(problem).ordinal && Object.keys(rules).length === 0;
  demand(
    isBounded && Number.isInteger(values) && (values as number) <= MAX_TRUTH_VALUES,
    "the problem has no bound on worlds",
  );
  demand(
    (values as number) >= Math.min(enoughValues(problem), problem.logic.values),
    "too few truth values are covered",
  );
  return finiteLogic(values as number);
}

/** Checks the steps of one order refutation in turn, and keeps their clauses for later steps to cite. */
class OrderStepChecker {
  private readonly order: OrderFacts;
  private readonly axioms: OrderAxioms;
  private readonly derived: ClauseSteps;
  private readonly negations: Fact[];
  private readonly antecedents: Set<Formula>;
  private readonly conclusion: Formula;
  /** The atom that `symmetry` steps have put at each place. */
  private leading: Map<number, Formula> | undefined;

  constructor(
    private readonly problem: GoedelProblem,
    private readonly logic: GoedelLogic,
    private readonly table: CertificateFormulas,
    private readonly variables: Fact[],
    private readonly rules: Record<string, AxiomSource>,
  ) {
    this.order = new OrderFacts(problem.formulas, logic);
    this.axioms = new OrderAxioms(problem.formulas, this.order);
    this.derived = new ClauseSteps(variables.length);
    this.negations = variables.map(negation);
    const { antecedents, conclusion } = assumptionsIn(problem);
    this.antecedents = new Set(antecedents);
    this.conclusion = conclusion;
  }

  take(line: unknown[]): StepClause {
    const clause = line[1];
    const isLiteral = (literal: unknown): boolean =>
      Number.isInteger(literal) && literal !== 0 && Math.abs(literal as number) < this.variables.length;
    demand(Array.isArray(clause) && clause.every(isLiteral), "a step has no clause of declared literals");
    demand(this.follows(line[0], clause, line), "the step does not follow by its rule");
    this.derived.clauses.push(clause);
    return clause;
  }

  private follows(rule: unknown, clause: StepClause, line: unknown[]): boolean {
    const { axioms, derived, table } = this;
    const hints = Array.isArray(line[2]) ? line[2] : [];
    if (rule === "resolve") return derived.resolve(clause, hints);
    const denied = clause.map((literal) => this.factOf(-literal));
    switch (rule) {
      case "given":
        return clause.length === 1 && this.givenFacts(line).some((fact) => axioms.isSame(fact, negation(denied[0])));
      case "order":
        return this.order.isImpossibleChain(denied);
      case "cases":
        return axioms.cases(denied, table.formula(line[2]));
      case "bound":
        return axioms.bound(denied, table.formula(line[2]));
      case "choice":
        return axioms.choice(denied, table.formula(line[2]));
      case "mirror":
        return axioms.mirror(denied);
      case "count":
        return derived.count(hints);
      case "parity":
        return derived.parity(hints);
      case "distinct":
        return derived.distinct(hints, (literal) => this.factOf(literal), this.logic.values);
      default:
        throw new Rejection("a step has an unknown rule");
    }
  }

  /**
   * The facts that a `given` step may assert by its source. A countermodel of `assumptionsIn` is also one of the
   * problem itself, so both the conclusion and the whole goal may be taken to be below 1.
   */
  private givenFacts([, , source, detail, numbers]: unknown[]): Fact[] {
    const holds = (formula: Formula): Fact => ({ small: TRUE, large: formula, strict: 0 });
    const { problem, table } = this;
    if (source === "goal") return [negation(holds(this.conclusion)), negation(holds(conclusionOf(problem)))];
    if (source === "premise")
      return [holds(entry(problem.premises, Number.isInteger(detail) ? (detail as number) - 1 : -1, "premise"))];
    if (source === "antecedent")
      return this.antecedents.has(table.formula(detail)) ? [holds(table.formula(detail))] : [];
    if (source === "symmetry") return [this.symmetryFact(detail, numbers)];
    demand(typeof source === "string" && Object.hasOwn(this.rules, source), "a step has an unknown source");
    demand(
      Array.isArray(detail) && Array.isArray(numbers) && numbers.every(Number.isSafeInteger),
      "a step is malformed",
    );
    return [
      holds(
        this.rules[source](
          detail.map((position) => table.formula(position)),
          numbers,
        ),
      ),
    ];
  }

  /**
   * If the truth values are interchangeable, take a row of atoms and renumber the values 0, 1, 2, … in the order in
   * which the row first uses them. The atom at place i, counted from 0, then has a value whose number is below i + 1.
   */
  private symmetryFact(formulas: unknown, numbers: unknown): Fact {
    const { problem, logic } = this;
    this.leading ??= Object.keys(this.rules).length === 0 && areValuesInterchangeable(problem) ? new Map() : undefined;
    demand(this.leading && logic.values !== Infinity, "the truth values are not interchangeable");
    demand(Array.isArray(formulas) && Array.isArray(numbers), "a step is malformed");
    const atom = this.table.formula(formulas[0]);
    const place: number = numbers[0];
    const isPlace = Number.isInteger(place) && place >= 0 && place < logic.values - 1;
    demand(isPlace && problem.formulas.kind(atom) === Kind.Atom, "a step is malformed");
    demand((this.leading.get(place) ?? atom) === atom, "two atoms have the same place");
    this.leading.set(place, atom);
    return { small: atom, large: problem.formulas.constant(rational(place + 1, logic.values - 1)), strict: 1 };
  }

  private factOf(literal: number): Fact {
    return literal > 0 ? this.variables[literal] : this.negations[-literal];
  }
}
