import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { CALLED_CONNECTIVES, fitsArity } from "../connective-words.js";
import { cited, type Input } from "../input.js";
import { Token } from "../tokens.js";
import { become, isApplied, isEquality, isQuantifier, pieceAt, type Piece } from "./lexeme.js";
import { signOf } from "./signs.js";

/** Marks with 1 the words that a quantifier lists, in pieces that `QuantifierReader` has rewritten. */
export function listedVariables(pieces: readonly Piece[]): Uint8Array {
  const isListed = new Uint8Array(pieces.length);
  pieces.forEach((piece, at) => {
    if (isQuantifier(piece)) isListed[at + 1] = 1;
    if (piece.token === Token.WideForall) for (let i = at - 1; pieces[i].token === Token.Word; i--) isListed[i] = 1;
  });
  return isListed;
}

/** A textbook's `Rxy` becomes `R(x, y)`, in a text where no predicate has brackets and some such word holds a variable. */
export function* readRunTogether(
  pieces: Piece[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Piece[]> {
  const isListed = listedVariables(pieces);
  const lettersOf = ({ token, text }: Piece): string[] =>
    token === Token.Word && /^[A-Z][a-z]{1,3}$/.test(text) ? [...text] : [];
  const heads = new Set<string>();
  for (let at = 1; at < pieces.length - 1; at++) {
    if (!isListed[at] && isApplied(pieces, at)) return pieces;
    const [head, ...terms] = lettersOf(pieces[at]);
    if (
      terms.length > 0 &&
      terms.every((term) => variables.has(term) || term < "e") &&
      terms.some((term) => variables.has(term))
    ) {
      heads.add(head + terms.length);
    }
    if (budget.due()) yield;
  }
  let isWarned = false;
  return pieces.flatMap((piece) => {
    const [head, ...terms] = lettersOf(piece);
    budget.poll();
    if (!heads.has(head + terms.length)) return [piece];
    const spelled = `${head}(${terms.join(", ")})`;
    if (!isWarned)
      input.warn(
        piece.offset,
        `${cited(piece.text)} is read as ${cited(spelled)}, and so are its like: if it is one name, put it in quotes`,
      );
    isWarned = true;
    return [pieceAt(piece, Token.Quoted, spelled)];
  });
}

/** `And(A, B)` and `min(A, B)` become `((A) ∧ (B))`, unless they take a variable or stand in an equation. */
export function* readCalls(
  pieces: Piece[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Piece[]> {
  const positions = new Map<Piece, number>();
  const aboutIndividuals = new Set<Piece>();
  const open: Piece[] = [];
  for (let at = 1; at < pieces.length - 1; at++) {
    const piece = pieces[at];
    if (piece.group) open.push(piece);
    else if (piece === open.at(-1)?.group?.close) positions.set(open.pop() as Piece, at);
    else if (variables.has(piece.text) && open.at(-1)?.group?.mayBeTerms) aboutIndividuals.add(open[open.length - 1]);
    if (budget.due()) yield;
  }

  const kept = [pieces[0]];
  /** For each open bracket, the connective that its commas stand for, or null among terms. */
  const brackets: { close: Piece; sign: string | null | undefined }[] = [];
  for (let at = 1; at < pieces.length; at++) {
    const piece = pieces[at];
    const inner = brackets.at(-1);
    const bracket = pieces[at + 1];
    if (budget.due(4)) yield;
    if (piece.token === Token.Word && bracket.group && isApplied(pieces, at) && !isQuantifier(pieces[at - 1])) {
      const sign = CALLED_CONNECTIVES.get(piece.text.toLowerCase());
      const after = pieces[(positions.get(bracket) ?? at) + 1];
      const isTerm =
        inner?.sign === null || (bracket.group.mayBeTerms && (isEquality(pieces[at - 1]) || isEquality(after)));
      const isCall = sign && fitsArity(sign, bracket.group.arity) && !isTerm && !aboutIndividuals.has(bracket);
      brackets.push({ close: bracket.group.close, sign: isCall ? sign : null });
      if (isCall && bracket.group.mayBeTerms) {
        input.warn(
          piece.offset,
          `${cited(piece.text)} is read as the connective \`${sign}\`: if it is a name, put it in quotes`,
        );
      }
      if (isCall) become(piece, Token.Open, "(");
      kept.push(piece, pieces[++at]);
    } else if (inner?.sign && piece.token === Token.Comma) {
      kept.push(
        pieceAt(piece, Token.Close, ")"),
        pieceAt(piece, signOf(inner.sign).token, inner.sign),
        pieceAt(piece, Token.Open, "("),
      );
    } else {
      if (piece.group) brackets.push({ close: piece.group.close, sign: undefined });
      else if (piece === inner?.close && brackets.pop()?.sign) kept.push(pieceAt(piece, Token.Close, ")"));
      kept.push(piece);
    }
  }
  return kept;
}
