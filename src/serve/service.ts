import { now } from "../base/budget.js";
import { InputFault, messageOf } from "../base/errors.js";
import { LOGIC_NAMES, ENGINE_NAMES } from "../families/index.js";
import { logicTextOf } from "../library/logic.js";
import type { Options } from "../library/options.js";
import type { Status } from "../library/result.js";
import type { Codec, Encoded } from "./codec.js";
import type { ExecutorSettings } from "./executor.js";
import { PROGRESS_MS, type Done, type Work } from "./job.js";
import { LIMITS } from "./limits.js";
import { badParams, METHODS, Params } from "./params.js";
import { Code, isId, keyOfId, RpcError, type Id, type Request } from "./rpc.js";
import { Scheduler, type OpenTheory } from "./scheduler.js";
import { Ticket } from "./ticket.js";

const PROTOCOL_VERSION = 1;
const CANCELLED = new RpcError(Code.cancelled, "the request was cancelled");

export interface ServiceSettings extends Omit<ExecutorSettings, "codec"> {
  version: string;
  /** Hard requests that run at once. */
  workers: number;
  /** For the options that a request leaves out. */
  defaults: Options;
  /** The text of the file that defines the default logic, if one does. */
  logicText?: string;
}

/** What the service needs from its connection. */
export interface Client {
  progress(id: Id, stats: Record<string, number>): void;
  /** `isFull` may have become false. */
  room(): void;
  /** Every request has its reply, and no more are taken. */
  finished(): void;
}

type Reply = (outcome: Encoded | RpcError) => void;

/** The daemon's methods, apart from framing and streams. */
export class Service {
  private readonly scheduler: Scheduler;
  /** By `keyOfId`. JSON-RPC does not forbid using an id twice. */
  private readonly pending = new Map<string, Set<Ticket>>();
  private readonly theories = new Map<number, OpenTheory>();
  private readonly shutdowns: Reply[] = [];
  private state: "serving" | "draining" | "finished" = "serving";

  constructor(
    private readonly settings: ServiceSettings,
    private readonly codec: Codec,
    private readonly client: Client,
  ) {
    this.scheduler = new Scheduler({ ...settings, codec: codec.name }, settings.workers, () => client.room());
  }

  get isFull(): boolean {
    return this.scheduler.isFull;
  }

  /** Calls `reply` exactly once for a request that has an id. */
  handle(request: Request, reply: Reply): void {
    try {
      const params = new Params(request, this.settings.defaults);
      if (this.state !== "serving" && params.method !== "$/cancelRequest" && params.method !== "shutdown") {
        throw new RpcError(Code.shuttingDown, "the daemon is shutting down");
      }
      this.dispatch(request.id, params, reply);
    } catch (error) {
      reply(error instanceof RpcError ? error : new RpcError(Code.internalError, messageOf(error)));
    }
  }

  /** Takes no more requests, and finishes when those that are pending have their replies. */
  drain(): void {
    if (this.state === "serving") this.state = "draining";
    // Later, so that the rest of the messages that have been read get their replies too.
    if (this.pending.size === 0) queueMicrotask(() => this.finish());
  }

  /** Ends all pending requests with this status. Returns how many there were. */
  abort(status: Status): number {
    const tickets = [...this.pending.values()].flatMap((some) => [...some]);
    // Newest first, so that no waiting ticket moves up to a worker.
    for (const ticket of tickets.reverse()) ticket.endWith({ status });
    this.drain();
    return tickets.length;
  }

  private finish(): void {
    if (this.state === "finished") return;
    this.state = "finished";
    this.scheduler.close();
    for (const reply of this.shutdowns) reply(this.codec.encode(null));
    this.client.finished();
  }

