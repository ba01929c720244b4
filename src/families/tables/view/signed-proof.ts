import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { Role, type SymbolId } from "../../../formula/symbols.js";
import { MAX_EXHIBIT_STEPS, type Legend, type Section, type Step } from "../../../kernel/exhibit.js";
import { printFormula } from "../../../syntax/print.js";
import type { TableProblem } from "../problem.js";
import { setText } from "./model-text.js";

/** A longer formula is shown by a number, and defined after the proof. */
const MAX_INLINE_LENGTH = 40;

type CertificateLine =
  | ["atom", string]
  | ["apply", string, number[]]
  | ["goal", number[]]
  | ["premise" | "table", number[], number]
  | ["resolve", number[], number[]];

const LEGEND: Legend = {
  kind: "legend",
  title: "Signs and rules",
  entries: [
    { sign: "S:A", words: "The value of A is in the set S. A line says that one of its signed formulas is true." },
    { rule: "premise", words: "A premise has a designated value." },
    { rule: "goal", words: "Suppose that the goal has no designated value." },
    { rule: "table", words: "Each row of the table of the first formula's main connective makes the line true." },
    {
      rule: "resolve",
      words: "If the line were false, the cited lines would in turn narrow the possible values, until one is false.",
    },
  ],
};

/** The steps of the engine's own refutation, as clauses of signed formulas. */
export function* signedProofSections(problem: TableProblem, lines: string, budget: Budget): Task<Section[]> {
  const { formulas, logic } = problem;
  const declared: Formula[] = [];
  const names = new FormulaNames(problem);
  const steps: Step[] = [];
  let omittedSteps = 0;
  for (const text of lines.split("\n")) {
    if (budget.due(8 + text.length)) yield;
    if (steps.length === MAX_EXHIBIT_STEPS) {
      omittedSteps++;
      continue;
    }
    const line = JSON.parse(text) as CertificateLine;
    if (line[0] === "atom" || line[0] === "apply") {
      const [kind, role] = line[0] === "atom" ? [Kind.Atom, Role.Predicate] : [Kind.Declared, Role.Connective];
      const args = (line[2] ?? []).map((number) => declared[number - 1]);
      declared.push(formulas.make(kind, formulas.symbols.find(line[1], role) as SymbolId, args));
      continue;
    }
    const [rule, clause] = line;
    const signed: string[] = [];
    for (let at = 0; at < clause.length; at += 2)
      signed.push(`${setText(logic, clause[at + 1] | 0)}:${names.of(declared[clause[at] - 1])}`);
    steps.push({
      conclusion: signed.join(", ") || "contradiction",
      rule,
      parents: line[0] === "resolve" ? line[2].map((number) => number - 1) : [],
      ...(line[0] === "premise" && { note: `${line[2]}` }),
    });
  }
  const proof: Section = { kind: "derivation", title: "Refutation with signed formulas", steps, omittedSteps };
  return [proof, ...names.definitions(), LEGEND];
}

/** Writes short formulas out, and gives long ones numbers: `#1`, `#2`, … */
class FormulaNames {
  private readonly numbers = new Map<Formula, number>();

  constructor(private readonly problem: TableProblem) {}

  of(node: Formula): string {
    const { formulas } = this.problem;
    if (formulas.arity(node) === 0) return printFormula(formulas, node, "unicode");
    const text = printFormula(formulas, node, "unicode", MAX_INLINE_LENGTH + 1);
    if (text.length < MAX_INLINE_LENGTH) return text.includes(" ") ? `(${text})` : text;
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size + 1);
    return `#${this.numbers.get(node)}`;
  }

  /** Each long formula by its main connective and its arguments, which may get numbers in turn. */
  definitions(): Section[] {
    const { formulas } = this.problem;
    const rows = [];
    for (const [node, number] of this.numbers) {
      if (rows.length === MAX_EXHIBIT_STEPS) break;
      const args = formulas.args(node).map((arg) => this.of(arg));
      rows.push({ cells: [`#${number}`, formulas.symbols.name(formulas.label(node)), args.join(", ")] });
    }
    const head = ["formula", "connective", "arguments"];
    return rows.length === 0 ? [] : [{ kind: "table", title: "Long formulas", head, rows }];
  }
}
