import { invariant } from "../../../../../base/invariant.js";
import type { Budget } from "../../../../../base/budget.js";
import { sharedCells } from "../../../../../base/shared-memory.js";
import { awaited, type Task } from "../../../../../base/task.js";
import type { Workers } from "../../../../../kernel/engine.js";
import { Batch, type Records } from "../../../../../solvers/store/batch.js";
import { outputsOf } from "../../../../../solvers/store/shared-round.js";
import { Store } from "../../../../../solvers/store/store.js";
import { Active } from "../indexes/active.js";
import { Field } from "../rules/conclusions.js";
import { Generator } from "../rules/generator.js";
import { Op, stepAt } from "../rules/steps.js";
import { Backward } from "../simplification/backward.js";
import type { Flat } from "../terms/cells.js";
import type { Clause } from "../terms/clause.js";
import { Passive, type Ratio, type Waiting } from "./passive.js";
import {
  inferNext,
  outputOf,
  STORED_FIELDS,
  type RoundInput,
  type RoundOutput,
  type Setup,
  type Yield,
} from "./round.js";

export interface InputClause extends Flat {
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
export class Saturation {
  readonly active: Active;
  /** How each active clause was derived. */
  readonly derivations: Int32Array[] = [];
  /** The derivation of the empty clause. */
  refutation: Int32Array | undefined;
  /** Whether a conclusion has been dropped for its size. */
  lossy = false;
  /** A measure of the time taken that repeats exactly. */
  work = 0;
  generated = 0;
  private readonly generator: Generator;
  private readonly backward: Backward;
  private readonly passive: Passive;
  private readonly store: Store;
  private readonly chosen = new Batch(STORED_FIELDS);
  /** Retired clauses whose simpler forms come next. */
  private readonly displaced: Clause[] = [];
  private readonly identity = { search: `${Math.random()} ${Date.now()}`, ended: sharedCell() };
  private lastWork = 0;

  constructor(
    private readonly setup: Setup,
    ratio: Ratio,
    private readonly budget: Budget,
    private readonly workers?: Workers,
  ) {
    this.active = new Active(setup.signature, setup.calculus, setup.hasEquations);
    this.generator = new Generator(this.active, budget);
    this.backward = new Backward(this.generator.bench, this.generator.simplifier, setup.hasEquations);
    this.passive = new Passive(ratio);
    this.store = new Store(budget);
  }

  get isOver(): boolean {
    return this.refutation !== undefined || this.passive.count + this.displaced.length === 0;
  }

  /** Queues the input clauses. */
  *start(input: readonly InputClause[]): Task<void> {
    const { bench, conclusions, simplifier } = this.generator;
    for (let index = 0; index < input.length; index++) {
      bench.startFrom(~index);
      bench.current.load(input[index]);
      if (simplifier.tidier.tidy()) conclusions.add(bench, input[index].fromGoal);
      this.work += WORK_PER_CHOICE;
      if (this.budget.due(10 * input[index].length)) yield;
    }
    const { records } = outputOf(this.generator, []);
    // With a set of support, axioms have no inferences with each other. So all input clauses can be activated first.
    for (let at = 0; at < records.meta.length && this.setup.calculus.supported; at += records.metaWidth) {
      records.meta[at + Field.Size] = records.meta[at + Field.ToGoal] = 0;
    }
    this.passive.add(records, 0, records.count);
  }

  *round(): Task<void> {
    const { active, budget, generator } = this;
    const first = active.clauses.length;
    const size = Math.min(MAX_GIVENS, 1 + Math.floor(first / ACTIVE_PER_GIVEN));
    const { attempts } = generator.bench.subsumption;
    while (!this.isOver && active.clauses.length - first < size) {
      this.activateNext();
      this.work += WORK_PER_CHOICE;
      if (budget.due(1000)) yield;
    }
    this.work += generator.bench.subsumption.attempts - attempts;
    this.lossy ||= generator.lossy;
    if (this.refutation || this.chosen.count === 0) return;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(this.chosen.count === active.clauses.length - first, "a clause's id is its position in the store");
    const { starts, words } = this.store.append(this.chosen.view());
    this.chosen.clear();
    const fresh = active.clauses.slice(first);
    fresh.forEach((clause, i) => (clause.cells = words.subarray(starts[i], starts[i] + clause.length)));
    this.merge(
      yield* this.infer(Int32Array.from(fresh.filter((clause) => !clause.retired).map((clause) => clause.id))),
    );
  }