  private dispatch(id: Id | undefined, params: Params, reply: Reply): void {
    switch (params.method) {
      case "info":
        return reply(this.codec.encode(this.info()));
      case "shutdown":
        this.shutdowns.push(reply);
        return this.drain();
      case "$/cancelRequest":
        if (!isId(params.given.id)) throw badParams("`id` must be the id of a request");
        for (const ticket of [...(this.pending.get(keyOfId(params.given.id)) ?? [])]) ticket.end(CANCELLED);
        return reply(this.codec.encode(null));
      case "theory/close": {
        const theory = this.theoryOf(params);
        this.theories.delete(theory.id);
        this.scheduler.release(theory);
        return reply(this.codec.encode(null));
      }
      default:
        // Nobody would learn the outcome of a notification, and nobody could cancel it.
        if (id !== undefined) this.dispatchWork(id, params, reply);
    }
  }

  private dispatchWork(id: Id, params: Params, reply: Reply): void {
    const { method, options, wantsProgress } = params;
    const logicText = params.choosesLogic || method === "theory/ask" ? undefined : this.settings.logicText;
    let work: Work;
    let theory: OpenTheory | undefined;
    if (method === "prove") work = { kind: "prove", problem: params.text("problem") };
    else if (method === "check") {
      work = { kind: "check", problem: params.text("problem"), certificate: params.text("certificate") };
    } else if (method === "theory/open") {
      const fixed = { ...options, threads: 1, timeout: undefined };
      theory = this.scheduler.newTheory(params.text("premises"), fixed, logicText ?? this.logicTextNow(options));
      work = { kind: "open", theory: theory.source };
    } else {
      theory = this.theoryOf(params);
      work = { kind: "ask", theory: theory.source, goal: params.text("goal") };
      theory.users++;
    }

    const key = keyOfId(id);
    const onEnd = (outcome: Done | RpcError): void => {
      const isOpened = work.kind === "open" && !(outcome instanceof RpcError) && outcome.status === undefined;
      if (theory && isOpened) this.theories.set(theory.id, theory);
      else if (theory) this.scheduler.release(theory);
      namesakes.delete(ticket);
      if (namesakes.size === 0) this.pending.delete(key);
      reply(outcome instanceof RpcError ? outcome : outcome.encoded);
      if (this.state === "draining") this.drain();
    };
    const deadline = now() + 1000 * (options.timeout ?? Infinity);
    const job = { work, options: { threads: 1, ...options }, logicText, deadline, wantsProgress };
    const ticket = new Ticket(job, this.codec, onEnd, theory);
    if (wantsProgress) this.reportLater(id, ticket);
    const namesakes = (this.pending.get(key) ?? new Set()).add(ticket);
    this.pending.set(key, namesakes);
    this.scheduler.add(ticket, theory);
  }

  /** Each worker opens a theory for itself, perhaps much later, and all must get the same logic. */
  private logicTextNow(options: Options): string | undefined {
    try {
      return logicTextOf(options, this.settings.includeRoots);
    } catch (error) {
      // The worker meets the same fault, and makes it the request's result.
      if (error instanceof InputFault) return undefined;
      throw error;
    }
  }

  /** With thousands of requests pending the reports thin out, to about a thousand a second in all. */
  private reportLater(id: Id, ticket: Ticket): void {
    const report = (): void => {
      if (ticket.isEnded) return;
      this.client.progress(id, { ...ticket.stats, seconds: ticket.seconds });
      this.reportLater(id, ticket);
    };
    setTimeout(report, Math.max(PROGRESS_MS, this.pending.size)).unref();
  }

  private theoryOf({ method, given }: Params): OpenTheory {
    const id = typeof given.theory === "bigint" ? Number(given.theory) : given.theory;
    if (typeof id !== "number")
      throw badParams(`\`${method}\` needs \`theory\`, a number that \`theory/open\` returned`);
    const theory = this.theories.get(id);
    if (theory) return theory;
    throw badParams(`unknown theory ${id}: it was never opened, or has been closed`);
  }

  private info(): object {
    const { version, workers, defaults, includeRoots } = this.settings;
    const methods = Object.keys(METHODS);
    const [logics, engines, limits] = [LOGIC_NAMES, ENGINE_NAMES, { ...LIMITS, workers }];
    return { version, protocol: PROTOCOL_VERSION, methods, logics, engines, limits, defaults, includeRoots };
  }
}
