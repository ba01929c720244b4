import { awaited, type Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { Context, Proved } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import { polaritiesOf, worldBound } from "../../semantics/world-bound.js";
import { Dives, type Chain } from "./dives.js";
import { RankSearch } from "./rank-search.js";
import type { RgdSettings } from "./settings.js";
import { inRisingOrder, interchangeableAtoms } from "./symmetry.js";
import { TurnBudget } from "./turns.js";
import type { WorldClauses } from "./world-clauses.js";

/** The work of one turn: a few milliseconds. */
const TURN_WORK = 100_000;
/** The dives' first turn also has this much for each formula, which is enough for a few of them. */
const FIRST_WORK_PER_FORMULA = 80;
/** For each so many successors in the present round, the dives get one more turn for a turn of the ranks. */
const SUCCESSORS_PER_TURN = 8;
const MAX_DIVE_TURNS = 8;
/** Up to this many worlds, the ranks need no round, but only a SAT problem for each. */
const FEW_WORLDS = 2;
const NO_PROGRESS = 1e-9;
/** After this much work the forecast says that half is done. Ordering atoms is what no other engine does, so it buys more. */
const TRIAL_WORK = 3000;
const TRIAL_WORK_PER_ORDERED_ATOM = 150_000;
const MANY_ORDERED_ATOMS = 20;

/**
 * The search by ranks and the dives take turns. The ranks show that so many worlds are too few, and the dives that so many
 * are enough. The search ends when either ends, or when they meet.
 */
export function* leastChain(given: GoedelProblem, context: Context<RgdSettings>): Task<Chain | Proved> {
  const { budget, wants, settings = {} } = context;
  const maxWorlds = Math.min(worldBound(given), given.logic.values - 1);
  const polarities = polaritiesOf(given, given.premises, conclusionOf(given));
  const symmetric = maxWorlds > FEW_WORLDS ? yield* interchangeableAtoms(given, polarities, budget) : [];
  const problem = inRisingOrder(given, symmetric);
  const [rankBudget, diveBudget] = [new TurnBudget(budget), new TurnBudget(budget)];
  const ranks = new RankSearch(problem, maxWorlds, rankBudget, context);
  const dives = new Dives(problem, diveBudget, context);
  const isEnough = (chain: Chain): boolean => settings.takesAnyModel === true || chain.worlds <= ranks.tooFewWorlds + 1;
  const [rankTask, diveTask] = [ranks.run(), dives.run(isEnough)];
  const proved = (by?: WorldClauses): Task<Proved> => proofOf(given, symmetric, by ?? ranks, context);
  try {
    for (let extraWork = FIRST_WORK_PER_FORMULA * problem.formulas.count; ; extraWork = 0) {
      const before = rankBudget.spent;
      if (settings.only !== "dives") {
        const step = yield* rankBudget.turn(rankTask, TURN_WORK);
        if (step.done) return step.value ?? dives.best ?? (wants.certificate ? yield* proved() : { verdict: "proved" });
      }
      if (settings.only ? settings.only === "dives" : ranks.maxWorlds > FEW_WORLDS) {
        const turns = rankBudget.isEstimated ? 1 : Math.min(MAX_DIVE_TURNS, 1 + ranks.breadth / SUCCESSORS_PER_TURN);
        const step = yield* diveBudget.turn(
          diveTask,
          extraWork + turns * Math.max(TURN_WORK, rankBudget.spent - before),
        );
        if (dives.best && (step.done || isEnough(dives.best))) return dives.best;
        if (step.done) return wants.certificate ? yield* proved(dives.clauses) : { verdict: "proved" };
        if (dives.best) ranks.maxWorlds = Math.min(ranks.maxWorlds, dives.best.worlds - 1);
      }
      context.onProgress?.(progressOf(ranks, symmetric, rankBudget.spent + diveBudget.spent));
    }
  } finally {
    rankTask.return(undefined);
    diveTask.return();
    ranks.database?.store.release();
  }
}

/** The dives cannot tell when they will end. They are believed for a trial, and ever less after it. */
function progressOf(ranks: RankSearch, symmetric: Formula[][], work: number): number {
  // With few worlds, `layers` asks the same questions and has more ways to answer them.
  if (ranks.maxWorlds <= FEW_WORLDS) return NO_PROGRESS;
  const ordered = symmetric.reduce((count, atoms) => count + atoms.length, 0);
  const trial = TRIAL_WORK + TRIAL_WORK_PER_ORDERED_ATOM * Math.min(ordered, MANY_ORDERED_ATOMS);
  return Math.max(ranks.progress, 1 / (1 + (work / trial) ** 2));
}

/** The dives have refuted their clauses already. For the ranks, that is still to do. */
function* proofOf(
  problem: GoedelProblem,
  symmetric: Formula[][],
  winner: WorldClauses | RankSearch,
  { budget, seed }: Context,
): Task<Proved> {
  const { certified } = yield* awaited(import("./certificate.js"));
  if (!(winner instanceof RankSearch)) return yield* certified(problem, symmetric, winner, undefined, budget);
  const { closureProof } = yield* awaited(import("./closure.js"));
  const set = winner.closedSet();
  const clauses = yield* closureProof(inRisingOrder(problem, symmetric), set, budget, seed);
  return yield* certified(problem, symmetric, clauses, set, budget);
}
