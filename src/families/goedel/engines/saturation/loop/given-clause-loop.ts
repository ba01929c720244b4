import type { Budget } from "../../../../../base/budget.js";
import { invariant } from "../../../../../base/invariant.js";
import { sharedCells } from "../../../../../base/shared-memory.js";
import { awaited, type Task } from "../../../../../base/task.js";
import type { Workers } from "../../../../../kernel/engine.js";
import { RecordBatch, type Records } from "../../../../../solvers/store/batch.js";
import { outputsOf } from "../../../../../solvers/store/shared-round.js";
import { Store } from "../../../../../solvers/store/store.js";
import { ActiveSet } from "../indexes/active.js";
import { PassiveField } from "../rules/conclusions.js";
import { InferenceGenerator } from "../rules/generator.js";
import { BackwardSimplifier } from "../simplification/backward.js";
import type { ActiveClause } from "../terms/active-clause.js";
import type { PackedClause } from "../terms/cells.js";
import { derivationOf, isOrphan, load, PassiveSet, type PickRatio } from "./passive.js";
import {
  givensOf,
  inferNext,
  outputOf,
  ACTIVE_FIELDS,
  type InferenceRoundInput,
  type InferenceRoundOutput,
  type LoopSetup,
  type GivenClauseResult,
} from "./round.js";

export interface InputClause extends PackedClause {
  readonly fromGoal: boolean;
}

/** A round takes one given clause for every so many active ones. Its size never depends on the number of threads. */
const ACTIVE_PER_GIVEN = 48;
const MAX_GIVENS = 128;
/** A round is shared with workers if the one before it took this much work, which is a few milliseconds. */
const PARALLEL_WORK = 60_000;
const WORK_PER_CHOICE = 40;

/**
 * The given-clause loop. Passive clauses wait; a given clause is one that is taken from them, becomes active, and is
 * combined with the active ones. Its conclusions become passive.
 *
 * The loop advances in rounds. The calling thread activates a few clauses and appends them to the shared store. Then
 * all threads draw their conclusions, while no active clause changes, and the calling thread queues these in a fixed
 * order. So the search does not depend on the number of threads.
 */
export class GivenClauseLoop {
  readonly active: ActiveSet;
  /** How each active clause was derived. */
  readonly derivations: Int32Array[] = [];
  /** The derivation of the empty clause. */
  refutation: Int32Array | undefined;
  /** Whether a conclusion has been dropped for its size. */
  hasDroppedClause = false;
  /** A measure of the time taken that repeats exactly. */
  work = 0;
  generated = 0;
  private readonly generator: InferenceGenerator;
  private readonly backward: BackwardSimplifier;
  private readonly passive: PassiveSet;
  private readonly store: Store;
  private readonly chosen = new RecordBatch(ACTIVE_FIELDS);
  /** Retired clauses whose simpler forms come next. */
  private readonly displaced: ActiveClause[] = [];
  private readonly identity = { search: `${Math.random()} ${Date.now()}`, ended: sharedCell() };
  private lastWork = 0;

  constructor(
    private readonly setup: LoopSetup,
    ratio: PickRatio,
    private readonly budget: Budget,
    private readonly workers?: Workers,
  ) {
    this.active = new ActiveSet(setup.signature, setup.calculus, setup.hasEquations);
    this.generator = new InferenceGenerator(this.active, budget);
    this.backward = new BackwardSimplifier(this.generator.deriver, this.generator.simplifier, setup.hasEquations);
    this.passive = new PassiveSet(ratio);
    this.store = new Store(budget);
  }

  get isOver(): boolean {
    return this.refutation !== undefined || this.passive.count + this.displaced.length === 0;
  }

  /** Queues the input clauses. */
  *start(input: readonly InputClause[]): Task<void> {
    const { deriver, conclusions, simplifier } = this.generator;
    for (let index = 0; index < input.length; index++) {
      deriver.startFrom(~index);
      deriver.current.load(input[index]);
      if (simplifier.immediate.simplify()) conclusions.add(deriver, input[index].fromGoal);
      this.work += WORK_PER_CHOICE;
      if (this.budget.due(10 * input[index].length)) yield;
    }
    this.work += this.generator.closeInputChains(input);
    const { records } = outputOf(this.generator, []);
    // With a set of support, axioms have no inferences with each other. So all input clauses can be activated first.
    for (let at = 0; at < records.meta.length && this.setup.calculus.usesSetOfSupport; at += records.metaWidth) {
      records.meta[at + PassiveField.Size] = records.meta[at + PassiveField.ToGoal] = 0;
    }
    this.passive.add(records, 0, records.count);
  }

