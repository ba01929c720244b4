import type { Task } from "../../../../base/task.js";
import type { RoundJob } from "../../../../kernel/engine.js";
import { Batch, type Records } from "../../../../solvers/store/batch.js";
import { StoreReader, type StoreHandle } from "../../../../solvers/store/store.js";
import { Board } from "./successor-exchange.js";
import type { Circuit } from "./circuit.js";
import { GoalQuery, SuccessorQuery, type Setting } from "./queries.js";
import { Sequents, type Sequent } from "./sequents.js";
import { SubsumptionIndex } from "./subsumption.js";

/** The cells that the threads of a sweep share. */
export const enum Cell {
  NextItem,
  /** Non-zero once nobody wants the result. */
  Abandoned,
}

/** One question, put to every sequent of the frontier. Item i is cube `i mod 2^n` of parent `i div 2^n`, for n cube atoms. */
export interface Sweep {
  question: "goal" | "successors";
  /** The rank of the successors. Segment k of the store holds rank k, and the sky is the only parent of rank 0. */
  rank: number;
  /** Atoms whose values divide the successors of one parent among several items. */
  cubeAtoms: number[];
  items: number;
  /** How many items a thread takes at once. Neighbours share successors, so they suit one solver. */
  stride: number;
  cells: Int32Array;
  /** The cells of a `Board`, if the sweep may be shared. */
  board?: Int32Array;
}

export interface RoundInput {
  sweep: Sweep;
  circuit: Circuit;
  seed: number;
  store: StoreHandle;
  /** 1 for each stored sequent that a later one subsumes. */
  retired: Uint8Array;
}

/** What one thread found. */
export interface Share {
  /** The first of its parents that has a goal sequent two steps below it, or Infinity. */
  goalParent: number;
  /** Each is maximal among the successors of its parent, and no stored sequent subsumes it. */
  successors: Records;
}

/** The successors that one thread knows of in a sweep. */
interface Harvest {
  own: Batch;
  /** Its own, and those from the board. */
  found: SubsumptionIndex;
  board: Board | undefined;
}

/** One thread's part in the sweeps of a search. Its solvers keep what they learn from one sweep to the next. */
export class Sweeper {
  private goals: GoalQuery | undefined;
  private successors: SuccessorQuery | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly store: StoreReader,
    private readonly stored: SubsumptionIndex,
  ) {}

  parent(rank: number, position: number): Sequent {
    return rank === 0 ? this.setting.sequents.sky : this.store.words(this.store.segments[rank - 1].first + position);
  }

  /** Takes items until none is left. `beforeItem` sees each one, and a sweep that finds `limit` successors stops short. */
  *run(sweep: Sweep, beforeItem?: (item: number) => void, limit = Infinity): Task<Share> {
    const { question, rank, items, stride, cells } = sweep;
    const { width } = this.setting.sequents;
    const batch = new Batch(0);
    const harvest = {
      own: batch,
      found: new SubsumptionIndex(width),
      board: sweep.board && new Board(sweep.board, width),
    };
    for (let first; (first = Atomics.add(cells, Cell.NextItem, stride)) < items;) {
      for (let item = first; item < Math.min(first + stride, items) && batch.count < limit; item++) {
        beforeItem?.(item);
        if (this.setting.budget.due(this.setting.sequents.circuit.gates)) yield;
        if (question === "successors") {
          yield* this.expand(sweep, item, harvest, limit);
          continue;
        }
        this.goals ??= yield* GoalQuery.create(this.setting, false);
        if (!(yield* this.goals.find(this.parent(rank, item)))) continue;
        // Every earlier item is already taken, and its thread will finish it.
        Atomics.store(cells, Cell.NextItem, items);
        return { goalParent: item, successors: batch.data() };
      }
    }
    return { goalParent: Infinity, successors: batch.data() };
  }

  private *expand({ rank, cubeAtoms }: Sweep, item: number, { own, found, board }: Harvest, limit: number): Task<void> {
    if (this.successors?.isForAxioms !== (rank === 0) || this.successors.isCluttered) {
      this.successors = yield* SuccessorQuery.create(this.setting, rank === 0);
    }
    const { successors: query, stored } = this;
    const parent = this.parent(rank, item >> cubeAtoms.length);
    const assumptions = query.assumptionsFor(parent);
    const inCube = assumptions.concat(cubeAtoms.map((atom, i) => query.bitLiteral(atom) ^ ((item >> i) & 1)));
    if (rank > 0) query.exclude(parent);
    while (own.count < limit) {
      for (let posted; (posted = board?.next());) {
        found.add(posted);
        query.exclude(posted);
        if (this.setting.budget.due(32 * posted.length)) yield;
      }
      const successor = yield* query.find(parent, inCube);
      if (!successor) return;
      const subsumer = supersetIn(found, successor) ?? supersetIn(stored, successor);
      if (subsumer) query.exclude(subsumer);
      else {
        const maximal = yield* query.maximise(parent, assumptions, successor);
        found.add(maximal);
        own.add([], maximal);
        board?.post(maximal);
      }
      if (this.setting.budget.due(found.takeWork() + stored.takeWork())) yield;
    }
  }
}

function supersetIn(index: SubsumptionIndex, sequent: Sequent): Sequent | undefined {
  const entry = index.findSuperset(sequent);
  return entry < 0 ? undefined : index.vector(entry);
}

/** A worker's share of a sweep. It indexes the stored sequents where they lie. */
export const job: RoundJob<RoundInput, Share> = ({ sweep, circuit, seed, store: handle, retired }, budget) => {
  const nothing = { goalParent: Infinity, successors: new Batch(0).data() };
  if (Atomics.load(sweep.cells, Cell.NextItem) >= sweep.items) return nothing;
  const sequents = new Sequents(circuit);
  const store = new StoreReader(handle);
  const stored = new SubsumptionIndex(sequents.width);
  for (const { first, count, starts, words } of sweep.question === "successors" ? store.segments : []) {
    for (let i = 0; i < count; i++) if (!retired[first + i]) stored.add(words, starts[i]);
    budget.poll(stored.takeWork());
  }
  const task = new Sweeper({ sequents, budget, seed }, store, stored).run(sweep);
  // With its slice over, the task pauses at every look at the clock.
  budget.sliceEnd = 0;
  while (Atomics.load(sweep.cells, Cell.Abandoned) === 0) {
    const step = task.next();
    if (step.done) return step.value;
  }
  return nothing;
};
