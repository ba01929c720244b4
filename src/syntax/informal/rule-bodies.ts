import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Input } from "../input.js";
import { Token } from "../tokens.js";
import type { Lexeme } from "./lexeme.js";

const MESSAGE =
  "this comma ends the premise, so `A <- B, C` is read as `B -> A` and `C`: for one rule, write `A <- B & C`; " +
  "for two premises, write `;`";

/**
 * Warns of a line such as `p <- q, r.`. In logic programming its comma joins the body of one rule, but here it
 * separates two premises.
 */
export function* doubtRuleBodies(lexemes: readonly Lexeme[], input: Input, budget: Budget): Task<void> {
  let depth = 0;
  let isInBody = false;
  let comma: Lexeme | undefined;
  for (let at = 1; at < lexemes.length - 1; at++) {
    const { token, text, line } = lexemes[at];
    if (budget.due()) yield;
    if (token === Token.Open) depth++;
    else if (token === Token.Close) depth--;
    if (depth > 0) continue;
    // A second arrow or a turnstile on the line shows that it lists premises.
    if (text === "←" || token === Token.Turnstile || token === Token.Semicolon) {
      isInBody = text === "←";
      comma = undefined;
    }
    const endsLine = lexemes[at + 1].line > line;
    if (token === Token.Comma && isInBody) comma ??= lexemes[at];
    else if (token === Token.Dot || endsLine) {
      if (comma) input.warn(comma.offset, MESSAGE);
      isInBody = false;
      comma = undefined;
    }
  }
}
