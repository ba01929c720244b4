import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import type { Input } from "../input.js";
import { Token } from "../tokens.js";
import { become, isApplied, isEquality, isName, isPrefix, isQuantifier, type Piece } from "./lexeme.js";

/** `=` becomes `==` where one side is a formula: it is bracketed, or its name is a predicate elsewhere in the text. */
export function* readValueEquations(
  pieces: Piece[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Piece[]> {
  const predicates = new Set<string>();
  /** Each `=`, with the pieces that head its sides. */
  const equations: Piece[][] = [];
  for (let at = 1; at < pieces.length - 1; at++) {
    const [last, head] = [pieces[at - 1], pieces[at]];
    const close = isApplied(pieces, at) && !isQuantifier(last) ? pieces[at + 1].group?.close : undefined;
    while (close && pieces[at] !== close) at++;
    const next = pieces[at + 1];
    if (next.token === Token.Equals) equations.push([next, head, pieces[at + 2]]);
    else if (isName(head) && !isEquality(last) && !isEquality(next) && !variables.has(head.text))
      predicates.add(head.text);
    if (budget.due()) yield;
  }
  const isFormula = (head: Piece): boolean =>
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
  return pieces;
}
