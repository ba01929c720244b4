import { availableParallelism } from "node:os";
import { affordableThreads } from "../host/node/address-space.js";
import type { Options } from "../library/options.js";
import type { ExecutorSettings } from "./executor.js";
import { LIMITS } from "./limits.js";
import { LongQueue } from "./long-queue.js";
import { QuickQueue } from "./quick-queue.js";
import { Code, RpcError } from "./rpc.js";
import type { Held, Ticket } from "./ticket.js";

const QUICK_TRIAL_MS = 12;
const HOME_TRIAL_MS = 50;
const MAX_QUICK_EXECUTORS = 8;
/** A longer text cannot even be read within a quick trial. */
const MAX_QUICK_BYTES = 256 * 2 ** 10;

export interface OpenTheory extends Held {
  isClosed: boolean;
  /** A large theory's own worker. A small one is cheap to open on whichever worker gets its goal. */
  readonly home?: QuickQueue;
  /** The client's hold on it, and the requests that use it. It is closed when none is left. */
  users: number;
}

/** Decides where each request runs: first a short trial on a shared worker, then a worker of its own. */
export class Scheduler {
  private readonly quick: QuickQueue;
  private readonly long: LongQueue;
  private readonly homes = new Set<QuickQueue>();
  private theories = 0;
  private lastTheoryId = 0;

  /** `onRoom` is called when `isFull` may have become false. */
  constructor(
    private readonly settings: ExecutorSettings,
    workers: number,
    private readonly onRoom: () => void,
  ) {
    const executors = affordableThreads(Math.min(availableParallelism() - 1, MAX_QUICK_EXECUTORS));
    this.long = new LongQueue(settings, workers);
    this.quick = this.newQueue(executors, QUICK_TRIAL_MS, false);
  }

  /** Whether to stop reading requests for now. */
  get isFull(): boolean {
    return this.quick.isFull || [...this.homes].some(({ isFull }) => isFull);
  }

  add(ticket: Ticket, theory?: OpenTheory): void {
    if (ticket.size > MAX_QUICK_BYTES) this.long.add(ticket);
    else (theory?.home ?? this.quick).add(ticket);
  }

  /** Makes room for a theory, which an `open` ticket then reads. Throws `RpcError` past a limit. */
  newTheory(text: string, options: Options, logicText?: string): OpenTheory {
    const isLarge = text.length > LIMITS.largeTheoryBytes || /\binclude\s*\(/.test(text);
    if (this.theories >= LIMITS.maxTheories || (isLarge && this.homes.size >= LIMITS.maxLargeTheories)) {
      const limits = `${LIMITS.maxTheories} theories, ${LIMITS.maxLargeTheories} of them large`;
      throw new RpcError(Code.busy, `at most ${limits}, may be open: close some`);
    }
    this.theories++;
    const id = ++this.lastTheoryId;
    const home = isLarge ? this.newQueue(1, HOME_TRIAL_MS, true) : undefined;
    if (home) this.homes.add(home);
    return {
      id,
      isClosed: false,
      users: 1,
      home,
      source: { id, premises: isLarge ? shared(text) : text, options, logicText },
    };
  }

  release(theory: OpenTheory): void {
    if (--theory.users > 0) return;
    theory.isClosed = true;
    this.theories--;
    if (!theory.home) return;
    theory.home.close();
    this.homes.delete(theory.home);
  }

  close(): void {
    for (const queue of [this.quick, this.long, ...this.homes]) queue.close();
  }

  private newQueue(executors: number, trialMs: number, isHome: boolean): QuickQueue {
    return new QuickQueue(
      this.settings,
      { executors, trialMs, isHome },
      (ticket) => this.long.add(ticket),
      this.onRoom,
    );
  }
}

function shared(text: string): Uint8Array {
  const bytes = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(bytes).write(text);
  return new Uint8Array(bytes);
}
