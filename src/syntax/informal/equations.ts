import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Input } from "../input.js";
import { Token } from "../tokens.js";
import { become, isApplied, isEquality, isName, isPrefix, isQuantifier, type Lexeme } from "./lexeme.js";

/**
 * `=` equates individuals, and `==` compares truth values. This turns the first into the second where one side must be
 * a formula: it has a bracket, a prefix or a truth constant, as in `(p and q) = r`, or its name is a predicate
 * elsewhere in the text.
 */
export function* readValueEquations(
  lexemes: Lexeme[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Lexeme[]> {
  const predicates = new Set<string>();
  /** Each `=`, followed by a lexeme of either side that shows what the side is. */
  const equations: Lexeme[][] = [];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const [last, head] = [lexemes[at - 1], lexemes[at]];
    const close = isApplied(lexemes, at) && !isQuantifier(last) ? lexemes[at + 1].group?.close : undefined;
    while (close && lexemes[at] !== close) at++;
    const next = lexemes[at + 1];
    if (next.token === Token.Equals) equations.push([next, head, lexemes[at + 2]]);
    else if (isName(head) && !isEquality(last) && !isEquality(next) && !variables.has(head.text))
      predicates.add(head.text);
    if (budget.due()) yield;
  }
  const isFormula = (head: Lexeme): boolean =>
    isPrefix(head) ||
    [Token.Open, Token.Close, Token.True, Token.False].includes(head.token) ||
    predicates.has(head.text);
  for (const [sign, left, right] of equations) {
    if (!isFormula(left) && !isFormula(right)) continue;
    input.warn(
      sign.offset,
      "`=` beside a formula is read as `==`, which compares truth values: write `==` for that, or `<->`",
    );
    become(sign, Token.Same, "==");
  }
  return lexemes;
}
