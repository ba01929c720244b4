import { LIMITS } from "./limits.js";
import { Code, RpcError, type Id } from "./rpc.js";

export type CodecName = "json" | "msgpack";

/**
 * A value in its wire form. Workers encode their results, so a huge model costs the daemon's thread only a copy.
 * MessagePack is held with one character for each byte: strings cross threads and join more cheaply than buffers.
 */
export type Encoded = string;

export interface Codec {
  readonly name: CodecName;
  /** How an `Encoded` becomes bytes. */
  readonly encoding: BufferEncoding;
  /** Follows each message. */
  readonly terminator: Encoded;
  /** May come before any message without changing it. */
  readonly padding: Encoded;
  encode(value: unknown): Encoded;
  reply(id: Id, member: "result" | "error", value: Encoded): Encoded;
  progress(id: Id, stats: Record<string, number>): Encoded;
  /** The pieces of an array. */
  array(items: readonly Encoded[]): Encoded[];
  decoder(receiver: Receiver): Decoder;
}

export interface Receiver {
  message(value: unknown): void;
  /** One message was unreadable, and the next may be fine. */
  refused(error: RpcError): void;
  /** Nothing after this point can be read. */
  broken(error: RpcError): void;
}

export interface Decoder {
  push(chunk: Buffer): void;
  end(): void;
}

const refusal = (reason: string): RpcError => new RpcError(Code.invalidRequest, reason);
export const TOO_LONG = refusal(`a message may have at most ${LIMITS.maxMessageBytes} bytes`);
export const TOO_DEEP = refusal(`a message may nest at most ${LIMITS.maxNesting} deep`);
export const TOO_MANY_VALUES = refusal(`a message may hold at most ${LIMITS.maxMessageValues} values`);