  /** Frees the store, and tells the workers that they may drop their indexes. */
  release(): void {
    Atomics.store(this.identity.ended, 0, 1);
    this.store.release();
  }

  /** Simplifies the next clause and, unless it is redundant, makes it active and lets it simplify the older ones. */
  private activateNext(): void {
    const { bench, simplifier } = this.generator;
    const old = this.displaced.pop();
    let fromGoal: boolean;
    if (old) {
      bench.startFrom(old.id);
      bench.current.load(old);
      fromGoal = old.fromGoal;
    } else {
      const waiting = this.passive.take();
      if (this.isOrphan(derivationOf(waiting))) return;
      fromGoal = this.load(waiting);
    }
    if (!simplifier.simplify(true)) return;
    const { cells, length, variables } = bench.current;
    const derivation = bench.derivation.view().slice();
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

  /** Whether a premise of the inference has been retired since. The conclusion is then redundant too. */
  private isOrphan(derivation: Int32Array): boolean {
    if (derivation[0] < 0) return false;
    const { clauses } = this.active;
    const { op, partner } = stepAt(derivation, 1);
    return clauses[derivation[0]].retired || (op <= Op.Superpose && partner >= 0 && clauses[partner].retired);
  }

  /** Makes a passive clause the deriver's current one, and says whether it stems from the goal. */
  private load(waiting: Waiting): boolean {
    const { bench } = this.generator;
    const { records, index } = waiting;
    const field = (name: Field): number => records.meta[index * records.metaWidth + name];
    const cells = records.words.subarray(records.starts[index]);
    bench.current.load({ cells, length: field(Field.Length), variables: field(Field.Variables) });
    bench.derivation.length = 0;
    for (const word of derivationOf(waiting)) bench.derivation.push(word);
    return field(Field.FromGoal) === 1;
  }

  /** Draws the conclusions of the given clauses, with the help of workers if the round is large. */
  private *infer(givens: Int32Array): Task<RoundOutput[]> {
    const { workers, generator, active, budget } = this;
    const isLarge = workers !== undefined && givens.length > 1 && this.lastWork >= PARALLEL_WORK;
    const helpers = isLarge ? Math.min(workers.count - (runningJobs.get(workers) ?? 0), givens.length - 1) : 0;
    const claims = helpers > 0 ? sharedCell() : new Int32Array(1);
    const jobs: Promise<RoundOutput>[] = [];
    if (workers && helpers > 0) {
      const input: RoundInput = { ...this.setup, ...this.identity, store: this.store.handle(), givens, claims };
      for (let i = 0; i < helpers; i++) jobs.push(dispatch(workers, input));
    }
    const yields: Yield[] = [];
    for (let next; (next = inferNext(generator, active, givens, claims));) {
      yields.push(next);
      if (budget.due(next.work)) yield;
    }
    const outputs = [outputOf(generator, yields)];
    // A worker that is still starting has claimed nothing, and is not waited for.
    const last = yields.at(-1);
    if (yields.length < (last?.refuted ? last.position + 1 : givens.length)) {
      outputs.push(...(yield* awaited(outputsOf(jobs))));
    }
    return outputs;
  }

  /** Queues the conclusions in the order of their given clauses, whichever thread drew them. */
  private merge(outputs: RoundOutput[]): void {
    const parts = outputs.flatMap(({ records, yields }) => yields.map((part): [Yield, Records] => [part, records]));
    parts.sort(([a], [b]) => a.position - b.position);
    this.lossy ||= outputs.some((output) => output.lossy);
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

function dispatch(workers: Workers, input: RoundInput): Promise<RoundOutput> {
  const count = (change: number): void => void runningJobs.set(workers, (runningJobs.get(workers) ?? 0) + change);
  const job = workers.run<RoundInput, RoundOutput>("saturation", input);
  const done = (): void => count(-1);
  count(1);
  job.then(done, done);
  return job;
}

function derivationOf({ records: { words, starts, meta, metaWidth }, index }: Waiting): Int32Array {
  return words.subarray(starts[index] + meta[index * metaWidth + Field.Length], starts[index + 1]);
}

function sharedCell(): Int32Array {
  return sharedCells(1);
}
