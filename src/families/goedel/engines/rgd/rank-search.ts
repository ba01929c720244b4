import { awaited, type Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Context } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import type { ClosedSet } from "./closure.js";
import { compile, type CompiledProblem } from "./compile.js";
import type { Chain } from "./dives.js";
import { goalAxiom } from "./queries.js";
import { rankBound } from "./rank-bound.js";
import type { SequentDatabase } from "./sequent-database.js";
import { hasBit, Sequents, type Sequent } from "./sequents.js";
import type { RgdSettings } from "./settings.js";
import type { TurnBudget } from "./turns.js";

/** A round takes about this much work for each parent and gate. */
const WORK_PER_GATE = 40;
const FEW_GATES = 24;
/** Ranks do not grow at one rate for longer than this. */
const GROWING_RANKS = 4;

/** Derives one rank after another. Each is tested for the goal before any higher one, so the first that has it is least. */
export class RankSearch {
  /** No countermodel has this many worlds or fewer. */
  tooFewWorlds = 0;
  database: SequentDatabase | undefined;
  private bits: ClosedSet["bits"] = [];

  constructor(
    private readonly problem: GoedelProblem,
    /** The search ends when this many worlds are too few. It may be lowered at any time. */
    public maxWorlds: number,
    private readonly budget: TurnBudget,
    private readonly context: Context<RgdSettings>,
  ) {}

  *run(): Task<Chain | undefined> {
    const { budget, context } = this;
    const { seed, stats, wants } = context;
    const compiled = yield* compile(this.problem, budget, wants.certificate);
    const { circuit, names } = compiled;
    // A checker does not know the circuit, and so not its bound.
    if (!wants.certificate) this.maxWorlds = Math.min(this.maxWorlds, 1 + rankBound(circuit));
    // People read the closed set of a small problem, so no shortcut leaves out its last ranks.
    const listsAll = wants.certificate && circuit.gates <= FEW_GATES;
    if (listsAll) this.maxWorlds = this.problem.logic.values - 1;
    const environment = { sequents: new Sequents(circuit), budget, seed };
    if (wants.certificate)
      this.bits = environment.sequents.signals.map((signal) => ({
        formula: names[signal >> 1],
        isRight: (signal & 1) === 1,
      }));
    const axiom = yield* goalAxiom(environment);
    if (axiom) return chainOf([axiom], compiled);
    if (++this.tooFewWorlds >= this.maxWorlds) return undefined;
    // Most problems end above, and never load the store.
    const module = yield* awaited(import("./sequent-database.js"));
    const database = new module.SequentDatabase(
      environment,
      context.workers,
      context.settings?.sharing,
      context.budget,
    );
    this.database = database;
    for (;;) {
      stats.rank = database.rank + 1;
      budget.isEstimated ||= database.isShared;
      if (budget.isEstimated && budget.charge(WORK_PER_GATE * database.parents * circuit.gates)) yield;
      const sequents = yield* database.lookAhead();
      if (sequents) return chainOf(sequents, compiled);
      const isLast = ++this.tooFewWorlds >= this.maxWorlds;
      if ((isLast && !listsAll) || !(yield* database.advance()) || isLast) return undefined;
      stats.sequents = database.store.count;
      stats.subsumed = database.subsumed;
    }
  }

  get breadth(): number {
    return this.database?.breadth ?? 0;
  }

  /** A guess at the share that is done: the next ranks grow like the last, and go on to the bound. It takes two ranks. */
  get progress(): number {
    const { database } = this;
    if (!database || database.rank < 2) return 0;
    const { segments, count } = database.store;
    const ranksLeft = Math.max(1, this.maxWorlds - this.tooFewWorlds);
    const growth = Math.max(1, database.breadth / segments[segments.length - 2].count);
    return count / (count + ranksLeft * database.breadth * growth ** Math.min(ranksLeft, GROWING_RANKS));
  }

  /** After a search that wanted a certificate, and found no goal sequent. */
  closedSet(): ClosedSet {
    const sequents = (this.database?.store.segments ?? []).flatMap(({ count, starts, words }, rank) =>
      Array.from({ length: count }, (_, i) => ({ rank, bits: words.subarray(starts[i], starts[i + 1]) })),
    );
    return { bits: this.bits, sequents, maxWorlds: this.tooFewWorlds >= this.maxWorlds ? this.maxWorlds : undefined };
  }
}

function chainOf(sequents: Sequent[], { atoms, alwaysTrue }: CompiledProblem): Chain {
  const heights = new Map(atoms.map((atom, bit) => [atom, worldsWith(sequents, bit)]));
  const worlds = sequents.length;
  return { worlds, heightOf: (atom: Formula) => heights.get(atom) ?? (alwaysTrue.has(atom) ? worlds : 0) };
}

/** How many worlds of the chain force an atom. They are a top part of it, so bisection finds the number. */
function worldsWith(chain: Sequent[], bit: number): number {
  let low = 0;
  for (let high = chain.length; low < high;) {
    const middle = (low + high) >> 1;
    if (hasBit(chain[middle], bit)) low = middle + 1;
    else high = middle;
  }
  return low;
}
