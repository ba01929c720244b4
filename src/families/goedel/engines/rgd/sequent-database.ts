import { withRoom } from "../../../../base/arrays.js";
import { now } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import { sharedCells } from "../../../../base/shared-memory.js";
import { awaited, type Task } from "../../../../base/task.js";
import type { Context } from "../../../../kernel/engine.js";
import { RecordBatch, type Records } from "../../../../solvers/store/batch.js";
import { outputsOf } from "../../../../solvers/store/shared-round.js";
import { Store } from "../../../../solvers/store/store.js";
import { GoalQuery, type RgdEnvironment } from "./queries.js";
import { ScanCell, FrontierScanner, type ScanJobInput, type ScanResult, type FrontierScan } from "./round.js";
import type { Sequent } from "./sequents.js";
import type { SharingThresholds } from "./settings.js";
import { balancedBits, isSubset, SubsumptionIndex } from "./subsumption.js";
import { newExchangeCells } from "./successor-exchange.js";

export const SHARING: SharingThresholds = { parents: 64, startAfter: 100, joinAfter: 4, cubeAfter: 256 };
/** A scan should have about this many portions, so that the threads end together. */
const PORTIONS = 64;
const MAX_STRIDE = 64;
/** Room in the exchange: a few successors for each parent, or very many for each of a few. */
const SLOTS_PER_PARENT = 8;
const SPARE_SLOTS = 16_384;

/**
 * The database of saturated sequents, which grows by one rank in each round. A rank is the set of maximal successors of
 * the rank before, in a fixed order, so it does not depend on which thread or which solver found them.
 */
export class SequentDatabase {
  readonly store: Store;
  /** Whether workers may join the scans. */
  isShared: boolean;
  private readonly index: SubsumptionIndex;
  private readonly scanner: FrontierScanner;
  private retired = new Uint8Array(16);
  private timeInScans = 0;

  constructor(
    private readonly environment: RgdEnvironment,
    private readonly workers: Context["workers"],
    private readonly sharing = SHARING,
    /** Accounts for the shared memory. */
    private readonly owner = environment.budget,
  ) {
    this.store = new Store(owner);
    this.isShared = sharing.parents <= 1;
    this.index = new SubsumptionIndex(environment.sequents.width);
    this.scanner = new FrontierScanner(environment, this.store, this.index);
  }

  /** The rank that the next round derives. */
  get rank(): number {
    return this.store.segments.length;
  }

  /** How many stored sequents later ones have subsumed. */
  get subsumed(): number {
    return this.store.count - this.index.size;
  }

  /** The size of the frontier or, while one thread does all, of the next one so far. */
  get breadth(): number {
    return this.isShared ? this.parents : Math.max(this.parents, this.scanner.proposals);
  }

  get parents(): number {
    return this.store.segments.at(-1)?.count ?? 1;
  }

  /**
   * Looks for a goal sequent two steps below the frontier, that is, of rank `this.rank + 1`. Returns the atoms of each
   * world of that countermodel, top first.
   */
  *lookAhead(): Task<Sequent[] | undefined> {
    let parent = 0;
    if (this.rank > 0) {
      parent = Math.min(...(yield* this.runScan(this.newScan("goal", []))).map((result) => result.goalParent));
      if (parent === Infinity) return undefined;
    }
    // A new solver finds the model again, so that it does not depend on which items this thread happened to take.
    const sequent = this.scanner.parent(this.rank, parent);
    const lowest = yield* (yield* GoalQuery.create(this.environment, this.rank === 0)).find(sequent);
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
    const { first, count, starts, words } = this.store.append(rank);
    this.isShared ||= count >= this.sharing.parents;
    this.retired = withRoom(this.retired, this.store.count);
    for (let i = 0; i < count; i++) {
      for (const entry of this.index.removeSubsets(words, starts[i])) this.retired[entry] = 1;
      if (this.environment.budget.due(this.index.takeWork())) yield;
    }
    for (let i = 0; i < count; i++) {
      if (globalThis.CHECKS_INVARIANTS)
        invariant(this.index.findSuperset(words, starts[i]) < 0, "no stored sequent subsumes a new one");
      const entry = this.index.add(words, starts[i]);
      if (globalThis.CHECKS_INVARIANTS) invariant(entry === first + i, "the index and the store number sequents alike");
      if (this.environment.budget.due(this.index.takeWork())) yield;
    }
  }

