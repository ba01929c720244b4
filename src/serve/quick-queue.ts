import { now } from "../base/budget.js";
import { hasRoomForExecutor, Executor, type ExecutorSettings } from "./executor.js";
import { LIMITS } from "./limits.js";
import { byPromise, type Ticket } from "./ticket.js";

const GROUP_SIZE = 32;
const GROUP_BYTES = 64 * 2 ** 10;
/** Enough to keep the executors fed; more would only use up the time limits of those that wait. */
const BACKLOG = 128;
/** A backlog this old starts another executor. */
const WIDEN_AFTER_MS = 100;
/** While trials fail, promising tickets go first; but every so often the oldest do, so that none starves. */
const OLDEST_EVERY = 4;

export interface QuickPolicy {
  executors: number;
  trialMs: number;
  /** The queue serves one large theory, which is costly to open elsewhere: a trial ends only if others wait. */
  isHome: boolean;
}

/** Gives each ticket a short trial, and passes on those that need longer. Most requests end here. */
export class QuickQueue {
  private readonly waiting = new Set<Ticket>();
  private waitingBytes = 0;
  private readonly executors = new Set<Executor>();
  private readonly idle: Executor[] = [];
  /** A moving average of the share of trials that fail. */
  private failing = 0;
  private groups = 0;
  private isPumpDue = false;

  constructor(
    private readonly settings: ExecutorSettings,
    private readonly policy: QuickPolicy,
    private readonly passOn: (ticket: Ticket) => void,
    private readonly onRoom: () => void,
  ) {
    this.addExecutor();
  }

  /** Behind hard requests the queue moves slowly, and there may be an easy one or a cancel to read: take many. */
  get isFull(): boolean {
    const isSlow = this.policy.isHome || this.meetsHardOnes;
    return (
      this.waiting.size >= (isSlow ? LIMITS.maxWaitingRequests : BACKLOG) || this.waitingBytes > LIMITS.maxMessageBytes
    );
  }

  add(ticket: Ticket): void {
    this.enqueue(ticket);
    if (this.isPumpDue) return;
    // The requests that arrived in one read go out as one group.
    this.isPumpDue = true;
    queueMicrotask(() => {
      this.isPumpDue = false;
      this.pump();
    });
  }

  /** Call when no ticket is left. */
  close(): void {
    for (const executor of this.executors) executor.close();
    this.idle.length = 0;
  }

  /** True after two failed trials in a row, and until a few have succeeded. */
  private get meetsHardOnes(): boolean {
    return this.failing > 0.3;
  }

  private enqueue(ticket: Ticket): void {
    this.waiting.add(ticket);
    this.waitingBytes += ticket.size;
    ticket.onEnded = () => this.dequeue(ticket);
  }

  private dequeue(ticket: Ticket): void {
    if (this.waiting.delete(ticket)) this.waitingBytes -= ticket.size;
    if (!this.isFull) this.onRoom();
  }

  private addExecutor(): void {
    const executor = new Executor(this.settings, this.policy.trialMs);
    this.executors.add(executor);
    void executor.ready.then(() => {
      this.idle.push(executor);
      this.pump();
    });
  }

  private pump(): void {
    while (this.waiting.size > 0) {
      const executor = this.idle.pop();
      if (!executor) break;
      void this.runOn(executor);
    }
    const [oldest] = this.waiting;
    if (!oldest || this.executors.size >= this.policy.executors) return;
    const isBehind = this.groups > 0 && now() - oldest.arrived > WIDEN_AFTER_MS;
    if (this.executors.size === 0 || (isBehind && hasRoomForExecutor())) this.addExecutor();
  }

  private nextGroup(): Ticket[] {
    const isOldestsTurn = ++this.groups % OLDEST_EVERY === 0;
    if (this.meetsHardOnes) {
      // One at a time, since a reply would wait for the trial of the next in its group.
      const waiting = [...this.waiting];
      return [isOldestsTurn ? waiting[0] : waiting.reduce((a, b) => (byPromise(a, b) <= 0 ? a : b))];
    }
    const group: Ticket[] = [];
    let bytes = 0;
    for (const ticket of this.waiting) {
      group.push(ticket);
      if ((bytes += ticket.size) > GROUP_BYTES || group.length === GROUP_SIZE) break;
    }
    return group;
  }

  private async runOn(executor: Executor): Promise<void> {
    let group = this.nextGroup();
    for (const ticket of group) this.dequeue(ticket);
    while (group.length > 0) group = await this.tryOn(executor, group);
    if (executor.isClosed) this.executors.delete(executor);
    else this.idle.push(executor);
    this.pump();
  }

  /** Returns the tickets that the executor is to go on with. */
  private async tryOn(executor: Executor, group: Ticket[]): Promise<Ticket[]> {
    const { trialMs, isHome } = this.policy;
    const isOpening = isHome && !executor.holds(group[0].theory);
    const trial = setInterval(() => {
      const unended = group.filter(({ isEnded }) => !isEnded).length;
      if (!isOpening && (!isHome || unended !== 1 || this.waiting.size > 0)) executor.hurry();
    }, trialMs);
    // Opening has no time limit, so no goal that could be hard goes with it.
    const sent = isOpening ? [group[0].opening()] : group;
    const receipt = await executor.run(sent);
    clearInterval(trial);

    // Any of the group may have killed the worker. On a worker of its own, the culprit fails alone.
    const tried = "lost" in receipt ? group.length : receipt.done.length + Number(receipt.interrupted);
    if (sent[0] !== group[0] && executor.holds(group[0].theory)) return group;
    group.slice(0, tried).forEach((ticket, position) => {
      const done = "lost" in receipt ? undefined : receipt.done.at(position);
      // Memory on a shared worker is not all this request's.
      const isFinal = done !== undefined && done.status !== "MemoryOut";
      this.failing = 0.8 * this.failing + (isFinal ? 0 : 0.2);
      if (isFinal) ticket.end(done);
      else if (!ticket.isEnded) this.passOn(ticket);
    });
    const rest = group.slice(tried).filter(({ isEnded }) => !isEnded);
    if (!this.isFull) this.onRoom();
    if (!this.meetsHardOnes && !executor.isClosed) return rest;
    for (const ticket of rest) this.enqueue(ticket);
    return [];
  }
}
