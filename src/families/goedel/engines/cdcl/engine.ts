import { awaited, type Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { withAntecedentsAssumed } from "../../semantics/deduction.js";
import { buildFromRanks, buildFromValues } from "../../semantics/model-building.js";
import { EncodingEnd } from "../propositional/copies.js";
import { propositionalRefusal } from "../propositional/fragment.js";
import { writeRefutation } from "../propositional/refutation.js";
import { solverSettingsFor, type CdclSettings } from "../propositional/settings.js";
import { GroundSolver } from "./ground-solver.js";
import type { IndependentPart } from "./independent-parts.js";
import { breakTies } from "./tie-break.js";

/**
 * The ticks of plain search, for each word of the clauses, before they are simplified. Simplifying costs about twice as
 * much, and helps this engine less than it helps `layers`.
 */
const EASY_EFFORT = 20;
/** This much of it is spent before looking for independent parts. */
const SHORT_EFFORT = 2;
/**
 * With so few variables, the paths that clause learning must explain are short, and forward chaining is not worth
 * loading.
 */
const FEW_VARIABLES = 200;

/**
 * Decides any propositional problem by clause learning over comparisons of truth values, with the order theory. A short
 * search comes first, and only a problem that survives it is split, simplified and searched at length.
 */
export const engine: GoedelEngine<CdclSettings> = {
  refusal: (problem) => propositionalRefusal("cdcl", problem),

  *search(problem: GoedelProblem, context: Context<CdclSettings>): Task<Outcome> {
    const { budget } = context;
    const style = context.settings?.style;
    const ground = yield* solverFor(problem, context);
    yield* chainForward(problem, ground);
    let found = yield* searchShort(ground, context);
    if (found === undefined && style === "lookahead") {
      found = yield* (yield* awaited(import("./long-search.js"))).searchAhead(ground, context);
      if (found === undefined) return { verdict: "gaveUp", reason: "the problem is too large for lookahead" };
    }
    // A hard part with a model can hide an easy one without, so in a race one entrant keeps the problem whole.
    if (found === undefined && style !== "models") {
      const parts = (yield* awaited(import("./independent-parts.js"))).independentParts(problem, budget);
      if (parts) return yield* searchApart(problem, parts, context);
    }
    found ??= yield* searchLong(ground, context);
    return found ? { verdict: "model", model: yield* modelOf(problem, ground) } : yield* proofBy(ground, context);
  },
};

/** Translates what was given, and in a large problem with constants or comparisons draws the bounds that follow. */
export function* chainForward(problem: GoedelProblem, ground: GroundSolver): Task<void> {
  const { core, database } = ground.solver;
  yield* ground.translate();
  if (core.variables > FEW_VARIABLES && featuresOf(problem) & Feature.NotPlain && !database.contradictory)
    yield* (yield* awaited(import("./forward-chaining.js"))).propagateBounds(problem, ground);
}

/** A solver that has been told that the premises and antecedents have the value 1, and the conclusion has not. */
export function* solverFor(problem: GoedelProblem, context: Context<CdclSettings>): Task<GroundSolver> {
  const { formulas, premises } = problem;
  const ground = emptySolver(problem, context);
  const { antecedents, conclusion } = withAntecedentsAssumed(problem);
  for (let premise = premises.length - 1; premise >= 0; premise--) {
    ground.give(premises[premise], { premise });
    if (context.budget.due(16)) yield;
  }
  for (const antecedent of antecedents) yield* ground.assume(antecedent, "antecedent");
  ground.give(formulas.binary(Kind.Less, conclusion, TRUE), "goal");
  return ground;
}

function emptySolver({ formulas, logic }: GoedelProblem, context: Context<CdclSettings>): GroundSolver {
  const { budget, seed, wants, stats, settings } = context;
  return new GroundSolver(formulas, logic, budget, {
    ...solverSettingsFor(settings?.style, seed),
    stats,
    proof: wants.certificate,
  });
}

/** Whether there is a model, or undefined if a few conflicts do not tell. Nothing may be assumed afterwards. */
function* searchShort(ground: GroundSolver, { settings }: Context<CdclSettings>): Task<boolean | undefined> {
  yield* ground.translate();
  breakTies(ground);
  ground.encodingEnd = new EncodingEnd("cdcl", ground.formulas, ground.comparisons);
  // Lookahead leaves easy problems to the others in its race.
  const conflicts = settings?.style === "lookahead" ? 0 : ground.solver.easyConflicts;
  return yield* ground.solveWithin([], conflicts, SHORT_EFFORT);
}

/** Continues the plain search a little before it loads the long search, which easy problems so never do. */
function* searchLong(ground: GroundSolver, context: Context<CdclSettings>): Task<boolean> {
  // `models` relies on local search, which starts with the long search and sets the phases itself.
  if (context.settings?.style !== "models") {
    const easy = yield* ground.solveWithin([], 1, EASY_EFFORT - SHORT_EFFORT);
    if (easy !== undefined) return easy;
    ground.points.theory.guidesPhases = true;
  }
  if (ground.encodingEnd) yield* ground.encodingEnd.joinCopies(context);
  return yield* (yield* awaited(import("./long-search.js"))).searchLong(ground);
}

/** Gives each part a solver of its own. Every part gets a short search before any gets a long one. */
export function* searchApart(
  problem: GoedelProblem,
  parts: readonly IndependentPart[],
  context: Context<CdclSettings>,
): Task<Outcome> {
  const solvers: GroundSolver[] = [];
  const hard: GroundSolver[] = [];
  const partOf = new Int32Array(problem.formulas.count);
  for (const part of parts) {
    const ground = emptySolver(problem, context);
    for (const atom of part.atoms) partOf[atom] = solvers.length;
    solvers.push(ground);
    yield* part.giveTo(ground);
    const found = yield* searchShort(ground, context);
    if (found === false) return yield* proofBy(ground, context);
    if (!found) hard.push(ground);
  }
  for (const ground of hard) if (!(yield* searchLong(ground, context))) return yield* proofBy(ground, context);
  return { verdict: "model", model: yield* jointModel(problem, solvers, (atom) => solvers[partOf[atom]]) };
}

export function* proofBy(ground: GroundSolver, { wants, budget }: Context): Task<Outcome> {
  if (!wants.certificate) return { verdict: "proved" };
  const { lines, premises } = yield* writeRefutation(ground.formulas, ground.comparisons, budget);
  return { verdict: "proved", refutation: { kind: "order", lines }, premises };
}

export function modelOf(problem: GoedelProblem, ground: GroundSolver): Task<Model> {
  return jointModel(problem, [ground], () => ground);
}

/** One model from solvers that share no atom. Where only ranks matter, the value 1 of each gets the same top rank. */
function* jointModel(
  problem: GoedelProblem,
  solvers: GroundSolver[],
  solverOf: (atom: Formula) => GroundSolver,
): Task<Model> {
  const { budget } = solvers[0].solver;
  if (featuresOf(problem) & (Feature.Constant | Feature.Inv) || !solvers.every(({ points }) => points.hasOnlyEnds))
    return yield* buildFromValues(problem, (atom) => solverOf(atom).valueOf(atom), budget);
  const top = Math.max(...solvers.map(({ points }) => points.rankOf(TRUE)));
  const rankOf = (atom: Formula): number => {
    const { points } = solverOf(atom);
    const rank = points.rankOf(atom);
    return rank === points.rankOf(TRUE) ? top : rank;
  };
  return yield* buildFromRanks(problem, rankOf, top, budget);
}
