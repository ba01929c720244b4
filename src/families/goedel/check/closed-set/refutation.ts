import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Rejection, demand, parseLine } from "../../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../../problem.js";
import { CertificateFormulas, entry } from "../certificate-formulas.js";
import { ClauseSteps } from "../clause-steps.js";
import { fragmentOf } from "../fragment.js";
import { CLAIMS, Facts, WorldRules } from "./rules.js";
import { Supposition } from "./supposition.js";

/**
 * Verifies a certificate of the kind `closed-set` (docs/internals/closed-sets.md). It lists sequents, and its steps show
 * that no world of a countermodel can be the first that is its root or that escapes them.
 */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  const { plain, propositional } = fragmentOf(problem);
  demand(plain && propositional, "sequents speak only of atoms, `&`, `|` and `->`");
  const reader = new ClosedSetReader(problem, budget);
  let number = 1;
  for (const text of lines.trimEnd().split("\n")) {
    number++;
    try {
      if (reader.isLast(parseLine(text))) return;
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`line ${number}: ${error.message}`) : error;
    }
    if (budget.due(8 + text.length)) yield;
  }
  throw new Rejection("the steps do not reach the empty clause");
}

function integer(item: unknown): number {
  demand(typeof item === "number" && (item | 0) === item, "a height is no integer of 32 bits");
  return item;
}

class ClosedSetReader {
  private readonly table: CertificateFormulas;
  private readonly supposition: Supposition;
  /** From 1. Each adds its claim to some facts, as true or false. */
  private readonly variables: ((facts: Facts, value: boolean) => void)[] = [];
  /** Made at the first step, which ends the declarations. */
  private checkers: { rules: WorldRules; derived: ClauseSteps } | undefined;

  constructor(
    private readonly problem: GoedelProblem,
    budget: Budget,
  ) {
    this.table = new CertificateFormulas(problem.formulas);
    this.supposition = new Supposition(problem, this.table, budget);
  }

  /** Takes a line, and tells whether it is the empty clause. */
  isLast(line: unknown): boolean {
    demand(Array.isArray(line), "a line is not a list");
    if (!this.checkers && this.declare(line)) return false;
    const { rules, derived } = (this.checkers ??= {
      rules: new WorldRules(this.problem.formulas, this.supposition),
      derived: new ClauseSteps(this.variables.length),
    });
    const [rule, clause, details] = line;
    demand(Array.isArray(clause) && Array.isArray(details), "a step is malformed");
    demand(
      clause.every((literal) => Number.isInteger(literal) && this.variables[Math.abs(literal) - 1]),
      "a step has no clause of declared literals",
    );
    let follows: boolean;
    if (rule === "resolve") follows = derived.resolve(clause, details);
    else if (rule === "count") follows = derived.count(details);
    else if (rule === "uncovered")
      follows = rules.uncovered(this.denial(clause), entry(this.supposition.sequents, details[0], "sequent"));
    else
      follows = rules.refutes(
        rule,
        this.denial(clause),
        details.map((each) => this.table.formula(each)),
      );
    demand(follows, "the step does not follow by its rule");
    derived.clauses.push(clause);
    return clause.length === 0;
  }

  private declare(line: unknown[]): boolean {
    if (line[0] === "reaches") {
      const [formula, height] = [this.table.formula(line[1]), integer(line[2])];
      return this.variables.push((facts, isReached) => facts.marks.push({ formula, height, isReached })) > 0;
    }
    const claim = CLAIMS.find((name) => name === line[0]);
    if (!claim) return this.supposition.declare(line) || this.table.declare(line, this.problem.logic);
    if (claim === "covers") entry(this.supposition.sequents, line[1], "sequent");
    const subject = claim === "covers" || claim === "at-height" ? integer(line[1]) : this.table.formula(line[1]);
    return this.variables.push((facts, value) => facts.add(claim, subject, value)) > 0;
  }

  /** What is the case if the clause is false. */
  private denial(clause: number[]): Facts {
    const facts = new Facts();
    for (const literal of clause) this.variables[Math.abs(literal) - 1](facts, literal < 0);
    return facts;
  }
}
