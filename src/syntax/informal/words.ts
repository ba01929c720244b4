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
  lexemeAt,
  startsOperand,
  type Lexeme,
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
  private readonly kept: Lexeme[];
  private at = 1;
  /**
   * What is still open, innermost last: the closing lexeme of each bracket, and each `if` that waits for its `then`.
   * An `if` has become an opening bracket, since `if A then B` is written `(A) → B`.
   */
  private readonly open: Lexeme[] = [];
  /** Every `v` in the text stands between two operands, as in `p v q`, so none is a name. */
  private readonly isVeeDisjunction: boolean;

  constructor(
    private readonly lexemes: Lexeme[],
    private readonly input: Input,
    private readonly isModal: boolean,
  ) {
    this.kept = [lexemes[0]];
    this.isVeeDisjunction = lexemes.every(
      ({ text }, at) =>
        (text !== "v" && text !== "V") || (endsOperand(lexemes[at - 1]) && startsOperand(lexemes[at + 1])),
    );
  }

  *read(budget: Budget): Task<Lexeme[]> {
    const { lexemes, kept, open } = this;
    /** The end of the arguments that are being copied: there every word is a name. */
    let endOfTerms: Lexeme | undefined;
    while (this.at < lexemes.length) {
      const lexeme = lexemes[this.at];
      if (!endOfTerms && lexeme.token === Token.Word) {
        this.readWord(lexeme);
        if (this.hasArguments()) endOfTerms = lexemes[this.at + 1].group?.close;
      } else if (lexeme === endOfTerms) endOfTerms = undefined;
      if (lexeme.group) open.push(lexeme.group.close);
      else if (lexeme === open.at(-1) && lexeme.token === Token.Close) open.pop();
      kept.push(lexeme);
      this.at++;
      if (budget.due(8)) yield;
    }
    const unanswered = open.find(({ token }) => token === Token.Open);
    if (unanswered) throw this.input.fault("SyntaxError", "this `if` has no `then`", unanswered.offset);
    return kept;
  }

  /** Whether the current word is a name with a list of terms after it, and no connective such as `min`. */
  private hasArguments(): boolean {
    const { lexemes, at, kept } = this;
    if (!isApplied(lexemes, at) || !lexemes[at + 1].group?.mayBeTerms || isQuantifier(kept[kept.length - 1]))
      return false;
    return !CALLED_CONNECTIVES.has(lexemes[at].text.toLowerCase());
  }

  private readWord(lexeme: Lexeme): void {
    const [last, next] = [this.kept[this.kept.length - 1], this.lexemes[this.at + 1]];
    const keyword = KEYWORD_TOKENS.get(lexeme.text);
    if (keyword !== undefined && !isEquality(last)) lexeme.token = keyword;
    else if (!isQuantifier(last) && !this.readInfix(lexeme, last, next) && !this.readPrefix(lexeme, last, next)) {
      const constant = CONSTANT_WORDS.get(lexeme.text.toLowerCase());
      if (!constant || isEquality(last) || isEquality(next) || isApplied(this.lexemes, this.at)) return;
      this.input.warn(
        lexeme.offset,
        `${cited(lexeme.text)} is read as \`${constant}\`: if it is a name, put it in quotes`,
      );
      become(lexeme, constant === "true" ? Token.True : Token.False, constant);
    }
  }

  /** Reads a word that stands between two formulas, such as `and` or `then`. Returns whether it was one. */
  private readInfix(lexeme: Lexeme, last: Lexeme, next: Lexeme): boolean {
    const isCall = (next.group?.arity ?? 0) > 1;
    const isAlone = last.line < lexeme.line && (next.line > lexeme.line || !startsOperand(next));
    if (isCall || isAlone) return false;
    if (lexeme.text.toLowerCase() === "then" && this.open.at(-1)?.token === Token.Open) {
      this.open.pop();
      if (last.token === Token.Comma) this.kept.pop();
      this.kept.push(lexemeAt(lexeme, Token.Close, ")"));
      return this.replace(lexeme, "→");
    }
    const isSeparated = endsOperand(last) || [Token.Comma, Token.Semicolon, Token.Dot].includes(last.token);
    if (isSeparated && this.readPhrase(lexeme, TURNSTILE_PHRASES)) return true;
    if (!endsOperand(last)) return false;
    if (this.isVeeDisjunction && lexeme.text.toLowerCase() === "v") return this.replace(lexeme, "∨");
    return this.readPhrase(lexeme, INFIX_PHRASES) || this.readPhrase(lexeme, SUCH_THAT);
  }

  /** Reads a word that starts a formula, such as `not`, `if` or `for all`. Returns whether it was one. */
  private readPrefix(lexeme: Lexeme, last: Lexeme, next: Lexeme): boolean {
    if (!startsOperand(next) || next.line > lexeme.line || isEquality(last)) return false;
    const word = lexeme.text.toLowerCase();
    if (word === "if" && this.startsFormula(lexeme, last)) {
      become(lexeme, Token.Open, "(");
      this.open.push(lexeme);
      return true;
    }
    // A bracket with commas holds arguments, so the word before it is a name.
    if (next.group && next.group.arity > 1) return false;
    const prefix = PREFIX_WORDS.get(word) ?? (this.isModal ? MODAL_WORDS.get(word) : undefined);
    if (prefix === "~") return this.replace(lexeme, "¬");
    if (prefix) {
      if (next.group?.mayBeTerms)
        this.input.warn(
          lexeme.offset,
          `${cited(lexeme.text)} is read as \`${prefix}\`: if it is a name, put it in quotes`,
        );
      become(lexeme, KEYWORD_TOKENS.get(prefix) ?? Token.Stray, prefix);
      return true;
    }
    // The prover leanCoP writes `all X: A` for a narrow scope. Our colon would make it wide, so that is not read.
    const isLeanCop = (word === "all" || word === "ex") && this.lexemes[this.at + 2]?.token === Token.Colon;
    return (
      next.token === Token.Word && !isLeanCop && !this.isInfixWord(next) && this.readPhrase(lexeme, QUANTIFIER_PHRASES)
    );
  }

  private isInfixWord({ text }: Lexeme): boolean {
    return /^(and|or|implies|iff|then)$/i.test(text);
  }

  /** Whether an `if` may stand here. In `p and if q then r` it may not, since `p ∧ (q) → r` would group wrongly. */
  private startsFormula(lexeme: Lexeme, last: Lexeme): boolean {
    const openers = [Token.End, Token.Open, Token.Comma, Token.Semicolon, Token.Dot, Token.Colon, Token.Turnstile];
    return (
      openers.includes(last.token) || last.token === Token.Implies || (last.line < lexeme.line && endsOperand(last))
    );
  }

  private readPhrase(lexeme: Lexeme, choices: readonly Phrase[]): boolean {
    const { lexemes, at } = this;
    const phrase = choices.find(([words]) => words.every((word, i) => lexemes[at + i]?.text.toLowerCase() === word));
    if (!phrase) return false;
    this.at += phrase[0].length - 1;
    return this.replace(lexeme, phrase[1]);
  }

  private replace(lexeme: Lexeme, sign: string): true {
    become(lexeme, signOf(sign).token, sign);
    return true;
  }
}
