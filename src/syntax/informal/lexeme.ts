import { Token } from "../tokens.js";

/**
 * A token of an informal text, which is one that the native reader has refused. Each pass of `respell` may change the
 * lexemes, until their texts together are in the native syntax.
 */
export interface Lexeme {
  token: Token;
  /** Its native spelling. */
  text: string;
  /** Where it was typed, in bytes. */
  offset: number;
  line: number;
  /** No blank stands before it. */
  isTight: boolean;
  /** Set on an opening bracket that is closed. */
  group?: BracketGroup;
}

/** What lies between a pair of brackets. */
export interface BracketGroup {
  close: Lexeme;
  /** The number of parts that its own commas separate. */
  arity: number;
  /** It holds nothing but what a list of terms may hold. */
  mayBeTerms: boolean;
  /** It holds names and brackets alone, as Lean's `(f (g x))` does. */
  holdsOnlyNames?: boolean;
}

/** A new lexeme at the place of another. */
export function lexemeAt({ offset, line }: Lexeme, token: Token, text: string): Lexeme {
  return { token, text, offset, line, isTight: false };
}

/** Turns a lexeme into another token, at the same place. */
export function become(lexeme: Lexeme, token: Token, text: string): void {
  lexeme.token = token;
  lexeme.text = text;
  lexeme.isTight = false;
}

export function isName({ token }: Lexeme): boolean {
  return token === Token.Word || token === Token.Quoted;
}

/** A word that may yet turn out to be a connective. */
export function isOperatorWord({ text }: Pick<Lexeme, "text">): boolean {
  return /^(?:not|neg|box|dia|delta|inv|and|or|implies|iff|if|then|v)$/i.test(text);
}

/** A name, a numeral or a distinct object in double quotes: what terms are built from. */
export function isTermLeaf(lexeme: Lexeme): boolean {
  return isName(lexeme) || lexeme.token === Token.Number || lexeme.token === Token.Object;
}

export function isEquality({ token }: Lexeme): boolean {
  return token === Token.Equals || token === Token.NotEquals;
}

export function isQuantifier({ token }: Lexeme): boolean {
  return token === Token.Forall || token === Token.Exists;
}

const PREFIXES = [Token.Not, Token.Delta, Token.Inv, Token.Box, Token.Dia, Token.Forall, Token.Exists];

export function isPrefix({ token }: Lexeme): boolean {
  return PREFIXES.includes(token);
}

function isLeaf(lexeme: Lexeme): boolean {
  return isTermLeaf(lexeme) || lexeme.token === Token.True || lexeme.token === Token.False;
}

export function startsOperand(lexeme: Lexeme): boolean {
  return isLeaf(lexeme) || isPrefix(lexeme) || lexeme.token === Token.Open;
}

export function endsOperand(lexeme: Lexeme): boolean {
  return isLeaf(lexeme) || lexeme.token === Token.Close;
}

/** Whether the lexeme at `at` is a name with a bracket after it on its line. */
export function isApplied(lexemes: readonly Lexeme[], at: number): boolean {
  return isName(lexemes[at]) && lexemes[at + 1].token === Token.Open && lexemes[at + 1].line === lexemes[at].line;
}

/** A list of lexemes starts and ends with one of these, so that every other lexeme has two neighbours. */
export function boundary(offset: number, line: number): Lexeme {
  return { token: Token.End, text: "", offset, line, isTight: false };
}
