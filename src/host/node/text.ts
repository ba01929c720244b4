import { isAscii, isUtf8 } from "node:buffer";
import type { TextCodec } from "../host.js";

function bufferOf(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const text: TextCodec = {
  adopt: bufferOf,
  encode: (text) => Buffer.from(text),
  byteLength: (text) => Buffer.byteLength(text),
  decode: (bytes, from, to) => bufferOf(bytes).toString("utf8", from, to),
  decodeLatin1: (bytes, from, to) => bufferOf(bytes).toString("latin1", from, to),
  isAscii,
  isUtf8,
  indexOf: (bytes, text, from) => bufferOf(bytes).indexOf(text, from),
};
