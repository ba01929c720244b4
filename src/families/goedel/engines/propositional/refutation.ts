import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula, Formulas } from "../../../../formula/formulas.js";
import { ProofRule, citesSteps, type ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { FormulaDeclarations } from "../formula-table.js";
import { ComparisonRule } from "./comparison-rule.js";
import type { Comparisons, Justification } from "./comparisons.js";
import { LineWriter } from "./line-writer.js";

export interface WrittenRefutation {
  lines: string;
  /** Positions of the premises that it uses, ascending. */
  premises: number[];
}

const RULE_NAMES = {
  [ProofRule.Resolve]: "resolve",
  [ProofRule.Count]: "count",
  [ProofRule.Parity]: "parity",
  [ProofRule.Given]: "given",
  [ComparisonRule.Distinct]: "distinct",
  [ComparisonRule.Order]: "order",
  [ComparisonRule.Cases]: "cases",
  [ComparisonRule.Bound]: "bound",
  [ComparisonRule.Choice]: "choice",
  [ComparisonRule.Mirror]: "mirror",
};
/** By rule: how its line starts. */
const OPENINGS: string[] = [];
for (const [rule, name] of Object.entries(RULE_NAMES)) OPENINGS[Number(rule)] = `["${name}",[`;
const LINES_PER_JOIN = 1024;

/** The steps that lead to the empty clause, as the lines of a certificate (docs/internals/certificate-format.md). */
export function* writeRefutation(
  formulas: Formulas,
  comparisons: Comparisons,
  budget: Budget,
): Task<WrittenRefutation> {
  const log = comparisons.log as ProofLog;
  const { lastStep } = comparisons.solver.database;
  const needed = log.needed(log.withForeignSteps ? yield* log.withForeignSteps(lastStep) : lastStep);
  const { items } = log;
  const numbers = new Int32Array(needed.length);
  const table = new FormulaDeclarations(formulas, budget);
  const variableNumbers = new Int32Array(comparisons.sides.length / 2);
  const [variables, steps] = [new LineWriter(), new LineWriter()];
  const premises = new Set<number>();
  let [stepCount, variableCount] = [0, 0];
  for (let step = 0; step < needed.length; step++) {
    if (!needed[step]) continue;
    numbers[step] = ++stepCount;
    const rule = log.rule(step);
    const [details, end] = [log.detailsStart(step), log.end(step)];
    steps.text(OPENINGS[rule]);
    for (let at = log.literalsStart(step); at < details; at++) {
      const variable = items[at] >> 1;
      if (variableNumbers[variable] === 0) {
        variableNumbers[variable] = ++variableCount;
        variables.text('["at-most",');
        for (const side of [comparisons.small(2 * variable), comparisons.large(2 * variable)]) {
          if (!table.has(side)) yield* table.declareAll(side, budget);
          variables.item(table.numberOf(side));
        }
        variables.close("]\n");
      }
      steps.item(items[at] & 1 ? -variableNumbers[variable] : variableNumbers[variable]);
    }
    steps.close("],");
    if (citesSteps(rule)) {
      steps.text("[");
      for (let at = details; at < end; at++) steps.item(items[at] < 0 ? 0 : numbers[items[at]]);
      steps.close("]");
    } else if (rule === ProofRule.Given) {
      const why = comparisons.justifications[items[details + 1]];
      if (typeof why === "object" && "premise" in why) premises.add(why.premise);
      steps.text(reasonText(why, items[details], table));
    } else if (rule !== ComparisonRule.Order && rule !== ComparisonRule.Mirror)
      steps.item(table.numberOf(items[details]));
    steps.close("]\n");
    if (budget.due(8 + end - log.literalsStart(step))) yield;
  }
  let declarations = "";
  for (let from = 0; from < table.lines.length; from += LINES_PER_JOIN) {
    declarations += table.lines.slice(from, from + LINES_PER_JOIN).join("");
    if (budget.due(LINES_PER_JOIN)) yield;
  }
  // The text is copied once here, and once more when it is first read as a whole.
  budget.reserve(2 * (declarations.length + variables.length + steps.length));
  return {
    lines: declarations + variables.toString() + steps.toString(),
    premises: [...premises].sort((a, b) => a - b),
  };
}

function reasonText(why: Justification, formula: Formula, table: FormulaDeclarations): string {
  if (why === "goal") return '"goal"';
  if (why === "antecedent") return `"antecedent",${table.numberOf(formula)}`;
  if ("premise" in why) return `"premise",${why.premise + 1}`;
  return JSON.stringify([why.rule, why.formulas.map((each) => table.numberOf(each)), why.numbers ?? []]).slice(1, -1);
}
