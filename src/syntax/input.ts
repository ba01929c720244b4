import { InputFault, type InputStatus, type Place, type Warning } from "../base/errors.js";
import { toUtf8 } from "./decode.js";
import { MAX_INPUT_BYTES, MAX_WARNINGS } from "./limits.js";

export const LF = 0x0a;
export const CR = 0x0d;

/** One decoded text. Positions in it are byte offsets, which become lines and columns only for a message. */
export class Input {
  readonly bytes: Uint8Array;
  private readonly warnedOffsets: number[] = [];

  constructor(
    text: string | Uint8Array,
    readonly file?: string,
    /** An included file adds to the list of the problem that includes it. */
    readonly warnings: Warning[] = [],
  ) {
    if (text.length > MAX_INPUT_BYTES) {
      throw new InputFault("InputError", `the input is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`, this.inFile({}));
    }
    this.bytes = toUtf8(text);
  }

  /** The text as it was typed. A respelled one overrides this and `typedOffset`. */
  get typed(): Input {
    return this;
  }

  typedOffset(offset: number): number {
    return offset;
  }

  /** Columns count Unicode characters. */
  placeOf(offset: number): Place {
    const { bytes } = this;
    let line = 1;
    let column = 1;
    for (let at = 0; at < offset; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) {
        line++;
        column = 1;
      } else if ((bytes[at] & 0xc0) !== 0x80) column++;
    }
    return this.inFile({ line, column });
  }

  fault(status: InputStatus, message: string, offset: number): InputFault {
    return new InputFault(status, message, this.placeOf(offset));
  }

  /** The message says how the text was read, and how to write the other thing. Each place and message comes once. */
  warn(offset: number, message: string): void {
    const { warnings, warnedOffsets } = this;
    if (warnings.length >= MAX_WARNINGS || warnedOffsets.includes(offset)) return;
    if (warnings.some((warning) => warning.message === message)) return;
    warnedOffsets.push(offset);
    warnings.push({ message, ...this.placeOf(offset) });
  }

  /** For a second reading of the same text. */
  forgetWarnings(): void {
    this.warnings.length = this.warnedOffsets.length = 0;
  }

  private inFile(place: Place): Place {
    return this.file === undefined ? place : { file: this.file, ...place };
  }
}

/** A piece of the input for a message: short, in backticks, and without characters that a terminal would act on. */
export function cited(text: string, maxLength = 60): string {
  const short = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  return `\`${short.replace(/\p{C}/gu, "\ufffd")}\``;
}
