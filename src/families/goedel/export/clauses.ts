import type { Budget } from "../../../base/budget.js";
import { Feature } from "../../../formula/connectives.js";
import { Kind } from "../../../formula/formulas.js";
import { printFormula } from "../../../syntax/print.js";
import type { GoedelProblem } from "../problem.js";
import { logicOptions, answerLegend } from "./header.js";
import { OrderClauses } from "./order-clauses.js";
import { refuseFeatures } from "./refusal.js";

/** Order clauses as the premises of a native problem without a goal. */
export function* clauseLines(problem: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(problem, Feature.Modality, "clauses");
  const { formulas } = problem;
  const { clauses } = new OrderClauses(problem, budget);
  yield `% Order clauses, to be read with ${logicOptions(problem)}: ${answerLegend(problem)}`;
  for (const { variables, literals } of clauses) {
    const closed = variables.reduceRight(
      (body, each) => formulas.unary(Kind.Forall, body, each),
      formulas.or(literals),
    );
    yield `${printFormula(formulas, closed, "native", Infinity, budget)};`;
  }
  yield "|-";
}
