import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Model } from "../../../../kernel/model.js";
import type { Claims } from "../../semantics/intervals/claims.js";
import { writtenIntervals } from "../../semantics/intervals/format.js";
import type { Case, IntervalStructure } from "../../semantics/intervals/interval-structure.js";
import { briefly } from "../short-budget.js";
import { finiteModel, laidOut, respaced, type Sketch, type Sort } from "./sketch.js";

/** For each of the two stages: about a tenth of a second, which few models need. */
const WORK = 2_000_000;

/**
 * The plainest countermodel that greedy changes make of a sketch. The evaluator judges each change. If no interval is
 * left, the model is a finite one.
 */
export function* plainModel(claims: Claims, found: Sketch, whole: Budget): Task<Model> {
  const { signature } = claims;
  const shrinking = new Shrinking(claims, found);
  yield* briefly(WORK, whole, (budget) => shrinking.run(budget));
  const { sketch } = shrinking;
  if (!sketch.sorts.includes("interval")) return yield* finiteModel(sketch, signature, whole);
  const pruning = new Pruning(claims, yield* laidOut(sketch, signature, whole));
  yield* briefly(WORK, whole, (budget) => pruning.run(budget));
  return writtenIntervals(pruning.structure, signature);
}

/** Drops sorts, and shrinks intervals to points, for as long as the sketch stays a countermodel. */
class Shrinking {
  /** The laws of equality hold in any part of a model, unless a function or a distinct object had to move into it. */
  private readonly keepsLaws: boolean;

  constructor(
    private readonly claims: Claims,
    public sketch: Sketch,
  ) {
    const hasFunction = claims.signature.some(({ isPredicate, arity }) => !isPredicate && arity > 0);
    this.keepsLaws = !hasFunction && !(featuresOf(claims.problem) & Feature.DistinctObjects);
  }

  *run(budget: Budget): Task<void> {
    // Many sorts are often superfluous, so they go in blocks first.
    for (let size = this.sketch.sorts.length >> 1; size > 0; size >>= 1)
      yield* this.replaceSorts(size, undefined, budget);
    yield* this.replaceSorts(1, "point", budget);
    yield* this.replaceSorts(1, undefined, budget);
    yield* this.attempt(yield* respaced(this.sketch, this.claims.problem, budget), false, budget);
  }

  private *replaceSorts(size: number, smaller: Sort | undefined, budget: Budget): Task<void> {
    const open = [...this.sketch.sorts.entries()].flatMap(([at, sort]) => (sort && sort !== smaller ? [at] : []));
    while (open.length > 0) {
      const block = new Set(open.splice(-size));
      const sorts = this.sketch.sorts.map((sort, at) => (block.has(at) ? smaller : sort));
      if (sorts.some(Boolean)) yield* this.attempt({ ...this.sketch, sorts }, this.keepsLaws, budget);
    }
  }

  private *attempt(trial: Sketch, skipsLaws: boolean, budget: Budget): Task<void> {
    const structure = yield* laidOut(trial, this.claims.signature, budget);
    if ((yield* this.claims.evaluate(structure, budget, skipsLaws)).fault === undefined) this.sketch = trial;
  }
}

/** Drops cases and conditions for as long as the structure stays a countermodel. */
class Pruning {
  constructor(
    private readonly claims: Claims,
    public structure: IntervalStructure,
  ) {}

  *run(budget: Budget): Task<void> {
    for (let before; before !== this.structure;) {
      before = this.structure;
      for (const symbol of before.cases.keys()) {
        for (let at = this.casesOf(symbol).length - 1; at >= 0; at--) yield* this.pruneCase(symbol, at, budget);
      }
    }
  }

  private *pruneCase(symbol: SymbolId, at: number, budget: Budget): Task<void> {
    const cases = this.casesOf(symbol);
    if (yield* this.adopts(symbol, cases.toSpliced(at, 1), budget)) return;
    const { value, conditions } = cases[at];
    if (
      conditions.length === 0 ||
      (yield* this.adopts(symbol, [...cases.slice(0, at), { conditions: [], value }], budget))
    )
      return;
    let kept = conditions;
    for (const condition of conditions) {
      const fewer = kept.filter((other) => other !== condition);
      if (fewer.length > 0 && (yield* this.adopts(symbol, cases.with(at, { conditions: fewer, value }), budget)))
        kept = fewer;
    }
  }

  private casesOf(symbol: SymbolId): readonly Case[] {
    return this.structure.cases.get(symbol) ?? [];
  }

  private *adopts(symbol: SymbolId, cases: readonly Case[], budget: Budget): Task<boolean> {
    const trial = { ...this.structure, cases: new Map(this.structure.cases).set(symbol, cases) };
    const isAdopted = (yield* this.claims.evaluate(trial, budget)).fault === undefined;
    if (isAdopted) this.structure = trial;
    return isAdopted;
  }
}
