import { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, featuresIn, subformulas } from "../../../../formula/problem.js";
import { showRational } from "../../../../formula/rational.js";
import type { Outcome } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import {
  atomsOf,
  evaluatePropositional,
  modelFromRanks,
  modelFromValues,
  valuesIn,
  valuesOfNodes,
} from "../../semantics/propositional-model.js";
import { chainForward, modelOf } from "./engine.js";
import { GroundSolver } from "./ground-solver.js";

/** A goal that takes more conflicts goes to the full race. */
const PATIENCE = 2000;
const REMEMBERED_MODELS = 8;
/** Each goal leaves variables behind. The solver starts afresh at twice those of the premises, plus this many. */
const SPARE_VARIABLES = 5000;

/** Lets a solver that outlives its request spend the budget of whichever request is using it. */
class BorrowedBudget extends Budget {
  lender = new Budget();

  override due(work = 1, canYield = true): boolean {
    return this.lender.due(work, canYield);
  }

  override reserve(bytes: number): void {
    this.lender.reserve(bytes);
  }
}

/**
 * Decides many goals from the same propositional premises, on one incremental solver. That a goal fails is only assumed
 * for one search, and its clauses only define new literals. So what was learned stays valid, and no goal affects the
 * answer to the next.
 */
export class IncrementalPremises {
  private readonly budget = new BorrowedBudget();
  private ground: GroundSolver | undefined;
  private premiseVariables = 0;
  private isBusy = false;
  /** Checked models of the premises, the newest first. */
  private models: Model[] = [];

  private readonly premiseAtoms: number;

  constructor(private readonly premises: GoedelProblem) {
    this.premiseAtoms = atomsOf(premises).length;
    // Rule bases usually hold when every atom is true, and that refutes each goal that concludes something new.
    const allTrue =
      featuresOf(premises) & (Feature.Terms | Feature.Inv) ? undefined : modelFromRanks(premises, () => 1, 1);
    if (allTrue && evaluatePropositional(premises, allTrue).fault === undefined) this.models.push(allTrue);
  }

  *prepare(budget: Budget): Task<GroundSolver> {
    this.budget.lender = budget;
    if (this.ground && this.ground.solver.core.variables <= 2 * this.premiseVariables + SPARE_VARIABLES)
      return this.ground;
    const { formulas, logic, premises } = this.premises;
    const ground = new GroundSolver(formulas, logic, this.budget);
    for (let premise = 0; premise < premises.length; premise++) yield* ground.assume(premises[premise], { premise });
    yield* chainForward(this.premises, ground);
    yield* ground.solveWithin([], 1);
    this.premiseVariables = ground.solver.core.variables;
    return (this.ground = ground);
  }

  /** Undefined if the goal is hard or not propositional, or another goal has the solver. */
  *decide(problem: GoedelProblem, budget: Budget): Task<Outcome | undefined> {
    const { formulas } = problem;
    const goal = conclusionOf(problem);
    if (this.isBusy || featuresIn(formulas, subformulas(formulas, goal)) & Feature.NotGround) return undefined;
    this.isBusy = true;
    try {
      const ground = yield* this.prepare(budget);
      const found = yield* ground.solveWithin([formulas.binary(Kind.Less, goal, TRUE)], PATIENCE);
      if (found === undefined) return undefined;
      return found ? { verdict: "model", model: yield* modelOf(problem, ground) } : { verdict: "proved" };
    } finally {
      this.isBusy = false;
    }
  }

  /** Keeps the part of a countermodel that concerns the premises. */
  remember(problem: GoedelProblem, model: Model): void {
    if (featuresOf(problem) & (Feature.Terms | Feature.Inv)) return;
    // Restricting a model costs as much as finding it, so only the first few with atoms of their own are worth it.
    const hasOwnAtoms = atomsOf(problem).length > this.premiseAtoms;
    if (hasOwnAtoms && this.models.length === REMEMBERED_MODELS) return;
    const kept = hasOwnAtoms ? modelFromValues(this.premises, valuesIn(problem, model)) : model;
    this.models = [kept, ...this.models].slice(0, REMEMBERED_MODELS);
  }

  /** An earlier model in which the goal fails. Only the goal is evaluated, at a cost that the premises do not raise. */
  knownCountermodel(problem: GoedelProblem): { model: Model; goalValue: string } | undefined {
    const { formulas } = problem;
    const goal: Formula = conclusionOf(problem);
    const nodes = subformulas(formulas, goal);
    const features = featuresIn(formulas, nodes);
    if (features & (Feature.NotGround | Feature.Terms | Feature.Inv)) return undefined;
    const hasWorlds = !((features | featuresOf(this.premises)) & Feature.Constant);
    for (const known of this.models) {
      const goalValue = showRational(valuesOfNodes(formulas, nodes, known)(goal));
      if (goalValue === "1" || (hasWorlds && !known.worlds)) continue;
      return { model: hasWorlds ? known : { values: known.values }, goalValue };
    }
    return undefined;
  }
}
