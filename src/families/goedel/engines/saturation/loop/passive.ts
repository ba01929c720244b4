import { IntList, withRoom } from "../../../../../base/arrays.js";
import { invariant } from "../../../../../base/invariant.js";
import type { Records } from "../../../../../solvers/store/batch.js";
import type { ActiveSet } from "../indexes/active.js";
import { PassiveField } from "../rules/conclusions.js";
import type { ClauseDeriver } from "../rules/deriver.js";
import { StepKind, stepAt } from "../rules/steps.js";

/**
 * How the picks are shared. With `[1, 2, 4]`, of seven given clauses one is the oldest, two are the smallest, and four
 * are the nearest to the goal.
 */
export type PickRatio = readonly [age: number, size: number, toGoal: number];

export interface PassiveClause {
  records: Records;
  index: number;
}

export function derivationOf({ records: { words, starts, meta, metaWidth }, index }: PassiveClause): Int32Array {
  return words.subarray(starts[index] + meta[index * metaWidth + PassiveField.Length], starts[index + 1]);
}

/** Whether a premise of the inference has been retired since. The conclusion is then redundant too. */
export function isOrphan(derivation: Int32Array, { clauses }: ActiveSet): boolean {
  if (derivation[0] < 0) return false;
  const { kind, partner } = stepAt(derivation, 1);
  return clauses[derivation[0]].retired || (kind <= StepKind.Superpose && partner >= 0 && clauses[partner].retired);
}

/** Makes a passive clause the deriver's current one, and says whether it stems from the goal. */
export function load(waiting: PassiveClause, deriver: ClauseDeriver): boolean {
  const { records, index } = waiting;
  const field = (name: PassiveField): number => records.meta[index * records.metaWidth + name];
  const cells = records.words.subarray(records.starts[index]);
  deriver.current.load({ cells, length: field(PassiveField.Length), variables: field(PassiveField.Variables) });
  deriver.derivation.length = 0;
  for (const word of derivationOf(waiting)) deriver.derivation.push(word);
  return field(PassiveField.FromGoal) === 1;
}

/** A heap's key is a clause's weight times this, plus its id. So the older of two equal clauses comes first. */
const ID_RANGE = 2 ** 32;

/** A binary heap of numbers. */
class NumberHeap {
  private keys = new Float64Array(64);
  private count = 0;

  push(key: number): void {
    const keys = (this.keys = withRoom(this.keys, this.count + 1));
    let at = this.count++;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) keys[at] = keys[(at - 1) >> 1];
    keys[at] = key;
  }

  pop(): number {
    const { keys } = this;
    const least = keys[0];
    const key = keys[--this.count];
    let at = 0;
    for (let child = 1; child < this.count; child = 2 * at + 1) {
      if (child + 1 < this.count && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      at = child;
    }
    keys[at] = key;
    return least;
  }
}

/**
 * The clauses that wait to be chosen, in three queues: by age, by size and by nearness to the goal. The clauses
 * themselves stay in the batches that they came in.
 */
export class PassiveSet {
  count = 0;
  private readonly batches: Records[] = [];
  /** For each clause: its batch and its position there. The batch is −1 once it is taken. */
  private readonly locations = new IntList();
  private readonly bySize = new NumberHeap();
  private readonly byGoal = new NumberHeap();
  private oldest = 0;
  private turn = 0;

  constructor(private readonly ratio: PickRatio) {}

  add(records: Records, from: number, to: number): void {
    const { meta, metaWidth } = records;
    if (from === to) return;
    let batch = this.batches.length - 1;
    if (this.batches[batch] !== records) batch = this.batches.push(records) - 1;
    for (let index = from; index < to; index++) {
      const id = this.locations.length >> 1;
      this.locations.push(batch);
      this.locations.push(index);
      if (this.ratio[1] > 0) this.bySize.push(meta[index * metaWidth + PassiveField.Size] * ID_RANGE + id);
      if (this.ratio[2] > 0) this.byGoal.push(meta[index * metaWidth + PassiveField.ToGoal] * ID_RANGE + id);
    }
    this.count += to - from;
  }

  /** The next clause of the queue whose turn it is. There must be one. */
  take(): PassiveClause {
    if (globalThis.CHECKS_INVARIANTS) invariant(this.count > 0, "a clause is taken only while one is waiting");
    const [, size, toGoal] = this.ratio;
    const { items } = this.locations;
    const heap = this.turn < toGoal ? this.byGoal : this.turn < toGoal + size ? this.bySize : undefined;
    let id;
    do id = heap ? heap.pop() % ID_RANGE : this.oldest++;
    while (items[2 * id] < 0);
    const records = this.batches[items[2 * id]];
    items[2 * id] = -1;
    this.count--;
    return { records, index: items[2 * id + 1] };
  }

  /** Call when a clause that was taken turned out not to be redundant. */
  nextTurn(): void {
    const [age, size, toGoal] = this.ratio;
    this.turn = (this.turn + 1) % (age + size + toGoal);
  }
}
