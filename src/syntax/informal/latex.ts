import { NO_SETS } from "../hints.js";

/** Turns rows of a sign and its commands, which spaces separate, into a map from each command to its sign. */
function signsByCommand(rows: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(rows).flatMap(([sign, names]) => names.split(" ").map((name) => [name, sign])));
}

export const LATEX_COMMAND = /\\([a-zA-Z]+|&)/y;

/** The native sign for each LaTeX command. */
export const LATEX_SIGNS = signsByCommand({
  "∧": "land wedge & And with",
  "∨": "lor vee",
  "¬": "lnot neg",
  "∼": "sim",
  "→": "to rightarrow longrightarrow supset implies imp limp",
  "⇒": "Rightarrow Longrightarrow",
  "←": "leftarrow longleftarrow gets Leftarrow Longleftarrow impliedby",
  "↔": "leftrightarrow longleftrightarrow Leftrightarrow Longleftrightarrow iff equiv liff",
  "⊢": "vdash models vDash Vdash therefore",
  "⊤": "top",
  "⊥": "bot perp",
  "∀": "forall",
  "∃": "exists",
  "≤": "le leq leqslant",
  "≥": "ge geq geqslant",
  "<": "lt",
  ">": "gt",
  "≠": "ne neq",
  Δ: "Delta varDelta triangle vartriangle bigtriangleup",
  "□": "Box square",
  "◇": "Diamond diamond lozenge",
  ":": "colon",
  ".": "ldotp",
  "[": "lbrack",
  "]": "rbrack",
});

const GREEK =
  "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ " +
  "mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω " +
  "Gamma Γ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ";

export const LATEX_LETTERS = new Map([...GREEK.matchAll(/(\w+) (\S)/g)].map(([, name, letter]) => [name, letter]));

/** Commands that only set space or size. */
export const LATEX_LAYOUT =
  /\\(?:[,;:! ()[\]]|(?:left|right)\.|(?:q?quad|left|right|middle|[bB]igg?[lrm]?|(?:display|text)style|no(?:number|tag)|rm|it|sf)(?![a-zA-Z])|(?:label|tag|hspace)\*?\{[^{}\n]*\}|(?:begin|end)\{[a-zA-Z]+\*?\}(?:\{[lcr]+\})?)/y;

/** Commands whose argument means what it would without them. */
export const LATEX_WRAPPER =
  /\\(?:math(?:rm|it|sf|tt|bf|bin|rel|op|ord)|text(?:rm|it|sf|tt|bf|sc|normal)?|operatorname|[mh]box|ensuremath|emph)\s*\{/y;

/** Environments in which `&` lines up columns. */
export const LATEX_ALIGNMENT = /\\begin\{(?:align|alignat|aligned|eqnarray|array|split)\*?\}/;

/** What to write for a command that has no sign here. */
export const LATEX_ADVICE = new Map(
  Object.entries({
    in: NO_SETS,
    not: "negation is `\\neg`, and a turnstile cannot be negated",
    mid: "disjunction is `\\lor`",
    frac: "a fraction takes two whole numbers; write a rule as `A, B \\vdash C`",
    nexists: "write `\\neg \\exists`",
    nvdash: "ask with `\\vdash`: a countermodel shows that the goal does not follow",
    otimes: "the conjunction of Gödel logic is `\\land`",
    odot: "the conjunction of Gödel logic is `\\land`",
    cdot: "the conjunction of Gödel logic is `\\land`",
    bar: "a bar is read over a numeral only; negation is `\\neg`",
    overline: "a bar is read over a numeral only; negation is `\\neg`",
    mathcal: "write a plain name",
    mathbb: "write a plain name",
    dots: "write every part out",
    ldots: "write every part out",
    cdots: "write every part out",
    bigwedge: "write every part out with `\\land`, or use `\\forall`",
    bigvee: "write every part out with `\\lor`, or use `\\exists`",
  }),
);
