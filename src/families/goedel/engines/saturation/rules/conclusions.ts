import { withRoom } from "../../../../../base/arrays.js";
import { RecordBatch } from "../../../../../solvers/store/batch.js";
import { ClauseWeights } from "../loop/weights.js";
import type { ClauseSignature } from "../terms/signature.js";
import type { ClauseDeriver } from "./deriver.js";

/** The metadata of a passive clause. Its words are its cells and then its derivation. */
export const enum PassiveField {
  Length,
  Variables,
  FromGoal,
  Size,
  ToGoal,
}

const FIELDS = 5;

/** The clauses that one thread has derived and kept in a round, in the form in which they wait in the passive set. */
export class Conclusions {
  readonly batch = new RecordBatch(FIELDS);
  private readonly weights: ClauseWeights;
  private readonly meta = new Int32Array(FIELDS);
  private words = new Int32Array(256);

  constructor(signature: ClauseSignature) {
    this.weights = new ClauseWeights(signature);
  }

  /** Keeps the deriver's current clause. */
  add({ current, derivation }: ClauseDeriver, fromGoal: boolean): void {
    const { weights, meta } = this;
    const { cells, length } = current;
    weights.read(current, fromGoal);
    meta[PassiveField.Length] = length;
    meta[PassiveField.Variables] = current.variables;
    meta[PassiveField.FromGoal] = fromGoal ? 1 : 0;
    meta[PassiveField.Size] = weights.size;
    meta[PassiveField.ToGoal] = weights.toGoal;
    const words = (this.words = withRoom(this.words, length + derivation.length));
    for (let at = 0; at < length; at++) words[at] = cells[at];
    for (let at = 0; at < derivation.length; at++) words[length + at] = derivation.items[at];
    this.batch.add(meta, words, 0, length + derivation.length);
  }
}
