import { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { TooManyVariables } from "../open-formulas.js";
import { chainsOf } from "./chains.js";
import { modelFromTable } from "./reported-model.js";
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
      return yield* dovetail(problem, context);
    } catch (error) {
      if (error instanceof TooManyVariables) return { verdict: "gaveUp", reason: error.message };
      throw error;
    }
  },
};

/** Ends turns by work done and not by the clock, so that a run finds the same model each time. */
class Turns extends Budget {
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

interface Lane {
  search: Task<ChainResult>;
  turns: Turns;
  share: number;
}

/**
 * Each chain of truth values has a lane that goes through the domain sizes. A lane gets a third of the work of the one
 * before it, so every pair of size and chain is reached. The ith gets 1/i(i+1) of the memory, which sums to 1.
 */
function* dovetail(problem: GoedelProblem, context: Context): Task<Outcome> {
  const { budget } = context;
  // In a race, the other engines need room too.
  const bytes = Math.min(MAX_BYTES, budget.limits.memory / (context.isRacing ? 4 : 1.5));
  const chains = chainsOf(problem);
  const lanes = new Set<Lane>();
  let opened = 0;
  let hasMoreChains = true;
  let ranOutOfRoom = false;
  for (;;) {
    let next: Lane | undefined;
    for (const lane of lanes) if (!next || progressOf(lane) < progressOf(next)) next = lane;
    if (hasMoreChains && (!next || progressOf(next) > WORK_PER_TURN * 4 ** opened)) {
      const chain = chains.next();
      hasMoreChains = !chain.done;
      if (chain.done) continue;
      const turns = new Turns(budget);
      const share = 3 ** -opened++;
      const room = bytes / (opened * (opened + 1));
      lanes.add({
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
      if (typeof step.value !== "string") return { verdict: "model", model: modelFromTable(problem, step.value) };
      lanes.delete(next);
      ranOutOfRoom ||= step.value === "too large";
      // A lane that could not even start shows that no longer chain will.
      if (step.value === "too large" && next.turns.spent === 0) hasMoreChains = false;
    }
    if (budget.due(WORK_PER_TURN)) yield;
  }
}

function progressOf({ turns, share }: Lane): number {
  return turns.spent / share;
}
