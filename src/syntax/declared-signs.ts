import { SIGN_SPELLINGS, type Spelling } from "../formula/connectives.js";
import type { DeclaredConnective, Logic } from "../formula/logic.js";
import type { Input } from "./input.js";
import { INVISIBLE, KEYWORDS, NATIVE_SPELLINGS, Token } from "./tokens.js";

function sign({ native }: Spelling, arity: number): DeclaredConnective {
  return { name: native, arity };
}

/** The native signs that a logic may declare, with the name and the arity that it must give each. */
export const DECLARABLE_SIGNS: ReadonlyMap<Token, DeclaredConnective> = new Map([
  [Token.Not, sign(SIGN_SPELLINGS.not, 1)],
  [Token.And, sign(SIGN_SPELLINGS.and, 2)],
  [Token.Or, sign(SIGN_SPELLINGS.or, 2)],
  [Token.Implies, sign(SIGN_SPELLINGS.implies, 2)],
  [Token.Iff, sign(SIGN_SPELLINGS.iff, 2)],
  [Token.True, sign(SIGN_SPELLINGS.true, 0)],
  [Token.False, sign(SIGN_SPELLINGS.false, 0)],
  [Token.Delta, sign(SIGN_SPELLINGS.delta, 1)],
  [Token.Inv, sign(SIGN_SPELLINGS.inv, 1)],
  [Token.Box, sign(SIGN_SPELLINGS.box, 1)],
  [Token.Dia, sign(SIGN_SPELLINGS.dia, 1)],
  [Token.Less, sign(SIGN_SPELLINGS.less, 2)],
  [Token.AtMost, sign(SIGN_SPELLINGS.atMost, 2)],
  [Token.Same, sign(SIGN_SPELLINGS.same, 2)],
  [Token.AtLeast, sign(SIGN_SPELLINGS.atLeast, 2)],
  [Token.Greater, sign(SIGN_SPELLINGS.greater, 2)],
]);

/** The declarable sign that this text spells, if any: `∧` and `/\` both give `&`. */
export function signSpelled(text: string): DeclaredConnective | undefined {
  const token =
    KEYWORDS.find(([keyword]) => keyword === text)?.[1] ??
    NATIVE_SPELLINGS.find(([, spellings]) => spellings.split(" ").includes(text))?.[0];
  return token === undefined ? undefined : DECLARABLE_SIGNS.get(token);
}

/**
 * Whether the informal reader could change what this text means in the logic. It turns words into signs, such as
 * `not` into `~` and `min` into `&`. But a logic that declares its connectives may have a `not` of its own, and its `&`
 * need not be a minimum.
 */
export function forbidsRespelling(input: Input, { language: { connectives } }: Logic): boolean {
  if (!connectives) return false;
  const ownWords = connectives.filter(({ name }) => !signSpelled(name)).map(({ name }) => name.toLowerCase());
  const guarded = new Set([...ownWords, "min", "max"]);
  const text = new TextDecoder()
    .decode(input.bytes)
    .replace(/^[ \t]*%.*/gm, "")
    .replace(new RegExp([...INVISIBLE].join("|"), "g"), "")
    .normalize("NFKC")
    .toLowerCase();
  const words = text.match(/[\p{L}_][\p{L}\p{M}\p{N}_]*/gu) ?? [];
  return words.some((word) => guarded.has(word));
}
