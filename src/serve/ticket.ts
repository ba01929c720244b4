import { now } from "../base/budget.js";
import type { Result } from "../library/result.js";
import type { Codec } from "./codec.js";
import { substituteFor, type Done, type Job, type TheorySource } from "./job.js";
import type { RpcError } from "./rpc.js";

const MAX_TIMER_MS = 2 ** 31 - 1;

/** An open theory, as far as the executors that hold a copy need to know. */
export interface Held {
  readonly id: number;
  readonly source: TheorySource;
  readonly isClosed: boolean;
}

/** A request on its way through the executors. It ends once, whoever is first: its worker, its timer or a cancel. */
export class Ticket {
  readonly arrived = now();
  /** The length of its texts. */
  readonly size: number;
  /** Trials that it has failed while waiting for a worker of its own. */
  level = 0;
  isEnded = false;
  /** Set by the queue or executor that has the ticket, to let go of it. */
  onEnded?: () => void;
  /** The counters that its worker last reported. */
  stats: Record<string, number> = {};
  private timer?: NodeJS.Timeout;

  constructor(
    readonly job: Job,
    private readonly codec: Codec,
    private readonly reply: (outcome: Done | RpcError) => void,
    readonly theory?: Held,
  ) {
    const { work, options } = job;
    this.size = Object.values(work).reduce((sum, part) => sum + (typeof part === "string" ? part.length : 0), 0);
    // The worker's own Timeout has the engine's counters, so it gets a little time to arrive first.
    const limitMs = 1020 * (options.timeout ?? Infinity) + 30;
    if (limitMs < MAX_TIMER_MS) this.timer = setTimeout(() => this.endWith({ status: "Timeout" }), limitMs);
  }

  get seconds(): number {
    return Math.round(now() - this.arrived) / 1000;
  }

  /** The ticket that opens this one's theory: itself, or one whose answer goes to nobody. */
  opening(): Ticket {
    const { work } = this.job;
    if (work.kind !== "ask") return this;
    const { theory } = work;
    const job: Job = {
      work: { kind: "open", theory },
      options: theory.options,
      deadline: Infinity,
      wantsProgress: false,
    };
    return new Ticket(job, this.codec, () => {}, this.theory);
  }

  end(outcome: Done | RpcError): void {
    if (this.isEnded) return;
    this.isEnded = true;
    clearTimeout(this.timer);
    this.onEnded?.();
    this.reply(outcome);
  }

  endWith(result: Result): void {
    this.end({ encoded: this.codec.encode(substituteFor(this.job, result, this.seconds)), status: result.status });
  }
}

/** Without running them, length is the best guess at which of two problems is easier; then comes the newer. */
export function byPromise(a: Ticket, b: Ticket): number {
  return a.size - b.size || b.arrived - a.arrived;
}
