import type { Commons } from "../../../base/commons.js";
import type { Solver } from "../solver.js";
import { LiteralNames, type SharedEncoding } from "./encoding.js";
import { SharedProof } from "./shared-proof.js";

/** One solver's place among the solvers with the same encoding. */
export class Copy {
  /** Differs from that of every other copy. */
  readonly id: number;
  readonly names: LiteralNames;
  /** Present if the solver keeps a proof log. */
  readonly proof: SharedProof | undefined;

  private constructor(
    { database, budget }: Solver,
    private readonly commons: Commons,
    readonly encoding: SharedEncoding,
    private readonly counter: Int32Array,
  ) {
    this.id = Atomics.add(counter, 0, 1);
    this.names = new LiteralNames(commons, encoding);
    this.proof = database.tracer && new SharedProof(this.id, this.names, database.tracer.log, budget);
  }

  /** Undefined if the commons are full. */
  static join(solver: Solver, commons: Commons, encoding: SharedEncoding): Copy | undefined {
    const counter = commons.region(encoding.name, 1);
    return counter && new Copy(solver, commons, encoding, counter);
  }

  /** How many copies have joined so far, this one included. */
  get count(): number {
    return Atomics.load(this.counter, 0);
  }

  /** Words that all the copies see. Undefined if the commons are full. */
  region(purpose: string, words: number): Int32Array | undefined {
    return this.commons.region(`${purpose} of ${this.encoding.name}`, words);
  }
}
