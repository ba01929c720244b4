import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { NO_SETS } from "../hints.js";
import { cited, type Input } from "../input.js";
import { splitBareBinder, splitBinder, type TightBinder } from "../tight-binder.js";
import { Token } from "../tokens.js";
import { isApplied, isEquality, isPrefix, isQuantifier, lexemeAt, startsOperand, type Lexeme } from "./lexeme.js";

/** Whether a word is a variable or starts the body is settled within this many lexemes. */
const LOOK_AHEAD = 200;

/** What stands between a quantifier's sign and its body. */
interface QuantifierPrefix {
  variables: Lexeme[];
  /** The scope reaches as far right as it can. */
  isWide: boolean;
  /** The position of the body's first lexeme. */
  body: number;
}

/**
 * Finds the variables and the body of each quantifier, however it is written, and rewrites it in one of two native
 * forms. A wide scope, as in `∀ x y, A -> B`, reaches as far right as it can, and is written `∀x y.`. A narrow one, as
 * in `(∀x, y) A -> B`, binds like a negation, and is written `∀x ∀y`.
 */
export class QuantifierReader {
  /** Every name that a quantifier binds. */
  readonly variables = new Set<string>();
  /** The type that variables were given so far. It is read as the whole domain, so there can be only one. */
  private type: Lexeme | undefined;

  constructor(
    private readonly lexemes: Lexeme[],
    private readonly input: Input,
  ) {}

  *read(budget: Budget): Task<Lexeme[]> {
    const { lexemes } = this;
    const kept: Lexeme[] = [];
    for (let at = 0; at < lexemes.length;) {
      const lexeme = lexemes[at];
      const isEnclosed = lexeme.token === Token.Open && isQuantifier(lexemes[at + 1]);
      const binder = isEnclosed
        ? this.prefixInBrackets(at + 2)
        : isQuantifier(lexeme)
          ? this.prefixAt(at + 1)
          : undefined;
      if (binder) {
        const quantifier = lexemes[isEnclosed ? at + 1 : at];
        binder.variables.forEach((variable, i) => {
          this.variables.add(variable.text);
          if (i === 0 || !binder.isWide) kept.push(lexemeAt(quantifier, quantifier.token, quantifier.text));
          kept.push(lexemeAt(variable, Token.Word, variable.text));
        });
        if (binder.isWide) kept.push(lexemeAt(lexemes[binder.body - 1], Token.WideForall, "."));
        at = binder.body;
        lexemes[at].isTight = false;
      } else kept.push(lexemes[at++]);
      if (budget.due(binder ? LOOK_AHEAD : 1)) yield;
    }
    return kept;
  }

  /** `(∀x)` and `(∀x, y)`. */
  private prefixInBrackets(from: number): QuantifierPrefix | undefined {
    const [variables, end] = this.names(from);
    const close = this.afterType(end, [Token.Close]) ?? end;
    if (variables.length === 0 || this.lexemes[close].token !== Token.Close) return undefined;
    return startsOperand(this.lexemes[close + 1]) ? { variables, isWide: false, body: close + 1 } : undefined;
  }

  /** The prefix that starts just after a quantifier's sign. Undefined leaves the text for the parser to refuse. */
  private prefixAt(from: number): QuantifierPrefix | undefined {
    const { lexemes } = this;
    if (lexemes[from].token === Token.Open) return this.bracketedVariables(from);
    const [variables, end] = this.names(from);
    if (variables.length === 0) return undefined;
    const membership = variables.find(({ text }, i) => i > 0 && i + 1 < variables.length && text === "in");
    if (membership) throw this.input.fault("SyntaxError", NO_SETS, membership.offset);
    const typed = this.afterType(end, [Token.Comma, Token.Dot]);
    if (typed !== undefined) return { variables, isWide: true, body: typed + 1 };
    const isMarked = lexemes[end].token === Token.Dot || lexemes[end].token === Token.Colon;
    const isDistinct = new Set(variables.map(({ text }) => text)).size === variables.length;
    if (isMarked && isDistinct && startsOperand(lexemes[end + 1])) return { variables, isWide: true, body: end + 1 };
    return this.runTogetherPrefix(from) ?? this.prefixWithoutDot(from);
  }

  /** Words with or without commas, and the position after them. */
  private names(from: number): [Lexeme[], number] {
    const { lexemes } = this;
    const names: Lexeme[] = [];
    let at = from;
    while (lexemes[at].token === Token.Word && (at === from || lexemes[at].line === lexemes[from].line)) {
      names.push(lexemes[at++]);
      if (lexemes[at].token === Token.Comma && lexemes[at + 1].token === Token.Word) at++;
    }
    return [names, at];
  }

  /** Lean's `∀ (x y : T) (z : T),`, and `∀(x)`. */
  private bracketedVariables(from: number): QuantifierPrefix | undefined {
    const { lexemes } = this;
    const variables: Lexeme[] = [];
    let at = from;
    while (lexemes[at].token === Token.Open) {
      const [names, end] = this.names(at + 1);
      const typed = this.afterType(end, [Token.Close]);
      if (names.length === 0 || (typed === undefined && (at > from || lexemes[end].token !== Token.Close))) break;
      for (const name of names) variables.push(name);
      at = (typed ?? end) + 1;
    }
    const isWide = [Token.Comma, Token.Dot, Token.Colon].includes(lexemes[at].token);
    return variables.length > 0 ? { variables, isWide, body: isWide ? at + 1 : at } : undefined;
  }

