import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import type { Context } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import { Lessons } from "./lessons.js";
import { Precedences } from "./precedences.js";
import { RootQuery } from "./roots.js";
import { WorldClauses } from "./world-clauses.js";

/** After this many conflicts the solver's present guess is dived for. The number doubles while that teaches nothing. */
const GUESS_CONFLICTS = 30;

/** A derivation of a goal sequent, as differences: an atom of height k is in the Λ of rank k. */
export interface Chain {
  worlds: number;
  /** How many worlds, from the top, force an atom. */
  heightOf(atom: Formula): number;
}

/**
 * Dives for a goal sequent. The SAT core proposes one, and the dive derives it from the top world down: each step of Succ
 * keeps the antecedents of the implications that are still to be refuted, with all that they need, and gives up every
 * other atom. All the steps together take linear time.
 *
 * A dive that is stuck, or too long, leaves lessons: a few implications that no sequent of a wanted rank has on the same
 * sides as the proposal. When the lessons leave nothing to propose, no goal sequent is left.
 */
export class Dives {
  /** Set once the first turn has begun. */
  clauses: WorldClauses | undefined;
  /** The countermodel with the fewest worlds so far. */
  best: Chain | undefined;

  constructor(
    private readonly problem: GoedelProblem,
    private readonly budget: Budget,
    private readonly context: Context,
  ) {}

  /** Ends when `best` has the fewest worlds or is enough, or when there is no countermodel. */
  *run(isEnough: (chain: Chain) => boolean): Task<void> {
    const { problem, budget } = this;
    const { seed, wants, stats } = this.context;
    const log = wants.certificate === true;
    const clauses = (this.clauses = new WorldClauses(problem.formulas, budget, log, {
      seed,
      modes: "stable",
      walkShare: 0,
    }));
    const roots = new RootQuery(problem, clauses, budget);
    yield* roots.encode();
    const graph = new Precedences(roots.size, budget);
    const lessons = new Lessons(clauses, graph, budget);
    for (let conflicts = GUESS_CONFLICTS; yield* roots.propose(conflicts); stats.lessons = lessons.count) {
      stats.dives++;
      roots.precedencesInto(graph);
      const cycles = yield* graph.settle();
      for (const cycle of cycles) lessons.learnCycle(cycle);
      if (cycles.length === 0) {
        const worlds = 1 + graph.heights.reduce((most, height) => Math.max(most, height), 0);
        if (!roots.isGuess && worlds <= this.maxWorlds) {
          this.best = this.chainOf(roots, graph, worlds);
          if (worlds === 1 || isEnough(this.best)) return;
        }
        if (worlds > this.maxWorlds) for (const path of graph.pathsOfHeight(this.maxWorlds)) lessons.learnPath(path);
      }
      conflicts = lessons.count > stats.lessons ? GUESS_CONFLICTS : 2 * conflicts;
    }
  }

  private get maxWorlds(): number {
    return (this.best?.worlds ?? this.problem.logic.values) - 1;
  }

  private chainOf(roots: RootQuery, graph: Precedences, worlds: number): Chain {
    const heights = graph.heights.slice();
    for (const node of roots.nodes)
      if (this.problem.formulas.kind(node) === Kind.Atom && roots.isForced(node)) heights[node] = worlds;
    return { worlds, heightOf: (atom) => heights[atom] };
  }
}
