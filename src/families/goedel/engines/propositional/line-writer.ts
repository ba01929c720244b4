import { host } from "#host";
import { withRoom } from "../../../../base/arrays.js";
import { Stopped } from "../../../../base/errors.js";

/** Just under the longest string that V8 makes. */
const MAX_BYTES = 500 * 2 ** 20;
const [COMMA, MINUS, DIGIT_ZERO] = [44, 45, 48];

/** Builds ASCII text that is mostly integers, several times faster than joining strings. */
export class LineWriter {
  private bytes = new Uint8Array(1024);
  length = 0;

  text(ascii: string): void {
    this.makeRoom(ascii.length);
    for (let i = 0; i < ascii.length; i++) this.bytes[this.length++] = ascii.charCodeAt(i);
  }

  /** An integer and a comma. */
  item(value: number): void {
    this.makeRoom(13);
    const { bytes } = this;
    let rest = value;
    if (rest < 0) {
      bytes[this.length++] = MINUS;
      rest = -rest;
    }
    let end = this.length + 1;
    for (let power = 10; power <= rest; power *= 10) end++;
    for (let at = end - 1; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = DIGIT_ZERO + rest - 10 * tens;
      rest = tens;
    }
    bytes[end] = COMMA;
    this.length = end + 1;
  }

  /** Ends a list, in place of its last comma. */
  close(ascii: string): void {
    if (this.bytes[this.length - 1] === COMMA) this.length--;
    this.text(ascii);
  }

  toString(): string {
    return host.text.decodeLatin1(this.bytes, 0, this.length);
  }

  private makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    if (this.length + more > MAX_BYTES) throw new Stopped("ResourceOut", "the certificate would be over 500 MB");
    this.bytes = withRoom(this.bytes, this.length + more);
  }
}
