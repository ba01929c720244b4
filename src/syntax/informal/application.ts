import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { CALLED_CONNECTIVES, fitsArity } from "../connective-words.js";
import { cited, type Input } from "../input.js";
import { Token } from "../tokens.js";
import { become, isApplied, isEquality, isQuantifier, lexemeAt, type Lexeme } from "./lexeme.js";
import { signOf } from "./signs.js";

/**
 * Marks with 1 the variables that quantifiers list, such as the first `x` and `y` of `∀x y. R x y`. `QuantifierReader`
 * must have rewritten the lexemes.
 */
export function listedVariables(lexemes: readonly Lexeme[]): Uint8Array {
  const isListed = new Uint8Array(lexemes.length);
  lexemes.forEach((lexeme, at) => {
    if (isQuantifier(lexeme)) isListed[at + 1] = 1;
    if (lexeme.token === Token.WideForall) for (let i = at - 1; lexemes[i].token === Token.Word; i--) isListed[i] = 1;
  });
  return isListed;
}

/**
 * A textbook's `Rxy` becomes `R(x, y)`. This is done only in a text where no predicate has brackets, and only to a
 * capital that somewhere stands so before a bound variable. The letters `a` to `d` may stand beside it as constants.
 * Once `Rxy` is read so, `Rab` is too, since it has the same capital and as many arguments.
 */
export function* readRunTogether(
  lexemes: Lexeme[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Lexeme[]> {
  const isListed = listedVariables(lexemes);
  const lettersOf = ({ token, text }: Lexeme): string[] =>
    token === Token.Word && /^[A-Z][a-z]{1,3}$/.test(text) ? [...text] : [];
  /** Each is a letter with its number of arguments, such as `R2`. */
  const predicates = new Set<string>();
  for (let at = 1; at < lexemes.length - 1; at++) {
    if (!isListed[at] && isApplied(lexemes, at)) return lexemes;
    const [head, ...terms] = lettersOf(lexemes[at]);
    if (
      terms.length > 0 &&
      terms.every((term) => variables.has(term) || term < "e") &&
      terms.some((term) => variables.has(term))
    ) {
      predicates.add(head + terms.length);
    }
    if (budget.due()) yield;
  }
  let isWarned = false;
  return lexemes.flatMap((lexeme) => {
    const [head, ...terms] = lettersOf(lexeme);
    budget.poll();
    if (!predicates.has(head + terms.length)) return [lexeme];
    const spelled = `${head}(${terms.join(", ")})`;
    if (!isWarned)
      input.warn(
        lexeme.offset,
        `${cited(lexeme.text)} is read as ${cited(spelled)}, and so are its like: if it is one name, put it in quotes`,
      );
    isWarned = true;
    return [lexemeAt(lexeme, Token.Quoted, spelled)];
  });
}

/**
 * `And(A, B)` and `min(A, B)` become `((A) ∧ (B))`. They stay as they are where they speak of individuals: if they
 * take a bound variable, as in `∀x. min(x, a)`, or stand in an equation, as in `min(a, b) = c`.
 */
export function* readCalls(
  lexemes: Lexeme[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Lexeme[]> {
  /** For each opening bracket, the position of its partner. */
  const closings = new Map<Lexeme, number>();
  const aboutIndividuals = new Set<Lexeme>();
  const open: Lexeme[] = [];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const lexeme = lexemes[at];
    if (lexeme.group) open.push(lexeme);
    else if (lexeme === open.at(-1)?.group?.close) closings.set(open.pop() as Lexeme, at);
    else if (variables.has(lexeme.text) && open.at(-1)?.group?.mayBeTerms) aboutIndividuals.add(open[open.length - 1]);
    if (budget.due()) yield;
  }

  const kept = [lexemes[0]];
  /**
   * For each open bracket, the connective that its commas stand for. That is null if the bracket holds the arguments
   * of a name, and undefined if it only groups.
   */
  const brackets: { close: Lexeme; sign: string | null | undefined }[] = [];
  for (let at = 1; at < lexemes.length; at++) {
    const lexeme = lexemes[at];
    const inner = brackets.at(-1);
    const bracket = lexemes[at + 1];
    if (budget.due(4)) yield;
    if (lexeme.token === Token.Word && bracket.group && isApplied(lexemes, at) && !isQuantifier(lexemes[at - 1])) {
      const sign = CALLED_CONNECTIVES.get(lexeme.text.toLowerCase());
      const after = lexemes[(closings.get(bracket) ?? at) + 1];
      const isTerm =
        inner?.sign === null || (bracket.group.mayBeTerms && (isEquality(lexemes[at - 1]) || isEquality(after)));
      const isCall = sign && fitsArity(sign, bracket.group.arity) && !isTerm && !aboutIndividuals.has(bracket);
      brackets.push({ close: bracket.group.close, sign: isCall ? sign : null });
      if (isCall && bracket.group.mayBeTerms) {
        input.warn(
          lexeme.offset,
          `${cited(lexeme.text)} is read as the connective \`${sign}\`: if it is a name, put it in quotes`,
        );
      }
      if (isCall) become(lexeme, Token.Open, "(");
      kept.push(lexeme, lexemes[++at]);
    } else if (inner?.sign && lexeme.token === Token.Comma) {
      kept.push(
        lexemeAt(lexeme, Token.Close, ")"),
        lexemeAt(lexeme, signOf(inner.sign).token, inner.sign),
        lexemeAt(lexeme, Token.Open, "("),
      );
    } else {
      if (lexeme.group) brackets.push({ close: lexeme.group.close, sign: undefined });
      else if (lexeme === inner?.close && brackets.pop()?.sign) kept.push(lexemeAt(lexeme, Token.Close, ")"));
      kept.push(lexeme);
    }
  }
  return kept;
}
