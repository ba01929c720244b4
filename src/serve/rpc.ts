import { isRecord } from "../batch/result-line.js";
import { LIMITS } from "./limits.js";

export const Code = {
  parseError: -32700,
  invalidRequest: -32600,
  unknownMethod: -32601,
  invalidParams: -32602,
  internalError: -32603,
  busy: -32001,
  shuttingDown: -32002,
  cancelled: -32800,
} as const;

const MAX_MESSAGE_LENGTH = 500;

/** The `error` of a reply. It is no `Error`, since a flood of junk should not pay for stack traces. */
export class RpcError {
  readonly message: string;

  constructor(
    readonly code: number,
    message: string,
  ) {
    this.message = message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message;
  }
}

export type Id = string | number | bigint | null;

export interface Request {
  /** Absent in a notification. */
  id?: Id;
  method: string;
  params: Record<string, unknown> | unknown[];
}

export function isId(value: unknown): value is Id {
  if (typeof value === "string") return value.length <= LIMITS.maxIdLength;
  return value === null || typeof value === "bigint" || Number.isFinite(value);
}

/** The same for equal ids: MessagePack has several encodings of a number, and "1" is not 1. */
export function keyOfId(id: Id): string {
  return typeof id === "string" ? `"${id}` : String(id);
}

/** The id to answer an invalid request with. */
export function idOf(message: unknown): Id {
  return isRecord(message) && isId(message.id) ? message.id : null;
}

export function requestOf(message: unknown): Request | RpcError {
  const invalid = (reason: string): RpcError => new RpcError(Code.invalidRequest, reason);
  if (!isRecord(message)) return invalid("a request must be an object");
  const { jsonrpc, id, method } = message;
  const params = message.params ?? {};
  if (jsonrpc !== "2.0") return invalid('a request must have `"jsonrpc": "2.0"`');
  if (id !== undefined && !isId(id)) {
    return invalid(`\`id\` must be a number, null, or a string of at most ${LIMITS.maxIdLength} characters`);
  }
  if (typeof method !== "string") return invalid("`method` must be a string");
  if (!isRecord(params) && !Array.isArray(params)) return invalid("`params` must be an object");
  return { id, method, params };
}
