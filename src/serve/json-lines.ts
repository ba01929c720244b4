import { isUtf8 } from "node:buffer";
import { messageOf } from "../base/errors.js";
import { TOO_DEEP, TOO_LONG, TOO_MANY_VALUES, type Codec, type Decoder, type Receiver } from "./codec.js";
import { LIMITS } from "./limits.js";
import { Code, RpcError } from "./rpc.js";

/** An id that a double would round. Inside a string the quotes would be escaped, so only keys match. */
const LONG_ID = /("id"\s*:\s*)(-?[1-9]\d{15,99})(?=\s*[,}])/g;
const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');

export const jsonLines: Codec = {
  name: "json",
  encoding: "utf8",
  terminator: "\n",
  padding: " ",
  encode: (value) => JSON.stringify(value),
  reply: (id, member, value) => `{"jsonrpc":"2.0","id":${idText(id)},"${member}":${value}}`,
  progress: (id, stats) =>
    `{"jsonrpc":"2.0","method":"$/progress","params":{"id":${idText(id)},"stats":${JSON.stringify(stats)}}}`,
  array: (items) => [...items.flatMap((item, position) => [position === 0 ? "[" : ",", item]), "]"],
  decoder: (receiver) => new LineDecoder(receiver),
};

function idText(id: unknown): string {
  return typeof id === "bigint" ? String(id) : JSON.stringify(id);
}

class LineDecoder implements Decoder {
  private pieces: Buffer[] = [];
  /** Of the current line. Past the limit its bytes are dropped as they come. */
  private length = 0;

  constructor(private readonly receiver: Receiver) {}

  push(chunk: Buffer): void {
    let from = 0;
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, from)) {
      this.keep(chunk.subarray(from, at));
      this.end();
      from = at + 1;
    }
    if (from < chunk.length) this.keep(chunk.subarray(from));
  }

  end(): void {
    const { pieces } = this;
    this.pieces = [];
    this.length = 0;
    if (pieces.length > 0) this.read(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
  }

  private keep(piece: Buffer): void {
    if (this.length > LIMITS.maxMessageBytes) return;
    this.length += piece.length;
    if (this.length <= LIMITS.maxMessageBytes) return void this.pieces.push(piece);
    this.pieces = [];
    this.receiver.refused(TOO_LONG);
  }

  private read(line: Buffer): void {
    if (!isUtf8(line)) return this.receiver.refused(new RpcError(Code.parseError, "the line is not UTF-8"));
    const excess = excessOf(line);
    if (excess) return this.receiver.refused(excess);
    // `trim` also drops a byte order mark.
    const text = line.toString().trim();
    if (text === "") return;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      return this.receiver.refused(new RpcError(Code.parseError, `the line is not JSON: ${messageOf(error)}`));
    }
    this.receiver.message(text.search(LONG_ID) < 0 ? value : withExactIds(text));
  }
}

function withExactIds(text: string): unknown {
  const marked = text.replace(LONG_ID, '$1{"\\u0000":"$2"}');
  return JSON.parse(marked, (key, value: Record<string, unknown> | null) => {
    const digits = key === "id" ? value?.["\0"] : undefined;
    return typeof digits === "string" && /^-?\d{16,100}$/.test(digits) ? BigInt(digits) : value;
  });
}

/** Parsing millions of brackets would hold the thread for seconds, so they are counted first. */
function excessOf(line: Buffer): RpcError | undefined {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < line.length; at++) {
    const byte = line[at];
    if (byte === QUOTE) at = endOfString(line, at);
    else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) depth--;
    else if (byte === COMMA || byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      if (byte !== COMMA && ++depth > LIMITS.maxNesting) return TOO_DEEP;
      if (++values > LIMITS.maxMessageValues) return TOO_MANY_VALUES;
    }
  }
  return undefined;
}

function endOfString(line: Buffer, start: number): number {
  let at = start + 1;
  while (at < line.length && line[at] !== QUOTE) at += line[at] === BACKSLASH ? 2 : 1;
  return at;
}
