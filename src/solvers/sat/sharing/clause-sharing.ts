import type { ClauseExchange } from "../clause-exchange.js";
import type { Solver } from "../solver.js";
import type { Copy } from "./copy.js";
import { PRIVATE } from "./encoding.js";
import { Ring } from "./ring.js";

/** The words of a clause in the ring. */
const enum Message {
  Author,
  Glue,
  Reference,
  Literals,
}
const SLOTS = 4096;
const MAX_SIZE = 27;
const MAX_GLUE = 7;
/** Taking clauses in costs a restart, so there are at least this many conflicts in between. */
const CONFLICTS_PER_DELIVERY = 100;

/** Hands a solver's units and short learned clauses to its copies, and theirs to it. */
export class ClauseSharing implements ClauseExchange {
  readonly maxGlue = MAX_GLUE;
  readonly maxSize = MAX_SIZE;
  private readonly outgoing = new Int32Array(Message.Literals + MAX_SIZE);
  private readonly clause = new Int32Array(MAX_SIZE);
  /** The units that need not be sent, since the others have them. */
  private readonly knownUnits = new Set<number>();
  /** How many of the unread messages are this copy's own. */
  private unreadOwn = 0;
  private nextDelivery = 0;

  private constructor(
    private readonly solver: Solver,
    private readonly copy: Copy,
    private readonly ring: Ring,
    private readonly stats: Record<string, number>,
  ) {}

  /** Undefined if the commons are full. */
  static open(solver: Solver, copy: Copy, stats: Record<string, number>): ClauseSharing | undefined {
    const words = copy.region("clauses", Ring.wordsFor(SLOTS, Message.Literals + MAX_SIZE));
    return words && new ClauseSharing(solver, copy, new Ring(words, SLOTS), stats);
  }

  /** From now on this copy only gives. Its search then goes the same way in every run. */
  stopTaking(): void {
    this.nextDelivery = Infinity;
  }

  offer(literals: Int32Array, glue: number, step: number): void {
    const { outgoing, copy } = this;
    if (literals.length === 1 && this.isKnown(literals[0])) return;
    // Publishing derivations for nobody would double the memory of the proof.
    if (copy.proof && copy.count === 1) return;
    for (let i = 0; i < literals.length; i++) {
      if ((outgoing[Message.Literals + i] = copy.names.exported(literals[i])) === PRIVATE) return;
    }
    if ((outgoing[Message.Reference] = copy.proof?.publish(step) ?? 0) === PRIVATE) return;
    outgoing[Message.Author] = copy.id;
    outgoing[Message.Glue] = glue;
    this.ring.write(outgoing, Message.Literals + literals.length);
    this.unreadOwn++;
  }

  isDue(): boolean {
    return this.solver.conflicts >= this.nextDelivery && this.ring.backlog > this.unreadOwn;
  }

  deliver(): void {
    const { ring, solver, stats } = this;
    this.nextDelivery = solver.conflicts + CONFLICTS_PER_DELIVERY;
    this.unreadOwn = 0;
    // The others may write faster than this copy reads.
    for (let left = SLOTS, length; left > 0 && (length = ring.read()) >= 0; left--) {
      if (ring.message[Message.Author] === this.copy.id) continue;
      if (this.take(length - Message.Literals)) stats.imported = (stats.imported ?? 0) + 1;
    }
  }

  private isKnown(unit: number): boolean {
    return this.solver.core.positions[unit >> 1] < this.copy.encoding.units || this.knownUnits.delete(unit);
  }

  private take(size: number): boolean {
    const { clause, solver } = this;
    const { message } = this.ring;
    for (let i = 0; i < size; i++) {
      clause[i] = this.copy.names.imported(message[Message.Literals + i], false);
      if (clause[i] === PRIVATE || solver.core.values[clause[i]] > 0) return false;
    }
    if (size === 1) this.knownUnits.add(clause[0]);
    const step = this.copy.proof?.cite(message[Message.Reference], clause, size);
    return solver.addForeignClause(clause, size, message[Message.Glue], step);
  }
}
