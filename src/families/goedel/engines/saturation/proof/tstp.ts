import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { DISTINCTNESS, GOAL } from "../../../clauses/clausify.js";
import type { Translation } from "../../../clauses/translation.js";
import { CnfPrinter } from "../../tstp/clauses.js";
import { TstpDerivation, inference, introduced } from "../../tstp/derivation.js";
import type { ThresholdAssumptions } from "../../tstp/theory.js";
import type { StrategyRun } from "../loop/strategy-run.js";
import { premisesOf, type SaturationProof } from "./proof.js";

/** The refutation as TSTP steps, from the named input formulas to `$false`. */
export function* tstpOf(proof: SaturationProof, budget: Budget): Task<string> {
  const { translation, inferences } = proof;
  const derivation = new TstpDerivation(translation.problem, budget);
  const { signature } = derivation;
  const printer = new CnfPrinter(translation, signature);
  const usesGoal = inferences.some(({ source }) => source === GOAL);
  const { premises, denial } = yield* derivation.state(premisesOf(proof), usesGoal);
  const order = derivation.theory("order");
  const steps: { name: string; hasEquations: boolean }[] = [];
  for (const { literals, rule, parents, source } of inferences) {
    const { equations } = signature;
    const clause = printer.clause(literals);
    const hasEquations = signature.equations > equations;
    const input = source === GOAL ? denial : source === undefined ? undefined : premises.get(source);
    let annotation = introduced("subformula");
    if (input) annotation = inference(rule, "esa", [input]);
    else if (source === DISTINCTNESS)
      annotation = inference("distinct_objects", "thm", [derivation.theory("equality")]);
    else if (parents.length > 0) {
      const usesEquality = parents.some((parent) => steps[parent].hasEquations);
      const axioms = usesEquality ? [order, derivation.theory("equality")] : [order];
      annotation = inference(rule, "thm", [...parents.map((parent) => steps[parent].name), ...axioms]);
    }
    const role = input && source === GOAL ? "negated_conjecture" : "plain";
    steps.push({ name: derivation.add("cnf", role, clause, annotation), hasEquations });
    if (budget.due(4 * clause.length)) yield;
  }
  return derivation.text(assumptionsOf(translation));
}

/** The clauses of a saturated set, with the axioms that give them their meaning. */
export function* saturatedTstpOf({ loop, encoding }: StrategyRun, budget: Budget): Task<string> {
  const { translation } = encoding;
  const derivation = new TstpDerivation(translation.problem, budget);
  const printer = new CnfPrinter(translation, derivation.signature);
  for (const clause of loop.active.clauses) {
    if (clause.retired) continue;
    const literals = encoding.decodeClause(clause, (index, sort) => translation.terms.variable(index, sort));
    derivation.add("cnf", "plain", printer.clause(literals));
    if (budget.due(16 * clause.length)) yield;
  }
  derivation.theory("order");
  if (derivation.signature.equations > 0) derivation.theory("equality");
  const { dense, reading } = translation;
  const thresholds = dense ? "a dense set of thresholds" : `${reading.values} truth values`;
  return `% Saturated over ${thresholds}.\n${derivation.text(assumptionsOf(translation))}`;
}

function assumptionsOf({ rooted, reading }: Translation): ThresholdAssumptions {
  return { isRooted: rooted, isCrisp: reading.crisp };
}
