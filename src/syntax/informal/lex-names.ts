import { INVISIBLE, Token } from "../tokens.js";
import type { TextCursor } from "./cursor.js";
import { LATEX_COMMAND, LATEX_LETTERS } from "./latex.js";
import { modality, withAttachments } from "./lex-signs.js";
import { signOf, type NativeSpelling } from "./signs.js";

/** These would pass for parts of a name, but are signs: the deltas, the loose stroke of `≠`, and `_|_`. */
const NOT_IN_NAMES = "(?![Δ𝚫𝛥𝜟𝝙𝞓]|\\u0338|_\\|_)";
const NAME_START = new RegExp(`${NOT_IN_NAMES}[\\p{L}_]`, "uy");
const NAME_RUN = new RegExp(`(?:${NOT_IN_NAMES}(?!_\\{)[\\p{L}\\p{M}\\p{N}_${INVISIBLE}]){1,1000}`, "uy");
const SUBSCRIPT = /_\{(?:\\[a-z]+\{([\p{L}\p{N}]+)\}|([\p{L}\p{N}, ]+))\}/uy;
const PRIMES = /['’′″‴]+|\^\{?(?:\\prime ?)+\}|\^\\prime/y;
/** Letters that are read as plain ones: italic, bold, ligatures and full-width. Script and double-struck are not. */
const STYLED = /[\u{1d400}-\u{1d49b}\u{1d5a0}-\u{1d7d7}ℎﬀ-ﬆ０-９Ａ-Ｚａ-ｚ]/gu;
const MODALITY_WITH_AGENT = /^([Bb]ox|K|[Dd]ia(?:mond)?)_(.+)$/;
const QUOTED = /'(?:[^'\\\r\n]|\\.)*'|[‘’][^‘’\r\n]*[‘’]/y;
const OBJECT = /"(?:[^"\\\r\n]|\\.)*"|[“”][^“”\r\n]*[“”]/y;

/** A name, or a modality that is spelled like one, as are `K_a` and `box[a]`. */
export function lexName(cursor: TextCursor): NativeSpelling | undefined {
  const name = takeName(cursor);
  if (name === "") return undefined;
  if (cursor.isModal) {
    const agent = MODALITY_WITH_AGENT.exec(name)?.[2];
    if (agent && cursor.peek(/[ \t]*[\p{L}(~¬]/uy)) return modality(/^d/i.test(name) ? "◇" : "□", agent);
    if ((name === "box" || name === "dia") && cursor.peek(/\[/y))
      return withAttachments(cursor, signOf(name === "box" ? "□" : "◇"));
  }
  return { token: Token.Word, text: name };
}

/** Takes a name with its subscripts and primes, so that `\alpha_{1}'` gives `α_1ʹ`. Returns "" if none starts here. */
function takeName(cursor: TextCursor): string {
  const letter = LATEX_LETTERS.get(cursor.peek(LATEX_COMMAND)?.[1] ?? "");
  if (letter) cursor.take(LATEX_COMMAND);
  else if (!cursor.peek(NAME_START)) return "";
  let name = letter ?? "";
  let before: number;
  do {
    before = cursor.at;
    name += cursor.take(NAME_RUN)?.[0] ?? "";
    if (cursor.take(/\\_/y)) name += "_";
    // The name of a font command goes on after its brace, as in `\mathrm{p}_1`.
    if (cursor.braces.at(-1) === "argument" && cursor.take(/\}(?=[_'^])/y)) cursor.braces.pop();
    const subscript = cursor.take(SUBSCRIPT);
    if (subscript) name += `_${(subscript[1] ?? subscript[2]).replaceAll(" ", "").replaceAll(",", "_")}`;
    const primes = cursor.take(PRIMES);
    if (primes) name += "ʹ".repeat(countPrimes(primes[0]));
  } while (cursor.at > before);
  return name.replace(STYLED, (styled) => styled.normalize("NFKC"));
}

function countPrimes(text: string): number {
  const singlePrimes = text.replace(/\\prime/g, "′").normalize("NFKC");
  return singlePrimes.replace(/[^'’′]/g, "").length;
}

export function lexQuoted(cursor: TextCursor): NativeSpelling | undefined {
  const quoted = cursor.take(QUOTED);
  if (quoted) return { token: Token.Quoted, text: quoted[0] };
  const object = cursor.take(OBJECT);
  if (object) return { token: Token.Object, text: object[0] };
  if (cursor.peek(/['"‘’“”]/y)) throw cursor.fault("this quote is not closed on its line");
  return undefined;
}
