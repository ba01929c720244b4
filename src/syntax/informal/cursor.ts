import { host } from "#host";
import type { InputFault } from "../../base/errors.js";
import type { Input } from "../input.js";
import { Token } from "../tokens.js";
import { LATEX_ALIGNMENT } from "./latex.js";
import { boundary, endsOperand, isOperatorWord, type Lexeme } from "./lexeme.js";

const SEPARATORS = [Token.End, Token.Comma, Token.Semicolon, Token.Dot];

/** What the text as a whole shows of its notation. This settles what `$`, `&`, `~` and `"` mean. */
export interface Notation {
  /** It has LaTeX commands, so `~` may be a space. */
  isLatex: boolean;
  /** It has a `$` that delimits mathematics, and not only those of words such as `$true`. */
  hasDollars: boolean;
  /** It has an environment such as `align`, where `&` lines up columns. */
  hasColumns: boolean;
  /** It negates with `\neg` or `\lnot`, so `~` is hardly a negation too. */
  hasLatexNegation: boolean;
  /** It is one string in double quotes, which then make no name. */
  isWhollyQuoted: boolean;
}

function notationOf(text: string): Notation {
  const uncommented = text.replace(/(?<![\d\\])%.*/g, "");
  return {
    isLatex: /(?<!\/)\\[a-zA-Z]{2}/.test(uncommented),
    hasDollars: /\$(?![a-zA-Z$])/.test(uncommented),
    hasColumns: LATEX_ALIGNMENT.test(uncommented),
    hasLatexNegation: /\\(?:neg|lnot)(?![a-zA-Z])/.test(uncommented),
    isWhollyQuoted: /^["“”][^"“”]*["“”]$/.test(text.trim()),
  };
}

/**
 * A position in an informal text, with the lexemes that were cut before it. `peek` and `take` match a pattern at that
 * position, so the pattern needs the sticky flag `y`.
 */
export class TextCursor {
  readonly text: string;
  readonly notation: Notation;
  readonly lexemes: Lexeme[] = [boundary(0, 1)];
  /**
   * What each open brace is. Those of a LaTeX command's argument, as in `\mathrm{p}`, are dropped. Any other is a
   * bracket.
   */
  readonly braces: ("argument" | "bracket")[] = [];
  at = 0;
  line = 1;
  /** The start of the current lexeme, in characters and in bytes. */
  private start = 0;
  private offset = 0;

  constructor(
    private readonly input: Input,
    readonly isModal: boolean,
  ) {
    this.text = host.text.decode(input.bytes);
    this.notation = notationOf(this.text);
  }

  startLexeme(): void {
    this.offset += host.text.byteLength(this.text.slice(this.start, this.at));
    this.start = this.at;
  }

  add(token: Token, text: string, isTight: boolean): void {
    this.lexemes.push({ token, text, offset: this.offset, line: this.line, isTight });
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  get last(): Lexeme {
    return this.lexemes[this.lexemes.length - 1];
  }

  /** An operand has just ended on this line. */
  get followsOperand(): boolean {
    const { last } = this;
    const isOperand = last.token === Token.CloseList || (endsOperand(last) && !isOperatorWord(last));
    return isOperand && last.line === this.line;
  }

  /** A formula has begun, and cannot end here. */
  get wantsOperand(): boolean {
    return !endsOperand(this.last) && !SEPARATORS.includes(this.last.token);
  }

  warn(message: string): void {
    this.input.warn(this.offset, message);
  }

  fault(message: string): InputFault {
    return this.input.fault("SyntaxError", message, this.offset);
  }
}
