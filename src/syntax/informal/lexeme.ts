import { Token, isInfix } from "../tokens.js";

/** A token of an informal text, on its way to the native spelling. */
export interface Piece {
  token: Token;
  /** Its native spelling. */
  text: string;
  /** Where it was typed, in bytes. */
  offset: number;
  line: number;
  /** No blank stands before it. */
  isTight: boolean;
  /** Set on an opening bracket that is closed. */
  group?: Group;
}

export interface Group {
  close: Piece;
  /** The number of parts that its own commas separate. */
  arity: number;
  /** It holds nothing but what a list of terms may hold. */
  mayBeTerms: boolean;
  /** It holds names and brackets alone, as Lean's `(f (g x))` does. */
  holdsOnlyNames?: boolean;
}

/** A new piece at the place of another. */
export function pieceAt({ offset, line }: Piece, token: Token, text: string): Piece {
  return { token, text, offset, line, isTight: false };
}

export function become(piece: Piece, token: Token, text: string): void {
  piece.token = token;
  piece.text = text;
  piece.isTight = false;
}

export function isName({ token }: Piece): boolean {
  return token === Token.Word || token === Token.Quoted;
}

/** A word that may yet turn out to be a connective. */
export function isOperatorWord({ text }: Piece): boolean {
  return /^(?:not|neg|box|dia|delta|inv|and|or|implies|iff|if|then|v)$/i.test(text);
}

export function isTermLeaf(piece: Piece): boolean {
  return isName(piece) || piece.token === Token.Number || piece.token === Token.Object;
}

export function isEquality({ token }: Piece): boolean {
  return token === Token.Equals || token === Token.NotEquals;
}

export function isQuantifier({ token }: Piece): boolean {
  return token === Token.Forall || token === Token.Exists;
}

const PREFIXES = [Token.Not, Token.Delta, Token.Inv, Token.Box, Token.Dia, Token.Forall, Token.Exists];

export function isPrefix({ token }: Piece): boolean {
  return PREFIXES.includes(token);
}

function isLeaf(piece: Piece): boolean {
  return isTermLeaf(piece) || piece.token === Token.True || piece.token === Token.False;
}

export function startsOperand(piece: Piece): boolean {
  return isLeaf(piece) || isPrefix(piece) || piece.token === Token.Open;
}

export function endsOperand(piece: Piece): boolean {
  return isLeaf(piece) || piece.token === Token.Close;
}

export function isConnective(piece: Piece): boolean {
  return isInfix(piece.token) || isPrefix(piece);
}

/** Whether the piece at `at` is a name with a bracket after it on its line. */
export function isApplied(pieces: readonly Piece[], at: number): boolean {
  return isName(pieces[at]) && pieces[at + 1].token === Token.Open && pieces[at + 1].line === pieces[at].line;
}

/** A list of pieces starts and ends with one of these, so that every other piece has two neighbours. */
export function boundary(offset: number, line: number): Piece {
  return { token: Token.End, text: "", offset, line, isTight: false };
}
