import { hasRoomForLane, Lane, type LaneSettings } from "./executor.js";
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
  lane: Lane;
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
  private readonly lanes = new Set<Lane>();
  private readonly idle = new Map<Lane, NodeJS.Timeout>();
  private isClosed = false;

  constructor(
    private readonly settings: LaneSettings,
    private readonly workers: number,
  ) {
    setTimeout(() => {
      if (this.lanes.size === 0 && !this.isClosed) this.release(this.laneFor(undefined));
    }, WARM_AFTER_MS).unref();
  }

  add(ticket: Ticket): void {
    if (this.waiting.size >= LIMITS.maxWaitingRequests || this.waitingBytes + ticket.size > LIMITS.maxWaitingBytes) {
      return ticket.end(new RpcError(Code.busy, "too many hard requests are waiting: cancel some, or try again later"));
    }
    this.waiting.add(ticket);
    this.waitingBytes += ticket.size;
    ticket.onEnded = () => this.dequeue(ticket);
    if (this.trial && this.trial.ticket.level > 0) this.trial.lane.interrupt();
    this.pump();
  }

  /** Call when no ticket is left. */
  close(): void {
    this.isClosed = true;
    for (const lane of this.lanes) lane.close();
  }

  private dequeue(ticket: Ticket): void {
    if (this.waiting.delete(ticket)) this.waitingBytes -= ticket.size;
  }

  /** The address space has no room for another worker, and a busy one will come free. */
  private get mustWait(): boolean {
    return this.running > 0 && [...this.idle.keys()].every(({ isClosed }) => isClosed) && !hasRoomForLane();
  }

  private pump(): void {
    for (const ticket of this.waiting) {
      if (this.running >= this.workers || (ticket !== this.trial?.ticket && this.mustWait)) break;
      this.running++;
      this.dequeue(ticket);
      if (ticket !== this.trial?.ticket) void this.run(ticket, this.laneFor(ticket.theory));
      else {
        // Its trial goes on as the real run.
        clearTimeout(this.trial.timer);
        this.trial = undefined;
      }
    }
    if (this.trial || this.waiting.size === 0 || this.mustWait) return;
    const ticket = [...this.waiting].reduce((a, b) => ((a.level - b.level || byPromise(a, b)) <= 0 ? a : b));
    this.trial = { ticket, lane: this.laneFor(ticket.theory) };
    void this.run(ticket, this.trial.lane);
  }

  private async run(ticket: Ticket, lane: Lane): Promise<void> {
    ticket.onEnded = () => {
      this.dequeue(ticket);
      lane.interrupt();
    };
    await lane.ready;
    let wasInterrupted = false;
    if (this.trial?.ticket === ticket) {
      this.trial.timer = setTimeout(
        () => {
          ticket.level++;
          lane.interrupt();
        },
        FIRST_TRIAL_MS * TRIAL_GROWTH ** Math.min(ticket.level, 10),
      );
    }
    const receipt = ticket.isEnded ? undefined : await lane.run([ticket]);
    ticket.onEnded = () => this.dequeue(ticket);
    if (receipt && "lost" in receipt) ticket.endWith(receipt.lost);
    else if (receipt) {
      wasInterrupted = receipt.interrupted;
      const isTheoryWarm = lane.holds(ticket.theory) && receipt.done[0]?.status !== "MemoryOut";
      if (receipt.bytes > RETIRE_BYTES && !isTheoryWarm) lane.close();
      if (!wasInterrupted) ticket.end(receipt.done[0]);
    }
    this.release(lane);
    if (this.trial?.ticket === ticket) {
      clearTimeout(this.trial.timer);
      this.trial = undefined;
    } else if (wasInterrupted && !ticket.isEnded) {
      // Its trial was interrupted just before it became the real run.
      return this.run(ticket, this.laneFor(ticket.theory));
    } else this.running--;
    this.pump();
  }

  private laneFor(theory: Held | undefined): Lane {
    const idle = [...this.idle.keys()].filter(({ isClosed }) => !isClosed);
    const lane = idle.find((known) => known.holds(theory)) ?? idle.at(-1) ?? new Lane(this.settings);
    clearTimeout(this.idle.get(lane));
    this.idle.delete(lane);
    this.lanes.add(lane);
    return lane;
  }

  private release(lane: Lane): void {
    if (lane.isClosed || this.isClosed) return void this.lanes.delete(lane);
    const retire = (): void => {
      // The last one stays warm.
      if (this.idle.size === 1 && !lane.isClosed) return;
      lane.close();
      this.idle.delete(lane);
      this.lanes.delete(lane);
    };
    this.idle.set(lane, setTimeout(retire, IDLE_MS).unref());
  }
}
