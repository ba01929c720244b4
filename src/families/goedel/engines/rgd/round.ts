import type { Task } from "../../../../base/task.js";
import type { RoundJob } from "../../../../kernel/engine.js";
import { RecordBatch, type Records } from "../../../../solvers/store/batch.js";
import { StoreReader, type StoreHandle } from "../../../../solvers/store/store.js";
import type { Circuit } from "./circuit.js";
import { GoalQuery, SuccessorQuery, type RgdEnvironment } from "./queries.js";
import { Sequents, type Sequent } from "./sequents.js";
import { SubsumptionIndex } from "./subsumption.js";
import { SuccessorExchange } from "./successor-exchange.js";

/** The positions of the integers that the threads of a scan share. */
export const enum ScanCell {
  /** The first item that no thread has taken yet. */
  NextItem,
  /** Non-zero once nobody wants the result. */
  Abandoned,
}

/**
 * One question, put to every sequent of the frontier, which is the rank that was stored last. The work is divided into
 * numbered items, which threads take from a shared counter.
 *
 * An item is normally one parent. With n cube atoms, it is one parent and one cube, which is a choice of values for
 * those atoms in the successor: item i is cube `i mod 2^n` of parent `i div 2^n`.
 */
export interface FrontierScan {
  /** Is there a goal sequent two steps below the parent? Or: what are its maximal successors? */
  question: "goal" | "successors";
  /** The rank of the successors. Their parents are segment `rank − 1` of the store, or `axiomParent` for rank 0. */
  rank: number;
  /** Atoms whose values divide the successors of one parent among several items. */
  cubeAtoms: number[];
  items: number;
  /** How many items a thread takes at once. Neighbouring parents have similar successors, so one solver suits them. */
  stride: number;
  /** Indexed by `ScanCell`. */
  cells: Int32Array;
  /** The cells of a `SuccessorExchange`, if workers may join the scan. */
  exchange?: Int32Array;
}

export interface ScanJobInput {
  scan: FrontierScan;
  circuit: Circuit;
  seed: number;
  store: StoreHandle;
  /** 1 for each stored sequent that a later one subsumes. */
  retired: Uint8Array;
}

/** What one thread found in a scan. */
export interface ScanResult {
  /** The first of its parents that has a goal sequent two steps below it, or Infinity. */
  goalParent: number;
  /** Each is maximal among the successors of its parent, and no stored sequent subsumes it. */
  successors: Records;
}

/** The successors that one thread knows of during a scan. */
interface KnownSuccessors {
  own: RecordBatch;
  /** Its own, and those that other threads have posted. */
  found: SubsumptionIndex;
  exchange: SuccessorExchange | undefined;
}

/** Does one thread's part of each scan. Its solvers keep what they learn from one scan to the next. */
export class FrontierScanner {
  /** How many successors the solver has proposed in the latest scan. */
  proposals = 0;
  private goals: GoalQuery | undefined;
  private successors: SuccessorQuery | undefined;

  constructor(
    private readonly environment: RgdEnvironment,
    private readonly store: StoreReader,
    private readonly stored: SubsumptionIndex,
  ) {}

  parent(rank: number, position: number): Sequent {
    return rank === 0
      ? this.environment.sequents.axiomParent
      : this.store.words(this.store.segments[rank - 1].first + position);
  }

  /** Takes items until none is left. `beforeItem` sees each one, and a scan that finds `limit` successors stops short. */
  *run(scan: FrontierScan, beforeItem?: (item: number) => void, limit = Infinity): Task<ScanResult> {
    const { question, rank, items, stride, cells } = scan;
    const { width } = this.environment.sequents;
    this.proposals = 0;
    const batch = new RecordBatch(0);
    const known = {
      own: batch,
      found: new SubsumptionIndex(width),
      exchange: scan.exchange && new SuccessorExchange(scan.exchange, width),
    };
    for (let first; (first = Atomics.add(cells, ScanCell.NextItem, stride)) < items;) {
      for (let item = first; item < Math.min(first + stride, items) && batch.count < limit; item++) {
        beforeItem?.(item);
        if (this.environment.budget.due(this.environment.sequents.circuit.gates)) yield;
        if (question === "successors") {
          yield* this.expand(scan, item, known, limit);
          continue;
        }
        this.goals ??= yield* GoalQuery.create(this.environment, false);
        if (!(yield* this.goals.find(this.parent(rank, item)))) continue;
        // Every earlier item is already taken, and its thread will finish it.
        Atomics.store(cells, ScanCell.NextItem, items);
        return { goalParent: item, successors: batch.data() };
      }
    }
    return { goalParent: Infinity, successors: batch.data() };
  }

  /**
   * Finds the maximal successors of one item that nothing known subsumes. The solver hears of a known sequent only
   * after it has proposed something that this sequent subsumes, which keeps its clauses few.
   */
  private *expand(
    { rank, cubeAtoms }: FrontierScan,
    item: number,
    { own, found, exchange }: KnownSuccessors,
    limit: number,
  ): Task<void> {
    if (this.successors?.isForAxioms !== (rank === 0) || this.successors.hasTooManyExclusions) {
      this.successors = yield* SuccessorQuery.create(this.environment, rank === 0);
    }
    const { successors: query, stored } = this;
    const parent = this.parent(rank, item >> cubeAtoms.length);
    const assumptions = query.assumptionsFor(parent);
    const inCube = assumptions.concat(cubeAtoms.map((atom, i) => query.bitLiteral(atom) ^ ((item >> i) & 1)));
    if (rank > 0) query.exclude(parent);
    while (own.count < limit) {
      for (let posted; (posted = exchange?.next());) {
        found.add(posted);
        query.exclude(posted);
        if (this.environment.budget.due(32 * posted.length)) yield;
      }
      const successor = yield* query.find(parent, inCube);
      if (!successor) return;
      this.proposals++;
      const subsumer = supersetIn(found, successor) ?? supersetIn(stored, successor);
      if (subsumer) query.exclude(subsumer);
      else {
        const maximal = yield* query.maximise(parent, assumptions, successor);
        found.add(maximal);
        own.add([], maximal);
        exchange?.post(maximal);
      }
      if (this.environment.budget.due(found.takeWork() + stored.takeWork())) yield;
    }
  }
}

function supersetIn(index: SubsumptionIndex, sequent: Sequent): Sequent | undefined {
  const entry = index.findSuperset(sequent);
  return entry < 0 ? undefined : index.vector(entry);
}

/** A worker's part of a scan. It builds its own index over the stored sequents, without copying them. */
export const job: RoundJob<ScanJobInput, ScanResult> = ({ scan, circuit, seed, store: handle, retired }, budget) => {
  const nothing = { goalParent: Infinity, successors: new RecordBatch(0).data() };
  if (Atomics.load(scan.cells, ScanCell.NextItem) >= scan.items) return nothing;
  const sequents = new Sequents(circuit);
  const store = new StoreReader(handle);
  const stored = new SubsumptionIndex(sequents.width);
  for (const { first, count, starts, words } of scan.question === "successors" ? store.segments : []) {
    for (let i = 0; i < count; i++) if (!retired[first + i]) stored.add(words, starts[i]);
    budget.poll(stored.takeWork());
  }
  const task = new FrontierScanner({ sequents, budget, seed }, store, stored).run(scan);
  // A time slice that has already ended makes the task pause often, so that an abandoned scan is noticed soon.
  budget.sliceEnd = 0;
  while (Atomics.load(scan.cells, ScanCell.Abandoned) === 0) {
    const step = task.next();
    if (step.done) return step.value;
  }
  return nothing;
};
