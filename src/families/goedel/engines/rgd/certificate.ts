import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Proved } from "../../../../kernel/engine.js";
import { citesSteps, ProofRule, type ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import type { GoedelProblem } from "../../problem.js";
import { FormulaDeclarations } from "../formula-table.js";
import { LineWriter } from "../propositional/line-writer.js";
import type { ClosedSet } from "./closure.js";
import { hasBit } from "./sequents.js";
import { inRisingOrder } from "./symmetry.js";
import { Claim, WorldRule, type WorldClauses } from "./world-clauses.js";

const RULE_NAMES: Record<number, string> = {
  [ProofRule.Resolve]: "resolve",
  [ProofRule.Count]: "count",
  [WorldRule.Countermodel]: "countermodel",
  [WorldRule.Closure]: "closure",
  [WorldRule.Choice]: "choice",
  [WorldRule.Lesson]: "lesson",
  [WorldRule.Persistence]: "persistence",
  [WorldRule.Succ]: "succ",
  [WorldRule.Covered]: "covered",
  [WorldRule.Uncovered]: "uncovered",
  [WorldRule.Height]: "height",
};
const CLAIM_NAMES = ["parent", "child", "above-root", "root", "covers", "at-height", "reaches"];

/** The certificate of the kind `closed-set` (docs/internals/closed-sets.md), from clauses that have been refuted. */
export function* certified(
  problem: GoedelProblem,
  symmetric: Formula[][],
  clauses: WorldClauses,
  set: ClosedSet | undefined,
  budget: Budget,
): Task<Proved> {
  const links = inRisingOrder(problem, symmetric).premises.slice(problem.premises.length);
  const writer = new CertificateWriter(clauses, budget);
  yield* writer.writeSteps();
  const usesSymmetry = links.some((link) => writer.assumed.has(link));
  if (usesSymmetry) for (const atoms of symmetric) writer.heading.push(["interchangeable", writer.numbers(atoms)]);
  if (set) yield* writer.writeSet(set);
  // A symmetry is one of all the premises together.
  const premises = [...problem.premises.keys()].filter(
    (at) => usesSymmetry || writer.assumed.has(problem.premises[at]),
  );
  return { verdict: "proved", refutation: { kind: "closed-set", lines: writer.text() }, premises };
}

class CertificateWriter {
  readonly heading: unknown[][] = [];
  /** The formulas that the steps take to be forced at every world. */
  readonly assumed = new Set<Formula>();
  private readonly table: FormulaDeclarations;
  private readonly variables: string[] = [];
  private readonly variableNumbers: Int32Array;
  private readonly steps = new LineWriter();

  constructor(
    private readonly clauses: WorldClauses,
    private readonly budget: Budget,
  ) {
    this.table = new FormulaDeclarations(clauses.formulas, budget);
    this.variableNumbers = new Int32Array(clauses.claims.length);
  }

  numbers(formulas: Formula[]): number[] {
    return formulas.map((formula) => this.table.numberOf(formula));
  }

  /** Those that lead to the empty clause. */
  *writeSteps(): Task<void> {
    const { clauses, steps, table, budget } = this;
    const log = clauses.log as ProofLog;
    const needed = log.needed(clauses.solver.database.lastStep);
    const stepNumbers = new Int32Array(needed.length);
    for (let step = 0, count = 0; step < needed.length; step++) {
      if (!needed[step]) continue;
      stepNumbers[step] = ++count;
      const rule = log.rule(step);
      const literals = log.items.subarray(log.literalsStart(step), log.detailsStart(step));
      const details = log.items.subarray(log.detailsStart(step), log.end(step));
      if (rule === WorldRule.Countermodel && (literals[0] & 1) === 0) this.assumed.add(details[0]);
      if (rule === WorldRule.Countermodel) yield* table.declareAll(details[0], budget);
      steps.text(`["${RULE_NAMES[rule]}",[`);
      for (const literal of literals) steps.item((literal & 1 ? -1 : 1) * this.variableNumber(literal >> 1));
      steps.close("],[");
      for (const detail of details) {
        if (citesSteps(rule)) steps.item(detail < 0 ? 0 : stepNumbers[detail]);
        else steps.item(rule === WorldRule.Uncovered ? detail : table.numberOf(detail));
      }
      steps.close("]]\n");
      if (budget.due(8 + literals.length + details.length)) yield;
    }
  }

  *writeSet({ bits, sequents, maxWorlds }: ClosedSet): Task<void> {
    const sidesOf = (isIn: (bit: number) => boolean): number[][] =>
      [false, true].map((side) =>
        this.numbers(bits.filter(({ isRight }, bit) => isRight === side && isIn(bit)).map(({ formula }) => formula)),
      );
    if (maxWorlds) this.heading.push(["worlds", maxWorlds]);
    if (sequents.length > 0) this.heading.push(["sides", ...sidesOf(() => true)]);
    for (const sequent of sequents) {
      this.heading.push(["sequent", sequent.rank, ...sidesOf((bit) => hasBit(sequent.bits, bit))]);
      if (this.budget.due(4 * bits.length)) yield;
    }
  }

  text(): string {
    const heading = this.heading.map((line) => `${JSON.stringify(line)}\n`);
    this.budget.reserve(2 * this.steps.length);
    return [this.table.lines, heading, this.variables].map((lines) => lines.join("")).join("") + this.steps.toString();
  }

  private variableNumber(variable: number): number {
    if (this.variableNumbers[variable] === 0) {
      const [claim, subject] = [this.clauses.claims.items[variable], this.clauses.subjects.items[variable]];
      const mark = claim === Claim.Reaches ? this.clauses.marks[subject] : undefined;
      const named = mark
        ? [this.table.numberOf(mark.formula), mark.height]
        : [claim <= Claim.Root ? this.table.numberOf(subject) : subject];
      this.variableNumbers[variable] = this.variables.push(`["${CLAIM_NAMES[claim]}",${named.join()}]\n`);
    }
    return this.variableNumbers[variable];
  }
}