  /**
   * The successors of the frontier. If there are too few parents to occupy all threads, a sample of successors is taken
   * first. If it fills up, the atoms that divide it most evenly become the cube atoms.
   */
  private *successors(): Task<Sequent[]> {
    const { parents, environment, sharing } = this;
    const sequentsOf = (results: ScanResult[]): Sequent[] => results.flatMap((result) => recordsOf(result.successors));
    if (!this.isShared || parents >= PORTIONS / 4)
      return sequentsOf(yield* this.runScan(this.newScan("successors", [])));
    const sample = sequentsOf([yield* this.scanner.run(this.newScan("successors", []), undefined, sharing.cubeAfter)]);
    if (sample.length < sharing.cubeAfter) return sample;
    const cubeAtoms = balancedBits(
      sample,
      environment.sequents.circuit.atoms,
      Math.ceil(Math.log2(PORTIONS / parents)),
    );
    return sample.concat(sequentsOf(yield* this.runScan(this.newScan("successors", cubeAtoms))));
  }

  private newScan(question: FrontierScan["question"], cubeAtoms: number[]): FrontierScan {
    const items = this.parents << cubeAtoms.length;
    const stride = Math.min(Math.ceil(items / (2 * PORTIONS)), MAX_STRIDE);
    return { question, rank: this.rank, cubeAtoms, items, stride, cells: sharedCells(2) };
  }

  /** Starts a scan on this thread, and calls in the workers once it has proved large. */
  private *runScan(scan: FrontierScan): Task<ScanResult[]> {
    const { sharing, owner: budget } = this;
    const workers = this.isShared ? this.workers : undefined;
    const { sequents, seed } = this.environment;
    if (workers && scan.question === "successors")
      scan.exchange = newExchangeCells(SPARE_SLOTS + SLOTS_PER_PARENT * this.parents, sequents.width);
    const exchangeBytes = scan.exchange?.byteLength ?? 0;
    budget.sharedBytes += exchangeBytes;
    const start = now();
    const joinAt = start + Math.max(sharing.joinAfter, sharing.startAfter - this.timeInScans);
    let workerResults: Promise<ScanResult[]> | undefined;
    let ownItems = 0;
    const beforeItem = (item: number): void => {
      ownItems++;
      if (!workers?.count || workerResults || item + scan.stride >= scan.items || now() < joinAt) return;
      const input = { scan, circuit: sequents.circuit, seed, store: this.store.handle(), retired: this.retired };
      workerResults = outputsOf(
        Array.from({ length: workers.count }, () => workers.run<ScanJobInput, ScanResult>("rgd", input)),
      );
      // A failure is met below, or no longer matters.
      workerResults.catch(() => undefined);
    };
    try {
      const own = yield* this.scanner.run(scan, beforeItem);
      // Workers that are still starting have taken nothing, and are not waited for.
      const didAll = ownItems === Math.min(own.goalParent + 1, scan.items);
      return workerResults && !didAll ? [own, ...(yield* awaited(workerResults))] : [own];
    } finally {
      Atomics.store(scan.cells, ScanCell.Abandoned, 1);
      budget.sharedBytes -= exchangeBytes;
      this.timeInScans += now() - start;
    }
  }

  /**
   * The candidates that no other subsumes. They are sorted as falling binary numbers, so that each comes after all that
   * subsume it, and next to those that resemble it.
   */
  private *maximalAmong(candidates: Sequent[]): Task<Records> {
    const kept = new SubsumptionIndex(this.environment.sequents.width);
    const batch = new RecordBatch(0);
    for (const candidate of candidates.sort(inFallingOrder)) {
      if (this.environment.budget.due(kept.takeWork())) yield;
      if (kept.findSuperset(candidate) >= 0) continue;
      kept.add(candidate);
      batch.add([], candidate);
    }
    return batch.view();
  }

  /**
   * The saturated sequents that lead to a sequent of the frontier, top first. Parents are not stored, so each step
   * searches the rank above for the first one that will do.
   */
  private *ancestry(last: Sequent): Task<Sequent[]> {
    const { sequents, budget } = this.environment;
    const chain = [last];
    for (let rank = this.rank - 1; rank > 0; rank--) {
      const child = chain[chain.length - 1];
      for (let position = 0; ; position++) {
        if (budget.due(sequents.circuit.gates)) yield;
        const parent = this.scanner.parent(rank, position);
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

function inFallingOrder(a: Sequent, b: Sequent): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return (b[i] >>> 0) - (a[i] >>> 0);
  return 0;
}
