import { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { TooManyVariables } from "../open-formulas.js";
import { chainsOf } from "./chains.js";
import { reportedModel } from "./reported-model.js";
import { searchChain, type ChainResult } from "./search.js";

const WORK_PER_TURN = 20_000;
const MAX_BYTES = 2 ** 32;

/** Finds countermodels with finitely many elements. It never proves. */
export const engine: GoedelEngine = {
  refusal(problem) {
    const isModal = problem.logic.modal || featuresOf(problem) & Feature.Modality;
    return isModal ? "`finite` searches first-order models, not modal ones" : undefined;
  },

  *search(problem, context) {
    try {
      return yield* interleaveChains(problem, context);
    } catch (error) {
      if (error instanceof TooManyVariables) return { verdict: "gaveUp", reason: error.message };
      throw error;
    }
  },
};

/**
 * The budget of one chain's search. It ends a turn by the work done and not by the clock, so that a run finds the same
 * model each time.
 */
class TurnBudget extends Budget {
  spent = 0;
  turnEnd = 0;

  constructor(private readonly whole: Budget) {
    super(whole.limits);
  }

  override due(work = 1): boolean {
    this.whole.poll(work);
    return (this.spent += work) >= this.turnEnd;
  }

  override reserve(bytes: number): void {
    this.whole.reserve(bytes);
  }
}

/** The search over one chain of truth values, paused between its turns. */
interface ChainSearch {
  search: Task<ChainResult>;
  turns: TurnBudget;
  /** Its part of the work, relative to the first chain's. */
  share: number;
}

/**
 * A countermodel may need many elements or many truth values, so no one chain may keep the thread. Each chain has a
 * search that goes through the domain sizes, and the searches take turns. Each gets a third of the work of the one
 * before it, so every pair of size and chain is reached in the end. The ith gets 1/(i(i+1)) of the memory: 1/2, 1/6,
 * 1/12, …, which sum to 1.
 */
function* interleaveChains(problem: GoedelProblem, context: Context): Task<Outcome> {
  const { budget } = context;
  // In a race, the other engines need room too.
  const bytes = Math.min(MAX_BYTES, budget.limits.memory / (context.isRacing ? 4 : 1.5));
  const chains = chainsOf(problem);
  const searches = new Set<ChainSearch>();
  let opened = 0;
  let hasMoreChains = true;
  let ranOutOfRoom = false;
  for (;;) {
    let next: ChainSearch | undefined;
    for (const each of searches) if (!next || progressOf(each) < progressOf(next)) next = each;
    if (hasMoreChains && (!next || progressOf(next) > WORK_PER_TURN * 4 ** opened)) {
      const chain = chains.next();
      hasMoreChains = !chain.done;
      if (chain.done) continue;
      const turns = new TurnBudget(budget);
      const share = 3 ** -opened++;
      const room = bytes / (opened * (opened + 1));
      searches.add({
        search: searchChain(problem, chain.value, room, { ...context, budget: turns }),
        turns,
        share,
      });
      continue;
    }
    if (!next) {
      const reason = ranOutOfRoom ? "no countermodel is small enough for the memory" : "no finite countermodel exists";
      return { verdict: "gaveUp", reason };
    }
    next.turns.turnEnd = next.turns.spent + WORK_PER_TURN;
    const step = next.search.next();
    if (step.done) {
      if (typeof step.value !== "string") return { verdict: "model", model: reportedModel(problem, step.value) };
      searches.delete(next);
      ranOutOfRoom ||= step.value === "too large";
      // If this chain's translation alone is too large, so is that of every longer chain.
      if (step.value === "too large" && next.turns.spent === 0) hasMoreChains = false;
    }
    if (budget.due(WORK_PER_TURN)) yield;
  }
}

function progressOf({ turns, share }: ChainSearch): number {
  return turns.spent / share;
}
