import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { CALLED_CONNECTIVES, CONSTANT_WORDS, MODAL_WORDS, PREFIX_WORDS } from "../connective-words.js";
import { cited, type Input } from "../input.js";
import { KEYWORDS, Token } from "../tokens.js";
import {
  become,
  endsOperand,
  isApplied,
  isEquality,
  isQuantifier,
  pieceAt,
  startsOperand,
  type Piece,
} from "./lexeme.js";
import { signOf } from "./signs.js";

const KEYWORD_TOKENS = new Map(KEYWORDS);

/** Words that stand between two formulas. Longer phrases come first. */
const INFIX_PHRASES = phrases({ "if and only if": "↔", "only if": "→", iff: "↔", implies: "→", and: "∧", or: "∨" });
const TURNSTILE_PHRASES = phrases({ therefore: "⊢", entails: "⊢" });
/** Words that stand before a variable. */
const QUANTIFIER_PHRASES = phrases({
  "for all": "∀",
  "for every": "∀",
  "for each": "∀",
  "for some": "∃",
  "there exists": "∃",
  "there exist": "∃",
  forall: "∀",
  all: "∀",
  exists: "∃",
  exist: "∃",
  some: "∃",
  ex: "∃",
});
const SUCH_THAT = phrases({ "such that": "." });

type Phrase = [words: string[], sign: string];

function phrases(rows: Record<string, string>): Phrase[] {
  return Object.entries(rows).map(([words, sign]) => [words.split(" "), sign]);
}

/** Turns words into signs where no name could stand: `and` between two formulas, `not` before one. */
export class WordReader {
  private readonly kept: Piece[];
  private at = 1;
  /** The ends of the open brackets, with the `if`s that wait for a `then`. */
  private readonly open: Piece[] = [];
  private readonly isVeeDisjunction: boolean;

  constructor(
    private readonly pieces: Piece[],
    private readonly input: Input,
    private readonly isModal: boolean,
  ) {
    this.kept = [pieces[0]];
    this.isVeeDisjunction = pieces.every(
      ({ text }, at) =>
        (text !== "v" && text !== "V") || (endsOperand(pieces[at - 1]) && startsOperand(pieces[at + 1])),
    );
  }

  *read(budget: Budget): Task<Piece[]> {
    const { pieces, kept, open } = this;
    /** The end of the arguments that are being copied: there every word is a name. */
    let endOfTerms: Piece | undefined;
    while (this.at < pieces.length) {
      const piece = pieces[this.at];
      if (!endOfTerms && piece.token === Token.Word) {
        this.readWord(piece);
        if (this.hasArguments()) endOfTerms = pieces[this.at + 1].group?.close;
      } else if (piece === endOfTerms) endOfTerms = undefined;
      if (piece.group) open.push(piece.group.close);
      else if (piece === open.at(-1) && piece.token === Token.Close) open.pop();
      kept.push(piece);
      this.at++;
      if (budget.due(8)) yield;
    }
    const unanswered = open.find(({ token }) => token === Token.Open);
    if (unanswered) throw this.input.fault("SyntaxError", "this `if` has no `then`", unanswered.offset);
    return kept;
  }

  private hasArguments(): boolean {
    const { pieces, at, kept } = this;
    if (!isApplied(pieces, at) || !pieces[at + 1].group?.mayBeTerms || isQuantifier(kept[kept.length - 1]))
      return false;
    return !CALLED_CONNECTIVES.has(pieces[at].text.toLowerCase());
  }

  private readWord(piece: Piece): void {
    const [last, next] = [this.kept[this.kept.length - 1], this.pieces[this.at + 1]];
    const keyword = KEYWORD_TOKENS.get(piece.text);
    if (keyword !== undefined && !isEquality(last)) piece.token = keyword;
    else if (!isQuantifier(last) && !this.readInfix(piece, last, next) && !this.readPrefix(piece, last, next)) {
      const constant = CONSTANT_WORDS.get(piece.text.toLowerCase());
      if (!constant || isEquality(last) || isEquality(next) || isApplied(this.pieces, this.at)) return;
      this.input.warn(
        piece.offset,
        `${cited(piece.text)} is read as \`${constant}\`: if it is a name, put it in quotes`,
      );
      become(piece, constant === "true" ? Token.True : Token.False, constant);
    }
  }

