import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Input } from "../input.js";
import { Token } from "../tokens.js";
import { TextCursor } from "./cursor.js";
import { skipComment, skipLayout } from "./lex-layout.js";
import { lexName, lexQuoted } from "./lex-names.js";
import { lexNumeral } from "./lex-numerals.js";
import { lexBrace, lexCommand, lexSign } from "./lex-signs.js";
import { boundary, type Lexeme } from "./lexeme.js";
import type { NativeSpelling } from "./signs.js";

/** Cuts a text into lexemes, and gives each sign, numeral and name its native spelling. Words are left to later steps. */
export function* cutIntoLexemes(input: Input, isModal: boolean, budget: Budget): Task<Lexeme[]> {
  const cursor = new TextCursor(input, isModal);
  let isTight = false;
  while (cursor.at < cursor.text.length) {
    const start = cursor.at;
    cursor.startLexeme();
    if (skipLayout(cursor) || skipComment(cursor)) isTight = false;
    else if (cursor.braces.at(-1) === "argument" && cursor.take(/\\?\}/y)) cursor.braces.pop();
    else {
      const { token, text } = lexLexeme(cursor);
      cursor.add(token, text, isTight);
      isTight = true;
    }
    if (budget.due(16 + cursor.at - start)) yield;
  }
  cursor.lexemes.push(boundary(input.bytes.length, cursor.line + 1));
  return cursor.lexemes;
}

function lexLexeme(cursor: TextCursor): NativeSpelling {
  const known =
    lexNumeral(cursor) ??
    lexName(cursor) ??
    lexQuoted(cursor) ??
    lexSign(cursor) ??
    lexBrace(cursor) ??
    lexCommand(cursor);
  return known ?? { token: Token.Stray, text: cursor.take(/[^]/uy)?.[0] ?? "" };
}
