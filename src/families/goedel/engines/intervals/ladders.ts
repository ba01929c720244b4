import type { Budget } from "../../../../base/budget.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { mirrored } from "../../semantics/intervals/linear.js";
import { BOTTOM, TOP, extremum, order, type Place, type Quantity } from "../../semantics/intervals/sweep.js";
import { NO, YES, type Gates } from "./gates.js";

export interface Rung {
  readonly at: Quantity;
  readonly when: Literal;
}

/**
 * A truth value that the solver chooses: the quantities that it can be, ascending, each with the literal which says that
 * it is at least that one. The first literal is always true.
 */
export type Ladder = readonly Rung[];

const WORK_PER_RUNG = 12;

export function certain(at: Quantity): Ladder {
  return [{ at, when: YES }];
}

/** The truth functions of Gödel logic on ladders. */
export class Ladders {
  constructor(
    private readonly gates: Gates,
    private readonly budget: Budget,
  ) {}

  /** The value of the one option whose literal is true. */
  chosen(options: Rung[]): Ladder {
    this.budget.poll(2 * WORK_PER_RUNG * options.length);
    let atLeast = NO;
    const descending = options
      .sort((a, b) => order(b.at, a.at))
      .map(({ at, when }) => ({ at, when: (atLeast = this.gates.or(atLeast, when)) }));
    return trimmed(withoutRepeats(descending.reverse()));
  }

  /** 1 if the literal is true, and otherwise 0. */
  crisp(when: Literal): Ladder {
    return trimmed([...certain(BOTTOM), { at: TOP, when }]);
  }

  /** The minimum or the maximum. */
  bound(isMinimum: boolean, a: Ladder, b: Ladder): Ladder {
    const { gates } = this;
    const rungs: Rung[] = [];
    this.alongBoth(a, b, (at, x, y) => rungs.push({ at, when: isMinimum ? gates.and(x, y) : gates.or(x, y) }));
    return trimmed(rungs);
  }

  isAtMost(a: Ladder, b: Ladder): Literal {
    let holds = YES;
    this.alongBoth(a, b, (_, x, y) => (holds = this.gates.and(holds, this.gates.or(x ^ 1, y))));
    return holds;
  }

  isTop(ladder: Ladder): Literal {
    return this.isAtMost(certain(TOP), ladder);
  }

  mirror(ladder: Ladder): Ladder {
    return ladder.map(({ at }, rung) => ({ at: mirrored(at), when: (ladder[rung + 1]?.when ?? NO) ^ 1 })).reverse();
  }

  /** The infimum or supremum over a place. Rungs keep their order in the limit, but may meet. */
  extremum(ladder: Ladder, place: Place, isInfimum: boolean): Ladder {
    this.budget.poll(WORK_PER_RUNG * ladder.length);
    return withoutRepeats(ladder.map(({ at, when }) => ({ at: extremum(at, place, isInfimum), when })));
  }

  /** Visits the rungs of both ladders in ascending order, with the literals which say that each is at least so high. */
  private alongBoth(a: Ladder, b: Ladder, visit: (at: Quantity, x: Literal, y: Literal) => void): void {
    this.budget.poll(WORK_PER_RUNG * (a.length + b.length));
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
      const sign = i === a.length ? 1 : j === b.length ? -1 : order(a[i].at, b[j].at);
      visit((sign <= 0 ? a[i] : b[j]).at, a[i]?.when ?? NO, b[j]?.when ?? NO);
      if (sign <= 0) i++;
      if (sign >= 0) j++;
    }
  }
}

function withoutRepeats(rungs: Ladder): Ladder {
  return rungs.filter(({ at }, rung) => rung === 0 || order(rungs[rung - 1].at, at) !== 0);
}

/** Drops the rungs on which the value cannot end. The lowest is reached in any case. */
function trimmed(rungs: Ladder): Ladder {
  const kept = rungs.filter(({ when }, rung) => when !== (rungs[rung + 1]?.when ?? NO));
  kept[0] = { at: kept[0].at, when: YES };
  return kept;
}