  private readInfix(piece: Piece, last: Piece, next: Piece): boolean {
    const isCall = (next.group?.arity ?? 0) > 1;
    const isAlone = last.line < piece.line && (next.line > piece.line || !startsOperand(next));
    if (isCall || isAlone) return false;
    if (piece.text.toLowerCase() === "then" && this.open.at(-1)?.token === Token.Open) {
      this.open.pop();
      if (last.token === Token.Comma) this.kept.pop();
      this.kept.push(pieceAt(piece, Token.Close, ")"));
      return this.replace(piece, "→");
    }
    const isSeparated = endsOperand(last) || [Token.Comma, Token.Semicolon, Token.Dot].includes(last.token);
    if (isSeparated && this.readPhrase(piece, TURNSTILE_PHRASES)) return true;
    if (!endsOperand(last)) return false;
    if (this.isVeeDisjunction && piece.text.toLowerCase() === "v") return this.replace(piece, "∨");
    return this.readPhrase(piece, INFIX_PHRASES) || this.readPhrase(piece, SUCH_THAT);
  }

  private readPrefix(piece: Piece, last: Piece, next: Piece): boolean {
    if (!startsOperand(next) || next.line > piece.line || isEquality(last)) return false;
    const word = piece.text.toLowerCase();
    if (word === "if" && this.startsFormula(piece, last)) {
      become(piece, Token.Open, "(");
      this.open.push(piece);
      return true;
    }
    // A bracket with commas holds arguments, and one before `=` is a term's.
    if (next.group && next.group.arity > 1) return false;
    const prefix = PREFIX_WORDS.get(word) ?? (this.isModal ? MODAL_WORDS.get(word) : undefined);
    if (prefix === "~") return this.replace(piece, "¬");
    if (prefix) {
      if (next.group?.mayBeTerms)
        this.input.warn(
          piece.offset,
          `${cited(piece.text)} is read as \`${prefix}\`: if it is a name, put it in quotes`,
        );
      become(piece, KEYWORD_TOKENS.get(prefix) ?? Token.Stray, prefix);
      return true;
    }
    // leanCoP's `all X: A` has a narrower scope than our colon gives.
    const isLeanCop = (word === "all" || word === "ex") && this.pieces[this.at + 2]?.token === Token.Colon;
    return (
      next.token === Token.Word && !isLeanCop && !this.isInfixWord(next) && this.readPhrase(piece, QUANTIFIER_PHRASES)
    );
  }

  private isInfixWord({ text }: Piece): boolean {
    return /^(and|or|implies|iff|then)$/i.test(text);
  }

  /** After a connective that binds more tightly than `->`, an `if` would lose its scope. */
  private startsFormula(piece: Piece, last: Piece): boolean {
    const openers = [Token.End, Token.Open, Token.Comma, Token.Semicolon, Token.Dot, Token.Colon, Token.Turnstile];
    return (
      openers.includes(last.token) || last.token === Token.Implies || (last.line < piece.line && endsOperand(last))
    );
  }

  private readPhrase(piece: Piece, choices: readonly Phrase[]): boolean {
    const { pieces, at } = this;
    const phrase = choices.find(([words]) => words.every((word, i) => pieces[at + i]?.text.toLowerCase() === word));
    if (!phrase) return false;
    this.at += phrase[0].length - 1;
    return this.replace(piece, phrase[1]);
  }

  private replace(piece: Piece, sign: string): true {
    become(piece, signOf(sign).token, sign);
    return true;
  }
}
