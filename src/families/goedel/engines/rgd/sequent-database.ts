import { withRoom } from "../../../../base/arrays.js";
import { now } from "../../../../base/budget.js";
import { sharedCells } from "../../../../base/shared-memory.js";
import { awaited, type Task } from "../../../../base/task.js";
import type { Context } from "../../../../kernel/engine.js";
import { Batch, type Records } from "../../../../solvers/store/batch.js";
import { outputsOf } from "../../../../solvers/store/shared-round.js";
import { Store } from "../../../../solvers/store/store.js";
import { newBoardCells } from "./successor-exchange.js";
import { GoalQuery, type Setting } from "./queries.js";
import { Cell, Sweeper, type RoundInput, type Share, type Sweep } from "./round.js";
import type { Sequent } from "./sequents.js";
import { balancedBits, isSubset, SubsumptionIndex } from "./subsumption.js";

/** When a round is large. None of this affects the result. */
export interface Sharing {
  /** The time in all sweeps, in ms, that makes starting the workers worth its cost. */
  startAfter: number;
  /** The time in one sweep, in ms, after which the workers join it. */
  joinAfter: number;
  /** A frontier of few parents is cut into cubes if it has this many successors. */
  cubeAfter: number;
}

export const SHARING: Sharing = { startAfter: 100, joinAfter: 4, cubeAfter: 256 };
/** A sweep should have about this many portions, so that the threads end together. */
const PORTIONS = 64;
const MAX_STRIDE = 64;
/** Room on the board: a few successors for each parent, or very many for each of a few. */
const SLOTS_PER_PARENT = 8;
const SPARE_SLOTS = 16_384;

/**
 * The database of saturated sequents, which grows by one rank in each round. A rank is the set of maximal successors of
 * the rank before, in a fixed order, so it does not depend on which thread or which solver found them.
 */
export class Saturation {
  readonly store: Store;
  private readonly index: SubsumptionIndex;
  private readonly sweeper: Sweeper;
  private retired = new Uint8Array(16);
  private timeInSweeps = 0;

  constructor(
    private readonly setting: Setting,
    private readonly workers: Context["workers"],
    private readonly sharing = SHARING,
  ) {
    this.store = new Store(setting.budget);
    this.index = new SubsumptionIndex(setting.sequents.width);
    this.sweeper = new Sweeper(setting, this.store, this.index);
  }

  /** The rank that the next round derives. */
  get rank(): number {
    return this.store.segments.length;
  }

  /** How many stored sequents later ones have subsumed. */
  get subsumed(): number {
    return this.store.count - this.index.size;
  }

  private get parents(): number {
    return this.store.segments.at(-1)?.count ?? 1;
  }

  /** The atoms of each world, top first, of a countermodel whose rank is one above the next. */
  *lookAhead(): Task<Sequent[] | undefined> {
    let parent = 0;
    if (this.rank > 0) {
      parent = Math.min(...(yield* this.share(this.sweep("goal", []))).map((share) => share.goalParent));
      if (parent === Infinity) return undefined;
    }
    // A new solver's answer does not depend on what this thread happened to be asked before.
    const sequent = this.sweeper.parent(this.rank, parent);
    const lowest = yield* (yield* GoalQuery.create(this.setting, this.rank === 0)).find(sequent);
    if (this.rank === 0) return lowest;
    if (!lowest) throw new Error("two solvers disagree about a goal sequent");
    return (yield* this.ancestry(sequent)).concat(lowest);
  }

  /** Derives and stores the next rank. False if it is empty, so that the database is saturated. */
  *advance(): Task<boolean> {
    const maximal = yield* this.maximalAmong(yield* this.successors());
    if (maximal.count > 0) yield* this.append(maximal);
    return maximal.count > 0;
  }

  /** Stores a rank, and retires the older sequents that it subsumes. */
  *append(rank: Records): Task<void> {
    const { count, starts, words } = this.store.append(rank);
    this.retired = withRoom(this.retired, this.store.count);
    // Entries of the index and records of the store have the same numbers.
    for (let i = 0; i < count; i++) {
      for (const entry of this.index.removeSubsets(words, starts[i])) this.retired[entry] = 1;
      if (this.setting.budget.due(this.index.takeWork())) yield;
    }
    for (let i = 0; i < count; i++) {
      this.index.add(words, starts[i]);
      if (this.setting.budget.due(this.index.takeWork())) yield;
    }
  }

