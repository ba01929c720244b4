import type { Readable, Writable } from "node:stream";
import type { Status } from "../library/result.js";
import type { Codec, Encoded } from "./codec.js";
import { LIMITS } from "./limits.js";
import { Code, idOf, requestOf, RpcError, type Id } from "./rpc.js";
import { Service, type ServiceSettings } from "./service.js";

/** With this much unread by the client, the daemon stops reading until the client has caught up. */
const MAX_UNREAD_BYTES = 8 * 2 ** 20;
const FLUSH_LENGTH = 2 ** 16;
const PROBE_MS = 1000;

/** JSON-RPC 2.0 on a pair of streams. Its thread only reads, routes and writes; workers do the rest. */
export class Daemon {
  /** Settles when the last reply has been handed to the output, or the output is gone. */
  readonly finished: Promise<void>;
  private readonly service: Service;
  private unsent = "";
  private isCongested = false;
  private isOutputGone = false;
  private isReading = true;
  private probe?: NodeJS.Timeout;

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
    private readonly codec: Codec,
    settings: ServiceSettings,
  ) {
    let resolve: () => void;
    this.finished = new Promise((settle) => (resolve = settle));
    this.service = new Service(settings, codec, {
      progress: (id, stats) => output.writableNeedDrain || this.send([codec.progress(id, stats)]),
      room: () => this.regulate(),
      finished: () => {
        this.stopReading();
        clearInterval(this.probe);
        this.flush();
        resolve();
      },
    });
    const decoder = codec.decoder({
      message: (message) => this.receive(message),
      refused: (error) => this.send([this.replyOf(null, error)]),
      broken: (error) => {
        this.send([this.replyOf(null, error)]);
        this.endOfInput();
      },
    });
    input.on("data", (chunk: Buffer) => {
      decoder.push(chunk);
      this.regulate();
    });
    input.on("end", () => {
      decoder.end();
      this.endOfInput();
    });
    input.on("error", () => this.endOfInput());
    output.on("drain", () => {
      this.isCongested = false;
      this.regulate();
    });
    output.on("error", () => {
      this.isOutputGone = true;
      this.abort("User");
    });
  }

  /** Answers all pending requests with this status, and finishes. Returns how many there were. */
  abort(status: Status): number {
    this.stopReading();
    return this.service.abort(status);
  }

  private receive(message: unknown): void {
    if (!Array.isArray(message)) return this.answer(message, (reply) => reply && this.send([reply]));
    if (message.length === 0 || message.length > LIMITS.maxBatchRequests) {
      const error = new RpcError(Code.invalidRequest, `a batch must hold 1 to ${LIMITS.maxBatchRequests} requests`);
      return this.send([this.replyOf(null, error)]);
    }
    const replies: Encoded[] = [];
    let unanswered = message.length;
    for (const member of message) {
      this.answer(member, (reply) => {
        if (reply) replies.push(reply);
        if (--unanswered === 0 && replies.length > 0) this.send(this.codec.array(replies));
      });
    }
  }

  /** Calls `deliver` once: with the reply, or with nothing for a notification. */
  private answer(message: unknown, deliver: (reply?: Encoded) => void): void {
    const request = requestOf(message);
    if (request instanceof RpcError) return deliver(this.replyOf(idOf(message), request));
    const { id } = request;
    this.service.handle(request, (outcome) => id !== undefined && deliver(this.replyOf(id, outcome)));
    if (id === undefined) deliver();
  }

  private replyOf(id: Id, outcome: Encoded | RpcError): Encoded {
    const { codec } = this;
    return outcome instanceof RpcError
      ? codec.reply(id, "error", codec.encode(outcome))
      : codec.reply(id, "result", outcome);
  }

  /** The messages of one turn of the event loop share a write. */
  private send(pieces: readonly Encoded[]): void {
    if (this.unsent === "") queueMicrotask(() => this.flush());
    for (const piece of pieces) {
      if (this.unsent.length > FLUSH_LENGTH) this.flush();
      this.unsent += piece;
    }
    this.unsent += this.codec.terminator;
  }

  private flush(): void {
    const { unsent } = this;
    this.unsent = "";
    if (unsent === "" || this.isOutputGone) return;
    this.output.write(unsent, this.codec.encoding);
    if (this.output.writableLength <= MAX_UNREAD_BYTES) return;
    this.isCongested = true;
    this.regulate();
  }

  private regulate(): void {
    if (!this.isReading) return;
    if (this.isCongested || this.service.isFull) this.input.pause();
    else if (this.input.isPaused()) this.input.resume();
  }

  private endOfInput(): void {
    if (!this.isReading) return;
    this.stopReading();
    // Only a write shows that the client has died. Without one, a search without a limit would run for nobody.
    this.probe = setInterval(() => {
      if (this.output.writableLength === 0) this.output.write(this.codec.padding);
    }, PROBE_MS);
    this.service.drain();
  }

  private stopReading(): void {
    this.isReading = false;
    this.input.destroy();
  }
}
