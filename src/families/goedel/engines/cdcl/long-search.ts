import type { Task } from "../../../../base/task.js";
import type { Context } from "../../../../kernel/engine.js";
import { OrderWalk } from "../../../../solvers/order/walk/order-walk.js";
import { strictClauses } from "../../../../solvers/order/strict-clauses.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { lookAhead } from "../../../../solvers/sat/lookahead/search.js";
import { refuteByDistinctness } from "./distinct.js";
import { refuteByExtremes } from "./extremes.js";
import type { GroundSolver } from "./ground-solver.js";
import { TransitiveLiterals } from "./transitive-literals.js";

/**
 * The search runs in stages, with new transitive literals after each. These are the conflicts of the first, and their
 * growth.
 */
const FIRST_STAGE_CONFLICTS = 300;
const STAGE_GROWTH = 1.2;

/**
 * Simplifies a problem that a short search did not decide, and says whether it has a model. Nothing may be assumed
 * afterwards.
 */
export function* searchLong(ground: GroundSolver): Task<boolean> {
  const { solver, points } = ground;
  const { theory } = points;
  yield* simplify(ground);
  if (solver.core.theory) {
    solver.inprocessor.newLocalSearch = () =>
      new OrderWalk(solver.core, theory, solver.search.branching.saved, solver.random);
  }
  const transitiveLiterals = theory.hasClosure ? new TransitiveLiterals(ground) : undefined;
  for (
    let conflicts = FIRST_STAGE_CONFLICTS;
    transitiveLiterals?.hasRoom;
    conflicts = Math.ceil(STAGE_GROWTH * conflicts)
  ) {
    const found = yield* ground.solveWithin([], conflicts);
    if (found !== undefined) return found;
    transitiveLiterals.addBusiest(conflicts);
  }
  return yield* ground.solve();
}

/** Like `searchLong`, but by lookahead. Undefined if that gives up. */
export function* searchAhead(ground: GroundSolver, context: Context): Task<boolean | undefined> {
  yield* simplify(ground);
  yield* ground.points.prepare(context.budget);
  const copy = ground.encodingEnd && (yield* ground.encodingEnd.joinCopies(context));
  const found = yield* lookAhead(ground.solver, context, copy);
  return found && ground.mayAddClauses ? yield* ground.solve() : found;
}

function* simplify(ground: GroundSolver): Task<void> {
  const { solver, comparisons, unfolding, points, formulas, logic } = ground;
  const mayEliminate = !ground.mayAddClauses;
  const isEdge = (variable: number): boolean => points.theory.graph.isEdge(2 * variable);
  const isOfLeaves = (variable: number): boolean =>
    unfolding.isLeaf(comparisons.small(2 * variable)) && unfolding.isLeaf(comparisons.large(2 * variable));
  // The arguments below need the clauses over atoms, which nested connectives hide and full elimination destroys.
  if (mayEliminate) yield* eliminate(solver, (variable) => isEdge(variable) || isOfLeaves(variable));
  const strict = strictClauses(solver);
  if (logic.values !== Infinity) refuteByDistinctness(comparisons, strict, logic.values);
  refuteByExtremes(formulas, comparisons, strict);
  if (!refuteByCounting(solver) && mayEliminate) yield* eliminate(solver, isEdge);
}