  private *successors(): Task<Sequent[]> {
    const { parents, setting, sharing } = this;
    const sequentsOf = (shares: Share[]): Sequent[] => shares.flatMap((share) => recordsOf(share.successors));
    if (parents >= PORTIONS / 4) return sequentsOf(yield* this.share(this.sweep("successors", [])));
    const sample = sequentsOf([yield* this.sweeper.run(this.sweep("successors", []), undefined, sharing.cubeAfter)]);
    if (sample.length < sharing.cubeAfter) return sample;
    const cubeAtoms = balancedBits(sample, setting.sequents.circuit.atoms, Math.ceil(Math.log2(PORTIONS / parents)));
    return sample.concat(sequentsOf(yield* this.share(this.sweep("successors", cubeAtoms))));
  }

  private sweep(question: Sweep["question"], cubeAtoms: number[]): Sweep {
    const items = this.parents << cubeAtoms.length;
    const stride = Math.min(Math.ceil(items / (2 * PORTIONS)), MAX_STRIDE);
    return { question, rank: this.rank, cubeAtoms, items, stride, cells: sharedCells(2) };
  }

  /** Starts a sweep on this thread, and calls in the workers once it has proved large. */
  private *share(sweep: Sweep): Task<Share[]> {
    const { workers, sharing } = this;
    const { sequents, seed, budget } = this.setting;
    if (workers && sweep.question === "successors")
      sweep.board = newBoardCells(SPARE_SLOTS + SLOTS_PER_PARENT * this.parents, sequents.width);
    const boardBytes = sweep.board?.byteLength ?? 0;
    budget.sharedBytes += boardBytes;
    const start = now();
    const joinAt = start + Math.max(sharing.joinAfter, sharing.startAfter - this.timeInSweeps);
    let helpers: Promise<Share[]> | undefined;
    let ownItems = 0;
    const beforeItem = (item: number): void => {
      ownItems++;
      if (!workers || helpers || item + sweep.stride >= sweep.items || now() < joinAt) return;
      const input = { sweep, circuit: sequents.circuit, seed, store: this.store.handle(), retired: this.retired };
      helpers = outputsOf(Array.from({ length: workers.count }, () => workers.run<RoundInput, Share>("rgd", input)));
      // A failure is met below, or no longer matters.
      helpers.catch(() => undefined);
    };
    try {
      const own = yield* this.sweeper.run(sweep, beforeItem);
      // Workers that are still starting have taken nothing, and are not waited for.
      const didAll = ownItems === Math.min(own.goalParent + 1, sweep.items);
      return helpers && !didAll ? [own, ...(yield* awaited(helpers))] : [own];
    } finally {
      Atomics.store(sweep.cells, Cell.Abandoned, 1);
      budget.sharedBytes -= boardBytes;
      this.timeInSweeps += now() - start;
    }
  }

  /** In falling order, where a vector comes after all that subsume it, and next to those that resemble it. */
  private *maximalAmong(candidates: Sequent[]): Task<Records> {
    const kept = new SubsumptionIndex(this.setting.sequents.width);
    const batch = new Batch(0);
    for (const candidate of candidates.sort(falling)) {
      if (this.setting.budget.due(kept.takeWork())) yield;
      if (kept.findSuperset(candidate) >= 0) continue;
      kept.add(candidate);
      batch.add([], candidate);
    }
    return batch.view();
  }

  /** The derivation of a sequent of the frontier, top first. Each step takes the first parent that will do. */
  private *ancestry(last: Sequent): Task<Sequent[]> {
    const { sequents, budget } = this.setting;
    const chain = [last];
    for (let rank = this.rank - 1; rank > 0; rank--) {
      const child = chain[chain.length - 1];
      for (let position = 0; ; position++) {
        if (budget.due(sequents.circuit.gates)) yield;
        const parent = this.sweeper.parent(rank, position);
        const derived = sequents.successor(parent, child);
        if (!derived || !isSubset(child, 0, derived, 0, sequents.width)) continue;
        chain.push(parent);
        break;
      }
    }
    return chain.reverse();
  }
}

function recordsOf({ count, starts, words }: Records): Sequent[] {
  return Array.from({ length: count }, (_, i) => words.subarray(starts[i], starts[i + 1]));
}

function falling(a: Sequent, b: Sequent): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return (b[i] >>> 0) - (a[i] >>> 0);
  return 0;
}
