import { Budget } from "../../../base/budget.js";
import { runNow, type Task } from "../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { conclusionOf, occurring } from "../../../formula/problem.js";
import { showRational, type Rational } from "../../../formula/rational.js";
import { modelName } from "../../../formula/symbols.js";
import { getEntry, type Evaluation, type Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { buildFromRanks, buildFromValues, nodesWhere } from "./model-building.js";
import { Scale } from "./scale.js";
import { elementName } from "./structure.js";
import { binaryRank, unaryRank } from "./truth-functions.js";

export function atomsOf(problem: GoedelProblem): Formula[] {
  return nodesOf(problem).filter((node) => problem.formulas.kind(node) === Kind.Atom);
}

/** `buildFromRanks` without limits or pauses, for small problems. */
export function modelFromRanks(problem: GoedelProblem, rankOf: (atom: Formula) => number, topRank: number): Model {
  return runNow(buildFromRanks(problem, rankOf, topRank, new Budget()));
}

/** `buildFromValues` without limits or pauses, for small problems. */
export function modelFromValues(problem: GoedelProblem, valueOf: (atom: Formula) => Rational): Model {
  return runNow(buildFromValues(problem, valueOf, new Budget()));
}

function nodesOf(problem: GoedelProblem): Formula[] {
  const marks = occurring(problem);
  const nodes: Formula[] = [];
  for (let node = 0; node < marks.length; node++) if (marks[node]) nodes.push(node);
  return nodes;
}

/** The value of each subformula of a propositional problem in a well-formed model. */
export function valuesIn(problem: GoedelProblem, model: Model): (node: Formula) => Rational {
  return valuesOfNodes(problem.formulas, nodesOf(problem), model);
}

/** The values of these formulas in a well-formed model. Each must be listed after its arguments. */
export function valuesOfNodes(
  formulas: Formulas,
  nodes: readonly Formula[],
  model: Model,
): (node: Formula) => Rational {
  const { scale, ranks } = runNow(ranksIn(formulas, nodes, model, new Budget()));
  return (node) => scale.values[ranks[node]];
}

/** The values of formulas as ranks on a scale. */
export interface FormulaRanks {
  scale: Scale;
  ranks: Int32Array;
}

/** Evaluates the subformulas of a problem. Atoms may have ground terms, but equality is not one of them. */
export function* ranksInModel(problem: GoedelProblem, model: Model, budget: Budget): Task<FormulaRanks> {
  return yield* ranksIn(problem.formulas, yield* nodesWhere(problem, () => true, budget), model, budget);
}

/**
 * Evaluates the nodes, each of which must be listed after its arguments. Only the model's entries that they need are
 * looked up.
 */
export function* ranksIn(
  formulas: Formulas,
  nodes: readonly Formula[],
  model: Model,
  budget: Budget,
): Task<FormulaRanks> {
  const leaves = [FALSE, TRUE];
  const fractions = ["0", "1"];
  let elements: string[] | undefined;
  let hasInv = false;
  for (const node of nodes) {
    const kind = formulas.kind(node);
    hasInv ||= kind === Kind.Inv;
    if (kind === Kind.Constant) {
      leaves.push(node);
      fractions.push(showRational(formulas.value(node)));
    } else if (kind === Kind.Atom || kind === Kind.Function) {
      let key = modelName(formulas.symbols, formulas.label(node));
      if (formulas.arity(node) > 0)
        key += `(${formulas
          .args(node)
          .map((term) => elements?.[term])
          .join()})`;
      if (kind === Kind.Function)
        (elements ??= new Array(formulas.count))[node] = getEntry(model.functions ?? {}, key) ?? elementName(0);
      else {
        leaves.push(node);
        fractions.push(getEntry(model.values, key) ?? "0");
      }
    }
    if (budget.due(16 + formulas.arity(node))) yield;
  }
  const scale = yield* Scale.of(fractions, hasInv, budget);
  const ranks = new Int32Array(formulas.count);
  for (let at = 0; at < leaves.length; at++) {
    ranks[leaves[at]] = scale.rankOf(fractions[at]);
    if (budget.due(4)) yield;
  }
  for (const node of nodes) {
    const kind = formulas.kind(node);
    if (kind !== Kind.Constant && kind !== Kind.Atom && kind !== Kind.Function)
      ranks[node] = rankOfCompound(formulas, node, ranks, scale.top);
    if (budget.due(1 + formulas.arity(node))) yield;
  }
  return { scale, ranks };
}

/** The rank of a formula that starts with a propositional connective, given the ranks of its arguments. */
export function rankOfCompound(formulas: Formulas, node: Formula, ranks: Int32Array, top: number): number {
  const kind = formulas.kind(node);
  const arity = formulas.arity(node);
  let rank = ranks[formulas.arg(node, 0)];
  if (arity === 1) return unaryRank(kind, rank, top);
  for (let i = 1; i < arity; i++) rank = binaryRank(kind, rank, ranks[formulas.arg(node, i)], top);
  return rank;
}

/** `evaluateGround` without limits or pauses, for small problems. */
export function evaluatePropositional(problem: GoedelProblem, model: Model): Evaluation {
  return runNow(evaluateGround(problem, model, new Budget()));
}

/**
 * Evaluates a problem without quantifiers, equality and modalities. The model's entries for other atoms than the
 * problem's are ignored.
 */
export function* evaluateGround(problem: GoedelProblem, model: Model, budget: Budget): Task<Evaluation> {
  const { scale, ranks } = yield* ranksInModel(problem, model, budget);
  const valueOf = (node: Formula): string => showRational(scale.values[ranks[node]]);
  const stray = scale.values.find((value) => !isTruthValue(problem.logic, value));
  if (scale.hasNonFraction) return { fault: "a value is not a fraction" };
  if (stray) return { fault: `${showRational(stray)} is not a truth value of ${problem.logic.name}` };
  const failing = problem.premises.findIndex((premise) => ranks[premise] < scale.top);
  if (failing >= 0) return { fault: `premise ${failing + 1} has the value ${valueOf(problem.premises[failing])}` };
  const goal = conclusionOf(problem);
  return ranks[goal] === scale.top ? { fault: "the goal has the value 1" } : { goalValue: valueOf(goal) };
}
