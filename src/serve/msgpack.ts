import { Packr } from "msgpackr";
import { TOO_DEEP, TOO_LONG, TOO_MANY_VALUES, type Codec, type Decoder, type Receiver } from "./codec.js";
import { LIMITS } from "./limits.js";
import { Code, RpcError } from "./rpc.js";

// Records and undefined are msgpackr's own extensions, which decoders in other languages do not know.
const packr = new Packr({ useRecords: false, mapsAsObjects: true, encodeUndefinedAsNil: true });

function encode(value: unknown): string {
  return packr.pack(plain(value)).toString("latin1");
}

/**
 * Turns objects into Maps, since msgpackr calls an object's `toJSON` and `hasOwnProperty`, which may be atoms' names.
 * As in JSON, undefined members go. A result nests only a few levels, whatever the problem.
 */
function plain(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/\p{Surrogate}/gu, "\ufffd");
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value ?? null;
  const members = new Map<unknown, unknown>();
  for (const [key, member] of Object.entries(value)) if (member !== undefined) members.set(plain(key), plain(member));
  return members;
}

const REPLY_START = `\x83${["jsonrpc", "2.0", "id"].map(encode).join("")}`;
const MEMBERS = { result: encode("result"), error: encode("error") };

export const msgpack: Codec = {
  name: "msgpack",
  encoding: "latin1",
  terminator: "",
  padding: "",
  encode,
  reply: (id, member, value) => REPLY_START + encode(id) + MEMBERS[member] + value,
  progress: (id, stats) => encode({ jsonrpc: "2.0", method: "$/progress", params: { id, stats } }),
  array: (items) => [String.fromCharCode(0xdc, items.length >> 8, items.length & 0xff), ...items],
  decoder: (receiver) => new ValueDecoder(receiver),
};

type Counted = "bytes" | "extension" | "array" | "map";

/** For each first byte from 0xc4: how many bytes state a count, and what they count. */
const COUNTED: Record<number, [width: number, counted: Counted]> = {
  0xc4: [1, "bytes"],
  0xc5: [2, "bytes"],
  0xc6: [4, "bytes"],
  0xc7: [1, "extension"],
  0xc8: [2, "extension"],
  0xc9: [4, "extension"],
  0xd9: [1, "bytes"],
  0xda: [2, "bytes"],
  0xdb: [4, "bytes"],
  0xdc: [2, "array"],
  0xdd: [4, "array"],
  0xde: [2, "map"],
  0xdf: [4, "map"],
};
/** The lengths of the floats, integers and fixed extensions, whose first bytes run from 0xca to 0xd8. */
const FIXED_LENGTHS = [4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 16];
const NO_EXTENSIONS = new RpcError(Code.invalidRequest, "send plain MessagePack, without extension types or records");

/**
 * Finds where each value ends, and only then has msgpackr decode it. So a message that breaks a limit is skipped
 * without being stored, and the stream goes on.
 */
class ValueDecoder implements Decoder {
  private pieces: Buffer[] = [];
  private length = 0;
  private values = 0;
  /** Values that the message still lacks, and what that number falls to when each open container is complete. */
  private lacking = 1;
  private closings: number[] = [];
  private bytesToSkip = 0;
  private header?: { width: number; counted: Counted; count: number };
  private isRefused = false;
  private isBroken = false;
  private offset = 0;

  constructor(private readonly receiver: Receiver) {}

  push(chunk: Buffer): void {
    if (this.offset === 0 && chunk.toString("latin1", 0, 2) === '{"') this.breakOff("this is JSON, not MessagePack");
    let start = 0;
    for (let at = 0; at < chunk.length && !this.isBroken;) {
      if (this.bytesToSkip > 0) {
        const skipped = Math.min(this.bytesToSkip, chunk.length - at);
        this.bytesToSkip -= skipped;
        at += skipped;
      } else if (this.header) this.readCount(this.header, chunk[at++]);
      else if (chunk[at] === 0xc1) this.breakOff(`the byte 0xc1 at offset ${this.offset + at} starts no value`);
      else this.readFirstByte(chunk[at++]);
      if (this.lacking > 0 || this.bytesToSkip > 0 || this.header) continue;
      this.keep(chunk.subarray(start, at));
      this.deliver();
      start = at;
    }
    if (start < chunk.length && !this.isBroken) this.keep(chunk.subarray(start));
    this.offset += chunk.length;
  }

  end(): void {
    if (this.length > 0 && !this.isRefused && !this.isBroken) this.breakOff("the input ends inside a value");
  }

  private readFirstByte(byte: number): void {
    while (this.closings.at(-1) === this.lacking) this.closings.pop();
    this.lacking--;
    if (++this.values > LIMITS.maxMessageValues) this.refuse(TOO_MANY_VALUES);
    if (byte < 0x80 || byte >= 0xe0) return;
    if (byte < 0xa0) this.expect(byte < 0x90 ? "map" : "array", byte & 0x0f);
    else if (byte < 0xc0) this.expect("bytes", byte & 0x1f);
    else if (byte >= 0xca && byte <= 0xd8) this.expect(byte < 0xd4 ? "bytes" : "extension", FIXED_LENGTHS[byte - 0xca]);
    else if (byte in COUNTED) this.header = { width: COUNTED[byte][0], counted: COUNTED[byte][1], count: 0 };
  }

  private readCount(header: NonNullable<ValueDecoder["header"]>, byte: number): void {
    header.count = header.count * 256 + byte;
    if (--header.width > 0) return;
    this.header = undefined;
    this.expect(header.counted, header.count);
  }

  private expect(counted: Counted, count: number): void {
    if (counted === "bytes" || counted === "extension") {
      this.bytesToSkip = counted === "bytes" ? count : count + 1;
      if (counted === "extension") this.refuse(NO_EXTENSIONS);
      if (count > LIMITS.maxMessageBytes) this.refuse(TOO_LONG);
      return;
    }
    if (this.closings.length >= LIMITS.maxNesting) this.refuse(TOO_DEEP);
    if (count > LIMITS.maxMessageValues) this.refuse(TOO_MANY_VALUES);
    if (!this.isRefused) this.closings.push(this.lacking);
    this.lacking += counted === "map" ? 2 * count : count;
  }

  private keep(piece: Buffer): void {
    if ((this.length += piece.length) > LIMITS.maxMessageBytes) this.refuse(TOO_LONG);
    if (!this.isRefused) this.pieces.push(piece);
  }

  private refuse(error: RpcError): void {
    if (!this.isRefused) this.receiver.refused(error);
    this.isRefused = true;
    this.pieces.length = 0;
  }

  private deliver(): void {
    const { pieces, isRefused } = this;
    this.pieces = [];
    this.closings = [];
    this.length = this.values = 0;
    this.lacking = 1;
    this.isRefused = false;
    if (isRefused) return;
    let value: unknown;
    try {
      value = packr.unpack(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
    } catch {
      return this.receiver.refused(new RpcError(Code.invalidRequest, "the keys of a map must be strings"));
    }
    this.receiver.message(value);
  }

  private breakOff(reason: string): void {
    this.isBroken = true;
    this.receiver.broken(new RpcError(Code.parseError, `broken MessagePack: ${reason}`));
  }
}
