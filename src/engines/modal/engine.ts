import type { Task } from "../../base/task.js";
import { Formulas, Kind, TRUE } from "../../logic/formulas.js";
import { modalRefusal } from "../../logic/modal-language.js";
import type { Problem } from "../../logic/problem.js";
import type { Context, Engine, Outcome } from "../engine.js";
import { GroundSolver } from "../sat/ground-solver.js";
import { countermodel } from "./countermodel.js";
import { Needs } from "./needs.js";
import { Survey, type Gap } from "./survey.js";
import { Tableau } from "./tableau.js";
import { Worlds } from "./worlds.js";

/** Gaps that each round may fill, beyond those that finished worlds have earned. */
const GAPS_PER_ROUND = 16;
/** Links that each round may guess, and that each guess earns by coming true. */
const GUESSES_PER_ROUND = 8;
const GUESSES_PER_HIT = 3;

/**
 * Decides the six modal logics with worlds on demand. The solver first sees each modality as a variable. Each round
 * takes its model, finds what that model needs of the modalities, and adds the missing witnesses and their clauses.
 * A world has at most one witness for each subformula and the modal depth falls along each edge, so the rounds end.
 */
export const engine: Engine = { refusal: modalRefusal, search };

function* search(given: Problem, { budget, seed, wants, stats }: Context): Task<Outcome> {
  // The worlds go into a copy of the store, which a theory would otherwise keep from one question to the next.
  const formulas = new Formulas(given.formulas.data());
  const problem = { ...given, formulas };
  const solver = new GroundSolver(formulas, problem.logic, budget, { seed, proof: wants.certificate });
  const worlds = new Worlds(problem, budget);
  const tableau = new Tableau(problem, worlds, solver);
  const needs = new Needs(worlds, solver, budget);
  for (const [premise, formula] of problem.premises.entries()) yield* solver.assume(formula, { premise });
  if (problem.goal !== undefined) yield* solver.assume(formulas.binary(Kind.Less, problem.goal, TRUE), "goal");

  for (let round = 1, allowance = 0; ; round++) {
    Object.assign(stats, { rounds: round, worlds: worlds.count, links: tableau.linkCount });
    if (!(yield* solver.solve())) break;
    const survey = new Survey(tableau, needs, budget);
    yield* survey.walk(problem);
    if (survey.gaps.length === 0) {
      return { verdict: "model", model: yield* countermodel(problem, tableau, survey, solver, budget) };
    }
    allowance += GUESSES_PER_ROUND + GUESSES_PER_HIT * survey.confirmed;
    allowance -= yield* survey.fill(chosen(survey.gaps, GAPS_PER_ROUND + survey.finishedWorlds), allowance);
  }
  if (!wants.certificate) return { verdict: "proved" };
  const { lines, premises } = solver.refutation();
  return { verdict: "proved", refutation: { kind: "modal", lines }, premises };
}

/**
 * The first gaps in depth-first order and the gaps nearest to the root. Filling all would grow the tree level by level,
 * and reach a contradiction at depth n only after 2ⁿ worlds; going only deep would miss one beside the root.
 */
function chosen(gaps: Gap[], count: number): Gap[] {
  if (gaps.length <= 2 * count) return gaps;
  const others = gaps.slice(count).sort((a, b) => a.scope.owner.depth - b.scope.owner.depth);
  return gaps.slice(0, count).concat(others.slice(0, count));
}
