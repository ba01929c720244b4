import { hasRoomForExecutor, Executor, type ExecutorSettings } from "./executor.js";
import { LIMITS } from "./limits.js";
import { Code, RpcError } from "./rpc.js";
import { byPromise, type Held, type Ticket } from "./ticket.js";

/** The first trial of a waiting ticket, and how much longer each later one is. */
const FIRST_TRIAL_MS = 100;
const TRIAL_GROWTH = 4;
/** The first worker starts ahead of need, but not while the daemon itself is starting. */
const WARM_AFTER_MS = 300;
const IDLE_MS = 30_000;
/** A worker whose heap has grown past this is replaced, which returns the memory to the system at once. */
const RETIRE_BYTES = 128 * 2 ** 20;

interface Trial {
  ticket: Ticket;
  executor: Executor;
  timer?: NodeJS.Timeout;
}

/**
 * Runs each ticket on a worker of its own, which keeps memory limits and crashes apart.
 *
 * When all the workers are taken, one more gives the waiting tickets ever longer trials, the least tried first. So a
 * problem that needs t seconds is answered after a bounded wait, even if those that run never end.
 */
export class LongQueue {
  /** Oldest first; the ticket on trial keeps its place. */
  private readonly waiting = new Set<Ticket>();
  private waitingBytes = 0;
  private running = 0;
  private trial?: Trial;
  private readonly executors = new Set<Executor>();
  private readonly idle = new Map<Executor, NodeJS.Timeout>();
  private isClosed = false;

  constructor(
    private readonly settings: ExecutorSettings,
    private readonly workers: number,
  ) {
    setTimeout(() => {
      if (this.executors.size === 0 && !this.isClosed) this.release(this.executorFor(undefined));
    }, WARM_AFTER_MS).unref();
  }

  add(ticket: Ticket): void {
    if (this.waiting.size >= LIMITS.maxWaitingRequests || this.waitingBytes + ticket.size > LIMITS.maxWaitingBytes) {
      return ticket.end(new RpcError(Code.busy, "too many hard requests are waiting: cancel some, or try again later"));
    }
    this.waiting.add(ticket);
    this.waitingBytes += ticket.size;
    ticket.onEnded = () => this.dequeue(ticket);
    if (this.trial && this.trial.ticket.level > 0) this.trial.executor.interrupt();
    this.pump();
  }

  /** Call when no ticket is left. */
  close(): void {
    this.isClosed = true;
    for (const executor of this.executors) executor.close();
  }

  private dequeue(ticket: Ticket): void {
    if (this.waiting.delete(ticket)) this.waitingBytes -= ticket.size;
  }

  /** The address space has no room for another worker, and a busy one will come free. */
  private get mustWait(): boolean {
    return this.running > 0 && [...this.idle.keys()].every(({ isClosed }) => isClosed) && !hasRoomForExecutor();
  }

  private pump(): void {
    for (const ticket of this.waiting) {
      if (this.running >= this.workers || (ticket !== this.trial?.ticket && this.mustWait)) break;
      this.running++;
      this.dequeue(ticket);
      if (ticket !== this.trial?.ticket) void this.run(ticket, this.executorFor(ticket.theory));
      else {
        // Its trial goes on as the real run.
        clearTimeout(this.trial.timer);
        this.trial = undefined;
      }
    }
    if (this.trial || this.waiting.size === 0 || this.mustWait) return;
    const ticket = [...this.waiting].reduce((a, b) => ((a.level - b.level || byPromise(a, b)) <= 0 ? a : b));
    this.trial = { ticket, executor: this.executorFor(ticket.theory) };
    void this.run(ticket, this.trial.executor);
  }

  private async run(ticket: Ticket, executor: Executor): Promise<void> {
    ticket.onEnded = () => {
      this.dequeue(ticket);
      executor.interrupt();
    };
    await executor.ready;
    let wasInterrupted = false;
    if (this.trial?.ticket === ticket) {
      this.trial.timer = setTimeout(
        () => {
          ticket.level++;
          executor.interrupt();
        },
        FIRST_TRIAL_MS * TRIAL_GROWTH ** Math.min(ticket.level, 10),
      );
    }
    const receipt = ticket.isEnded ? undefined : await executor.run([ticket]);
    ticket.onEnded = () => this.dequeue(ticket);
    if (receipt && "lost" in receipt) ticket.endWith(receipt.lost);
    else if (receipt) {
      wasInterrupted = receipt.interrupted;
      const isTheoryWarm = executor.holds(ticket.theory) && receipt.done[0]?.status !== "MemoryOut";
      if (receipt.bytes > RETIRE_BYTES && !isTheoryWarm) executor.close();
      if (!wasInterrupted) ticket.end(receipt.done[0]);
    }
    this.release(executor);
    if (this.trial?.ticket === ticket) {
      clearTimeout(this.trial.timer);
      this.trial = undefined;
    } else if (wasInterrupted && !ticket.isEnded) {
      // Its trial was interrupted just before it became the real run.
      return this.run(ticket, this.executorFor(ticket.theory));
    } else this.running--;
    this.pump();
  }

  private executorFor(theory: Held | undefined): Executor {
    const idle = [...this.idle.keys()].filter(({ isClosed }) => !isClosed);
    const executor = idle.find((known) => known.holds(theory)) ?? idle.at(-1) ?? new Executor(this.settings);
    clearTimeout(this.idle.get(executor));
    this.idle.delete(executor);
    this.executors.add(executor);
    return executor;
  }

  private release(executor: Executor): void {
    if (executor.isClosed || this.isClosed) return void this.executors.delete(executor);
    const retire = (): void => {
      // The last one stays warm.
      if (this.idle.size === 1 && !executor.isClosed) return;
      executor.close();
      this.idle.delete(executor);
      this.executors.delete(executor);
    };
    this.idle.set(executor, setTimeout(retire, IDLE_MS).unref());
  }
}
