import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { cited, type Input } from "../input.js";
import { INVISIBLE, Token, isInfix } from "../tokens.js";
import { LATEX_ADVICE, LATEX_ALIGNMENT, LATEX_LAYOUT, LATEX_LETTERS, LATEX_SIGNS, LATEX_WRAPPER } from "./latex.js";
import { boundary, endsOperand, isQuantifier, type Piece } from "./piece.js";
import { ANY_SIGN, SIGNS, signOf, type Sign } from "./signs.js";

const LINE_BREAK = /\r\n?|\n/y;
const BLANKS = new RegExp(`(?:[^\\S\\r\\n]|[${INVISIBLE}]|\`\`\`\\w*(?=[\\r\\n])|\`)+`, "y");
const REST_OF_LINE = /[^\r\n]*/y;
const LINE_COMMENT = /%|\/\/|(?<!\S)--(?!\S)/y;
const BLOCK_COMMENTS = [
  ["/*", "*/"],
  ["(*", "*)"],
];
const NUMBER = /\d+ ?\/ ?\d+|\d+(?:(?:\.|\{[.,]\})\d+)?(?:[eE][+-]?\d+)?|(?<![\p{L}\p{N}).])\.\d+|[¼-¾⅐-⅞]/uy;
/** Papers set a bar over a truth constant, and a PDF puts it before or after the digit. */
const BAR = /[\u0304\u0305¯‾]+/y;
const LATEX_NUMBER = /\\(?:bar|overline|underline|mathbb|boldsymbol)\s*(?:\{(?=[\d.\\ /{}frac]+\})|(?=\d))/y;
const LATEX_FRACTION = /\\(?:[dts]|nice)?frac\s*(?:\{\s*(\d+)\s*\}|(\d))\s*(?:\{\s*(\d+)\s*\}|(\d))/y;
const NOT_IN_NAMES = "(?![Δ𝚫𝛥𝜟𝝙𝞓]|\\u0338|_\\|_)";
const NAME_START = new RegExp(`${NOT_IN_NAMES}[\\p{L}_]`, "uy");
const NAME_RUN = new RegExp(`(?:${NOT_IN_NAMES}(?!_\\{)[\\p{L}\\p{M}\\p{N}_${INVISIBLE}])+`, "uy");
const SUBSCRIPT = /_\{(?:\\[a-z]+\{([\p{L}\p{N}]+)\}|([\p{L}\p{N}, ]+))\}/uy;
const PRIMES = /['’′″‴]+|\^\{?(?:\\prime ?)+\}|\^\\prime/y;
const QUOTED = /'(?:[^'\\\r\n]|\\.)*'|[‘’][^‘’\r\n]*[‘’]/y;
const OBJECT = /"(?:[^"\\\r\n]|\\.)*"|[“”][^“”\r\n]*[“”]/y;
/** Italic and bold letters, ligatures and full-width letters. Script and double-struck ones stay apart. */
const STYLED = /[\u{1d400}-\u{1d49b}\u{1d5a0}-\u{1d7d7}ℎﬀ-ﬆ０-９Ａ-Ｚａ-ｚ]/gu;
const AGENT =
  /\s*\[([\p{L}\p{N}_]+)\](?=\s*[^\s&|∧∨→)=-])|_\{\s*([\p{L}\p{N}_]+)\s*\}|_([\p{L}\p{N}]+)(?=\s*[\p{L}\p{N}(~¬□◇\\[])(?!\s*\\(?:to|land|lor|wedge|vee|right))|_([\p{L}\p{N}])|([₀-₉]+|[ₐ-ₜᵢ-ᵥⱼ]+)/uy;
const BRACKETED_AGENT = /(?:\[([\p{L}\p{N}_]+)\]|[<⟨]([\p{L}\p{N}_]+)[>⟩])(?=[ \t]*[\p{L}(~¬□◇[⟨⊥⊤]|<\w+>)/uy;
const PREFIX_WORD = /^(?:not|neg|box|dia|delta|inv|and|or|implies|iff|if|then|v)$/i;
const EXACTLY_ONE = "there is no `∃!`: write `exists x. p(x) & (forall y. p(y) -> y = x)`";

/** Cuts a text into pieces, and gives each sign, numeral and name its native spelling. Words are left to later steps. */
export class InformalLexer {
  private readonly text: string;
  private readonly pieces: Piece[] = [boundary(0, 1)];
  private at = 0;
  private line = 1;
  /** The start of the current piece, in characters and in bytes. */
  private start = 0;
  private offset = 0;
  private isTight = false;
  /** For each open brace, whether it belongs to a LaTeX command and so makes no bracket. */
  private readonly braces: boolean[] = [];
  private readonly isLatex: boolean;
  private readonly hasDollars: boolean;
  private readonly hasColumns: boolean;
  private readonly hasLatexNegation: boolean;
  private readonly isWhollyQuoted: boolean;

  constructor(
    private readonly input: Input,
    private readonly isModal: boolean,
  ) {
    const text = (this.text = input.bytes.toString());
    const code = text.replace(/(?<![\d\\])%.*/g, "");
    this.isLatex = /(?<!\/)\\[a-zA-Z]{2}/.test(code);
    this.hasDollars = /\$(?![a-zA-Z$])/.test(code);
    this.hasColumns = LATEX_ALIGNMENT.test(code);
    this.hasLatexNegation = /\\(?:neg|lnot)(?![a-zA-Z])/.test(code);
    this.isWhollyQuoted = /^["“”][^"“”]*["“”]$/.test(text.trim());
  }

  *read(budget: Budget): Task<Piece[]> {
    const { text } = this;
    while (this.at < text.length) {
      this.offset += Buffer.byteLength(text.slice(this.start, this.at));
      this.start = this.at;
      if (this.skipBlank() || this.skipComment()) this.isTight = false;
      else if (!(this.readNumber() || this.readName() || this.readQuoted() || this.readSign() || this.readLatex())) {
        this.add(Token.Stray, this.take(/[^]/uy)?.[0] ?? "");
      }
      if (budget.due(16 + this.at - this.start)) yield;
    }
    this.pieces.push(boundary(this.input.bytes.length, this.line + 1));
    return this.pieces;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private add(token: Token, text: string): true {
    this.pieces.push({ token, text, offset: this.offset, line: this.line, isTight: this.isTight });
    this.isTight = true;
    return true;
  }

  private get last(): Piece {
    return this.pieces[this.pieces.length - 1];
  }

  private get followsOperand(): boolean {
    const { last } = this;
    return (
      (endsOperand(last) || last.token === Token.CloseList) && last.line === this.line && !PREFIX_WORD.test(last.text)
    );
  }

  private skipBlank(): boolean {
    if (this.take(LINE_BREAK)) return ++this.line > 0;
    if (this.take(BLANKS) || this.take(LATEX_LAYOUT) || this.take(/[¯‾](?=\d)/y)) return true;
    if (this.hasDollars && this.take(/\$(?!(?:true|false)\b)/y)) return true;
    if (this.hasColumns && this.take(/&/y)) return true;
    if (this.isWhollyQuoted && this.take(/["“”]/y)) return true;
    if (this.take(LATEX_WRAPPER)) return this.braces.push(true) > 0;
    const bar = this.take(LATEX_NUMBER);
    if (bar?.[0].endsWith("{")) this.braces.push(true);
    return bar !== null || (this.isLatex && this.skipTie());
  }

  /** In LaTeX, `~` is a space. A text that mixes notations may still mean negation by it. */
  private skipTie(): boolean {
    if (this.text[this.at] !== "~") return false;
    const command = this.peek(/~+ ?\\([a-zA-Z]+)/y)?.[1];
    const next = SIGNS.get(LATEX_SIGNS.get(command ?? "") ?? "")?.token ?? Token.Stray;
    const isCertain = isInfix(next) || next === Token.Turnstile;
    const isSpace = isCertain || this.hasLatexNegation || this.peek(/(?<=[\p{L}\p{N}).:,])~/uy) !== null;
    if (!isCertain) {
      const reading = isSpace
        ? "a space, as in LaTeX: for negation, write `\\neg`"
        : "negation: for a space, write `\\,`";
      this.input.warn(this.offset, `\`~\` is read as ${reading}`);
    }
    return isSpace && ++this.at > 0;
  }

  private skipComment(): boolean {
    const { text, at } = this;
    if (this.peek(LINE_COMMENT) || (text[at] === "#" && this.isHashComment())) return this.take(REST_OF_LINE) !== null;
    const closer = BLOCK_COMMENTS.find(([opener]) => text.startsWith(opener, at))?.[1];
    if (!closer) return false;
    const end = text.indexOf(closer, at + 2);
    if (end < 0) throw this.input.fault("SyntaxError", `this comment is never closed by ${cited(closer)}`, this.offset);
    this.line += text.slice(at, end).match(/\r\n?|\n/g)?.length ?? 0;
    this.at = end + 2;
    return true;
  }

  /** `#` also starts directives such as `#include`, and is JTabWb's box. Neither may vanish as a comment. */
  private isHashComment(): boolean {
    if (this.peek(/#(?:true|false|include|show|const|define|import|program|external)\b/y)) return false;
    const line = this.peek(REST_OF_LINE)?.[0] ?? "";
    const isProse = /\p{L}[.,:]? +\p{L}/u.test(line);
    if (this.isModal)
      return isProse || this.followsOperand || (!this.wantsOperand && /^#+(?: [^&|~=>(]*|[#=*-]*)$/.test(line));
    return isProse || /^#+(?:$|[\s!=*-])/.test(line) || (/^#+\w+$/.test(line) && !this.wantsOperand);
  }

  private get wantsOperand(): boolean {
    const { last } = this;
    return !endsOperand(last) && ![Token.End, Token.Comma, Token.Semicolon, Token.Dot].includes(last.token);
  }

  private readNumber(): boolean {
    // Some PDF fonts draw the stroke of `≠` with the code of `6`.
    if (this.followsOperand && this.take(/6 ?=(?![=>])/y)) return this.addSign(signOf("≠"));
    const signed = !this.followsOperand && this.take(/[-+]\d+(?:[./]\d+)?(?:[eE][+-]?\d+)?/y);
    if (signed) return this.add(Token.Number, signed[0]);
    const fraction = this.take(LATEX_FRACTION)?.slice(1).filter(Boolean).join("/");
    const typed = fraction ?? this.take(NUMBER)?.[0];
    if (typed === undefined) return false;
    this.take(BAR);
    const numeral = typed
      .normalize("NFKC")
      .replace(/ /g, "")
      .replace("⁄", "/")
      .replace(/\{.\}/, ".")
      .replace(/^\./, "0.");
    if (!/^[\d.]+$/.test(numeral)) return this.add(Token.Number, numeral);
    if (this.take(/(?:\\,| )?\\%| ?％/y)) return this.add(Token.Number, `${numeral}e-2`);
    if (!this.take(Number(numeral) > 1 ? /[ \u00a0\u202f]?%/y : /%/y)) return this.add(Token.Number, numeral);
    const advice = "write degrees as decimals, such as `0.7`, since `%` also starts a comment";
    this.input.warn(this.offset, `${cited(`${numeral}%`)} is read as a percentage: ${advice}`);
    return this.add(Token.Number, `${numeral}e-2`);
  }

  private readName(): boolean {
    const letter = this.text[this.at] === "\\" && LATEX_LETTERS.get(this.peek(/\\([a-zA-Z]+)/y)?.[1] ?? "");
    if (letter) this.take(/\\[a-zA-Z]+/y);
    else if (!this.peek(NAME_START)) return false;
    let name = letter || "";
    for (let before = -1; before < this.at;) {
      before = this.at;
      name += this.take(NAME_RUN)?.[0] ?? "";
      if (this.take(/\\_/y)) name += "_";
      // The name of a font command goes on after its brace, as in `\mathrm{p}_1`.
      if (this.braces.at(-1) && this.take(/\}(?=[_'^])/y)) this.braces.pop();
      const subscript = this.take(SUBSCRIPT);
      if (subscript) name += `_${(subscript[1] ?? subscript[2]).replaceAll(" ", "").replaceAll(",", "_")}`;
      name += "ʹ".repeat(primesIn(this.take(PRIMES)?.[0] ?? ""));
    }
    if (name === "") return false;
    name = name.replace(STYLED, (styled) => styled.normalize("NFKC"));
    const modality = this.isModal && this.peek(/[ \t]*[\p{L}(~¬]/uy) && /^([Bb]ox|K|[Dd]ia(?:mond)?)_(.+)$/.exec(name);
    if (modality) return this.addModality(/^d/i.test(name) ? "◇" : "□", modality[2]);
    if (this.isModal && (name === "box" || name === "dia") && this.text[this.at] === "[")
      return this.addSign(signOf(name === "box" ? "□" : "◇"));
    return this.add(Token.Word, name);
  }

  private readQuoted(): boolean {
    const quoted = this.take(QUOTED);
    if (quoted) return this.add(Token.Quoted, quoted[0]);
    const object = this.take(OBJECT);
    if (!object && this.peek(/['"‘’“”]/y))
      throw this.input.fault("SyntaxError", "this quote is not closed on its line", this.offset);
    return object !== null && this.add(Token.Object, object[0]);
  }

  private readSign(): boolean {
    const { followsOperand } = this;
    if (this.take(/<>/y)) return this.addSign(signOf(followsOperand ? "≠" : "◇"));
    const bracketed = this.isModal && !followsOperand && this.take(BRACKETED_AGENT);
    if (bracketed) return this.addModality(bracketed[1] ? "□" : "◇", bracketed[1] ?? bracketed[2]);
    const sign = SIGNS.get(this.take(ANY_SIGN)?.[0] ?? "");
    if (sign) return this.addSign(sign);
    if (this.take(/\\?\{/y)) return this.braces.push(false) > 0 && this.add(Token.OpenList, "{");
    if (this.take(/\\?\}/y)) return this.braces.pop() || this.add(Token.CloseList, "}");
    if (this.last.token === Token.Exists && this.peek(/!/y))
      throw this.input.fault("SyntaxError", EXACTLY_ONE, this.offset);
    // In JTabWb `!` is the diamond, and in TPTP and HOL a quantifier.
    const mayNegate = !followsOperand && !isQuantifier(this.last);
    if (mayNegate && !this.isModal && this.take(/!(?! ?\[[\w, :$]+\] ?:|\w[\w ]{0,40}(?<!\d)\. *\S)/y))
      return this.addSign(signOf("¬"));
    if (!mayNegate || !this.take(/[-−](?=[-−]*[\p{L}(])/uy)) return false;
    this.input.warn(this.offset, "`-` is read as negation, `~`: for the involution 1 − A, write `inv A`");
    return this.addSign(signOf("¬"));
  }

  private readLatex(): boolean {
    if (this.take(/\\\\(?:\[[\d.]+[a-z]+\])?/y)) return this.add(Token.Space, "");
    if (this.take(/\\not ?=/y)) return this.addSign(signOf("≠"));
    const command = this.take(/\\([a-zA-Z]+|&)/y);
    if (!command) return false;
    const sign = LATEX_SIGNS.get(command[1]);
    if (sign) return this.addSign(signOf(sign));
    const advice = LATEX_ADVICE.get(command[1]) ?? "write its meaning with the signs that `gdprove --help` lists";
    throw this.input.fault(
      "SyntaxError",
      `the LaTeX command ${cited(command[0])} is not known: ${advice}`,
      this.offset,
    );
  }

  private addSign({ token, text }: Sign): true {
    if (token === Token.Box || token === Token.Dia)
      return this.addModality(text, this.take(AGENT)?.slice(1).find(Boolean));
    this.add(token, text);
    if (token === Token.Forall || token === Token.Exists) {
      if (this.take(/_\{/y)) this.braces.push(true);
      else this.take(/_(?=\p{L})/uy);
    }
    return true;
  }

  /** The agent travels inside its modality's piece, so that its brackets are not taken for a group. */
  private addModality(sign: string, agent: string | undefined): true {
    return this.add(signOf(sign).token, agent ? `${sign}[${agent.normalize("NFKC")}]` : sign);
  }
}

function primesIn(text: string): number {
  return text
    .replace(/\\prime/g, "′")
    .normalize("NFKC")
    .replace(/[^'’′]/g, "").length;
}
