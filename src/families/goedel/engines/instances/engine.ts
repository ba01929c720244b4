import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { FALSE, Formulas, Kind } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome, Proved } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { evaluateModel } from "../../semantics/evaluate.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import { modelFromTable } from "../finite/reported-model.js";
import { TooManyVariables } from "../open-formulas.js";
import { withinLimits } from "../tstp/derivation.js";
import { BooleanSolver } from "./boolean-solver.js";
import { Search, type Assumption, type Step } from "./search.js";
import { Setting } from "./prepared-problem.js";
import { trimmedTstpOf, tstpOf } from "./tstp.js";

/** Proves by adding instances of quantified formulas and of the equality axioms to a ground solver. */
export const engine: GoedelEngine = {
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
 * A theorem is a classical theorem too, and two-valued ground models are cheaper and fewer. So the search is rehearsed
 * with two values, and then starts from the few axioms that the classical proof used.
 */
function* prove(problem: GoedelProblem, context: Context): Task<Outcome> {
  const { formulas, logic } = problem;
  const { budget, seed, wants } = context;
  const setting = new Setting(problem, context);
  let useful: Step[] = [];
  if (!(setting.features & Feature.Constant)) {
    const classical = new BooleanSolver(formulas, budget, seed);
    const rehearsal = new Search(setting, classical, true);
    const model = yield* rehearsal.run();
    if (model) return yield* outcomeOf(problem, model, context);
    const core = classical.core();
    useful = core.map((position) => rehearsal.steps[position]);
    context.stats.classicalAxioms = useful.length;
    if (!wants.certificate && (logic.values === 2 || carriesOver(setting, useful))) {
      if (!wants.tstp) return { verdict: "proved" };
      const assumptions = core.map((at) => inOwnLogic(setting, rehearsal.steps[at], rehearsal.assumptions[at]));
      return { verdict: "proved", tstp: yield* withinLimits(tstpOf(problem, assumptions, budget)) };
    }
  }
  const ground = new GroundSolver(formulas, logic, budget, { seed, proof: wants.certificate });
  const search = new Search(setting, ground, logic.values < Infinity);
  for (const step of useful) {
    search.repeat(step);
    if (budget.due(256)) yield;
  }
  const model = yield* search.run();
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

/** A classical witness attains the value of its formula. Where a proof carries over, it need only be positive. */
function inOwnLogic({ axioms, problem }: Setting, step: Step, classical: Assumption): Assumption {
  if (step.kind !== "witness" || problem.logic.values < Infinity) return classical;
  const axiom = axioms.witness(step.node, step.terms, axioms.bodyAt(step.node, step.terms), FALSE);
  return { formula: axiom.formula, why: axiom };
}

/**
 * In the plain language, reading every positive value as true turns a model of the steps into a classical one. That
 * fails only for a goal that is merely below 1, and for the witness of a universal formula, whose 0 may be a limit.
 */
function carriesOver({ failingGoal, problem }: Setting, steps: readonly Step[]): boolean {
  const fails = (step: Step): boolean =>
    step.kind === "witness"
      ? problem.formulas.kind(step.node) === Kind.Forall
      : step.kind === "goal" && !failingGoal?.isNegative;
  return failingGoal !== undefined && !steps.some(fails);
}

/** With quantifiers, the terms may not suffice: a witness may only approach a value, or a function have gaps. */
function* outcomeOf(problem: GoedelProblem, found: Model, { budget }: Context): Task<Outcome> {
  const model = modelFromTable(problem, found);
  if (featuresOf(problem) & Feature.Quantifier && (yield* evaluateModel(problem, model, budget)).fault !== undefined) {
    return { verdict: "gaveUp", reason: "no instance is left to add, but the terms form no countermodel" };
  }
  return { verdict: "model", model };
}
