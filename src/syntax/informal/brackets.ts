import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Token, isInfix } from "../tokens.js";
import { become, endsOperand, isName, isTermLeaf, type Group, type Piece } from "./lexeme.js";

const CLOSERS: Record<string, string | undefined> = { "[": "]", "{": "}" };

interface Opened {
  at: number;
  arity: number;
  mayBeTerms: boolean;
}

/** Pairs the brackets, and makes square ones and braces round. One without a partner is left for the parser to refuse. */
export function* pairBrackets(pieces: Piece[], budget: Budget): Task<Piece[]> {
  const opened: Opened[] = [];
  for (let at = 1; at < pieces.length - 1; at++) {
    const piece = pieces[at];
    const inner = opened.at(-1);
    if (piece.token === Token.Open || piece.token === Token.OpenList) {
      if (inner && !isName(pieces[at - 1])) inner.mayBeTerms = false;
      opened.push({ at, arity: 1, mayBeTerms: true });
    } else if (inner && (piece.token === Token.Close || piece.token === Token.CloseList)) {
      opened.pop();
      if (!inner.mayBeTerms && opened.length > 0) opened[opened.length - 1].mayBeTerms = false;
      close(pieces, inner, at);
    } else if (inner && piece.token === Token.Comma) inner.arity++;
    else if (inner && (!isTermLeaf(piece) || endsOperand(pieces[at - 1]))) inner.mayBeTerms = false;
    if (budget.due()) yield;
  }
  return pieces;
}

function close(pieces: Piece[], { at, arity, mayBeTerms }: Opened, end: number): void {
  const [open, close] = [pieces[at], pieces[end]];
  if (open.token === Token.OpenList ? CLOSERS[open.text] !== close.text : close.token !== Token.Close) return;
  // `rain [0.7]` gives a degree, and must not pass for a predicate of a number.
  const isDegree = isName(pieces[at - 1]) && end === at + 2 && pieces[at + 1].token === Token.Number;
  if (open.token === Token.OpenList && isDegree) return;
  const isSetOfPremises = open.text === "{" && at === 1 && pieces[end + 1].token === Token.Turnstile;
  [open.token, open.text] = isSetOfPremises ? [Token.Comma, ","] : [Token.Open, "("];
  [close.token, close.text] = isSetOfPremises ? [Token.Comma, ","] : [Token.Close, ")"];
  open.group = { close, arity, mayBeTerms };
}

/** Sets `holdsOnlyNames`, which is known only once the words that are connectives have become signs. */
export function* markGroupsOfNames(pieces: readonly Piece[], budget: Budget): Task<void> {
  const open: Group[] = [];
  for (const piece of pieces) {
    const inner = open.at(-1);
    if (piece.group) {
      piece.group.holdsOnlyNames = true;
      open.push(piece.group);
    } else if (inner && piece === inner.close) {
      open.pop();
      if (open.length > 0) open[open.length - 1].holdsOnlyNames &&= inner.holdsOnlyNames;
    } else if (inner && !isTermLeaf(piece)) inner.holdsOnlyNames = false;
    if (budget.due()) yield;
  }
}

/** Drops the full stop or question mark that ends a formula, and turns LaTeX's line ends between formulas into commas. */
export function* readPunctuation(pieces: Piece[], budget: Budget): Task<Piece[]> {
  const kept = [pieces[0]];
  for (let at = 1; at < pieces.length - 1; at++) {
    const [last, piece, next] = [kept[kept.length - 1], pieces[at], pieces[at + 1]];
    const isStop = piece.token === Token.Dot || piece.text === "?";
    const endsLine = next.line > piece.line || next.token === Token.Turnstile || next.token === Token.Space;
    if (budget.due()) yield;
    if (piece.token === Token.Space && (!endsOperand(last) || isInfix(next.token))) continue;
    const endsFormula = isStop && endsLine && (endsOperand(last) || last.token === Token.Turnstile);
    if (piece.token === Token.Space || endsFormula) become(piece, Token.Comma, ",");
    kept.push(piece);
  }
  return [...kept, pieces[pieces.length - 1]];
}
