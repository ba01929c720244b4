import { host } from "#host";
import { withRoom } from "./arrays.js";

export interface TextPoolData {
  bytes: Uint8Array;
  starts: Int32Array;
}

/** Numbered texts in one array of UTF-8. Millions of strings would keep the garbage collector busy, and cross threads slowly. */
export class TextPool {
  count: number;
  private bytes: Uint8Array;
  /** Text `n` is the bytes from `starts[n]` up to `starts[n + 1]`. */
  private starts: Int32Array;

  constructor(data?: TextPoolData) {
    this.count = data ? data.starts.length - 1 : 0;
    this.bytes = data?.bytes ?? new Uint8Array(64);
    this.starts = data?.starts ?? new Int32Array(16);
  }

  data(): TextPoolData {
    return { bytes: this.bytes.slice(0, this.starts[this.count]), starts: this.starts.slice(0, this.count + 1) };
  }

  /** Returns the number of the new text. */
  add(source: Uint8Array, from = 0, to = source.length): number {
    const text = this.count++;
    let at = this.starts[text];
    if (at + to - from > this.bytes.length) this.bytes = withRoom(this.bytes, at + to - from);
    if (text + 2 > this.starts.length) this.starts = withRoom(this.starts, text + 2);
    const { bytes } = this;
    for (let i = from; i < to; i++) bytes[at++] = source[i];
    this.starts[text + 1] = at;
    return text;
  }

  text(text: number): string {
    return textOf(this.bytes, this.starts[text], this.starts[text + 1]);
  }

  matches(text: number, source: Uint8Array, from: number, to: number): boolean {
    const { bytes } = this;
    let at = this.starts[text];
    if (this.starts[text + 1] - at !== to - from) return false;
    for (let i = from; i < to; i++) if (bytes[at++] !== source[i]) return false;
    return true;
  }
}

/** A reusable list of arguments for each short length. */
const CODES = Array.from({ length: 24 }, (_, length) => Array.from({ length }, () => 0));

/** UTF-8 bytes as a string. For a short one in ASCII, the host's decoder would cost several times as much. */
export function textOf(bytes: Uint8Array, from: number, to: number): string {
  if (to - from < CODES.length) {
    const codes = CODES[to - from];
    let union = 0;
    for (let at = from; at < to; at++) union |= codes[at - from] = bytes[at];
    if (union < 0x80) return String.fromCharCode.apply(null, codes);
  }
  return host.text.decode(bytes, from, to);
}
