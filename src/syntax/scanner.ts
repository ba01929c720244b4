import { host } from "#host";
import type { InputFault, InputStatus } from "../base/errors.js";
import { textOf } from "../base/text-pool.js";
import { STRAY_HINTS } from "./hints.js";
import { CR, LF, cited, type Input } from "./input.js";
import { MAX_NAME_BYTES } from "./limits.js";
import { INVISIBLE, Token, isInfix, signsOf, type Format } from "./tokens.js";

/** What a byte can start. Digits and letters come last, since both continue a word. */
const enum ByteClass {
  Sign,
  Blank,
  LineBreak,
  Comment,
  Quote,
  Dollar,
  PlusOrMinus,
  NonAscii,
  Digit,
  Letter,
}

const BYTE_CLASSES = new Uint8Array(256).fill(ByteClass.NonAscii, 0x80).fill(ByteClass.Digit, 0x30, 0x3a);
BYTE_CLASSES.fill(ByteClass.Letter, 0x41, 0x5b).fill(ByteClass.Letter, 0x61, 0x7b)[0x5f] = ByteClass.Letter;
BYTE_CLASSES[0x20] = BYTE_CLASSES[0x09] = ByteClass.Blank;
BYTE_CLASSES[LF] = BYTE_CLASSES[CR] = ByteClass.LineBreak;
BYTE_CLASSES[0x22] = BYTE_CLASSES[0x27] = ByteClass.Quote;
BYTE_CLASSES[0x2b] = BYTE_CLASSES[0x2d] = ByteClass.PlusOrMinus;
BYTE_CLASSES[0x24] = ByteClass.Dollar;
BYTE_CLASSES[0x25] = ByteClass.Comment;

const ANY_INVISIBLE = new RegExp(`[${INVISIBLE}]`, "g");
const BACKSLASH = 0x5c;
/** The typographic quotes ‘ ’ “ ” are E2 80 and one of these bytes. */
const CURLY_QUOTES: Record<number, number | undefined> = { 0x98: 0x27, 0x99: 0x27, 0x9c: 0x22, 0x9d: 0x22 };

const enum NameRole {
  Other = 1,
  Continues,
  Starts,
}

const nameRoles = new Map<number, NameRole>();

/** What a character beyond ASCII may do in a name. `Δ` is a letter, but here it is always the connective. */
function nameRoleOf(code: number): NameRole {
  let known = nameRoles.get(code);
  if (known === undefined) {
    const character = String.fromCodePoint(code);
    const continues = /[\p{M}\p{N}]/u.test(character) || INVISIBLE.includes(character);
    known =
      character !== "Δ" && /\p{L}/u.test(character) ? NameRole.Starts : continues ? NameRole.Continues : NameRole.Other;
    nameRoles.set(code, known);
  }
  return known;
}

