import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Packr, UnpackrStream } from "msgpackr";
import { builtFile } from "../src/host/node/built.js";
import type { Result } from "../src/library/result.js";

export interface Message<T = Result> {
  id?: unknown;
  result?: T;
  error?: { code: number; message: string };
  method?: string;
  params?: { id: unknown; stats: Record<string, number> };
}

/** The built daemon in a process of its own, for benchmarks and tests. */
export class DaemonClient {
  readonly child: ChildProcessWithoutNullStreams;
  readonly exitCode: Promise<number | null>;
  /** Messages that answer no pending `start`: notifications, errors without an id, batches and second replies. */
  readonly others: Message[] = [];
  stderr = "";
  onMessage?: (message: Message) => void;
  private readonly pending = new Map<unknown, (reply: Message<never>) => void>();
  private readonly packr?: Packr;
  private lastId = 0;

  constructor(flags: string[] = [], cwd?: string) {
    this.child = spawn(process.execPath, [builtFile("gdprove.js"), "serve", ...flags], { cwd });
    this.exitCode = once(this.child, "close").then(([code]) => code as number | null);
    this.child.stderr.on("data", (text) => (this.stderr += text));
    // A daemon that has ended shows in its exit code.
    this.child.stdin.on("error", () => {});
    const { stdout } = this.child;
    if (!flags.includes("--msgpack")) createInterface(stdout).on("line", (line) => this.receive(JSON.parse(line)));
    else {
      this.packr = new Packr({ useRecords: false });
      stdout.pipe(new UnpackrStream({ useRecords: false })).on("data", (message) => this.receive(message));
    }
  }

  send(message: unknown): void {
    const { stdin } = this.child;
    if (stdin.writableCorked === 0) {
      stdin.cork();
      process.nextTick(() => stdin.uncork());
    }
    stdin.write(this.packr ? this.packr.pack(message) : `${JSON.stringify(message)}\n`);
  }

  start<T = Result>(method: string, params: unknown = {}): { id: number; reply: Promise<Message<T>> } {
    const id = ++this.lastId;
    this.send({ jsonrpc: "2.0", id, method, params });
    return { id, reply: new Promise((resolve) => this.pending.set(id, resolve)) };
  }

  /** Throws if the reply is an error. */
  async call<T = Result>(method: string, params: unknown = {}): Promise<T> {
    const { result, error } = await this.start<T>(method, params).reply;
    if (error) throw new Error(`${method}: ${error.message}`);
    return result as T;
  }

  cancel(id: unknown): void {
    this.send({ jsonrpc: "2.0", method: "$/cancelRequest", params: { id } });
  }

  end(): Promise<number | null> {
    this.child.stdin.end();
    return this.exitCode;
  }

  private receive(message: Message<never>): void {
    this.onMessage?.(message);
    const resolve = this.pending.get(message.id);
    this.pending.delete(message.id);
    if (resolve) resolve(message);
    else this.others.push(message);
  }
}
