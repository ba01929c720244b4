import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { hasOperatorHint } from "../hints.js";
import { Token } from "../tokens.js";
import { listedVariables } from "./application.js";
import { isTermLeaf, pieceAt, type Piece } from "./lexeme.js";

/** A name with the arguments that stand after it, by their positions. Each is a name or a bracket. */
interface Application {
  head: number;
  args: number[];
}

/**
 * Lean's `R x (f y)` becomes `R(x, f(y))`. Two words in a row may also lack a connective, so this is done only to a name
 * that somewhere takes a bound variable so, and then also to single letters.
 */
export function* readJuxtaposition(pieces: Piece[], variables: ReadonlySet<string>, budget: Budget): Task<Piece[]> {
  const ends = yield* endsOfArguments(pieces, budget);
  const candidates = yield* applicationsIn(pieces, ends, variables, budget);
  const variablesBefore = new Int32Array(pieces.length + 1);
  pieces.forEach(({ text }, at) => (variablesBefore[at + 1] = variablesBefore[at] + Number(variables.has(text))));
  const holdsVariable = (at: number): boolean => variablesBefore[ends[at] + 1] > variablesBefore[at];
  const heads = new Set(candidates.filter(({ args }) => args.some(holdsVariable)).map(({ head }) => pieces[head].text));
  if (heads.size === 0) return pieces;

  const before = new Map<number, Piece>();
  const after = new Map<number, Piece>();
  const dropped = new Set<number>();
  for (const { head, args } of candidates) {
    if (budget.due(args.length)) yield;
    if (!heads.has(pieces[head].text) && !/^\p{L}\p{N}*$/u.test(pieces[head].text)) continue;
    const last = ends[args[args.length - 1]];
    const close = pieceAt(pieces[last], Token.Close, ")");
    const group = { close, arity: args.length, mayBeTerms: true };
    for (const at of args) {
      const first = pieces[at];
      before.set(at, at === args[0] ? { ...pieceAt(first, Token.Open, "("), group } : pieceAt(first, Token.Comma, ","));
      if (ends[at] > at) dropped.add(at).add(ends[at]);
    }
    after.set(last, close);
  }
  return pieces.flatMap((piece, at) => {
    budget.poll();
    return [before.get(at), dropped.has(at) ? undefined : piece, after.get(at)].filter((kept) => kept !== undefined);
  });
}

/** For each piece that can start an argument, the position of that argument's last piece. Otherwise 0. */
function* endsOfArguments(pieces: readonly Piece[], budget: Budget): Task<Int32Array> {
  const ends = new Int32Array(pieces.length);
  const open: number[] = [];
  for (let at = 1; at < pieces.length - 1; at++) {
    const piece = pieces[at];
    if (piece.group?.holdsOnlyNames) open.push(at);
    else if (open.length > 0 && piece === pieces[open[open.length - 1]].group?.close) ends[open.pop() as number] = at;
    else if (isTermLeaf(piece) && (piece.text === "v" || !hasOperatorHint(piece.text))) ends[at] = at;
    if (budget.due()) yield;
  }
  return ends;
}

function* applicationsIn(
  pieces: readonly Piece[],
  ends: Int32Array,
  variables: ReadonlySet<string>,
  budget: Budget,
): Task<Application[]> {
  const isListed = listedVariables(pieces);
  const isArgument = new Uint8Array(pieces.length);
  const applications: Application[] = [];
  for (let head = 1; head < pieces.length - 1; head++) {
    const { token, text, line } = pieces[head];
    if (budget.due(4)) yield;
    if (token !== Token.Word || isListed[head] || isArgument[head] || variables.has(text)) continue;
    const args: number[] = [];
    for (let at = head + 1; ends[at] > 0 && pieces[at].line === line; at = ends[at] + 1) {
      // Brackets as in `P(f x)` or `P (x)` are a book's, and hold all the arguments.
      if (ends[at] > at && (pieces[at].isTight || ends[at] === at + 2)) break;
      args.push(at);
      isArgument[at] = 1;
    }
    const hasOwnBrackets = args.length === 1 && ends[args[0]] > args[0];
    if (args.length > 0 && !hasOwnBrackets) applications.push({ head, args });
  }
  return applications;
}
