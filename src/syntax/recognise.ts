import { InputFault } from "../base/errors.js";
import type { Input } from "./input.js";
import { Scanner } from "./scanner.js";
import { Token, isInfix, type Format } from "./tokens.js";

export const OTHER_LANGUAGES: readonly string[] = ["thf", "tff", "tcf", "tpi"];
export const ROLES: readonly string[] = [
  "axiom",
  "conjecture",
  "negated_conjecture",
  "hypothesis",
  "definition",
  "assumption",
  "lemma",
  "theorem",
  "corollary",
  "plain",
];
export const OTHER_ROLES: readonly string[] = [
  "type",
  "question",
  "logic",
  "interpretation",
  "fi_domain",
  "fi_functors",
  "fi_predicates",
];

/** A first statement with more tokens than this is taken for TPTP without a look at its end. */
const LOOK_AHEAD = 2000;
const HEADER_BYTES = 16384;
const TERM_TOKENS = [Token.Word, Token.Quoted, Token.Object, Token.Number, Token.Comma, Token.Open, Token.Close];

export function recognise(input: Input): Format {
  if (isTptp(input)) return "tptp";
  return input.file?.toLowerCase().endsWith(".jtabwb") || hasJtabwbHeader(input) ? "jtabwb" : "native";
}

function hasJtabwbHeader({ bytes }: Input): boolean {
  const head = bytes.toString("utf8", 0, HEADER_BYTES);
  const field = (pattern: string): boolean => new RegExp(`^[ \\t]*%+[^\\S\\r\\n]*${pattern}`, "im").test(head);
  return field("Status\\s*:\\s*(provable|unprovable|unchecked)\\b") && field("(Problem|File)\\s*:");
}

/**
 * `fof` and `include` are also legal atoms, so the first word does not settle it. TPTP's first statement ends in a full
 * stop; if that is missing, it still has a role or holds more than terms.
 */
function isTptp(input: Input): boolean {
  let hasTptpMark = input.bytes[0] === 0x2f && input.bytes[1] === 0x2a;
  try {
    const scanner = new Scanner(input, "tptp");
    const first = scanner.token === Token.Word ? scanner.meaning() : "";
    if (!["fof", "cnf", "include", ...OTHER_LANGUAGES].includes(first) || scanner.next() !== Token.Open) return false;
    hasTptpMark = first === "include" && scanner.bytes[scanner.end] === 0x27;
    for (let depth = 1, count = 1; depth > 0; count++) {
      const token = scanner.next();
      if (count > LOOK_AHEAD || !TERM_TOKENS.includes(token)) return hasTptpMark || token !== Token.End;
      if (count === 3 && first !== "include") hasTptpMark = [...ROLES, ...OTHER_ROLES].includes(scanner.text());
      depth += token === Token.Open ? 1 : token === Token.Close ? -1 : 0;
    }
    if (scanner.next() === Token.Dot) return true;
    return hasTptpMark && !continuesNatively(input, scanner.start);
  } catch (error) {
    if (error instanceof InputFault) return hasTptpMark;
    throw error;
  }
}

function continuesNatively(input: Input, offset: number): boolean {
  const scanner = new Scanner(input, "native");
  scanner.rewind(offset, 1);
  const { token } = scanner;
  return (
    isInfix(token) || [Token.Comma, Token.Semicolon, Token.Turnstile, Token.Equals, Token.NotEquals].includes(token)
  );
}
