import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { solveParities } from "../../../../solvers/sat/inprocessing/parity.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { lookAhead } from "../../../../solvers/sat/lookahead/search.js";
import { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver, settingsFor, skipsShortSearch } from "../../../../solvers/sat/solver.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { assumptionsOf, peeled } from "../../semantics/deduction.js";
import { buildFromRanks, buildFromValues } from "../../semantics/model-building.js";
import { sidesOf } from "../../semantics/world-bound.js";
import { Comparisons, type Justification } from "../propositional/comparisons.js";
import { propositionalRefusal } from "../propositional/fragment.js";
import { Pieces } from "../propositional/pieces.js";
import { writeRefutation } from "../propositional/refutation.js";
import { GoalParts } from "./goal-parts.js";
import { LayerEncoding } from "./layer-encoding.js";
import { scalesFor, type LayerScale } from "./layer-scales.js";
import { leadingAtoms } from "./symmetry.js";

/** Variables past which a scale is not tried; the race gives up sooner, since `cdcl` needs no layers. */
const MAX_VARIABLES = 20_000_000;
const MAX_RACE_VARIABLES = 1_500_000;
/** These variants are there to prove, so they leave the smaller scales to others. */
const SKIPS_TO_LAST: (string | undefined)[] = ["last", "recent", "lookahead"];
/** These do not split a goal into its conjuncts: local search cannot work under an assumption, and a race needs both ways. */
const TAKES_WHOLE_GOAL: (string | undefined)[] = ["models", "recent", "lookahead"];
const BYTES_PER_VARIABLE = 250;
/** Ticks of search for each word of the clauses, before they are simplified. */
const EASY_EFFORT = 3;

/** One SAT layer for each world, on ever more worlds. A model on any scale is a countermodel; only the last scale proves. */
export const engine: GoedelEngine = {
  refusal: (problem) => propositionalRefusal("layers", problem),

  *search(problem: GoedelProblem, context: Context): Task<Outcome> {
    const { formulas } = problem;
    const { conclusion } = peeled(problem);
    const sides = sidesOf(problem, assumptionsOf(problem), conclusion);
    if (context.budget.due(formulas.count)) yield;
    const subformulas = sides.reduce((count, side) => count + Math.sign(side), 0);
    for (const scale of yield* scalesFor(problem, context.budget)) {
      if (!scale.isLast && SKIPS_TO_LAST.includes(context.variant)) continue;
      const variables = scale.layers * subformulas;
      if (variables > (context.variant ? MAX_RACE_VARIABLES : MAX_VARIABLES)) break;
      context.budget.reserve(variables * BYTES_PER_VARIABLE);
      context.stats.layers = scale.layers;
      const outcome = yield* searchOn(scale, problem, sides, context);
      if (outcome) return outcome;
    }
    return { verdict: "gaveUp", reason: "the problem needs too many layers: try --engine cdcl" };
  },
};

function* searchOn(
  scale: LayerScale,
  problem: GoedelProblem,
  sides: Uint8Array,
  context: Context,
): Task<Outcome | undefined> {
  const { budget, seed, stats, wants } = context;
  const { formulas } = problem;
  const log = wants.certificate && scale.isLast && scale.isEven ? new ProofLog() : undefined;
  const solver = new Solver(budget, { ...settingsFor(context.variant, seed), stats, log });
  const comparisons = new Comparisons(solver, log);
  const values = scale.values();
  const encoding = new LayerEncoding(formulas, comparisons, values, sides);
  const { conclusion } = peeled(problem);
  comparisons.give(encoding.at(conclusion, encoding.top) ^ 1, conclusion, "goal");
  for (const [position, formula] of assumptionsOf(problem).entries()) {
    const why: Justification = position < problem.premises.length ? { premise: position } : "antecedent";
    comparisons.give(encoding.at(formula, encoding.top), formula, why);
    encoding.holdsBelow(formula);
    if (budget.due(16 * encoding.top)) yield;
  }
  // Local search does better with all the symmetric models.
  const leading = context.variant === "models" || encoding.top === 1 ? [] : leadingAtoms(problem, encoding.top);
  leading.forEach((atom, level) =>
    comparisons.give(encoding.at(atom, level + 1) ^ 1, atom, { rule: "symmetry", formulas: [atom], numbers: [level] }),
  );
  yield* encoding.encode(budget);

  const easy = yield* solver.solveWithin([], skipsShortSearch(context.variant) ? 0 : solver.easyConflicts, EASY_EFFORT);
  const found = easy ?? (yield* solveHard(problem, comparisons, encoding, context));
  if (found === undefined) return { verdict: "gaveUp", reason: "the problem is too large for lookahead" };
  if (found) {
    const model =
      featuresOf(problem) & (Feature.Constant | Feature.Inv)
        ? yield* buildFromValues(problem, (atom) => values[encoding.levelOf(atom)], budget)
        : yield* buildFromRanks(problem, (atom) => encoding.levelOf(atom), encoding.top, budget);
    return { verdict: "model", model };
  }
  if (!scale.isLast) return undefined;
  if (!log) return { verdict: "proved" };
  const { lines, premises } = yield* writeRefutation(formulas, comparisons, budget);
  const narrowing = values.length === problem.logic.values ? "" : `["values",${values.length}]\n`;
  return { verdict: "proved", refutation: { kind: "order", lines: narrowing + lines }, premises };
}

/** Undefined if lookahead gives up. */
function* solveHard(
  problem: GoedelProblem,
  comparisons: Comparisons,
  encoding: LayerEncoding,
  context: Context,
): Task<boolean | undefined> {
  const { budget, variant } = context;
  const { formulas } = problem;
  const { solver } = comparisons;
  const goals = TAKES_WHOLE_GOAL.includes(variant) ? [] : [peeled(problem).conclusion];
  const parts = new GoalParts(formulas, encoding, new Pieces(formulas, goals, Kind.And, budget).leaves);
  const isAtom = (variable: number): boolean => formulas.kind(comparisons.large(2 * variable)) === Kind.Atom;
  // Parities and counting need the clauses over atoms, which nested connectives hide and full elimination destroys.
  yield* eliminate(solver, (variable) => isAtom(variable) || parts.needs(variable));
  yield* solveParities(solver);
  if (!refuteByCounting(solver)) yield* eliminate(solver, (variable) => parts.needs(variable));
  return yield* variant === "lookahead" ? lookAhead(solver, context) : parts.solve(solver);
}
