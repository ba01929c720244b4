import type { TextCodec } from "../host.js";

/** So many bytes are the arguments of one call. */
const LATIN1_PIECE_BYTES = 8192;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { fatal: true });

function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] >= 0x80) return false;
  return true;
}

export const text: TextCodec = {
  // A decoder refuses shared memory, so that is copied.
  adopt: (bytes) => (bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes)),
  encode: (text) => encoder.encode(text),
  byteLength: (text) => (/^[^\x80-\uffff]*$/.test(text) ? text.length : encoder.encode(text).length),
  decode: (bytes, from, to) => decoder.decode(bytes.subarray(from, to)),

  // The decoder that browsers call "latin1" is really Windows-1252.
  decodeLatin1(bytes, from, to) {
    const range = bytes.subarray(from, to);
    if (isAscii(range)) return decoder.decode(range);
    let text = "";
    for (let at = 0; at < range.length; at += LATIN1_PIECE_BYTES) {
      text += String.fromCharCode(...range.subarray(at, at + LATIN1_PIECE_BYTES));
    }
    return text;
  },

  isAscii,

  isUtf8(bytes) {
    try {
      strictDecoder.decode(bytes);
      return true;
    } catch {
      return false;
    }
  },

  indexOf(bytes, text, from = 0) {
    const wanted = encoder.encode(text);
    for (let at = from; (at = bytes.indexOf(wanted[0], at)) >= 0; at++) {
      if (wanted.every((byte, i) => bytes[at + i] === byte)) return at;
    }
    return -1;
  },
};
