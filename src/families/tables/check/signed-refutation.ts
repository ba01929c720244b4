import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { Rejection, demand, parseLine } from "../../../kernel/certificate/rejection.js";
import type { TableProblem } from "../problem.js";

/**
 * A disjunction of signed formulas. A signed formula S:A says that the value of A is in the set S. The map gives each A
 * its S, in which the bit `1 << v` stands for the logic's value at position v.
 */
type SignedClause = Map<Formula, number>;

/** Checks a certificate of the kind `signed`, which docs/internals/tables.md describes. */
export function* checkRefutation(problem: TableProblem, lines: string, budget: Budget): Task<void> {
  const checker = new SignedChecker(problem, budget);
  for (let start = 0, number = 2; start < lines.length; number++) {
    const end = (lines.indexOf("\n", start) + 1 || lines.length + 1) - 1;
    const line = lines.slice(start, end);
    try {
      if (line.trim() !== "") checker.read(parseLine(line));
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`line ${number}: ${error.message}`) : error;
    }
    if (budget.due(8 + line.length)) yield;
    start = end + 1;
  }
  demand(checker.clauses.at(-1)?.size === 0, "the last step is not the empty clause");
}

/** Every clause that it accepts holds in each countermodel of the problem. So the empty one shows that there is none. */
class SignedChecker {
  readonly clauses: SignedClause[] = [];
  private readonly declared: Formula[] = [];
  private readonly everyValue: number;
  /** The problem's formulas, by `keyOf`. */
  private readonly known = new Map<string, Formula>();

  constructor(
    private readonly problem: TableProblem,
    private readonly budget: Budget,
  ) {
    const { formulas, logic } = problem;
    this.everyValue = (2 ** logic.values.length - 1) | 0;
    for (let node = 0; node < formulas.count; node++) {
      const kind = formulas.kind(node);
      if (kind !== Kind.Atom && kind !== Kind.Declared) continue;
      const name = formulas.symbols.name(formulas.label(node));
      this.known.set(keyOf(kind === Kind.Atom ? "atom" : "apply", name, formulas.args(node)), node);
      budget.poll(8);
    }
  }

  read(line: unknown): void {
    const [rule, subject, detail] = listOf(line);
    if (rule === "atom" || rule === "apply") {
      demand(typeof subject === "string", "a name is not a string");
      const args = rule === "atom" ? [] : listOf(detail).map((arg) => itemAt(this.declared, arg, "formula"));
      const node = this.known.get(keyOf(rule, subject, args));
      demand(node !== undefined, "the problem has no such formula");
      this.declared.push(node);
      return;
    }
    const clause = this.clauseOf(subject);
    const { premises, goal, logic } = this.problem;
    if (rule === "premise") {
      // D:A, where A is a premise and D holds the designated values.
      const signs = clause.get(itemAt(premises, detail, "premise")) ?? 0;
      demand((logic.designated & ~signs) === 0, "the clause says more than that the premise is designated");
    } else if (rule === "goal") {
      // N:A, where A is the goal and N holds the other values.
      demand(goal !== undefined, "the problem has no goal");
      const signs = clause.get(goal) ?? 0;
      demand(
        (logic.designated | signs) === this.everyValue,
        "the clause says more than that the goal is not designated",
      );
    } else if (rule === "table") this.checkTable(clause, itemAt(this.declared, detail, "formula"));
    else if (rule === "resolve") this.checkResolution(clause, listOf(detail));
    else throw new Rejection("the rule is unknown");
    this.clauses.push(clause);
  }

  /** The list holds a formula's number and its set of values in turn. */
  private clauseOf(written: unknown): SignedClause {
    const list = listOf(written);
    const clause: SignedClause = new Map();
    for (let at = 0; at < list.length; at += 2) {
      const [node, signs] = [itemAt(this.declared, list[at], "formula"), list[at + 1] as number];
      const isSet = Number.isInteger(signs) && signs > 0 && signs <= this.everyValue >>> 0;
      demand(isSet, `a sign is no set of values of ${this.problem.logic.name}`);
      clause.set(node, (clause.get(node) ?? 0) | signs);
    }
    return clause;
  }

  /**
   * A clause follows from the table of c(A1, …, Ak) if each row of the table makes it true: the value of some argument,
   * or else the row's result, is in the set that the clause gives that formula.
   */
  private checkTable(clause: SignedClause, node: Formula): void {
    const { formulas, logic } = this.problem;
    demand(formulas.kind(node) === Kind.Declared, "an atom has no table");
    const name = formulas.symbols.name(formulas.label(node));
    const table = logic.tables.find((each) => each.name === name && each.arity === formulas.arity(node));
    demand(table, "the logic has no such connective");
    // The rows that no argument's sign covers, by their positions in the table.
    let rows = [0];
    for (const arg of formulas.args(node)) {
      const outside = [...logic.values.keys()].filter((value) => !((clause.get(arg) ?? 0) & (1 << value)));
      rows = rows.flatMap((row) => outside.map((value) => row * logic.values.length + value));
    }
    this.budget.poll(rows.length);
    const signs = clause.get(node) ?? 0;
    demand(
      rows.every((row) => signs & (1 << table.entries[row])),
      `the clause does not follow from the table of \`${name}\``,
    );
  }

  /**
   * Suppose that the clause is false: each of its formulas has a value outside its set. Each cited clause must then have
   * at most one signed formula that can still be true. If it has one, that narrows the formula's possible values. If it
   * has none, the supposition is refuted.
   */
  private checkResolution(clause: SignedClause, cited: unknown[]): void {
    const possible = new Map([...clause].map(([node, signs]) => [node, this.everyValue & ~signs]));
    for (const number of cited) {
      let open: [Formula, number] | undefined;
      const parent = itemAt(this.clauses, number, "step");
      for (const [node, signs] of parent) {
        const left = (possible.get(node) ?? this.everyValue) & signs;
        if (left === 0) continue;
        demand(!open, `step ${number} leaves two formulas open`);
        open = [node, left];
      }
      if (!open) return;
      possible.set(...open);
      this.budget.poll(parent.size);
    }
    throw new Rejection("the cited steps lead to no contradiction");
  }
}

function keyOf(rule: "atom" | "apply", name: string, args: readonly Formula[]): string {
  return `${rule} ${args.join(",")} ${name}`;
}

function listOf(value: unknown): unknown[] {
  demand(Array.isArray(value), "a list was expected");
  return value;
}

/** Numbers in a certificate count from 1. */
function itemAt<T>(items: readonly T[], number: unknown, noun: string): T {
  const isKnown = typeof number === "number" && Number.isInteger(number) && number >= 1 && number <= items.length;
  demand(isKnown, `there is no such ${noun}`);
  return items[number - 1];
}
