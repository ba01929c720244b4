import { cited } from "../input.js";
import { INVISIBLE, Token, isInfix } from "../tokens.js";
import type { TextCursor } from "./cursor.js";
import { LATEX_LAYOUT, LATEX_SIGNS, LATEX_WRAPPER } from "./latex.js";
import { isOperatorWord } from "./lexeme.js";
import { SIGNS } from "./signs.js";

const LINE_BREAK = /\r\n?|\n/y;
const BLANKS = new RegExp(`(?:[^\\S\\r\\n]|[${INVISIBLE}]){1,1000}`, "y");
const MARKDOWN_CODE = /```\w*(?=[\r\n])|`/y;
/** Papers set a bar over a truth constant, and a PDF may put it before the digit. */
const BAR_BEFORE_DIGIT = /[¯‾](?=\d)/y;
const LATEX_BAR = /\\(?:bar|overline|underline|mathbb|boldsymbol)\s*(?:(\{)(?=[\d.\\ /{}frac]+\})|(?=\d))/y;
/** The braces of `{\sim}` only change its spacing. */
const BRACE_AROUND_SIGN = /\{(?=\s*\\(?:sim|neg|lnot|to|rightarrow|land|lor|wedge|vee|Box|Diamond|Delta)\s*\})/y;

const REST_OF_LINE = /[^\r\n]*/y;
/** Enough of a line to tell prose from a formula. */
const START_OF_LINE = /[^\r\n]{0,200}/y;
const LINE_COMMENT = /%|\/\/|(?<!\S)--(?!\S)/y;
const DOUBTFUL_COMMENT = /(#|--)([^\r\n]{0,200})/y;
/** The letters of a LaTeX command make no name. */
const TWO_NAMES = /(?<![\\\p{L}\p{N}])[\p{L}\p{N}]+[ \t]+[\p{L}\p{N}]/u;
const BLOCK_COMMENTS = [
  ["/*", "*/"],
  ["(*", "*)"],
];

/** Skips one blank, or one lexeme of markup that has no meaning. Returns whether there was one. */
export function skipLayout(cursor: TextCursor): boolean {
  const { notation } = cursor;
  if (cursor.take(LINE_BREAK)) {
    cursor.line++;
    return true;
  }
  if ([BLANKS, MARKDOWN_CODE, LATEX_LAYOUT, BAR_BEFORE_DIGIT].some((pattern) => cursor.take(pattern))) return true;
  if (notation.hasDollars && cursor.take(/\$(?!(?:true|false)\b)/y)) return true;
  if (notation.hasColumns && cursor.take(/&/y)) return true;
  if (notation.isWhollyQuoted && cursor.take(/["“”]/y)) return true;
  if (cursor.take(LATEX_WRAPPER) || cursor.take(BRACE_AROUND_SIGN)) {
    cursor.braces.push("argument");
    return true;
  }
  const bar = cursor.take(LATEX_BAR);
  if (bar?.[1]) cursor.braces.push("argument");
  return bar !== null || (notation.isLatex && skipTie(cursor));
}

/**
 * In LaTeX, `~` is a space, called a tie. A text that mixes notations may still mean negation by it, so each reading
 * gets a warning unless a connective follows, as in `p~\land q`. Returns whether it was skipped as a space.
 */
function skipTie(cursor: TextCursor): boolean {
  if (!cursor.peek(/~/y)) return false;
  const command = cursor.peek(/~{1,20} ?\\([a-zA-Z]+)/y)?.[1];
  const next = SIGNS.get(LATEX_SIGNS.get(command ?? "") ?? "")?.token ?? Token.Stray;
  const isCertain = isInfix(next) || next === Token.Turnstile;
  const isSpace = isCertain || cursor.notation.hasLatexNegation || cursor.peek(/(?<=[\p{L}\p{N}).:,])~/uy) !== null;
  if (!isCertain) {
    const reading = isSpace
      ? "a space, as in LaTeX: for negation, write `\\neg`"
      : "negation: for a space, write `\\,`";
    cursor.warn(`\`~\` is read as ${reading}`);
  }
  if (isSpace) cursor.at++;
  return isSpace;
}

/** Returns whether there was a comment. */
export function skipComment(cursor: TextCursor): boolean {
  const { text, at } = cursor;
  if (cursor.peek(LINE_COMMENT) || (text[at] === "#" && isHashComment(cursor))) {
    doubtComment(cursor);
    cursor.take(REST_OF_LINE);
    return true;
  }
  const closer = BLOCK_COMMENTS.find(([opener]) => text.startsWith(opener, at))?.[1];
  if (!closer) return false;
  const end = text.indexOf(closer, at + 2);
  if (end < 0) throw cursor.fault(`this comment is never closed by ${cited(closer)}`);
  cursor.line += text.slice(at, end).match(/\r\n?|\n/g)?.length ?? 0;
  cursor.at = end + 2;
  return true;
}

/** In `p # q` and `p -- q`, the sign may be meant as a connective. Two names in a row show that prose follows it. */
function doubtComment(cursor: TextCursor): void {
  const [, sign, comment] = (cursor.followsOperand && cursor.peek(DOUBTFUL_COMMENT)) || [];
  if (!comment) return;
  const withSigns = comment.replace(/\p{L}+/gu, (word) =>
    isOperatorWord({ text: word }) || word === "forall" || word === "exists" ? "&" : word,
  );
  if (!/\p{L}/u.test(withSigns) || TWO_NAMES.test(withSigns)) return;
  cursor.warn(
    `\`${sign}\` starts a comment, so ${cited(comment.trim())} is not read: ` +
      "for a connective, write one such as `&`, `|` or `->`; for a comment, write `%`",
  );
}

/**
 * Whether a `#` starts a comment. It also starts directives such as `#include`, and is the box of the prover JTabWb,
 * as in `#p`. Neither of those may vanish as a comment.
 */
function isHashComment(cursor: TextCursor): boolean {
  if (cursor.peek(/#(?:true|false|include|show|const|define|import|program|external)\b/y)) return false;
  const line = cursor.peek(START_OF_LINE)?.[0] ?? "";
  const isProse = /\p{L}[.,:]? +\p{L}/u.test(line);
  if (isProse) return true;
  if (cursor.isModal)
    return cursor.followsOperand || (!cursor.wantsOperand && /^#+(?: [^&|~=>(]*|[#=*-]*)$/.test(line));
  return /^#+(?:$|[\s!=*-])/.test(line) || (/^#+\w+$/.test(line) && !cursor.wantsOperand);
}
