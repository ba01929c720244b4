import { NATIVE_SPELLINGS, Token } from "../tokens.js";

/** Each native sign with the other ways to type it. A PDF splits a long arrow into a shaft and a head. */
const OTHER_SPELLINGS: readonly (readonly [string, readonly string[]])[] = [
  ["∧", ["&&", "⋏", "⊓"]],
  ["∨", ["||", "⋎", "⊔"]],
  ["→", ["-->", "--->", "−→", "–→", "-→", "—→", "- >", "−−>", "➔", "➝", "⭢", "🡒", "￫"]],
  ["⇒", ["==>", "===>", "=⇒", "= ⇒", "= >", "⇨"]],
  ["←", ["<-", "<--", "←−", "⟵", "⇐", "⟸", "⇐=", "<=="]],
  ["↔", ["<-->", "<--->", "<==>", "<===>", "←→", "⇐⇒", "⇐ ⇒", "←−→", "< - >", "<- >", "< ->"]],
  ["≤", ["=<"]],
  ["==", ["==="]],
  ["≠", ["\u0338=", "\u0338 =", "=/=", "/=", "\\=", "~=", "¬="]],
  ["⊥", ["_|_", "#false", "$false", "⏊", "┴"]],
  ["⊤", ["#true", "$true", "⟙"]],
  ["⊢", ["|--", "|==", "||- ", "⊩", "⊦", "⟝", "├", "∴"]],
  ["¬", ["⌝", "⌐"]],
  ["Δ", [..."𝚫𝛥𝜟𝝙𝞓▲"]],
  ["□", ["[]", "[ ]", "■", "⬜", "▢", "⎕"]],
  ["◇", ["⟨⟩", "◆", "♦", "⬦", "⧫"]],
  [":", ["::", "：", "∶"]],
  [".", ["·", "•", "⋅", "．"]],
  ["[", ["［"]],
  ["]", ["］"]],
  ["=", ["＝"]],
];

/** A token with the way that the native syntax writes it. */
export interface NativeSpelling {
  token: Token;
  text: string;
}

export const SIGNS = new Map<string, NativeSpelling>();
for (const [token, spellings] of NATIVE_SPELLINGS) {
  for (const text of spellings.split(" ")) if (token !== Token.Space) SIGNS.set(text, { token, text });
}
for (const [text, others] of OTHER_SPELLINGS) for (const other of others) SIGNS.set(other, signOf(text));

export function signOf(text: string): NativeSpelling {
  const sign = SIGNS.get(text);
  if (!sign) throw new Error(`${text} is no native sign`);
  return sign;
}

/** Matches the longest sign. */
export const ANY_SIGN = new RegExp(
  [...SIGNS.keys()]
    .sort((a, b) => b.length - a.length)
    .map((sign) => sign.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"))
    .join("|"),
  "y",
);
