import { cited } from "../input.js";
import { Token, isInfix } from "../tokens.js";
import type { TextCursor } from "./cursor.js";
import { LATEX_ADVICE, LATEX_COMMAND, LATEX_SIGNS } from "./latex.js";
import { isQuantifier } from "./lexeme.js";
import { ANY_SIGN, SIGNS, signOf, type NativeSpelling } from "./signs.js";

const WORD = String.raw`[\p{L}\p{N}_]+`;
/** A name in brackets is no agent if an infix word follows it: in `[p] or q` the brackets hold a formula. */
const NO_INFIX = String.raw`(?!\s*(?:(?:and|or|implies|iff|then|AND|OR|v)\s+[\p{L}\p{N}(~¬□◇[\\]|\\(?:to|land|lor|wedge|vee)(?![a-z])|\\right))`;
/** The ways to write an agent after a modality: `[a]`, `_{a}`, `_alice p`, `_ap` and `₁`. */
const AGENT = new RegExp(
  [
    String.raw`\s*\[(${WORD})\](?=\s*[^\s&|∧∨→)=-])${NO_INFIX}`,
    String.raw`_\{\s*(${WORD})\s*\}`,
    String.raw`_([\p{L}\p{N}]{1,100})(?=\s*[\p{L}\p{N}(~¬□◇\\[])${NO_INFIX}`,
    String.raw`_([\p{L}\p{N}])`,
    "([₀-₉]+|[ₐ-ₜᵢ-ᵥⱼ]+)",
  ].join("|"),
  "uy",
);
/** `[a]p` and `<a>p`. */
const BRACKETED_AGENT = new RegExp(
  String.raw`(?:\[(${WORD})\]|[<⟨](${WORD})[>⟩])(?=[ \t]*[\p{L}(~¬□◇[⟨⊥⊤]|<\w+>)${NO_INFIX}`,
  "uy",
);
/** Papers mark the Gödel connectives, as in `\to_G`, where other logics are near. */
const GOEDEL_MARK = /_(?:G(?=\s*[\p{L}\p{N}({~¬∼∀∃□◇⊥⊤$\\[])(?![\p{L}\p{N}])|\{G\}|\\[a-z]+\{G\}|\{\\[a-z]+\{G\}\})/uy;
/** `!` is a negation, except in TPTP's `![X]:` and HOL's `!x. A`, where it is a quantifier. */
const BANG_AS_NEGATION = /!(?! ?\[[\w, :$]+\] ?:|\w[\w ]{0,40}(?<!\d)\. *\S)/y;
const MINUS_AS_NEGATION = /[-−](?=[-−]{0,20}[\p{L}(])/uy;

/** A sign in any of its spellings. Some depend on their place: `<>` is `≠` after an operand, and `◇` before one. */
export function lexSign(cursor: TextCursor): NativeSpelling | undefined {
  const { followsOperand, isModal, last } = cursor;
  if (cursor.take(/<>/y)) return withAttachments(cursor, signOf(followsOperand ? "≠" : "◇"));
  const bracketed = isModal && !followsOperand ? cursor.take(BRACKETED_AGENT) : null;
  if (bracketed) return modality(bracketed[1] ? "□" : "◇", bracketed[1] ?? bracketed[2]);
  const sign = SIGNS.get(cursor.take(ANY_SIGN)?.[0] ?? "");
  if (sign) return withAttachments(cursor, sign);
  if (last.token === Token.Exists && cursor.peek(/!/y))
    throw cursor.fault("there is no `∃!`: write `exists x. p(x) & (forall y. p(y) -> y = x)`");
  if (followsOperand || isQuantifier(last)) return undefined;
  // In JTabWb `!` is the diamond.
  if (!isModal && cursor.take(BANG_AS_NEGATION)) return signOf("¬");
  if (!cursor.take(MINUS_AS_NEGATION)) return undefined;
  cursor.warn("`-` is read as negation, `~`: for the involution 1 − A, write `inv A`");
  return signOf("¬");
}

export function lexBrace(cursor: TextCursor): NativeSpelling | undefined {
  if (cursor.take(/\\?\{/y)) {
    cursor.braces.push("bracket");
    return { token: Token.OpenList, text: "{" };
  }
  if (!cursor.take(/\\?\}/y)) return undefined;
  cursor.braces.pop();
  return { token: Token.CloseList, text: "}" };
}

/** A LaTeX command for a sign, or the line end `\\`, which becomes a `Space`. */
export function lexCommand(cursor: TextCursor): NativeSpelling | undefined {
  if (cursor.take(/\\\\(?:\[[\d.]+[a-z]+\])?/y)) return { token: Token.Space, text: "" };
  if (cursor.take(/\\not ?=/y)) return signOf("≠");
  const command = cursor.take(LATEX_COMMAND);
  if (!command) return undefined;
  const native = LATEX_SIGNS.get(command[1]);
  if (!native) {
    const advice = LATEX_ADVICE.get(command[1]) ?? "write its meaning with the signs that `gdprove --help` lists";
    throw cursor.fault(`the LaTeX command ${cited(command[0])} is not known: ${advice}`);
  }
  const sign = withAttachments(cursor, signOf(native));
  if (cursor.peek(/_/y) && takesGoedelMark(sign))
    throw cursor.fault(`${cited(command[0])} has an index other than \`G\`: leave it out, and choose with --logic`);
  return sign;
}

/** Takes what may hang on a sign: a modality's agent, the `_` before a quantifier's variable, or an index `G`. */
export function withAttachments(cursor: TextCursor, sign: NativeSpelling): NativeSpelling {
  if (sign.token === Token.Box || sign.token === Token.Dia)
    return modality(sign.text, cursor.take(AGENT)?.slice(1).find(Boolean));
  if (sign.token === Token.Forall || sign.token === Token.Exists) {
    if (cursor.take(/_\{/y)) cursor.braces.push("argument");
    else cursor.take(/_(?=\p{L})/uy);
  } else if (takesGoedelMark(sign)) cursor.take(GOEDEL_MARK);
  return sign;
}

function takesGoedelMark({ token }: NativeSpelling): boolean {
  return isInfix(token) || token === Token.Not || token === Token.Turnstile;
}

/** The agent travels inside its modality's lexeme, so that its brackets are not taken for a group. */
export function modality(sign: string, agent: string | undefined): NativeSpelling {
  return { token: signOf(sign).token, text: agent ? `${sign}[${agent.normalize("NFKC")}]` : sign };
}
