import type { Budget } from "../../../../../base/budget.js";
import type { RoundJob } from "../../../../../kernel/engine.js";
import type { Records } from "../../../../../solvers/store/batch.js";
import { StoreReader, type StoreHandle } from "../../../../../solvers/store/store.js";
import { ActiveSet } from "../indexes/active.js";
import { InferenceGenerator } from "../rules/generator.js";
import type { CalculusOptions } from "../strategy/settings.js";
import type { ActiveClause } from "../terms/active-clause.js";
import type { ClauseSignature } from "../terms/signature.js";

/** The metadata of an active clause in the store. Its words are its cells and then the ids of the clauses it retired. */
export const enum ActiveField {
  Length,
  Variables,
  FromGoal,
}

export const ACTIVE_FIELDS = 3;

/** What stays the same from round to round of one loop. */
export interface LoopSetup {
  readonly signature: ClauseSignature;
  readonly calculus: CalculusOptions;
  readonly hasEquations: boolean;
}

/** What a worker is sent to take part in a round. */
export interface InferenceRoundInput extends LoopSetup {
  /** Names the saturation, so that a worker can keep its indexes between rounds. */
  readonly search: string;
  /** Shared, and set to 1 when the saturation has ended. */
  readonly ended: Int32Array;
  readonly store: StoreHandle;
  /** The clauses to draw conclusions from. */
  readonly givens: Int32Array;
  /** Shared: the position in `givens` of the next one that no thread has claimed. */
  readonly claims: Int32Array;
}

/** What came of one given clause. Its conclusions are the thread's records from `from` up to `to`. */
export interface GivenClauseResult {
  /** The clause's position in `givens`. */
  position: number;
  from: number;
  to: number;
  generated: number;
  work: number;
  refuted: boolean;
}

export interface InferenceRoundOutput {
  records: Records;
  results: GivenClauseResult[];
  hasDroppedClause: boolean;
}

/**
 * The ids of a round's given clauses. In a large round those with many variables go first: they tend to take longest,
 * and a thread that has run out of clauses waits for the others.
 */
export function givensOf(fresh: ActiveClause[], isLarge: boolean): Int32Array {
  const givens = fresh.filter(({ retired }) => !retired);
  if (isLarge) givens.sort((a, b) => b.variables - a.variables);
  return Int32Array.from(givens, ({ id }) => id);
}

/** Claims one given clause and draws its conclusions. Undefined when all are claimed. */
export function inferNext(
  generator: InferenceGenerator,
  active: ActiveSet,
  givens: Int32Array,
  claims: Int32Array,
): GivenClauseResult | undefined {
  const position = Atomics.add(claims, 0, 1);
  if (position >= givens.length) return undefined;
  const { batch } = generator.conclusions;
  const from = batch.count;
  generator.generated = generator.work = 0;
  generator.infer(active.clauses[givens[position]]);
  const { generated, work, refuted } = generator;
  // All earlier clauses are claimed already, so the first refutation is the same however the threads fare.
  if (refuted) Atomics.store(claims, 0, givens.length);
  return { position, from, to: batch.count, generated, work, refuted };
}

export function outputOf(
  generator: InferenceGenerator,
  results: GivenClauseResult[],
  isSent = false,
): InferenceRoundOutput {
  const { batch } = generator.conclusions;
  const records = isSent ? batch.shared() : batch.data();
  batch.clear();
  return { records, results, hasDroppedClause: generator.hasDroppedClause };
}

/** A worker's own active set, which it builds from the clauses in the shared store. */
class ActiveSetReplica {
  readonly active: ActiveSet;
  readonly generator: InferenceGenerator;
  private readonly reader = new StoreReader();

  constructor(
    { signature, calculus, hasEquations }: LoopSetup,
    readonly ended: Int32Array,
    budget: Budget,
  ) {
    this.active = new ActiveSet(signature, calculus, hasEquations);
    this.generator = new InferenceGenerator(this.active, budget);
  }

  /** Indexes the clauses that were stored since the last round, and retires those that they made redundant. */
  catchUp(store: StoreHandle, budget: Budget): void {
    const { reader, active } = this;
    reader.extend(store);
    for (let id = active.clauses.length; id < reader.count; id++) {
      const words = reader.words(id);
      const length = reader.meta(id, ActiveField.Length);
      active.add(
        words.subarray(0, length),
        reader.meta(id, ActiveField.Variables),
        reader.meta(id, ActiveField.FromGoal) === 1,
      );
      for (let at = length; at < words.length; at++) active.clauses[words[at]].retired = true;
      budget.poll(20 * length);
    }
  }
}

/** By search. This is only a cache: what is missing is built again from the store. */
const replicas = new Map<string, ActiveSetReplica>();

/** A worker's part of a round: it claims given clauses until none is left. */
export const job: RoundJob<InferenceRoundInput, InferenceRoundOutput> = (input, budget) => {
  for (const [search, { ended }] of replicas) if (Atomics.load(ended, 0) === 1) replicas.delete(search);
  let replica = replicas.get(input.search);
  if (!replica) replicas.set(input.search, (replica = new ActiveSetReplica(input, input.ended, budget)));
  const { generator, active } = replica;
  const results: GivenClauseResult[] = [];
  generator.deriver.budget = budget;
  // A job that comes late claims nothing, but catching up still makes the next one quick.
  replica.catchUp(input.store, budget);
  for (let next; (next = inferNext(generator, active, input.givens, input.claims));) results.push(next);
  return outputOf(generator, results, true);
};
