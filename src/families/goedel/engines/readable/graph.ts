import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import { MAX_EXHIBIT_STEPS } from "../../../../kernel/exhibit.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { buildFromRanks } from "../../semantics/model-building.js";
import { ColouredGraph, clauseOf } from "./coloured-graph.js";
import { ConstraintGraph, TOP, type ConstraintEdge } from "./constraint-graph.js";
import { plainRefusal } from "./fragment.js";
import { countermodelExhibit, proofExhibit, type GraphInstance } from "./graph-exhibit.js";

/** The search for a countermodel with fewer values stops after looking at this many arrows. */
const MAX_LOWERING_WORK = 20_000_000;
/** Up to this many paths, a proof is shrunk until none can be left out. */
const MAX_MINIMISED_PATHS = 100;

/**
 * Decides by the problem's `ColouredGraph`. An instance of it has no solution if it has a cycle with a red arrow, or a
 * chain with as many red arrows as the logic has values. The problem is a theorem if every instance has such a path.
 *
 * A SAT solver proposes instances. Each path that is found becomes a clause, which forbids all instances that have it.
 *
 * An instance without such a path is a countermodel with n + 1 values, where its longest chain has n red arrows. Chains
 * of that length are then forbidden too, and the search goes on. When no instance is left, the last n was the least.
 */
export const engine: GoedelEngine = {
  refusal: (problem) => plainRefusal("graph", problem),

  *search(problem: GoedelProblem, { budget, seed, wants, stats }: Context): Task<Outcome> {
    const graph = new ColouredGraph(problem);
    yield* graph.build(budget);
    Object.assign(stats, { nodes: graph.nodes.length, selectors: graph.selectors, instances: 0, paths: 0 });
    const solver = selectorSolver(graph, budget, seed);
    const paths: ConstraintEdge[][] = [];
    let best: GraphInstance | undefined;
    let forbiddenLength = problem.logic.values;
    let loweringWork = 0;
    while (forbiddenLength > 1 && loweringWork <= MAX_LOWERING_WORK && (yield* solver.solve())) {
      stats.instances++;
      const arrows = graph.arrows.filter(({ tag }) => tag === 0 || solver.isTrue(tag - 1));
      const instance = new ConstraintGraph(graph.nodes.length, arrows);
      const found = instance.strictCycles();
      if (found.length === 0) {
        const { heights, chain } = instance.heights();
        if (heights[TOP] < forbiddenLength) {
          forbiddenLength = heights[TOP];
          best = { arrows, heights, chain: chain(forbiddenLength) };
        }
        found.push(chain(forbiddenLength));
      }
      for (const path of found) {
        solver.addClause(clauseOf(path));
        if (++stats.paths <= MAX_EXHIBIT_STEPS && wants.exhibit) paths.push(path);
      }
      if (best) loweringWork += instance.edges.length;
      if (budget.due(instance.edges.length * (4 + found.length))) yield;
    }
    if (!best) {
      if (!wants.exhibit) return { verdict: "proved" };
      const needed = stats.paths <= MAX_EXHIBIT_STEPS ? yield* neededPaths(graph, paths, budget) : undefined;
      return { verdict: "proved", exhibit: proofExhibit(problem, graph, needed, stats.paths) };
    }
    const isLeast = forbiddenLength === 1 || loweringWork <= MAX_LOWERING_WORK;
    if (isLeast) stats.leastN = forbiddenLength;
    const { heights } = best;
    const model = yield* buildFromRanks(problem, (atom) => heights[graph.variableOf(atom)], heights[TOP], budget);
    return {
      verdict: "model",
      model,
      exhibit: wants.exhibit ? countermodelExhibit(problem, graph, best, isLeast) : undefined,
    };
  },
};

/** A solver whose first variables are the selectors, and whose models are the instances. */
function selectorSolver(graph: ColouredGraph, budget: Budget, seed: number): Solver {
  const solver = new Solver(budget, { seed });
  for (let selector = 0; selector < graph.selectors; selector++) {
    if (solver.newVariable() !== selector) throw new Error("the solver does not number its variables from 0");
  }
  for (const choice of graph.choices) solver.addClause(choice);
  return solver;
}

/** Leaves out the paths that the proof does not need: the clauses of those that remain still contradict each other. */
function* neededPaths(graph: ColouredGraph, paths: ConstraintEdge[][], budget: Budget): Task<ConstraintEdge[][]> {
  const solver = selectorSolver(graph, budget, 0);
  const pathOf = new Map(paths.map((path) => [2 * solver.newVariable(), path]));
  for (const [guard, path] of pathOf) solver.addClause([guard ^ 1, ...clauseOf(path)]);
  const contradictory = (guards: number[]): number[] => {
    const failed = new Set(solver.failedAssumptions().map((literal) => literal >> 1));
    return guards.filter((guard) => failed.has(guard >> 1));
  };
  let guards = [...pathOf.keys()];
  if (yield* solver.solve(guards)) throw new Error("the paths of a proof leave an instance");
  guards = contradictory(guards);
  for (const guard of guards.length <= MAX_MINIMISED_PATHS ? guards.toReversed() : []) {
    const others = guards.filter((other) => other !== guard);
    if (others.length < guards.length && !(yield* solver.solve(others))) guards = contradictory(others);
  }
  return guards.map((guard) => pathOf.get(guard) as ConstraintEdge[]);
}
