import { quoted } from "../formula/symbols.js";
import { KEYWORDS } from "./tokens.js";

const RESERVED = new Set(KEYWORDS.map(([keyword]) => keyword));

/** Whether the native reader takes this for one name. `Δ` is a connective, and it drops variation selectors. */
export function isNativeWord(name: string): boolean {
  if (/^[A-Za-z_]\w*$/.test(name)) return !RESERVED.has(name);
  return /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name) && !/Δ|\ufe0e|\ufe0f/.test(name);
}

export function nativeName(name: string): string {
  return isNativeWord(name) ? name : quoted(name);
}

/** A predicate, a function or a formula's name in TPTP. */
export function tptpName(name: string): string {
  return /^[a-z]\w*$/.test(name) ? name : quoted(name);
}