/**
 * Cuts an input into tokens, one for each call of `next`, for the native syntax, TPTP and JTabWb. It works on the
 * bytes of UTF-8 and allocates nothing: the current token is `token`, and lies in the bytes from `start` up to `end`.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  token = Token.End;
  start = 0;
  end = 0;
  line = 1;
  /** The token before this one. */
  lastStart = 0;
  lastEnd = 0;
  lastLine = 1;
  /** Set while TPTP is passed over unread, where a `#` may be an index and starts no comment. */
  isSkipping = false;
  private isPlain = false;
  /**
   * The format's signs as a trie. `edges[256 * state + byte]` is the next state, or 0 if no sign goes on so, and
   * `accepts[state]` is the sign that ends there.
   */
  private readonly edges: Uint8Array;
  private readonly accepts: Uint8Array;
  /** For each byte, the token that it makes alone, if that needs no look at the next byte. Otherwise `Stray`. */
  private readonly singles: Uint8Array;

  constructor(
    readonly input: Input,
    readonly format: Format,
  ) {
    this.bytes = input.bytes;
    ({ edges: this.edges, accepts: this.accepts, singles: this.singles } = signsOf(format));
    this.next();
  }

  /** Whether the token is a word in ASCII, whose bytes are its meaning. */
  get isPlainWord(): boolean {
    return this.isPlain && this.token === Token.Word;
  }

  next(): Token {
    const { bytes } = this;
    let at = (this.lastEnd = this.end);
    this.lastStart = this.start;
    this.lastLine = this.line;
    if (at + 1 < bytes.length) {
      // Most tokens are a word, a sign of one byte or a connective, after at most one space.
      if (bytes[at] === 0x20) at++;
      this.start = at;
      const single = this.singles[bytes[at]];
      if (single !== Token.Stray) return this.found(single, at + 1);
      if (BYTE_CLASSES[bytes[at]] === ByteClass.Letter) return this.word(at);
      const sign = this.sign(at);
      if (isInfix(sign) || sign === Token.Not) return (this.token = sign);
    }
    return this.nextAfterLayout(at);
  }

  /** The general case of `next`: skips blanks, line breaks and comments, and reads any token. */
  private nextAfterLayout(from: number): Token {
    const { bytes } = this;
    for (let at = from; ;) {
      while (at < bytes.length && bytes[at] === 0x20) at++;
      this.start = at;
      if (at >= bytes.length) return this.found(Token.End, at);
      const byteClass = BYTE_CLASSES[bytes[at]];
      if (byteClass === ByteClass.Letter) return this.word(at);
      if (byteClass === ByteClass.LineBreak) at = this.lineBreak(at);
      else if (byteClass === ByteClass.Blank) at++;
      else if (
        byteClass === ByteClass.Comment ||
        (bytes[at] === 0x23 && this.format === "tptp" && this.isHashComment(at))
      ) {
        while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      } else {
        const token = this.sign(at);
        if (token === Token.Stray) return this.rareToken(at, byteClass);
        if (token === Token.BlockComment) at = this.blockComment(at);
        else if (token === Token.Space) at = this.end;
        else return (this.token = token);
      }
    }
  }

  /** The prover E starts its comments with `#`. Inside a statement that needs a blank after it, since `#box` is a modality. */
  private isHashComment(at: number): boolean {
    if (this.token === Token.Dot || this.token === Token.End) return true;
    return !this.isSkipping && (this.bytes[at + 1] <= 0x20 || this.bytes[at + 1] === 0x23);
  }

  /** Steps over the current token if it is this one. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: Token, wanted: string): void {
    if (!this.accept(token)) throw this.expected(wanted);
  }

  /** Goes back to a token that was seen before, on that line. */
  rewind(start: number, line: number): void {
    this.end = start;
    this.line = line;
    this.next();
  }

  text(): string {
    return textOf(this.bytes, this.start, this.end);
  }

  /** Whether the token is this ASCII word. It makes no string. */
  spells(word: string): boolean {
    const { bytes, start } = this;
    if (this.end - start !== word.length) return false;
    for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return false;
    return true;
  }

  lastText(): string {
    return textOf(this.bytes, this.lastStart, this.lastEnd);
  }

  /** What a word, quoted name or object says: without quotes, escapes or invisible characters, and in NFC. */
  meaning(): string {
    const text = this.text();
    if (this.isPlainWord) return text;
    if (this.token === Token.Word) return text.replace(ANY_INVISIBLE, "").normalize();
    if (text[0] === "`") return text.slice(1).normalize();
    return text.slice(1, -1).replace(/\\(.)/g, "$1").normalize();
  }

  fault(status: InputStatus, message: string, offset = this.start): InputFault {
    return this.input.fault(status, message, offset);
  }

  /** The error for a token that the grammar does not allow here. */
  expected(wanted: string, hint = ""): InputFault {
    if (this.token === Token.Stray) return this.fault("SyntaxError", strayMessage(this.text(), this.format));
    const last = this.lastText();
    const message = `expected ${wanted}${last && ` after ${cited(last)}`}`;
    if (this.token === Token.End) return this.fault("SyntaxError", message, this.lastEnd);
    return this.fault("SyntaxError", `${message}, found ${cited(this.text())}${hint && `: ${hint}`}`);
  }

  private found(token: Token, end: number): Token {
    this.end = end;
    return (this.token = token);
  }

  private lineBreak(at: number): number {
    if (this.bytes[at] === LF || this.bytes[at + 1] !== LF) this.line++;
    return at + 1;
  }

  /** The longest sign that starts here, or `Stray`. Sets `end` if there is one. */
  private sign(from: number): Token {
    const { bytes, edges, accepts } = this;
    let token = Token.Stray;
    for (let at = from, state = 0; at < bytes.length && (state = edges[(state << 8) | bytes[at++]]) !== 0;) {
      if (accepts[state] !== Token.Stray) {
        token = accepts[state];
        this.end = at;
      }
    }
    return token;
  }

  private word(from: number): Token {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && BYTE_CLASSES[bytes[at]] >= ByteClass.Digit) at++;
    const end = at < bytes.length && bytes[at] >= 0x80 ? this.endOfUnicodeWord(at) : at;
    this.isPlain = end === at;
    if (end - from > MAX_NAME_BYTES) throw this.tooLong();
    return this.found(Token.Word, end);
  }

  private endOfUnicodeWord(from: number): number {
    const { bytes } = this;
    let at = from;
    for (; at < bytes.length && at - from <= MAX_NAME_BYTES; at += widthOf(bytes[at])) {
      if (
        bytes[at] < 0x80 ? BYTE_CLASSES[bytes[at]] < ByteClass.Digit : nameRoleOf(codeAt(bytes, at)) === NameRole.Other
      )
        break;
    }
    return at;
  }

  /**
   * A token that is no sign and starts with no ASCII letter: a Unicode word, a numeral, a `$` word or a quoted name.
   */
  private rareToken(at: number, byteClass: ByteClass): Token {
    const { bytes } = this;
    if (byteClass === ByteClass.NonAscii && nameRoleOf(codeAt(bytes, at)) === NameRole.Starts) return this.word(at);
    if (bytes[at] === 0x60 && this.format === "tptp" && BYTE_CLASSES[bytes[at + 1]] === ByteClass.Letter) {
      // In TPTP, a backquote before a word stands for single quotes around it.
      this.word(at + 1);
      return (this.token = Token.Quoted);
    }
    if (this.format !== "jtabwb") {
      if (byteClass === ByteClass.Digit || (byteClass === ByteClass.PlusOrMinus && this.isDigit(at + 1)))
        return this.number(at + 1);
      if (byteClass === ByteClass.Dollar) return this.dollarWord(at);
      const quote = byteClass === ByteClass.Quote ? bytes[at] : this.curlyQuote(at);
      if (quote) return this.quoted(at, quote);
    }
    return this.found(Token.Stray, at + widthOf(bytes[at]));
  }

  private isDigit(at: number): boolean {
    return at < this.bytes.length && BYTE_CLASSES[this.bytes[at]] === ByteClass.Digit;
  }

  private endOfDigits(from: number): number {
    let at = from;
    while (this.isDigit(at)) at++;
    return at;
  }

  private number(from: number): Token {
    const { bytes } = this;
    let at = this.endOfDigits(from);
    if (bytes[at] === 0x2f && this.isDigit(at + 1)) return this.found(Token.Number, this.endOfDigits(at + 1));
    if (bytes[at] === 0x2e && this.isDigit(at + 1)) at = this.endOfDigits(at + 1);
    if (bytes[at] === 0x45 || bytes[at] === 0x65) {
      const exponent = BYTE_CLASSES[bytes[at + 1]] === ByteClass.PlusOrMinus ? at + 2 : at + 1;
      if (this.isDigit(exponent)) at = this.endOfDigits(exponent);
    }
    return this.found(Token.Number, at);
  }

  /** A word that TPTP defines, such as `$true`, or one that it leaves to provers, which starts with `$$`. */
  private dollarWord(from: number): Token {
    this.word(this.bytes[from + 1] === 0x24 ? from + 2 : from + 1);
    const text = this.text();
    const token = text === "$true" ? Token.True : text === "$false" ? Token.False : Token.Defined;
    return (this.token = text.endsWith("$") ? Token.Stray : token);
  }

  /** If a typographic quote stands here, the ASCII quote that it stands for. */
  private curlyQuote(at: number): number | undefined {
    return this.bytes[at] === 0xe2 && this.bytes[at + 1] === 0x80 ? CURLY_QUOTES[this.bytes[at + 2]] : undefined;
  }

  private quoted(from: number, quote: number): Token {
    const { bytes } = this;
    const isCurly = bytes[from] !== quote;
    const first = from + widthOf(bytes[from]);
    let at = first;
    for (; bytes[at] !== quote && !(isCurly && this.curlyQuote(at) === quote); at++) {
      if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) {
        throw this.fault("SyntaxError", "this quote is not closed on its line");
      }
      if (bytes[at] < 0x20 || bytes[at] === 0x7f || (bytes[at] === 0xc2 && bytes[at + 1] < 0xa0)) {
        throw this.fault("SyntaxError", "a quoted name cannot hold a control character", at);
      }
      if (bytes[at] === BACKSLASH && bytes[++at] !== BACKSLASH && bytes[at] !== quote) {
        const escapes = `\`\\\\\` and \`\\${String.fromCharCode(quote)}\``;
        throw this.fault("SyntaxError", `the only escapes between these quotes are ${escapes}`, at - 1);
      }
      if (at - first >= MAX_NAME_BYTES) throw this.tooLong();
    }
    if (at === first && quote === 0x27) throw this.fault("SyntaxError", "a quoted name cannot be empty");
    return this.found(quote === 0x27 ? Token.Quoted : Token.Object, at + widthOf(bytes[at]));
  }

  private blockComment(from: number): number {
    const end = host.text.indexOf(this.bytes, "*/", from + 2);
    if (end < 0) throw this.fault("SyntaxError", "this `/*` is never closed");
    for (let at = from; at < end; at++) if (BYTE_CLASSES[this.bytes[at]] === ByteClass.LineBreak) this.lineBreak(at);
    return end + 2;
  }

  private tooLong(): InputFault {
    return this.fault("InputError", `a name is longer than ${MAX_NAME_BYTES} bytes`);
  }
}

/** The number of bytes in the UTF-8 character that starts with this one. */
function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The code point of a character beyond ASCII. */
function codeAt(bytes: Uint8Array, at: number): number {
  const width = widthOf(bytes[at]);
  let code = bytes[at] & (0xff >> (width + 1));
  for (let i = 1; i < width; i++) code = (code << 6) | (bytes[at + i] & 0x3f);
  return code;
}

function strayMessage(character: string, format: Format): string {
  const code = character.codePointAt(0) ?? 0;
  const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  if (/[\p{C}\ufffd]/u.test(character)) return `stray character ${number}: is this a text file?`;
  const hint = format === "native" && STRAY_HINTS[character];
  return `stray character ${cited(character)}${code > 0x7f ? ` (${number})` : ""}${hint ? `: ${hint}` : ""}`;
}
