import { Token } from "./tokens.js";

const XOR = "there is no exclusive or: write `(A | B) & ~(A & B)`, or `~(A <-> B)`";
export const NO_SETS = "there are no sets: write `forall x. a(x) -> …` or `exists x. a(x) & …`";
const DEGREE = "to say that `A` holds to at least 0.7, write `0.7 -> A`";

const WORD_HINTS = new Map([
  ["and", "conjunction is `&`"],
  ["or", "disjunction is `|`"],
  ["v", "disjunction is `|`"],
  ["implies", "implication is `->`"],
  ["iff", "equivalence is `<->`"],
  ["then", "implication is `->`"],
  ["if", "for `A if B`, write `B -> A`"],
  ["unless", "write this with `~`, `|` and `->`"],
  ["else", "write `(A -> B) & (~A -> C)`"],
  ["xor", XOR],
  ["nand", "write `~(A & B)`"],
  ["nor", "write `~(A | B)`"],
  ["is", "for `x is high`, write `high(x)`"],
  ["in", NO_SETS],
  ["with", DEGREE],
]);

/** Whether the word probably stands for an operator that the syntax lacks. */
export function hasOperatorHint(word: string): boolean {
  return WORD_HINTS.has(word);
}

interface AtToken {
  token: Token;
  text(): string;
  lastText(): string;
}

/** What the user may have meant by a token that stands where an operator should. */
export function operatorHint(scanner: AtToken): string {
  const { token } = scanner;
  const last = scanner.lastText();
  if (token === Token.Equals) return "`=` compares terms, and `==` compares truth values";
  if (token === Token.NotEquals) return "`!=` compares terms: for truth values, write `~(A == B)`";
  if (token === Token.Dot) return "a full stop may end a line only; conjunction is `&`, and a comma separates premises";
  if (last === "not") return "negation is `~`";
  const hint = WORD_HINTS.get(scanner.text().toLowerCase());
  if (hint) return hint;
  if (token === Token.Number && scanner.text().startsWith("-"))
    return "a name with a hyphen needs quotes, and 1 − A is `inv A`";
  if (token === Token.Colon) return `a premise takes no label; ${DEGREE}`;
  if (token === Token.Number || token === Token.OpenList || /^[\d.]+$/.test(last)) return DEGREE;
  if ((token === Token.Word || token === Token.Open) && last === ")")
    return "a connective or a comma is missing; for `(x)A`, write `forall x A`";
  if (token !== Token.Word || !/^[\p{L}_]/u.test(last)) return "";
  return "arguments go in brackets, as in `r(x, y)`, and a name with a space needs quotes";
}

const NOT_ENTAILED = "ask with `|-`: a countermodel shows that the goal does not follow";
const T_NORM = "the conjunction of Gödel logic is `&`";

/** What to write for a character that the native syntax does not have. */
export const STRAY_HINTS: Record<string, string | undefined> = {
  "!": "negation is `~`, the quantifiers are `forall` and `exists`, and for a JTabWb formula use --format jtabwb",
  "-": "negation is `~`, 1 − A is `inv A`, implication is `->`, and a name with a hyphen needs quotes",
  "−": "negation is `~`, and 1 − A is `inv A`",
  "#": "a comment starts with `%`; for a JTabWb formula use --format jtabwb",
  "/": "a comment starts with `%`, and `|-` stands between premises and goal",
  "^": "conjunction is `&`, and a name has no superscript",
  "*": T_NORM,
  "⊗": T_NORM,
  "⊙": T_NORM,
  "+": "disjunction is `|`, and there is no arithmetic",
  "⊕": XOR,
  "⊻": XOR,
  "?": "the quantifier is `exists`; a `?` may also be a sign that the file's encoding could not hold",
  "{": "this brace has no partner",
  "}": "this brace has no partner",
  $: "a `$` of LaTeX needs its partner, a variable has no sort such as `$i`, and the only defined symbols are `$true` and `$false`",
  "∈": NO_SETS,
  "∉": NO_SETS,
  "⊆": NO_SETS,
  "∄": "write `~exists`",
  "⊬": NOT_ENTAILED,
  "⊭": NOT_ENTAILED,
  "…": "write every part out",
};
