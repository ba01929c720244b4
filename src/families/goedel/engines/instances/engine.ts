import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { FALSE, Formulas, Kind } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome, Proved } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { evaluateModel } from "../../semantics/evaluate.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import { reportedModel } from "../finite/reported-model.js";
import { TooManyVariables } from "../open-formulas.js";
import { withinLimits } from "../tstp/derivation.js";
import { Adviser } from "./adviser.js";
import { BooleanSolver } from "./boolean-solver.js";
import { PreparedProblem } from "./prepared-problem.js";
import { InstanceSearch, type GroundAssumption, type ReplayStep } from "./search.js";
import type { InstancesSettings } from "./settings.js";
import { trimmedTstpOf, tstpOf } from "./tstp.js";

/** Proves by adding instances of quantified formulas and of the equality axioms to a ground solver. */
export const engine: GoedelEngine<InstancesSettings> = {
  refusal(problem) {
    const isModal = problem.logic.modal || featuresOf(problem) & Feature.Modality;
    return isModal ? "`instances` takes first-order problems, not modal ones" : undefined;
  },

  *search(problem, context) {
    try {
      // The instances would slow down every engine that shares the problem's store.
      return yield* prove({ ...problem, formulas: new Formulas(problem.formulas.data()) }, context);
    } catch (error) {
      if (error instanceof TooManyVariables) return { verdict: "gaveUp", reason: error.message };
      throw error;
    }
  },
};

/**
 * Runs up to two searches. A theorem is a classical theorem too, and two-valued ground models are fewer and cheaper to
 * find. So the first search has two truth values, unless the problem has truth constants. The second is in the
 * problem's own logic, and starts from the few axioms that the classical proof used.
 */
function* prove(problem: GoedelProblem, context: Context<InstancesSettings>): Task<Outcome> {
  const { formulas, logic } = problem;
  const { budget, seed, wants, settings } = context;
  const prepared = new PreparedProblem(problem, context);
  let useful: ReplayStep[] = [];
  let focus: number[] | undefined;
  if (!(prepared.features & Feature.Constant)) {
    const classical = new BooleanSolver(formulas, budget, seed);
    const classicalSearch = new InstanceSearch(prepared, classical, true);
    const adviser = new Adviser(classicalSearch, prepared, 2, problem.focus, settings);
    if (settings?.source === "saturation" && !(yield* adviser.advise(Infinity))) {
      return { verdict: "gaveUp", reason: "saturation found no classical proof to take instances from" };
    }
    const model = yield* classicalSearch.run(adviser);
    if (model) return yield* outcomeOf(problem, model, context);
    const core = classical.core();
    useful = core.map((position) => classicalSearch.steps[position]);
    const reasons = core.map((position) => classicalSearch.assumptions[position].why);
    focus = reasons.flatMap((why) => (typeof why === "object" && "premise" in why ? [why.premise] : []));
    context.stats.classicalAxioms = useful.length;
    if (!wants.certificate && (logic.values === 2 || carriesOver(prepared, useful))) {
      if (!wants.tstp) return { verdict: "proved" };
      const assumptions = core.map((at) =>
        inOwnLogic(prepared, classicalSearch.steps[at], classicalSearch.assumptions[at]),
      );
      return { verdict: "proved", tstp: yield* withinLimits(tstpOf(problem, assumptions, budget)) };
    }
  }
  const ground = new GroundSolver(formulas, logic, budget, { seed, proof: wants.certificate });
  const search = new InstanceSearch(prepared, ground, logic.values < Infinity);
  for (const step of useful) {
    search.replay(step);
    if (budget.due(256)) yield;
  }
  const model = yield* search.run(focus && new Adviser(search, prepared, 3, focus, settings));
  if (model) return yield* outcomeOf(problem, model, context);
  const outcome: Proved = { verdict: "proved" };
  if (wants.certificate) {
    const { lines, premises } = ground.refutation();
    outcome.refutation = { kind: "instances", lines };
    outcome.premises = premises;
  }
  if (wants.tstp) outcome.tstp = yield* withinLimits(trimmedTstpOf(problem, search.assumptions, context, ground));
  return outcome;
}

/**
 * Restates an assumption of a classical proof that carries over, so that it is sound in the problem's logic.
 * Classically a witness attains the value of its `exists`. In `gd` it is only known to be positive if the `exists` is,
 * which is all that such a proof needs.
 */
function inOwnLogic(
  { axioms, problem }: PreparedProblem,
  step: ReplayStep,
  classical: GroundAssumption,
): GroundAssumption {
  if (step.kind !== "witness" || problem.logic.values < Infinity) return classical;
  const axiom = axioms.witness(step.node, step.terms, axioms.bodyAt(step.node, step.terms), FALSE);
  return { formula: axiom.formula, why: axiom };
}

/**
 * Whether a classical refutation of these steps also refutes them in the problem's logic. In a plain problem, reading
 * every positive value as true turns a model of the steps into a classical one. Two kinds of step do not survive this.
 * A goal that is below 1 may still be positive. And a `forall` may be 0 while all its instances are positive, so that
 * it has no classical witness.
 */
function carriesOver({ failingGoal, problem }: PreparedProblem, steps: readonly ReplayStep[]): boolean {
  const fails = (step: ReplayStep): boolean =>
    step.kind === "witness"
      ? problem.formulas.kind(step.node) === Kind.Forall
      : step.kind === "goal" && !failingGoal?.isNegative;
  return failingGoal !== undefined && !steps.some(fails);
}

/**
 * With quantifiers, the model of the terms need not be a countermodel, so it is evaluated first. A witness may only
 * come near the value of its formula, and a function may have arguments for which no term gives a result.
 */
function* outcomeOf(problem: GoedelProblem, found: Model, { budget }: Context): Task<Outcome> {
  const model = reportedModel(problem, found);
  if (featuresOf(problem) & Feature.Quantifier && (yield* evaluateModel(problem, model, budget)).fault !== undefined) {
    return { verdict: "gaveUp", reason: "no instance is left to add, but the terms form no countermodel" };
  }
  return { verdict: "model", model };
}