  /**
   * Skips a type, such as `: T` in `∀ x : T, A`, and returns the position after it. One of `enders` must stand there.
   * Otherwise it is no type, as in `∀x: p`, and the result is undefined.
   */
  private afterType(at: number, enders: readonly Token[]): number | undefined {
    const [colon, type, ender, next] = this.lexemes.slice(at, at + 4);
    if (colon.token !== Token.Colon || type.token !== Token.Word || !enders.includes(ender.token)) return undefined;
    if (ender.token !== Token.Close && !startsOperand(next)) return undefined;
    if (/^(Prop|Bool|bool|Type|Sort)$/.test(type.text)) {
      throw this.input.fault(
        "Inappropriate",
        `a quantifier ranges over individuals, not over ${cited(type.text)}`,
        type.offset,
      );
    }
    const guarded = `write \`forall x. ${type.text}(x) -> …\` or \`exists x. ${type.text}(x) & …\``;
    if (this.type && this.type.text !== type.text) {
      const clash = `${cited(this.type.text)} and ${cited(type.text)} are two types, and variables have none`;
      throw this.input.fault("SyntaxError", `${clash}: ${guarded}`, type.offset);
    }
    const reading = `the type ${cited(type.text)} is read as the one domain, of which nothing is known`;
    if (!this.type) this.input.warn(type.offset, `${reading}: to restrict a variable, ${guarded}`);
    this.type = type;
    return at + 2;
  }

  /** Splits a word in which variables run into each other or into the body: `∀xP(x)`, `∀xy(…)` and `∀xPx`. */
  private runTogetherPrefix(at: number): QuantifierPrefix | undefined {
    const { lexemes } = this;
    const [word, next] = [lexemes[at], lexemes[at + 1]];
    const hasBody = startsOperand(next)
      ? next.line === word.line || lexemes[at - 1].text.length > 1 || !word.isTight
      : next.token === Token.Comma;
    let split: TightBinder | undefined;
    if (!hasBody) split = splitBareBinder(word.text);
    else if (next.token === Token.Comma)
      split = word.isTight && /^\p{Ll}\p{Lu}/u.test(word.text) ? splitBareBinder(word.text) : undefined;
    else split = splitBinder(word.text, this.argumentsAfter(at + 1));
    if (!split || (hasBody && split.rest && next.token !== Token.Comma && !next.group?.mayBeTerms)) return undefined;
    const variables = split.variables.map((text) => lexemeAt(word, Token.Word, text));
    if (split.rest === "") return { variables, isWide: false, body: at + 1 };
    word.text = split.rest;
    return { variables, isWide: false, body: at };
  }

  /** The names without arguments in the bracket or atom that starts here. */
  private argumentsAfter(from: number): Set<string> {
    const { lexemes } = this;
    let at = from;
    while (at < from + LOOK_AHEAD && (isPrefix(lexemes[at]) || lexemes[at].token === Token.Word)) at++;
    const close = lexemes[at].group?.close;
    const names = new Set<string>();
    for (; close && lexemes[at] !== close && at < from + LOOK_AHEAD; at++) {
      if (lexemes[at].token === Token.Word && !isApplied(lexemes, at)) names.add(lexemes[at].text);
    }
    return names;
  }

  /** `∀ x y, A`, `forall X Y (A)` and `∀x,y R(x,y)`: no dot says where the variables end. */
  private prefixWithoutDot(from: number): QuantifierPrefix {
    const { lexemes } = this;
    const [names, end] = this.names(from);
    const positions = names.slice(0, LOOK_AHEAD + 1).map((name) => lexemes.indexOf(name, from));
    let count = 1;
    while (count < positions.length && this.isVariable(positions[count], names.slice(0, count), end)) count++;
    const after = positions[count - 1] + 1;
    const isWide = lexemes[after].token === Token.Comma;
    return { variables: names.slice(0, count), isWide, body: isWide ? after + 1 : after };
  }

  /**
   * Whether a further word after a quantifier is one more variable, and not the start of the body. It is if a body can
   * follow it, and it occurs there as an argument. In `∀x y R(x, y)`, `y` is one and `R` is not.
   */
  private isVariable(at: number, earlier: readonly Lexeme[], endOfNames: number): boolean {
    const { lexemes } = this;
    const { text } = lexemes[at];
    const next = lexemes[at + 1];
    if (earlier.length >= LOOK_AHEAD || earlier.some((name) => name.text === text)) return false;
    if (next.token !== Token.Comma && !startsOperand(next)) return false;
    if (next.group?.mayBeTerms) return this.argumentsAfter(at + 1).has(text);
    // In Lean's `∀ x, P (f x)` the comma has ended the variables.
    if (next.group?.holdsOnlyNames && lexemes[at - 1].token === Token.Comma && !this.argumentsAfter(at + 1).has(text))
      return false;
    for (let i = at + 1; i < Math.min(lexemes.length - 1, endOfNames + LOOK_AHEAD); i++) {
      if (lexemes[i].text === text) return this.isArgument(i);
    }
    return next.token !== Token.Word;
  }

  /** Whether the word stands where a term does: beside `=`, after a name as in `R x`, or in a list of arguments. */
  private isArgument(at: number): boolean {
    const { lexemes } = this;
    const [last, next] = [lexemes[at - 1], lexemes[at + 1]];
    if (isApplied(lexemes, at)) return false;
    if (isEquality(next) || (isEquality(last) && next.token !== Token.Word)) return true;
    if (last.token === Token.Word) return last.line === lexemes[at].line && !isQuantifier(lexemes[at - 2]);
    if (last.token === Token.Close) return last.line === lexemes[at].line && !isQuantifier(lexemes[at - 3]);
    const isListed = (lexeme: Lexeme, bracket: Token): boolean =>
      lexeme.token === bracket || lexeme.token === Token.Comma;
    return isListed(last, Token.Open) && isListed(next, Token.Close);
  }
}
