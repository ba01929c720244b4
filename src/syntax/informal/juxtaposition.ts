import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { hasOperatorHint } from "../hints.js";
import { cited, type Input } from "../input.js";
import { Token } from "../tokens.js";
import { listedVariables } from "./application.js";
import { isTermLeaf, lexemeAt, type Lexeme } from "./lexeme.js";

/** A name with the arguments that stand after it, by their positions. Each is a name or a bracket. */
interface Application {
  head: number;
  args: number[];
}

/**
 * Lean's `R x (f y)` becomes `R(x, f(y))`. Two words in a row may also be a mistake, a missing connective. So only a
 * name that somewhere has a bound variable among such arguments is read in this way. If there is one, so are all names
 * of a single letter, as in `∀ x, P x |- Q a`.
 */
export function* readJuxtaposition(
  lexemes: Lexeme[],
  variables: ReadonlySet<string>,
  input: Input,
  budget: Budget,
): Task<Lexeme[]> {
  const ends = yield* endsOfArguments(lexemes, budget);
  const candidates = yield* applicationsIn(lexemes, ends, variables, budget);
  const variablesBefore = new Int32Array(lexemes.length + 1);
  lexemes.forEach(({ text }, at) => (variablesBefore[at + 1] = variablesBefore[at] + Number(variables.has(text))));
  const holdsVariable = (at: number): boolean => variablesBefore[ends[at] + 1] > variablesBefore[at];
  const heads = new Set(
    candidates.filter(({ args }) => args.some(holdsVariable)).map(({ head }) => lexemes[head].text),
  );
  if (heads.size === 0) return lexemes;

  // What to insert before and after each position, and the brackets around arguments, which are left out.
  const before = new Map<number, Lexeme>();
  const after = new Map<number, Lexeme>();
  const dropped = new Set<number>();
  for (const { head, args } of candidates) {
    if (budget.due(args.length)) yield;
    if (!heads.has(lexemes[head].text) && !/^\p{L}\p{N}*$/u.test(lexemes[head].text)) continue;
    if (args.length > 1) doubtInfixWord(lexemes[head], lexemes[args[0]], variables, input);
    const last = ends[args[args.length - 1]];
    const close = lexemeAt(lexemes[last], Token.Close, ")");
    const group = { close, arity: args.length, mayBeTerms: true };
    for (const at of args) {
      const first = lexemes[at];
      before.set(
        at,
        at === args[0] ? { ...lexemeAt(first, Token.Open, "("), group } : lexemeAt(first, Token.Comma, ","),
      );
      if (ends[at] > at) dropped.add(at).add(ends[at]);
    }
    after.set(last, close);
  }
  return lexemes.flatMap((lexeme, at) => {
    budget.poll();
    return [before.get(at), dropped.has(at) ? undefined : lexeme, after.get(at)].filter((kept) => kept !== undefined);
  });
}

/**
 * `john loves x` has the same shape as Lean's `loves john x`, so its second word may be the predicate. A bound variable
 * or a small letter, as in `R a x`, is taken for an argument without a warning.
 */
function doubtInfixWord(head: Lexeme, second: Lexeme, variables: ReadonlySet<string>, input: Input): void {
  if (second.token !== Token.Word || variables.has(second.text) || /^\p{Ll}[\p{N}_ʹ]*$/u.test(second.text)) return;
  const [read, meant] = [`${head.text}(${second.text}, …)`, `${second.text}(${head.text}, …)`];
  input.warn(
    head.offset,
    `${cited(`${head.text} ${second.text} …`)} is read as ${cited(read)}, since a predicate stands first: ` +
      `write it with brackets, or write ${cited(meant)}`,
  );
}

/** For each lexeme that can start an argument, the position of that argument's last lexeme. Otherwise 0. */
function* endsOfArguments(lexemes: readonly Lexeme[], budget: Budget): Task<Int32Array> {
  const ends = new Int32Array(lexemes.length);
  const open: number[] = [];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const lexeme = lexemes[at];
    if (lexeme.group?.holdsOnlyNames) open.push(at);
    else if (open.length > 0 && lexeme === lexemes[open[open.length - 1]].group?.close) ends[open.pop() as number] = at;
    else if (isTermLeaf(lexeme) && (lexeme.text === "v" || !hasOperatorHint(lexeme.text))) ends[at] = at;
    if (budget.due()) yield;
  }
  return ends;
}

/** Every word that arguments follow on its line. `ends` is the result of `endsOfArguments`. */
function* applicationsIn(
  lexemes: readonly Lexeme[],
  ends: Int32Array,
  variables: ReadonlySet<string>,
  budget: Budget,
): Task<Application[]> {
  const isListed = listedVariables(lexemes);
  const isArgument = new Uint8Array(lexemes.length);
  const applications: Application[] = [];
  for (let head = 1; head < lexemes.length - 1; head++) {
    const { token, text, line } = lexemes[head];
    if (budget.due(4)) yield;
    if (token !== Token.Word || isListed[head] || isArgument[head] || variables.has(text)) continue;
    const args: number[] = [];
    for (let at = head + 1; ends[at] > 0 && lexemes[at].line === line; at = ends[at] + 1) {
      // Brackets as in `P(f x)` or `P (x)` are a book's, and hold all the arguments.
      if (ends[at] > at && (lexemes[at].isTight || ends[at] === at + 2)) break;
      args.push(at);
      isArgument[at] = 1;
    }
    const hasOwnBrackets = args.length === 1 && ends[args[0]] > args[0];
    if (args.length > 0 && !hasOwnBrackets) applications.push({ head, args });
  }
  return applications;
}
