import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Token, isInfix } from "../tokens.js";
import { become, endsOperand, isName, isTermLeaf, type BracketGroup, type Lexeme } from "./lexeme.js";

const CLOSERS: Record<string, string | undefined> = { "[": "]", "{": "}" };

interface OpenBracket {
  at: number;
  arity: number;
  mayBeTerms: boolean;
}

/**
 * Pairs the brackets, and makes square ones and braces round. Each opening bracket gets its `group`. One without a
 * partner is left for the parser to refuse.
 */
export function* pairBrackets(lexemes: Lexeme[], budget: Budget): Task<Lexeme[]> {
  const opened: OpenBracket[] = [];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const lexeme = lexemes[at];
    const inner = opened.at(-1);
    if (lexeme.token === Token.Open || lexeme.token === Token.OpenList) {
      if (inner && !isName(lexemes[at - 1])) inner.mayBeTerms = false;
      opened.push({ at, arity: 1, mayBeTerms: true });
    } else if (inner && (lexeme.token === Token.Close || lexeme.token === Token.CloseList)) {
      opened.pop();
      if (!inner.mayBeTerms && opened.length > 0) opened[opened.length - 1].mayBeTerms = false;
      closeGroup(lexemes, inner, at);
    } else if (inner && lexeme.token === Token.Comma) inner.arity++;
    else if (inner && (!isTermLeaf(lexeme) || endsOperand(lexemes[at - 1]))) inner.mayBeTerms = false;
    if (budget.due()) yield;
  }
  return lexemes;
}

/** Pairs two brackets if they are of one kind. The braces of `{p, q} |- r` become commas, which the parser skips. */
function closeGroup(lexemes: Lexeme[], { at, arity, mayBeTerms }: OpenBracket, end: number): void {
  const [open, close] = [lexemes[at], lexemes[end]];
  if (open.token === Token.OpenList ? CLOSERS[open.text] !== close.text : close.token !== Token.Close) return;
  // `rain [0.7]` gives a degree, and must not pass for a predicate of a number.
  const isDegree = isName(lexemes[at - 1]) && end === at + 2 && lexemes[at + 1].token === Token.Number;
  if (open.token === Token.OpenList && isDegree) return;
  const isSetOfPremises = open.text === "{" && at === 1 && lexemes[end + 1].token === Token.Turnstile;
  [open.token, open.text] = isSetOfPremises ? [Token.Comma, ","] : [Token.Open, "("];
  [close.token, close.text] = isSetOfPremises ? [Token.Comma, ","] : [Token.Close, ")"];
  open.group = { close, arity, mayBeTerms };
}

/** Sets `holdsOnlyNames`, which is known only once the words that are connectives have become signs. */
export function* markGroupsOfNames(lexemes: readonly Lexeme[], budget: Budget): Task<void> {
  const open: BracketGroup[] = [];
  for (const lexeme of lexemes) {
    const inner = open.at(-1);
    if (lexeme.group) {
      lexeme.group.holdsOnlyNames = true;
      open.push(lexeme.group);
    } else if (inner && lexeme === inner.close) {
      open.pop();
      if (open.length > 0) open[open.length - 1].holdsOnlyNames &&= inner.holdsOnlyNames;
    } else if (inner && !isTermLeaf(lexeme)) inner.holdsOnlyNames = false;
    if (budget.due()) yield;
  }
}

/** Drops the full stop or question mark that ends a formula, and turns LaTeX's line ends between formulas into commas. */
export function* readPunctuation(lexemes: Lexeme[], budget: Budget): Task<Lexeme[]> {
  const kept = [lexemes[0]];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const [last, lexeme, next] = [kept[kept.length - 1], lexemes[at], lexemes[at + 1]];
    const isStop = lexeme.token === Token.Dot || lexeme.text === "?";
    const endsLine = next.line > lexeme.line || next.token === Token.Turnstile || next.token === Token.Space;
    if (budget.due()) yield;
    if (lexeme.token === Token.Space && (!endsOperand(last) || isInfix(next.token))) continue;
    const endsFormula = isStop && endsLine && (endsOperand(last) || last.token === Token.Turnstile);
    if (lexeme.token === Token.Space || endsFormula) become(lexeme, Token.Comma, ",");
    kept.push(lexeme);
  }
  return [...kept, lexemes[lexemes.length - 1]];
}
