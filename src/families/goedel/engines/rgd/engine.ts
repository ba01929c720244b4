import { awaited, type Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import type { Formula } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { buildFromRanks } from "../../semantics/model-building.js";
import { compile } from "./compile.js";
import { derivationOf } from "./derivation.js";
import { goalAxiom, type RgdEnvironment } from "./queries.js";
import { rankBound } from "./rank-bound.js";
import type { SequentDatabase, SharingThresholds } from "./sequent-database.js";
import { hasBit, Sequents, type Sequent } from "./sequents.js";

/** Rgd(G), the forward refutation calculus of Fiorentini and Ferrari (CILC 2022). Its countermodels have the fewest worlds. */
export const engine: GoedelEngine = { refusal, search };

function refusal(problem: GoedelProblem): string | undefined {
  const features = featuresOf(problem);
  if (features & Feature.Modality) return "rgd has no rules for `box` and `dia`";
  if (features & Feature.NotGround) return "rgd has no rules for quantifiers and equality";
  if (features & Feature.NotPlain) return "rgd has no rules for `delta`, `inv`, comparisons and truth constants";
  return undefined;
}

/** Only tests pass `sharing`, to make workers join small rounds. */
export function* search(problem: GoedelProblem, context: Context, sharing?: SharingThresholds): Task<Outcome> {
  const { budget, seed, wants, stats } = context;
  const { circuit, atoms, alwaysTrue } = yield* compile(problem, budget);
  const maxRank = Math.min(rankBound(circuit), problem.logic.values - 2);
  stats.rank = stats.sequents = stats.subsumed = 0;
  const chain = yield* leastChain({ sequents: new Sequents(circuit), budget, seed }, maxRank, context, sharing);
  if (!chain) {
    const summary =
      `Rgd(G) derives no goal sequent, so there is no countermodel to show. ` +
      `The search ended at rank ${stats.rank}; sequents stored: ${stats.sequents}.`;
    return wants.exhibit ? { verdict: "proved", exhibit: { kind: "omitted", summary } } : { verdict: "proved" };
  }

  const heights = new Map(atoms.map((atom, bit) => [atom, worldsWith(chain, bit)]));
  const heightOf = (atom: Formula): number => heights.get(atom) ?? (alwaysTrue.has(atom) ? chain.length : 0);
  const model = yield* buildFromRanks(problem, heightOf, chain.length, budget);
  if (!wants.exhibit) return { verdict: "model", model };
  return { verdict: "model", model, exhibit: yield* derivationOf(problem, heightOf, chain.length, budget) };
}

/** The worlds of a countermodel of least rank, top first. Each rank is tested for the goal before any higher one. */
function* leastChain(
  environment: RgdEnvironment,
  maxRank: number,
  context: Context,
  sharing?: SharingThresholds,
): Task<Sequent[] | undefined> {
  const { stats } = context;
  const axiom = yield* goalAxiom(environment);
  if (axiom) return [axiom];
  if (maxRank === 0) return undefined;
  // Most problems end above, and never load the store.
  const module = yield* awaited(import("./sequent-database.js"));
  const database: SequentDatabase = new module.SequentDatabase(environment, context.workers, sharing);
  try {
    for (;;) {
      stats.rank = database.rank + 1;
      const chain = yield* database.lookAhead();
      if (chain || stats.rank === maxRank || !(yield* database.advance())) return chain;
      stats.sequents = database.store.count;
      stats.subsumed = database.subsumed;
    }
  } finally {
    database.store.release();
  }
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
