import { host } from "#host";

export const enum Token {
  /** A character that starts no token. */
  Stray,
  End,
  Space,
  Word,
  Quoted,
  /** `"object"` */
  Object,
  Number,
  /** `$word` */
  Defined,
  True,
  False,
  Open,
  Close,
  OpenList,
  CloseList,
  Comma,
  Semicolon,
  Dot,
  Colon,
  Star,
  Turnstile,
  Equals,
  NotEquals,
  Not,
  Delta,
  Inv,
  Box,
  Dia,
  Forall,
  Exists,
  /** Quantifiers with a dot, which reach as far right as they can. Only the parser makes these. */
  WideForall,
  WideExists,
  BlockComment,
  // The infix connectives come last.
  Less,
  AtMost,
  Same,
  AtLeast,
  Greater,
  And,
  Or,
  Implies,
  Iff,
  ImpliedBy,
  Xor,
  Nor,
  Nand,
}

export function isInfix(token: Token): boolean {
  return token >= Token.Less;
}

export type Format = "native" | "tptp" | "jtabwb";

/** Each token with its spellings, which are separated by spaces. */
type Spellings = [Token, string][];

/** Characters without width. They mean nothing, even inside a name. */
export const INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufe0e\ufe0f\ufeff";
const BLANK =
  "\v\f\x1a\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";

const COMMON: Spellings = [
  [Token.Space, [...BLANK, ...INVISIBLE].join(" ")],
  [Token.Open, "( （"],
  [Token.Close, ") ）"],
  [Token.And, "& ＆"],
  [Token.Or, "| ｜"],
  [Token.Not, "~ ～"],
];

const LISTS: Spellings = [
  [Token.OpenList, "["],
  [Token.CloseList, "]"],
  [Token.Comma, ", ，"],
  [Token.Dot, "."],
  [Token.Colon, ":"],
  [Token.Equals, "="],
  [Token.NotEquals, "!="],
];

// Beside the documented signs stand their look-alikes from papers and word processors.
const SPELLINGS: Record<Format, Spellings> = {
  native: [
    ...LISTS,
    [Token.Semicolon, "; ；"],
    [Token.Turnstile, "|- |= |− |– |‐ |‑ ⊢ ⊨ ⊧"],
    [Token.NotEquals, "≠ =\u0338"],
    [Token.True, "⊤"],
    [Token.False, "⊥ ⟂"],
    [Token.Not, "¬ ∼ ￢"],
    [Token.Delta, "Δ △ ∆ ▵"],
    [Token.Box, "□ ◻ ☐"],
    [Token.Dia, "◇ ◊ ⋄ ♢"],
    [Token.Forall, "∀"],
    [Token.Exists, "∃"],
    [Token.Less, "<"],
    [Token.AtMost, "<= ≤ ⩽ ≦"],
    [Token.Same, "=="],
    [Token.AtLeast, ">= ≥ ⩾ ≧"],
    [Token.Greater, ">"],
    [Token.And, "∧ /\\ ⋀"],
    [Token.Or, "∨ \\/ ⋁ ∣"],
    [Token.Implies, "-> => → ⊃ ⇒ ⟶ ⟹ −> –> —> ‐> ‑>"],
    [Token.ImpliedBy, "←"],
    [Token.Iff, "<-> <=> ↔ ≡ ⇔ ⟷ ⟺ <−> <–> <—> <‐> <‑>"],
  ],
  tptp: [
    ...LISTS,
    [Token.BlockComment, "/*"],
    [Token.Star, "*"],
    [Token.Turnstile, "-->"],
    [Token.Forall, "! ∀"],
    [Token.Exists, "? ∃"],
    [Token.Implies, "=> -> → ⇒"],
    [Token.Iff, "<=> <-> ↔ ⇔"],
    [Token.Not, "¬"],
    [Token.And, "∧"],
    [Token.Or, "∨"],
    [Token.NotEquals, "≠"],
    [Token.ImpliedBy, "<="],
    [Token.Xor, "<~>"],
    [Token.Nor, "~|"],
    [Token.Nand, "~&"],
  ],
  jtabwb: [
    [Token.Box, "#"],
    [Token.Dia, "!"],
    [Token.Implies, "=> ->"],
    [Token.Iff, "<=> <->"],
  ],
};

export const NATIVE_SPELLINGS: Spellings = [...COMMON, ...SPELLINGS.native];

/** A trie over UTF-8 bytes: `edges[256 * state + byte]` is the next state or 0, and `accepts[state]` its token. */
export interface SignTrie {
  edges: Uint8Array;
  accepts: Uint8Array;
  /** The token of each byte that is a whole sign and starts no other. */
  singles: Uint8Array;
}

const built: Partial<Record<Format, SignTrie>> = {};

export function signsOf(format: Format): SignTrie {
  return (built[format] ??= trieOf([...COMMON, ...SPELLINGS[format]]));
}

function trieOf(spellings: Spellings): SignTrie {
  const edges = new Uint8Array(256 * 256);
  const accepts = new Uint8Array(256);
  const continues = new Uint8Array(256);
  let states = 0;
  for (const [token, signs] of spellings) {
    const bytes = host.text.encode(`${signs} `);
    for (let at = 0, state = 0; at < bytes.length; at++) {
      if (bytes[at] === 0x20) accepts[state] = token;
      else continues[state] = 1;
      state = bytes[at] === 0x20 ? 0 : (edges[256 * state + bytes[at]] ||= ++states);
    }
  }
  const singles = edges
    .slice(0, 256)
    .map((state) => (continues[state] || accepts[state] === Token.Space ? Token.Stray : accepts[state]));
  return { edges, accepts, singles };
}

/** The reserved words of the native syntax. */
export const KEYWORDS: readonly (readonly [string, Token])[] = [
  ["false", Token.False],
  ["true", Token.True],
  ["delta", Token.Delta],
  ["inv", Token.Inv],
  ["box", Token.Box],
  ["dia", Token.Dia],
  ["forall", Token.Forall],
  ["exists", Token.Exists],
];
