import { shortened } from "../base/shortened.js";
import { SUBSCRIPTS } from "../base/subscript.js";

/** Control characters, lone surrogates and non-characters, which XML forbids and terminals act on. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Longer texts are cut before they are wrapped. */
const MAX_LABEL_LENGTH = 1500;

function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\ufffd");
}

/** Lines of about this length, broken at spaces. */
export function wrapped(text: string, length: number): string[] {
  const lines = [""];
  for (const word of shortened(text, MAX_LABEL_LENGTH).match(/[^ ]{1,50} *| +/gu) ?? []) {
    if (lines[lines.length - 1].length + word.length > length && lines[lines.length - 1] !== "") lines.push("");
    lines[lines.length - 1] += word;
  }
  return lines;
}

/** A DOT string, with its quotes, that shows these lines as they are. Graphviz expands `\N` and `&lt;` in labels. */
export function dotString(...lines: string[]): string {
  const escaped = lines.map((line) => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"));
  // Graphviz can crash on an empty line among others.
  return `"${escaped.map((line) => (line === "" && lines.length > 1 ? " " : line)).join("\\n")}"`;
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\\": "\\\\",
  "]": "&#93;",
};

/** Text for a cell of one of DOT's HTML-like labels. */
export function dotHtml(text: string): string {
  return printable(text).replace(/[&<>"\\\]]/g, (character) => ENTITIES[character]);
}

/** Text for an element of SVG. */
export function xmlText(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Reads a table from words whose first character is the key and whose rest is the value, as in `∧\land`. */
function table(pairs: string): Map<string, string> {
  return new Map(
    pairs
      .trim()
      .split(/\s+/)
      .map((pair) => [pair[0], pair.slice(1)]),
  );
}

const MATH = table(String.raw`
  ¬\lnot ∧\land ∨\lor →\to ↔\leftrightarrow ⊃\supset ⊤\top ⊥\bot ∀\forall ∃\exists □\Box ◇\Diamond △\triangle
  ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ≺\prec ⊢\vdash ⊨\vDash ⊩\Vdash ⊮\nVdash ⇒\Rightarrow ⇏\nRightarrow ↦\mapsto
  ⟹\Longrightarrow ←\leftarrow ∈\in ∉\notin ∅\emptyset ∪\cup ∞\infty ·\cdot ×\times …\ldots ‖\parallel ●\bullet ○\circ ∗\ast −-
  α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi π\pi
  ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
  Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega
`);
const ASCII_MATH = table(String.raw`|\mid ~\sim {\{ }\} &\mathbin{\&} ,,\allowbreak`);
const LETTERS = table(String.raw`ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L`);
const ACCENTS = table(
  "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c",
);
const SUPERSCRIPTS = table("⁺+ ⁻- ⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9");

/** Text for LaTeX's text mode. The result is ASCII, and needs only `amssymb`. */
export function latexText(text: string): string {
  return text.replace(/[^A-Za-z0-9 .,;:()/+=-]|-(?=-)|,(?=,)/gu, latexCharacter);
}

function latexCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (character === "'") return "\\textquotesingle{}";
  if (character === "`") return "\\textasciigrave{}";
  // In the default font encoding only the typewriter face has all of ASCII in its place.
  if ('"\\^_{|}~<>$'.includes(character)) return `\\texttt{\\char${code}}`;
  if (code > 0x20 && code < 0x7f) return "#%&".includes(character) ? `\\${character}` : `{${character}}`;
  if (MATH.has(character)) return `\\ensuremath{${MATH.get(character)}}`;
  if (LETTERS.has(character)) return `{${LETTERS.get(character)}}`;
  if (SUBSCRIPTS.includes(character)) return `\\ensuremath{{}_${SUBSCRIPTS.indexOf(character)}}`;
  if (SUPERSCRIPTS.has(character)) return `\\ensuremath{{}^${SUPERSCRIPTS.get(character)}}`;
  const [base, accent, ...more] = character.normalize("NFD");
  if (/[A-Za-z]/.test(base) && ACCENTS.has(accent) && more.length === 0) return `\\${ACCENTS.get(accent)}{${base}}`;
  return `{[}U+${code.toString(16).toUpperCase().padStart(4, "0")}{]}`;
}

/** Words with formulas between backquotes. */
export function latexProse(words: string): string {
  return words
    .split("`")
    .map((part, at) => (at % 2 === 1 ? `$${latexMath(part)}$` : latexText(part).replaceAll("\\textquotesingle{}", "'")))
    .join("");
}

const MATH_TOKEN =
  /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|((?!Δ)[\p{L}_](?:(?!Δ)[\p{L}\p{M}\p{N}_])*)|([₀-₉]+)|( +)|./gsu;

/** A formula or sequent in Unicode, for LaTeX's math mode. Names stay text, whatever they hold. */
export function latexMath(formula: string): string {
  return formula.replace(MATH_TOKEN, (token, quoted?: string, word?: string, index?: string, gap?: string, at = 0) => {
    if (quoted) return `\\texttt{${latexText(quoted).replaceAll(" ", "\\ ")}}`;
    if (word) return latexWord(word);
    if (index) return `{}_{${digitsOf(index)}}`;
    if (gap && /^, [TF] /.test(formula.slice(at - 1, at + 3))) return "\\ ";
    // TeX spaces operators and punctuation itself, but would run `T p` together.
    if (gap)
      return /[\p{L}\p{N}.\]]/u.test(formula[at - 1] ?? "") &&
        /[\p{L}\p{N}('"¬⊥⊤∀∃□◇]/u.test(formula[at + gap.length] ?? "")
        ? "\\;"
        : " ";
    const command = MATH.get(token) ?? ASCII_MATH.get(token);
    if (command) return `${command} `;
    if (SUPERSCRIPTS.has(token)) return `{}^${SUPERSCRIPTS.get(token)}`;
    return /[0-9()<>=+*/.:;!?[\]-]/.test(token) ? token : `\\mbox{${latexText(token)}}`;
  });
}

function latexWord(word: string): string {
  const [, letter, index] = /^([A-Za-z])([₀-₉]*)$/.exec(word) ?? [];
  if (letter) return index ? `${letter}_{${digitsOf(index)}}` : letter;
  if (MATH.has(word)) return `${MATH.get(word)} `;
  return /^[A-Za-z0-9]+$/.test(word) ? `\\mathit{${word}}` : `\\textit{${latexText(word)}}`;
}

function digitsOf(subscripts: string): string {
  return [...subscripts].map((digit) => SUBSCRIPTS.indexOf(digit)).join("");
}