  *round(): Task<void> {
    const { active, budget, generator } = this;
    const first = active.clauses.length;
    const size = Math.min(MAX_GIVENS, 1 + Math.floor(first / ACTIVE_PER_GIVEN));
    const { attempts } = generator.deriver.subsumption;
    while (!this.isOver && active.clauses.length - first < size) {
      this.activateNext();
      this.work += WORK_PER_CHOICE;
      if (budget.due(1000)) yield;
    }
    this.work += generator.deriver.subsumption.attempts - attempts;
    this.hasDroppedClause ||= generator.hasDroppedClause;
    if (this.refutation || this.chosen.count === 0) return;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(this.chosen.count === active.clauses.length - first, "a clause's id is its position in the store");
    const { starts, words } = this.store.append(this.chosen.view());
    this.chosen.clear();
    const fresh = active.clauses.slice(first);
    fresh.forEach((clause, i) => (clause.cells = words.subarray(starts[i], starts[i] + clause.length)));
    this.merge(yield* this.infer(givensOf(fresh, this.lastWork >= PARALLEL_WORK)));
  }

  /** Frees the store, and tells the workers that they may drop their indexes. */
  release(): void {
    Atomics.store(this.identity.ended, 0, 1);
    this.store.release();
  }

  /** Simplifies the next clause and, unless it is redundant, makes it active and lets it simplify the older ones. */
  private activateNext(): void {
    const { deriver, simplifier } = this.generator;
    const old = this.displaced.pop();
    let fromGoal: boolean;
    if (old) {
      deriver.startFrom(old.id);
      deriver.current.load(old);
      fromGoal = old.fromGoal;
    } else {
      const waiting = this.passive.take();
      if (isOrphan(derivationOf(waiting), this.active)) return;
      fromGoal = load(waiting, deriver);
    }
    if (!simplifier.simplify(true)) return;
    const { cells, length, variables } = deriver.current;
    const derivation = deriver.derivation.view().slice();
    if (length === 0) {
      this.refutation = derivation;
      return;
    }
    if (!old) this.passive.nextTurn();
    const clause = this.active.add(cells.slice(0, length), variables, fromGoal);
    const words = Array.from(clause.cells);
    this.derivations.push(derivation);
    this.backward.add(clause, (retired, isSimplified) => {
      words.push(retired.id);
      if (isSimplified) this.displaced.push(retired);
    });
    this.chosen.add([length, variables, fromGoal ? 1 : 0], words);
    this.work += 8 * length;
  }

  /** Draws the conclusions of the given clauses, with the help of workers if the round is large. */
  private *infer(givens: Int32Array): Task<InferenceRoundOutput[]> {
    const { workers, generator, active, budget } = this;
    const isLarge = workers !== undefined && givens.length > 1 && this.lastWork >= PARALLEL_WORK;
    const helpers = isLarge ? Math.min(workers.count - (runningJobs.get(workers) ?? 0), givens.length - 1) : 0;
    const claims = helpers > 0 ? sharedCell() : new Int32Array(1);
    const jobs: Promise<InferenceRoundOutput>[] = [];
    if (workers && helpers > 0) {
      const input: InferenceRoundInput = {
        ...this.setup,
        ...this.identity,
        store: this.store.handle(),
        givens,
        claims,
      };
      for (let i = 0; i < helpers; i++) jobs.push(dispatch(workers, input));
    }
    const results: GivenClauseResult[] = [];
    for (let next; (next = inferNext(generator, active, givens, claims));) {
      results.push(next);
      if (budget.due(next.work)) yield;
    }
    const outputs = [outputOf(generator, results)];
    // A worker that is still starting has claimed nothing, and is not waited for.
    const last = results.at(-1);
    if (results.length < (last?.refuted ? last.position + 1 : givens.length)) {
      outputs.push(...(yield* awaited(outputsOf(jobs))));
      for (const { records } of outputs.slice(1)) this.store.adopt(records);
    }
    return outputs;
  }

  /** Queues the conclusions in the order of their given clauses, whichever thread drew them. */
  private merge(outputs: InferenceRoundOutput[]): void {
    const parts = outputs.flatMap(({ records, results }) =>
      results.map((part): [GivenClauseResult, Records] => [part, records]),
    );
    parts.sort(([a], [b]) => a.position - b.position);
    this.hasDroppedClause ||= outputs.some((output) => output.hasDroppedClause);
    if (globalThis.CHECKS_INVARIANTS)
      invariant(
        parts.every(([{ position }], i) => position === i),
        "given clauses are claimed in order, each by one thread",
      );
    this.lastWork = 0;
    for (const [{ from, to, generated, work, refuted }, records] of parts) {
      this.generated += generated;
      this.lastWork += work;
      if (refuted) {
        this.refutation = derivationOf({ records, index: to - 1 });
        break;
      }
      this.passive.add(records, from, to);
    }
    this.work += this.lastWork;
  }
}

/** How many workers are busy. The loops of a schedule share them, and one may still be on a job that came too late. */
const runningJobs = new WeakMap<Workers, number>();

function dispatch(workers: Workers, input: InferenceRoundInput): Promise<InferenceRoundOutput> {
  const count = (change: number): void => void runningJobs.set(workers, (runningJobs.get(workers) ?? 0) + change);
  const job = workers.run<InferenceRoundInput, InferenceRoundOutput>("saturation", input);
  const done = (): void => count(-1);
  count(1);
  job.then(done, done);
  return job;
}

function sharedCell(): Int32Array {
  return sharedCells(1);
}
