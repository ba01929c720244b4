import { host } from "#host";
import { InputFault } from "../base/errors.js";
import { CR, LF, type Input } from "./input.js";
import { Scanner } from "./scanner.js";
import { Token, isInfix, type Format } from "./tokens.js";

const STATEMENTS: readonly string[] = ["fof", "cnf", "tff", "tcf", "include", "thf", "tpi"];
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
  "question",
  "type",
];
export const OTHER_ROLES: readonly string[] = ["logic", "interpretation", "fi_domain", "fi_functors", "fi_predicates"];

/** A first statement with more tokens than this is taken for TPTP without a look at its end. */
const LOOK_AHEAD = 2000;
const HEADER_BYTES = 16384;
const SHAPE_TOKENS = 100_000;
/** `c`, `%` and `#` */
const DIMACS_COMMENTS = [0x63, 0x25, 0x23];
const DIMACS_START =
  /^(p[ \t]+[a-z]+[ \t]+-?\d+[ \t]+-?\d|p[ \t]+(cnf[ \t]+\d|inccnf\s+-?\d)|(-?[1-9]\d*[ \t]+)+0[ \t]*([\r\n]|$|-?\d))/i;
const TERM_TOKENS = [Token.Word, Token.Quoted, Token.Object, Token.Number, Token.Comma, Token.Open, Token.Close];

/** Guesses the format from the start of the text. `hasLogic` says that the user named a logic, as JTabWb files need. */
export function recognise(input: Input, hasLogic: boolean): Format | "dimacs" {
  if (isTptp(input)) return "tptp";
  if (isDimacs(input)) return "dimacs";
  return /\.jtabwb(\.gz)?$/i.test(input.file ?? "") || isJtabwb(input, hasLogic) ? "jtabwb" : "native";
}

/** The first line after the comments is a header, or a whole clause. Neither can start a native text. */
function isDimacs({ bytes }: Input): boolean {
  for (let at = 0; at < bytes.length;) {
    while (bytes[at] <= 0x20) at++;
    if (!DIMACS_COMMENTS.includes(bytes[at])) {
      return DIMACS_START.test(host.text.decodeLatin1(bytes, at, at + HEADER_BYTES));
    }
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  }
  return false;
}

/** People put such a header above native formulas too, so the formula has a say. */
function isJtabwb(input: Input, hasLogic: boolean): boolean {
  const head = host.text.decode(input.bytes, 0, HEADER_BYTES);
  const field = (pattern: string): boolean => new RegExp(`^[ \\t]*%+[^\\S\\r\\n]*${pattern}`, "im").test(head);
  if (!field("Status\\s*:\\s*(provable|unprovable|unchecked)\\b")) return false;
  const { isModal, fits } = jtabwbShapeOf(input);
  return field("(Problem|File)\\s*:") ? isModal || (fits && hasLogic) : isModal && fits;
}

/** Whether the first tokens could be those of a JTabWb formula, and whether they hold a modality before any that could not. */
export function jtabwbShapeOf(input: Input): { isModal: boolean; fits: boolean } {
  const scanner = new Scanner(input, "jtabwb");
  let isModal = false;
  let followsOperand = false;
  for (let count = 0; scanner.token !== Token.End && count < SHAPE_TOKENS; count++, scanner.next()) {
    const { token } = scanner;
    const isModality = token === Token.Box || token === Token.Dia;
    const startsOperand = isModality || token === Token.Word || token === Token.Not;
    if (token === Token.Stray || (followsOperand && startsOperand)) return { isModal, fits: false };
    isModal ||= isModality;
    followsOperand = token === Token.Word || token === Token.Close;
  }
  return { isModal, fits: true };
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
    if (!STATEMENTS.includes(first) || scanner.next() !== Token.Open) return false;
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
